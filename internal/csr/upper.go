package csr

import (
	"context"
	"math/bits"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/huge"
	"github.com/drw/drw/internal/parallel"
)

// Upper lists each edge once, from its lower end. The higher neighbours of u are Targets[Offsets[u]:Offsets[u+1]], in increasing order.
type Upper struct {
	Offsets []int
	Targets []int32
}

// Graph adds the other half of the arcs. Each core takes those that begin in its own part of the nodes.
func (up Upper) Graph(ctx context.Context) (*graph.Graph, error) {
	n := len(up.Offsets) - 1
	parts := parallel.Over(n, 0).ByWorker()
	lower := huge.Make[uint32](n) // how many neighbours are, and then where the next of them goes
	parts.Each(func(from, to int) {
		up.edgesInto(ctx, from, to, func(edges []edge) {
			for _, e := range edges {
				lower[e.high]++
			}
		})
	})
	offsets := make([]int, n+1)
	for u := range n {
		offsets[u+1] = offsets[u] + int(lower[u]) + up.Offsets[u+1] - up.Offsets[u]
		lower[u] = uint32(offsets[u])
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	targets := huge.Make[int32](offsets[n])
	parts.Each(func(from, to int) {
		for u := from; u < to; u++ {
			row := up.Targets[up.Offsets[u]:up.Offsets[u+1]]
			copy(targets[offsets[u+1]-len(row):], row)
		}
		up.edgesInto(ctx, from, to, func(edges []edge) {
			for i, e := range edges {
				edges[i].high = lower[e.high] // two tight loops let the cache misses of each overlap
				lower[e.high]++
			}
			for _, e := range edges {
				targets[e.high] = e.low
			}
		})
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return graph.FromRows(offsets, targets, nil)
}

type edge struct {
	low  int32
	high uint32
}

// edgesInto visits, in order and in batches, the edges whose higher end is in a range. It stops early if ctx ends.
func (up Upper) edgesInto(ctx context.Context, from, to int, visit func([]edge)) {
	var edges []edge
	for u := range to {
		row := up.Targets[up.Offsets[u]:up.Offsets[u+1]]
		count := len(edges)
		edges = slices.Grow(edges, len(row))[:count+len(row)]
		for _, v := range row {
			// Storing every edge leaves no branch to mispredict.
			edges[count] = edge{int32(u), uint32(v)}
			count += int(uint((from-1-int(v))&(int(v)-to)) >> (bits.UintSize - 1))
		}
		if edges = edges[:count]; count >= batch {
			if ctx.Err() != nil {
				return
			}
			visit(edges)
			edges = edges[:0]
		}
	}
	visit(edges)
}
