package exact

import (
	"cmp"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/vec"
)

// A laplacian is the matrix of a connected graph in compressed sparse rows.
// Each row lists the neighbours below its node before those above it.
type laplacian struct {
	offsets []int // nil for the implicit complete graph, which only apply supports
	upper   []int // where each row's higher neighbours start
	targets []int32
	weights []float64 // nil when all are 1
	degrees []float64
	workers int
}

// newLaplacian returns the Laplacian of g, sharing g's arcs.
func newLaplacian(g *graph.Graph, workers int) *laplacian {
	n := g.Nodes()
	workers = min(cmp.Or(workers, math.MaxInt), runtime.GOMAXPROCS(0))
	l := &laplacian{degrees: make([]float64, n), workers: workers}
	for u := range n {
		l.degrees[u] = g.Degree(u)
	}
	if g.Implicit() {
		return l
	}
	l.offsets, l.upper = make([]int, n+1), make([]int, n)
	for u := range n {
		row := g.Neighbors(u)
		below, _ := slices.BinarySearch(row, int32(u))
		l.upper[u] = l.offsets[u] + below
		l.offsets[u+1] = l.offsets[u] + len(row)
	}
	// A graph's rows lie end to end, so the first extends over them all.
	l.targets = g.Neighbors(0)[:l.offsets[n]]
	if g.Weighted() {
		l.weights = g.Weights(0)[:l.offsets[n]]
	}
	return l
}

func (l *laplacian) nodes() int { return len(l.degrees) }

// These are fitted for speed, which BenchmarkMillion measures.
const (
	arcsPerNode = 4       // what a node costs a pass, beside its arcs
	blockCost   = 1 << 18 // the work that is worth a goroutine
)

// cost is the work of one pass over l, counted in arcs.
func (l *laplacian) cost() float64 { return float64(len(l.targets) + arcsPerNode*l.nodes()) }

func (l *laplacian) weight(arc int) float64 {
	if l.weights == nil {
		return 1
	}
	return l.weights[arc]
}

// apply sets y = Lx. Summing the currents w·(x[u]-x[v]) keeps the rounding
// error in proportion to them; in d·x[u] - Σw·x[v] it would be in proportion to
// the potentials, which on a long path are larger by many orders.
func (l *laplacian) apply(y, x []float64) {
	if l.offsets == nil {
		copy(y, x)
		vec.Center(y)
		floats.Scale(float64(len(y)), y)
		return
	}
	l.eachBlock(func(first, end int) {
		for u := first; u < end; u++ {
			y[u] = l.outflow(l.offsets[u], l.offsets[u+1], x[u], x)
		}
	})
}

// outflow returns Σ w·(level - x[v]) over the arcs from first up to end.
func (l *laplacian) outflow(first, end int, level float64, x []float64) float64 {
	targets, total := l.targets[first:end], 0.0
	if l.weights == nil {
		// Taking four arcs at a time shortens the chain of dependent additions.
		i := 0
		for ; i < len(targets)-3; i += 4 {
			v := targets[i : i+4 : i+4]
			total += ((level - x[v[0]]) + (level - x[v[1]])) + ((level - x[v[2]]) + (level - x[v[3]]))
		}
		for _, v := range targets[i:] {
			total += level - x[v]
		}
		return total
	}
	weights := l.weights[first:end]
	for i, v := range targets {
		total += weights[i] * (level - x[v])
	}
	return total
}

// eachBlock calls visit on ranges that together cover the nodes, in parallel if
// l is large. Nothing may be summed across ranges, since their order varies.
func (l *laplacian) eachBlock(visit func(first, end int)) {
	n := l.nodes()
	blocks := int(l.cost() / blockCost)
	if min(blocks, l.workers) < 2 {
		visit(0, n)
		return
	}
	var taken atomic.Int64
	var group sync.WaitGroup
	for range min(blocks, l.workers) {
		group.Go(func() {
			for i := int(taken.Add(1)); i <= blocks; i = int(taken.Add(1)) {
				visit((i-1)*n/blocks, i*n/blocks)
			}
		})
	}
	group.Wait()
}
