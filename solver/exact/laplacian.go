package exact

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/graph"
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
	if workers == 0 {
		workers = runtime.GOMAXPROCS(0)
	}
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
		l.upper[u], l.offsets[u+1] = l.offsets[u]+below, l.offsets[u]+len(row)
	}
	// A graph's rows lie end to end, so the first extends over them all.
	l.targets = g.Neighbors(0)[:l.offsets[n]]
	if g.Weighted() {
		l.weights = g.Weights(0)[:l.offsets[n]]
	}
	return l
}

func (l *laplacian) nodes() int { return len(l.degrees) }

// cost is the work of one pass over l, counted in arcs.
func (l *laplacian) cost() float64 { return float64(len(l.targets) + 4*l.nodes()) }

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
		center(y)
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
	targets := l.targets[first:end]
	var s, t float64 // two chains of additions overlap
	i := 1
	if l.weights == nil {
		for ; i < len(targets); i += 2 {
			s += level - x[targets[i-1]]
			t += level - x[targets[i]]
		}
	} else {
		weights := l.weights[first:end]
		for ; i < len(targets); i += 2 {
			s += weights[i-1] * (level - x[targets[i-1]])
			t += weights[i] * (level - x[targets[i]])
		}
	}
	if i == len(targets) {
		s += l.weight(end-1) * (level - x[targets[i-1]])
	}
	return s + t
}

// eachBlock calls visit on ranges that together cover the nodes, in parallel if
// l is large. Nothing may be summed across ranges, since their order varies.
func (l *laplacian) eachBlock(visit func(first, end int)) {
	const blockCost = 1 << 18
	n, blocks := l.nodes(), int(l.cost()/blockCost)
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

// contract returns the graph on count nodes in which node u of l has become
// node group[u]. Arcs of weight 0 vanish, and so do nodes of group -1, which
// must have no others.
func (l *laplacian) contract(ctx context.Context, group []int32, count int) (*laplacian, error) {
	head, next := slices.Repeat([]int32{-1}, count), make([]int32, len(group))
	for u, c := range slices.Backward(group) {
		if c >= 0 {
			next[u], head[c] = head[c], int32(u)
		}
	}
	row := newTally(count)
	gather := func(c int) {
		row.reset()
		for u := head[c]; u >= 0; u = next[u] {
			for arc := l.offsets[u]; arc < l.offsets[u+1]; arc++ {
				if to := group[l.targets[arc]]; int(to) != c {
					row.add(to, l.weight(arc))
				}
			}
		}
	}
	coarse := &laplacian{
		offsets: make([]int, count+1), upper: make([]int, count),
		degrees: make([]float64, count), workers: l.workers,
	}
	// Gathering each row twice, first for its length, spares growing the arrays.
	for c := range count {
		if c%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		gather(c)
		coarse.offsets[c+1] = coarse.offsets[c] + len(row.keys)
	}
	coarse.targets = make([]int32, coarse.offsets[count])
	coarse.weights = make([]float64, coarse.offsets[count])
	for c := range count {
		gather(c)
		coarse.setRow(c, row)
	}
	return coarse, nil
}

// setRow fills the space reserved for row u, lower neighbours from the front
// and higher ones from the back.
func (l *laplacian) setRow(u int, row *tally) {
	front, back := l.offsets[u], l.offsets[u+1]
	for _, v := range row.keys {
		arc := front
		if int(v) < u {
			front++
		} else {
			back--
			arc = back
		}
		l.targets[arc], l.weights[arc] = v, row.totals[v]
		l.degrees[u] += row.totals[v]
	}
	l.upper[u] = front
}
