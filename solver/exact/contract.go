package exact

import (
	"context"
	"slices"
)

// A contraction merges the nodes of a graph by group.
type contraction struct {
	*laplacian
	group      []int32
	head, next []int32 // the members of each group, as linked lists that end in -1
	row        *tally
}

// contract returns the graph on count nodes in which node u of l has become
// node group[u]. Arcs of weight 0 vanish, and so do nodes of group -1, which
// must have no other arcs.
func contract(ctx context.Context, l *laplacian, group []int32, count int) (*laplacian, error) {
	c := contraction{l, group, slices.Repeat([]int32{-1}, count), make([]int32, len(group)), newTally(count)}
	for u, g := range slices.Backward(group) {
		if g >= 0 {
			c.next[u] = c.head[g]
			c.head[g] = int32(u)
		}
	}
	arcs := c.estimateArcs()
	coarse := &laplacian{
		offsets: make([]int, count+1), upper: make([]int, count), degrees: make([]float64, count),
		targets: make([]int32, 0, arcs), weights: make([]float64, 0, arcs), workers: l.workers,
	}
	for g := range count {
		if g%256 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		c.gather(g)
		coarse.appendRow(g, c.row)
	}
	return coarse, nil
}

// estimateArcs sizes the result from a sample of its rows, so that arrays of
// hundreds of megabytes seldom have to grow.
func (c *contraction) estimateArcs() int {
	const stride, spare = 31, 3 // one row in 31, and a tenth more for luck: choices, not fits
	sampled := 0
	for g := stride / 2; g < len(c.head); g += stride {
		c.gather(g)
		sampled += len(c.row.keys)
	}
	return min(sampled*(stride+spare), len(c.targets))
}

// gather sets c.row to the weight from group g to each other group.
func (c *contraction) gather(g int) {
	c.row.reset()
	for u := c.head[g]; u >= 0; u = c.next[u] {
		first := c.offsets[u]
		for i, v := range c.targets[first:c.offsets[u+1]] {
			if to := c.group[v]; int(to) != g {
				c.row.add(to, c.weight(first+i))
			}
		}
	}
}

// appendRow adds row u, placing lower neighbours from its front and higher ones
// from its back.
func (l *laplacian) appendRow(u int, row *tally) {
	front := l.offsets[u]
	back := l.offsets[u] + len(row.keys)
	l.offsets[u+1] = back
	l.targets = slices.Grow(l.targets, len(row.keys))[:back]
	l.weights = slices.Grow(l.weights, len(row.keys))[:back]
	for _, v := range row.keys {
		arc := front
		if int(v) < u {
			front++
		} else {
			back--
			arc = back
		}
		l.targets[arc], l.weights[arc] = v, row.totals[v]
		l.degrees[u] += row.totals[v]
	}
	l.upper[u] = front
}

// A tally adds up weights by key, and is cleared in time proportional to the
// keys in use.
type tally struct {
	keys   []int32 // those with a positive total, in order of appearance
	totals []float64
}

func newTally(keys int) *tally { return &tally{totals: make([]float64, keys)} }

func (t *tally) add(key int32, w float64) {
	if w == 0 {
		return
	}
	if t.totals[key] == 0 {
		t.keys = append(t.keys, key)
	}
	t.totals[key] += w
}

func (t *tally) reset() {
	for _, key := range t.keys {
		t.totals[key] = 0
	}
	t.keys = t.keys[:0]
}
