package load

import (
	"context"

	"github.com/drw/drw/graph"
)

// graph mirrors the edges into a graph.
func (h *halfGraph) graph(ctx context.Context) (*graph.Graph, error) {
	n := len(h.starts) - 1
	edges := h.starts[n]
	offsets := make([]int, n+2) // with cursors, as in group
	for u := range n {
		offsets[u+2] += h.starts[u+1] - h.starts[u]
	}
	for _, v := range h.keys[:edges] {
		offsets[v+2]++
	}
	accumulate(offsets)
	out := &batch[int32]{keys: make([]int32, 2*edges)}
	if h.weights != nil {
		out.weights = make([]float64, 2*edges)
	}
	// The edges are sorted, so appending to both rows leaves every row sorted.
	for u := range n {
		if u%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for i := h.starts[u]; i < h.starts[u+1]; i++ {
			v, w := h.keys[i], 1.0
			if h.weights != nil {
				w = h.weights[i]
			}
			out.put(&offsets[u+1], int32(v), w)
			out.put(&offsets[v+1], int32(u), w)
		}
	}
	out.flush()
	return graph.FromRows(offsets[:n+1], out.keys, out.weights)
}
