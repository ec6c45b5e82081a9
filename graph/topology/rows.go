package topology

import (
	"context"
	"errors"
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

// largestComponent returns the largest component of g, counted from 0.
func largestComponent(g *graph.Graph) (*graph.Graph, error) {
	if g.Edges() == 0 {
		return nil, errors.New("no edge was drawn; raise n or the constant c")
	}
	c := g.Components()
	g = g.Component(c, c.Largest())
	return g.WithLabels(graph.Numbered(0, g.Nodes()))
}
