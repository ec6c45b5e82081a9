// Package csr lays edges out as the compressed sparse rows of a graph.
package csr

import (
	"context"
	"iter"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/huge"
	"github.com/drw/drw/internal/parallel"
)

// FromPairs builds a graph from edges given once each, in any order. It runs
// through them twice, to count and to fill, so that they need not be stored.
func FromPairs(ctx context.Context, n int, edges iter.Seq2[int, int]) (*graph.Graph, error) {
	offsets := make([]int, n+1)
	err := inBatches(ctx, edges, func(ends []int32) {
		for _, u := range ends {
			offsets[u+1]++
		}
	})
	if err != nil {
		return nil, err
	}
	for u := range n {
		offsets[u+1] += offsets[u]
	}
	targets := huge.Make[int32](offsets[n])
	next := slices.Clone(offsets)
	err = inBatches(ctx, edges, func(ends []int32) {
		var arcs [batch]int
		for i, u := range ends {
			arcs[i] = next[u]
			next[u]++
		}
		for i := range ends {
			targets[arcs[i]] = ends[i^1]
		}
	})
	if err != nil {
		return nil, err
	}
	parallel.Over(n, 0).Each(func(from, to int) {
		for u := from; u < to && ctx.Err() == nil; u++ {
			slices.Sort(targets[offsets[u]:offsets[u+1]])
		}
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return graph.FromRows(offsets, targets, nil)
}

const batch = 2048

// inBatches passes visit the two ends of one edge after another, up to batch at
// a time. A tight loop over them lets its cache misses overlap.
func inBatches(ctx context.Context, edges iter.Seq2[int, int], visit func(ends []int32)) error {
	ends := make([]int32, 0, batch)
	for u, v := range edges {
		ends = append(ends, int32(u), int32(v))
		if len(ends) == batch {
			if err := ctx.Err(); err != nil {
				return err
			}
			visit(ends)
			ends = ends[:0]
		}
	}
	visit(ends)
	return nil
}
