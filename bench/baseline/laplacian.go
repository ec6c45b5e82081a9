package baseline

import (
	"cmp"
	"slices"

	"github.com/drw/drw/graph"
)

// A laplacian multiplies by a graph's Laplacian. Each node sums over its neighbours in
// their own order, so the result does not depend on how the nodes are grouped.
type laplacian struct {
	g *graph.Graph
	// Without weights, most nodes go in quartets of one degree. The four sums then
	// overlap in time, and the loop's length is the same for many quartets in a row.
	quartets  [][4]int32
	neighbors [][4]int32 // for one quartet after another, the first of each node, then the second, and so on
	singles   []int32    // the other nodes
}

// laplacianBytes returns the most memory that newLaplacian takes.
func laplacianBytes(g *graph.Graph) float64 {
	if g.Implicit() || g.Weighted() {
		return 0
	}
	return 8*float64(g.Nodes()) + 8*float64(g.Edges())
}

func newLaplacian(g *graph.Graph) *laplacian {
	l := &laplacian{g: g}
	if g.Implicit() || g.Weighted() {
		return l
	}
	degree := func(u int32) int { return len(g.Neighbors(int(u))) }
	nodes := make([]int32, g.Nodes())
	for u := range nodes {
		nodes[u] = int32(u)
	}
	slices.SortStableFunc(nodes, func(u, v int32) int { return cmp.Compare(degree(u), degree(v)) })
	l.quartets, l.neighbors = make([][4]int32, 0, len(nodes)/4), make([][4]int32, 0, g.Edges()/2)
	for len(nodes) > 0 {
		if len(nodes) < 4 || degree(nodes[0]) != degree(nodes[3]) {
			l.singles = append(l.singles, nodes[0])
			nodes = nodes[1:]
			continue
		}
		quartet := [4]int32(nodes)
		for i := range degree(quartet[0]) {
			var ith [4]int32
			for j, u := range quartet {
				ith[j] = g.Neighbors(int(u))[i]
			}
			l.neighbors = append(l.neighbors, ith)
		}
		l.quartets = append(l.quartets, quartet)
		nodes = nodes[4:]
	}
	return l
}

// apply sets out to L x.
func (l *laplacian) apply(x, out []float64) {
	switch g := l.g; {
	case g.Implicit():
		n := float64(len(x))
		total := sum(x)
		for u, own := range x {
			out[u] = float64(n*own) - total
		}
	case g.Weighted():
		for u, own := range x {
			outflow := 0.0
			weights := g.Weights(u)
			for i, v := range g.Neighbors(u) {
				outflow += float64(weights[i] * (own - x[v]))
			}
			out[u] = outflow
		}
	default:
		l.applyToQuartets(x, out)
		for _, u := range l.singles {
			own, outflow := x[u], 0.0
			for _, v := range g.Neighbors(int(u)) {
				outflow += own - x[v]
			}
			out[u] = outflow
		}
	}
}

func (l *laplacian) applyToQuartets(x, out []float64) {
	rest, out := l.neighbors, out[:len(x)]
	for i := range l.quartets {
		u := &l.quartets[i]
		row := rest[:len(l.g.Neighbors(int(u[0])))]
		x0, x1, x2, x3 := x[u[0]], x[u[1]], x[u[2]], x[u[3]]
		var s0, s1, s2, s3 float64
		for j := range row {
			v := &row[j]
			s0 += x0 - x[v[0]]
			s1 += x1 - x[v[1]]
			s2 += x2 - x[v[2]]
			s3 += x3 - x[v[3]]
		}
		out[u[0]], out[u[1]], out[u[2]], out[u[3]] = s0, s1, s2, s3
		rest = rest[len(row):]
	}
}
