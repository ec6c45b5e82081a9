package spanning

import "context"

// wilson walks from each node in turn until it meets the tree, and adds the path
// without its loops. Keeping only the last step out of each node erases them.
func (w *walker) wilson(ctx context.Context, t *walkGraph) error {
	n := t.graph.Nodes()
	next, inTree := make([]int32, n), make([]bool, n)
	for _, root := range t.roots {
		inTree[root] = true
	}
	for start := range int32(n) {
		for u := start; !inTree[u]; u = next[u] {
			next[u] = w.step(t, u)
			if w.due() {
				if err := w.rest(ctx); err != nil {
					return err
				}
			}
		}
		for u := start; !inTree[u]; u = next[u] {
			inTree[u] = true
			w.keep(u, next[u])
		}
	}
	return nil
}
