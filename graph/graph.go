package graph

import (
	"fmt"
	"iter"
	"slices"
)

// The size limits let a node fit an int32 and an arc index a uint32.
const (
	MaxNodes = 1 << 30
	MaxEdges = 1<<31 - 1 // stored edges; [Complete] stores none
)

// An Edge joins nodes U and V with weight W.
type Edge struct {
	U, V int
	W    float64
}

// A Point is a node's position: in the plane, or on the globe if the graph is
// [Graph.Geographic]. Both coordinates are NaN for a node whose position is not known.
type Point struct{ X, Y float64 }

// A Graph is an undirected graph without loops or parallel edges, stored as
// compressed sparse rows. Each edge appears as two arcs, one in each end's row.
// The slices its methods return are views and must not be modified.
type Graph struct {
	n       int
	offsets []int     // row u is targets[offsets[u]:offsets[u+1]]; nil in a complete graph
	targets []int32   // in a complete graph 0..n-1 twice, so that every row is a window
	weights []float64 // beside targets; nil when all are 1
	degrees []float64 // row sums of weights; nil when all are 1
	labels  Labels
	points  []Point
	globe   bool // the points are longitudes and latitudes

	components func() *Components
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return g.n }

// Edges returns the number of edges.
func (g *Graph) Edges() int {
	if g.Implicit() {
		return g.n * (g.n - 1) / 2
	}
	return len(g.targets) / 2
}

// Implicit reports whether g was made by [Complete]. Such a graph is small in
// memory, but visiting every edge still takes time quadratic in its nodes.
func (g *Graph) Implicit() bool { return g.offsets == nil && g.n > 0 }

// Weighted reports whether any edge has a weight other than 1.
func (g *Graph) Weighted() bool { return g.weights != nil }

// Neighbors returns the neighbours of u in increasing order. In an implicit
// graph they start at u+1 and wrap around.
func (g *Graph) Neighbors(u int) []int32 {
	if g.offsets == nil {
		return g.targets[u+1 : u+g.n]
	}
	return g.targets[g.offsets[u]:g.offsets[u+1]]
}

// Weights returns the weights of u's edges in the order of [Graph.Neighbors],
// or nil if the graph is not weighted.
func (g *Graph) Weights(u int) []float64 {
	if g.weights == nil {
		return nil
	}
	return g.weights[g.offsets[u]:g.offsets[u+1]]
}

// Rows returns all the arcs, as [FromRows] takes them. They are nil if the graph is implicit.
func (g *Graph) Rows() (offsets []int, targets []int32, weights []float64) {
	if g.Implicit() {
		return nil, nil, nil
	}
	return g.offsets, g.targets, g.weights
}

// Arcs yields each neighbour of u with the weight of the edge to it.
func (g *Graph) Arcs(u int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		weights := g.Weights(u)
		for i, v := range g.Neighbors(u) {
			w := 1.0
			if weights != nil {
				w = weights[i]
			}
			if !yield(int(v), w) {
				return
			}
		}
	}
}

// All yields each edge once, with U < V, in increasing order of U and then V.
func (g *Graph) All() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for u := range g.n {
			for v, w := range g.Arcs(u) {
				if u < v && !yield(Edge{u, v, w}) {
					return
				}
			}
		}
	}
}

// Weight returns the weight of the edge between u and v, or 0 if there is none.
func (g *Graph) Weight(u, v int) float64 {
	if g.Implicit() && u != v {
		return 1
	}
	i, found := slices.BinarySearch(g.Neighbors(u), int32(v))
	switch {
	case !found:
		return 0
	case g.weights == nil:
		return 1
	}
	return g.Weights(u)[i]
}

// Degree returns the sum of the weights of u's edges.
func (g *Graph) Degree(u int) float64 {
	if g.degrees != nil {
		return g.degrees[u]
	}
	return float64(len(g.Neighbors(u)))
}

// MaxDegree returns the largest weighted degree, or 0 if there is no edge.
func (g *Graph) MaxDegree() float64 {
	largest := 0.0
	for u := range g.n {
		largest = max(largest, g.Degree(u))
	}
	return largest
}

// Points returns the position of every node, or nil if the graph has none.
func (g *Graph) Points() []Point { return g.points }

// WithPoints returns a graph that shares g's edges and has the given positions.
func (g *Graph) WithPoints(points []Point) (*Graph, error) {
	if len(points) != g.n {
		return nil, fmt.Errorf("%d positions for %d nodes", len(points), g.n)
	}
	placed := *g
	placed.points, placed.globe = points, false
	return &placed, nil
}

// Geographic reports whether the X and Y of each position are a longitude and a
// latitude in degrees.
func (g *Graph) Geographic() bool { return g.globe }

// WithGeographicPoints is [Graph.WithPoints] for longitudes and latitudes.
func (g *Graph) WithGeographicPoints(points []Point) (*Graph, error) {
	placed, err := g.WithPoints(points)
	if err == nil {
		placed.globe = true
	}
	return placed, err
}
