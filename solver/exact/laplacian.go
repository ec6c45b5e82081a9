package exact

import (
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/huge"
	"github.com/drw/drw/internal/parallel"
)

// A laplacian is the matrix of a connected graph in compressed sparse rows.
// Each row lists the neighbours below its node before those above it, and those in other blocks of a [sweeper] at its ends.
type laplacian struct {
	offsets []int // nil for the implicit complete graph, which only apply supports
	targets []int32
	weights []float64 // nil when all are 1
	degrees []float64
	pass    parallel.Pass // over a vector
}

// newLaplacian returns the Laplacian of g, sharing g's arcs.
func newLaplacian(g *graph.Graph, workers int) *laplacian {
	n := g.Nodes()
	l := &laplacian{degrees: make([]float64, n), pass: parallel.Over(n, workers)}
	l.pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			l.degrees[u] = g.Degree(u)
		}
	})
	if !g.Implicit() {
		l.offsets, l.targets, l.weights = g.Rows()
	}
	return l
}

// upper returns the arc at which a row's higher neighbours start.
func (l *laplacian) upper(u int) int {
	row := l.targets[l.offsets[u]:l.offsets[u+1]]
	return l.offsets[u] + sort.Search(len(row), func(i int) bool { return int(row[i]) > u })
}

func (l *laplacian) nodes() int { return len(l.degrees) }

// vector returns one for the nodes.
func (l *laplacian) vector() []float64 { return huge.Make[float64](l.nodes()) }

// arcsPerNode is what a node costs a pass, beside its arcs. It is fitted for speed, which BenchmarkMillion measures.
const arcsPerNode = 4

// cost is the work of one pass over l, counted in arcs.
func (l *laplacian) cost() float64 { return float64(len(l.targets) + arcsPerNode*l.nodes()) }

func (l *laplacian) weight(arc int) float64 {
	if l.weights == nil {
		return 1
	}
	return l.weights[arc]
}

// apply sets y = Lx, and returns xᵀy. Summing the currents w·(x[u]-x[v]) keeps the rounding
// error in proportion to them; in d·x[u] - Σw·x[v] it would be in proportion to
// the potentials, which on a long path are larger by many orders.
func (l *laplacian) apply(y, x []float64) (energy float64) {
	mean := 0.0
	if l.offsets == nil {
		mean = l.pass.Mean(x)
	}
	return l.pass.Costing(int(l.cost()) / arcsPerNode).Sum(func(from, to int) float64 {
		switch {
		case l.offsets == nil:
			for u := from; u < to; u++ {
				y[u] = (x[u] - mean) * float64(len(x))
			}
		case l.weights == nil:
			outflows(y[from:to], x[from:to], l.offsets[from:to+1], l.targets, x)
		default:
			l.weightedOutflows(y, x, from, to)
		}
		return floats.Dot(x[from:to], y[from:to])
	})
}

func (l *laplacian) weightedOutflows(y, x []float64, from, to int) {
	for u := from; u < to; u++ {
		weights, level, total := l.weights[l.offsets[u]:l.offsets[u+1]], x[u], 0.0
		for i, v := range l.targets[l.offsets[u]:l.offsets[u+1]] {
			total += weights[i] * (level - x[v])
		}
		y[u] = total
	}
}
