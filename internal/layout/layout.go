// Package layout finds places in the plane for nodes that have none, so that a graph
// can be drawn. The same graph always gets the same places.
package layout

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/drw/drw/graph"
)

// Beyond these sizes the marks of a map cover each other.
const (
	MaxNodes = 20_000
	MaxEdges = 200_000
)

// Check returns an error if g has no positions and is too large to be laid out.
func Check(g *graph.Graph) error {
	if Unplaced(g) < g.Nodes() || Fits(g) {
		return nil
	}
	return fmt.Errorf("the graph has no positions, and is laid out only up to %d nodes and %d edges", MaxNodes, MaxEdges)
}

// Fits reports whether g is small enough for [Of].
func Fits(g *graph.Graph) bool { return g.Nodes() <= MaxNodes && g.Edges() <= MaxEdges }

// Unplaced returns the number of nodes that have no position.
func Unplaced(g *graph.Graph) int {
	count := g.Nodes()
	for _, p := range g.Points() {
		if known(p) {
			count--
		}
	}
	return count
}

func known(p graph.Point) bool { return !math.IsNaN(p.X) || !math.IsNaN(p.Y) }

// Of returns a place for each node, such that the distance between two nodes follows
// the hops between them. Weights play no part. The components stand side by side.
func Of(g *graph.Graph) []graph.Point {
	components := g.Components()
	rng := rand.New(rand.NewPCG(1, 1))
	pivots := min(max(pivotTerms/max(g.Nodes(), 1), fewestPivots), pivotArcs/max(2*g.Edges(), 1))
	parts := make([]part, components.Count())
	area := 0.0
	widest := 0.0
	for id := range parts {
		parts[id] = newPart(components.Members(id), connected(g.Component(components, id), pivots, rng))
		area += parts[id].size.X * parts[id].size.Y
		widest = max(widest, parts[id].size.X)
	}
	// The parts go onto shelves from the top down, the tallest first.
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(b.size.Y, a.size.Y) })
	points := make([]graph.Point, g.Nodes())
	width := max(widest, 1.15*math.Sqrt(area))
	var corner graph.Point
	shelf := 0.0
	for _, p := range parts {
		if corner.X+p.size.X > width {
			corner = graph.Point{Y: corner.Y - shelf}
			shelf = 0
		}
		for i, u := range p.nodes {
			points[u] = graph.Point{X: corner.X + p.points[i].X, Y: corner.Y - p.points[i].Y}
		}
		corner.X += p.size.X
		shelf = max(shelf, p.size.Y)
	}
	return points
}

// A part is a component that has been laid out, from the origin and with a margin of a hop.
type part struct {
	nodes  []int32
	points []graph.Point
	size   graph.Point
}

// newPart enlarges a crowded component until each node has a square of one hop.
func newPart(nodes []int32, points []graph.Point) part {
	lo, hi := Bounds(points)
	side := max(hi.X-lo.X, hi.Y-lo.Y, 1)
	scale := max(1, (math.Sqrt(float64(len(nodes)))-1)/side)
	for i, p := range points {
		points[i] = graph.Point{X: scale * (p.X - lo.X), Y: scale * (p.Y - lo.Y)}
	}
	return part{nodes, points, graph.Point{X: scale*(hi.X-lo.X) + 1, Y: scale*(hi.Y-lo.Y) + 1}}
}

// Bounds returns the corners of the least box around the points that are known.
func Bounds(points []graph.Point) (lo, hi graph.Point) {
	lo, hi = graph.Point{X: math.Inf(1), Y: math.Inf(1)}, graph.Point{X: math.Inf(-1), Y: math.Inf(-1)}
	for _, p := range points {
		if known(p) {
			lo = graph.Point{X: min(lo.X, p.X), Y: min(lo.Y, p.Y)}
			hi = graph.Point{X: max(hi.X, p.X), Y: max(hi.Y, p.Y)}
		}
	}
	return lo, hi
}

// Complete fills in the points that are not known, of which some must be. A node goes
// beside the middle of its neighbours, or below the rest if no path leads to a known point.
func Complete(g *graph.Graph, points []graph.Point) {
	const goldenAngle = 2.399963 // turns that never line up
	lo, hi := Bounds(points)
	step := cmp.Or(max(hi.X-lo.X, hi.Y-lo.Y)/25, 1)
	var queue []int32
	for u, p := range points {
		if known(p) {
			queue = append(queue, int32(u))
		}
	}
	below := 0
	for head, next := 0, 0; len(queue) < len(points); head++ {
		if head == len(queue) {
			for known(points[next]) {
				next++
			}
			points[next] = graph.Point{X: lo.X + step*float64(below%25), Y: lo.Y - step*float64(2+below/25)}
			queue = append(queue, int32(next))
			below++
		}
		for _, u := range g.Neighbors(int(queue[head])) {
			if !known(points[u]) {
				middle := middleOf(g.Neighbors(int(u)), points)
				sin, cos := math.Sincos(goldenAngle * float64(len(queue)))
				points[u] = graph.Point{X: middle.X + step*cos, Y: middle.Y + step*sin}
				queue = append(queue, u)
			}
		}
	}
}

func middleOf(nodes []int32, points []graph.Point) (middle graph.Point) {
	count := 0.0
	for _, u := range nodes {
		if p := points[u]; known(p) {
			middle = graph.Point{X: middle.X + p.X, Y: middle.Y + p.Y}
			count++
		}
	}
	return graph.Point{X: middle.X / count, Y: middle.Y / count}
}
