package layout

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/drw/drw/graph"
)

// A layout lowers the stress: the sum over pairs of nodes of the squared relative error
// of their distance. The pairs are the edges, and each node with a few pivots that stand
// for the rest. Gonum's layouts take every pair, or leave a large sparse graph tangled.
const (
	pivotTerms   = 1_000_000   // pairs of a node and a pivot, so up to 1,000 nodes all are pivots
	pivotArcs    = 100_000_000 // arcs that the searches from the pivots may visit
	fewestPivots = 50
	sweeps       = 80
)

// connected lays out a connected graph.
func connected(g *graph.Graph, pivots int, rng *rand.Rand) []graph.Point {
	if g.Nodes() <= 2 {
		return []graph.Point{{}, {X: 1}}[:g.Nodes()]
	}
	nodes, hops := choosePivots(g, min(pivots, g.Nodes()), rng)
	points := project(hops[:min(len(hops), fewestPivots)])
	for u, p := range points { // which parts the nodes that no pivot tells apart
		points[u] = graph.Point{X: p.X + rng.Float64()/2, Y: p.Y + rng.Float64()/2}
	}
	share := float64(g.Nodes()) / float64(len(nodes))
	for range sweeps {
		for u := range points {
			m := move{from: points[u]}
			for _, v := range g.Neighbors(u) {
				m.add(points[v], 1, 1)
			}
			for i, pivot := range nodes {
				// A pivot stands for the nodes around it, the more the farther away it is.
				if d := hops[i][u]; d > 1 {
					m.add(points[pivot], d, min(share, max(1, d*d/4))/(d*d))
				}
			}
			if len(g.Neighbors(u)) <= 2 && share > 1 {
				m.avoidSiblings(g, u, points)
			}
			points[u] = graph.Point{X: m.sum.X / m.weight, Y: m.sum.Y / m.weight}
		}
	}
	return points
}

// A move takes a node to the weighted mean of the places that its pairs ask for.
type move struct {
	from, sum graph.Point
	weight    float64
}

// add asks for the nearest place at a distance from another point.
func (m *move) add(other graph.Point, distance, weight float64) {
	dx, dy := m.from.X-other.X, m.from.Y-other.Y
	stretch := distance / (math.Sqrt(dx*dx+dy*dy) + 1e-9)
	m.sum = graph.Point{X: m.sum.X + weight*(other.X+stretch*dx), Y: m.sum.Y + weight*(other.Y+stretch*dy)}
	m.weight += weight
}

// avoidSiblings spreads the nodes that hang from one neighbour, by a few of them each.
func (m *move) avoidSiblings(g *graph.Graph, u int, points []graph.Point) {
	for _, parent := range g.Neighbors(u) {
		row := g.Neighbors(int(parent))
		at := max(0, min(sort.Search(len(row), func(i int) bool { return int(row[i]) >= u })-4, len(row)-9))
		for _, v := range row[at:min(at+9, len(row))] {
			if int(v) != u {
				m.add(points[v], 2, 0.25)
			}
		}
	}
}

// choosePivots returns nodes that are each the farthest from those before, and the hops from each to every node.
func choosePivots(g *graph.Graph, count int, rng *rand.Rand) (nodes []int, hops [][]float64) {
	nearest := slices.Repeat([]float64{math.Inf(1)}, g.Nodes())
	for pivot := rng.IntN(g.Nodes()); len(nodes) < count; pivot = floats.MaxIdx(nearest) {
		from := slices.Repeat([]float64{-1}, g.Nodes())
		from[pivot] = 0
		for queue := []int32{int32(pivot)}; len(queue) > 0; queue = queue[1:] {
			u := queue[0]
			nearest[u] = min(nearest[u], from[u])
			for _, v := range g.Neighbors(int(u)) {
				if from[v] < 0 {
					from[v] = from[u] + 1
					queue = append(queue, v)
				}
			}
		}
		nodes = append(nodes, pivot)
		hops = append(hops, from)
	}
	return nodes, hops
}

// project gives the first places: the two principal components of the nodes' hops to the
// pivots, scaled so that the widest spread is that of the hops.
func project(hops [][]float64) []graph.Point {
	n := len(hops[0])
	widest := 0.0
	data := mat.NewDense(n, len(hops), nil)
	for i, from := range hops {
		data.SetCol(i, from)
		widest = max(widest, slices.Max(from))
	}
	var covariance mat.SymDense
	var eigen mat.EigenSym
	stat.CovarianceMatrix(&covariance, data, nil)
	points := make([]graph.Point, n)
	if !eigen.Factorize(&covariance, true) {
		return points // the sweeps then start from noise
	}
	var vectors, places mat.Dense
	eigen.VectorsTo(&vectors)
	places.Mul(data, vectors.Slice(0, len(hops), len(hops)-2, len(hops)))
	x := mat.Col(nil, 1, &places)
	scale := widest / (slices.Max(x) - slices.Min(x))
	for u := range points {
		points[u] = graph.Point{X: scale * x[u], Y: scale * places.At(u, 0)}
	}
	return points
}
