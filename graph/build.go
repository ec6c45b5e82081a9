package graph

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Complete returns the complete graph on n nodes with unit weights. It takes
// memory proportional to n.
func Complete(n int) (*Graph, error) {
	if err := checkSize(n, 0); err != nil {
		return nil, err
	}
	ring := make([]int32, 2*n)
	for u := range n {
		ring[u], ring[n+u] = int32(u), int32(u)
	}
	return (&Graph{n: n, targets: ring}).withComponentCache(), nil
}

// FromEdges returns the graph on n nodes with the given edges. Loops and edges
// of weight 0 are dropped, and the weights of parallel edges add. A negative,
// infinite or NaN weight is an error.
func FromEdges(n int, edges []Edge) (*Graph, error) {
	if err := checkSize(n, len(edges)); err != nil {
		return nil, err
	}
	merged, err := mergeEdges(n, edges)
	if err != nil {
		return nil, err
	}
	offsets := make([]int, n+1)
	for _, e := range merged {
		offsets[e.U+1]++
		offsets[e.V+1]++
	}
	for u := range n {
		offsets[u+1] += offsets[u]
	}
	// The edges are sorted, so appending to both rows leaves every row sorted.
	targets, weights := make([]int32, 2*len(merged)), make([]float64, 2*len(merged))
	next := slices.Clone(offsets)
	for _, e := range merged {
		targets[next[e.U]] = int32(e.V)
		weights[next[e.U]] = e.W
		targets[next[e.V]] = int32(e.U)
		weights[next[e.V]] = e.W
		next[e.U]++
		next[e.V]++
	}
	return assemble(offsets, targets, weights)
}

// mergeEdges returns the distinct edges with U < V, sorted.
func mergeEdges(n int, edges []Edge) ([]Edge, error) {
	kept := make([]Edge, 0, len(edges))
	for _, e := range edges {
		switch {
		case min(e.U, e.V) < 0 || max(e.U, e.V) >= n:
			return nil, fmt.Errorf("edge %d-%d names a node outside 0 to %d", e.U, e.V, n-1)
		case e.W != 0 && !validWeight(e.W):
			return nil, badWeight(e.U, e.V, e.W)
		case e.W != 0 && e.U != e.V:
			kept = append(kept, Edge{min(e.U, e.V), max(e.U, e.V), e.W})
		}
	}
	// Sorting by weight too makes each sum independent of the order of the input.
	slices.SortFunc(kept, func(a, b Edge) int {
		return cmp.Or(a.U-b.U, a.V-b.V, cmp.Compare(a.W, b.W))
	})
	merged := kept[:0]
	for _, e := range kept {
		if last := len(merged) - 1; last >= 0 && merged[last].U == e.U && merged[last].V == e.V {
			merged[last].W += e.W
		} else {
			merged = append(merged, e)
		}
	}
	return merged, nil
}

// FromRows returns the graph whose node u has the neighbours
// targets[offsets[u]:offsets[u+1]], with weights beside them or nil for all 1.
// Rows must be strictly increasing and free of loops, and each edge must stand
// in both of its rows with one positive weight. The graph keeps the slices, so
// this is the way to build a large graph without a copy.
func FromRows(offsets []int, targets []int32, weights []float64) (*Graph, error) {
	n := len(offsets) - 1
	switch {
	case n < 0 || offsets[0] != 0 || offsets[n] != len(targets) || !slices.IsSorted(offsets):
		return nil, errors.New("offsets must rise from 0 to the number of targets")
	case weights != nil && len(weights) != len(targets):
		return nil, fmt.Errorf("%d weights for %d targets", len(weights), len(targets))
	}
	if err := checkSize(n, len(targets)/2); err != nil {
		return nil, err
	}
	if err := checkRows(offsets, targets, weights); err != nil {
		return nil, err
	}
	return assemble(offsets, targets, weights)
}

// assemble wraps valid rows in a Graph.
func assemble(offsets []int, targets []int32, weights []float64) (*Graph, error) {
	g := (&Graph{n: len(offsets) - 1, offsets: offsets, targets: targets}).withComponentCache()
	if !slices.ContainsFunc(weights, func(w float64) bool { return w != 1 }) {
		return g, nil
	}
	g.weights = weights
	g.degrees = make([]float64, g.n)
	for u := range g.n {
		for _, w := range g.Weights(u) {
			g.degrees[u] += w
		}
		if math.IsInf(g.degrees[u], 0) {
			return nil, errors.New("the weights at one node add up to more than a float64 holds; scale them down")
		}
	}
	return g, nil
}

func checkSize(nodes, edges int) error {
	switch {
	case nodes < 0 || nodes > MaxNodes:
		return fmt.Errorf("%d nodes: a graph has 0 to %d", nodes, MaxNodes)
	case edges > MaxEdges:
		return fmt.Errorf("%d edges: a graph has at most %d", edges, MaxEdges)
	}
	return nil
}

func validWeight(w float64) bool { return w > 0 && w <= math.MaxFloat64 }

func badWeight(u, v int, w float64) error {
	return fmt.Errorf("edge %d-%d has weight %g: weights must be positive and finite", u, v, w)
}
