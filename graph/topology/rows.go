package topology

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/drw/drw/graph"
)

// A rowFunc appends the neighbours of u to row, in any order. It is called once
// for each node, in increasing order.
type rowFunc func(row []int32, u int) []int32

// fromNeighbors builds a graph row by row, with room for the given edges.
func fromNeighbors(ctx context.Context, n int, edges float64, neighbors rowFunc) (*graph.Graph, error) {
	offsets, targets := make([]int, n+1), make([]int32, 0, 2*int(edges))
	for u := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		targets = neighbors(targets, u)
		slices.Sort(targets[offsets[u]:])
		offsets[u+1] = len(targets)
	}
	return graph.FromRows(offsets, targets, nil)
}

// fromPairs builds a graph from edges given once each, in any order. It runs
// through them twice, to count and to fill, so that they need not be stored.
func fromPairs(ctx context.Context, n int, edges iter.Seq2[int, int]) (*graph.Graph, error) {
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
	targets, next := make([]int32, offsets[n]), slices.Clone(offsets)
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
	for u := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		slices.Sort(targets[offsets[u]:offsets[u+1]])
	}
	return graph.FromRows(offsets, targets, nil)
}

const batch = 2048

// inBatches passes visit the two ends of one edge after another, up to batch at
// a time. A tight loop over them lets its cache misses overlap.
func inBatches(ctx context.Context, edges iter.Seq2[int, int], visit func(ends []int32)) error {
	ends := make([]int32, 0, batch)
	for u, v := range edges {
		if ends = append(ends, int32(u), int32(v)); len(ends) == batch {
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

// largestComponent returns the largest component of g, counted from 0.
func largestComponent(g *graph.Graph) (*graph.Graph, error) {
	if g.Edges() == 0 {
		return nil, errors.New("no edge was drawn; raise n or the constant c")
	}
	c := g.Components()
	g = g.Component(c, c.Largest())
	return g.WithLabels(graph.Numbered(0, g.Nodes()))
}
