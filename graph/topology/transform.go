package topology

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/drw/drw/graph"
)

// maxDecades keeps a weight within the range of a float32.
const maxDecades = 30

// weigh returns g with log-uniform weights from 1 to 10^decades.
func weigh(ctx context.Context, g *graph.Graph, decades float64, rng *rand.Rand) (*graph.Graph, error) {
	n := g.Nodes()
	offsets, targets := make([]int, n+1), make([]int32, 0, 2*g.Edges())
	for u := range n {
		targets = append(targets, g.Neighbors(u)...)
		offsets[u+1] = len(targets)
	}
	// Once the rows before u are done, next[u] is u's first arc to a later node.
	weights := make([]float64, len(targets))
	next := slices.Clone(offsets)
	for u := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for arc := next[u]; arc < offsets[u+1]; arc++ {
			// The last bit of Exp depends on the processor; rounding discards it.
			w := float64(float32(math.Exp(math.Ln10 * decades * rng.Float64())))
			v := targets[arc]
			weights[arc], weights[next[v]] = w, w
			next[v]++
		}
	}
	return placedRows(offsets, targets, weights, g.Points())
}

// shuffle renumbers the nodes of an instance at random.
func shuffle(ctx context.Context, in Instance, rng *rand.Rand) (Instance, error) {
	g := in.Graph
	old := rng.Perm(g.Nodes())
	renamed := make([]int32, g.Nodes())
	for u, was := range old {
		renamed[was] = int32(u)
	}
	in.Source = int(renamed[in.Source])
	in.Sink = int(renamed[in.Sink])
	var err error
	if !g.Implicit() { // which every numbering leaves as it is
		in.Graph, err = renumber(ctx, g, old, renamed)
	}
	return in, err
}

// renumber returns the graph whose node u is g's node old[u]; renamed is the
// inverse of old.
func renumber(ctx context.Context, g *graph.Graph, old []int, renamed []int32) (*graph.Graph, error) {
	offsets, targets := make([]int, len(old)+1), make([]int32, 2*g.Edges())
	points := slices.Clone(g.Points())
	for u, was := range old {
		offsets[u+1] = offsets[u] + len(g.Neighbors(was))
		if points != nil {
			points[u] = g.Points()[was]
		}
	}
	var weights []float64
	if g.Weighted() {
		weights = make([]float64, len(targets))
	}
	var row []int // the new neighbour above its place in the old row, to sort both at once
	for u, was := range old {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		row = row[:0]
		for i, v := range g.Neighbors(was) {
			row = append(row, int(renamed[v])<<32|i)
		}
		slices.Sort(row)
		for i, key := range row {
			targets[offsets[u]+i] = int32(key >> 32)
			if weights != nil {
				weights[offsets[u]+i] = g.Weights(was)[uint32(key)]
			}
		}
	}
	return placedRows(offsets, targets, weights, points)
}

// placedRows is [graph.FromRows] with points, which may be nil.
func placedRows(offsets []int, targets []int32, weights []float64, points []graph.Point) (*graph.Graph, error) {
	g, err := graph.FromRows(offsets, targets, weights)
	if err != nil || points == nil {
		return g, err
	}
	return g.WithPoints(points)
}
