package exact

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/drw/drw/internal/vec"
)

// A Factor is a connected graph with every node eliminated, once, so that each further
// question costs far less than a solve. It is safe for concurrent use.
//
// The last node to go is the ground. A node's parent is the first of the neighbours that it
// has when its turn comes, and a current that enters at a node touches only its ancestors.
type Factor struct {
	system *system
	factor *factor
	wide   bool      // whether the weights are so far apart that sums of both signs lose digits
	loads  sync.Pool // of vectors that hold zeros
}

// These decide whether a factor pays. They are budgets, not fits.
const (
	fewUses        = 64      // under which a large graph is not worth ordering
	largeEdges     = 1 << 16 // from which a graph is large
	leastVisits    = 1 << 25 // which take too short a time to matter
	visitsPerArc   = 16      // what one solve by iteration costs at the least
	entriesPerEdge = 32
	mostEntries    = 1 << 25
)

// Factor eliminates the nodes of a connected graph, for a caller with so many resistances
// or systems to solve. It returns nil if to solve each by iteration would cost less, or
// if the factor would take more than about a gigabyte.
func (s *Solver) Factor(ctx context.Context, uses int) (*Factor, error) {
	sys, err := s.connected(ctx)
	if err != nil {
		return nil, err
	}
	edges := len(sys.targets) / 2
	if sys.offsets == nil || sys.span() > eliminationSpan || uses < fewUses && edges > largeEdges {
		return nil, nil
	}
	p, err := newPattern(ctx, sys.laplacian, budget{
		entries: min(max(maxEntries, entriesPerEdge*edges), mostEntries),
		visits:  max(leastVisits, float64(uses)*visitsPerArc*sys.cost()),
	})
	if p == nil {
		return nil, err
	}
	n := sys.nodes()
	f := &Factor{system: sys, factor: sys.newFactor(p, slices.Index(p.turn, int32(n-1))), wide: sys.span() > wideSpan}
	f.loads.New = func() any { return new(make([]float64, n)) }
	return f, nil
}

// widestPath is the most by which the resistances that a current passes may add up to more
// than its answer. Each load is right to about 10⁻¹², so the answer then has over six digits.
const widestPath = 1e9

// Resistance returns the effective resistance between two nodes of the graph. It reports
// false if rounding may have left fewer than six digits, which takes weights that are
// very far apart. [Solver.Resistance] then has the answer.
//
// The resistance is the power of a unit current, to which each elimination adds load²/pivot.
func (f *Factor) Resistance(u, v int) (r float64, ok bool) {
	if u == v {
		return 0, true
	}
	e, pooled := f.factor, f.loads.Get().(*[]float64)
	defer f.loads.Put(pooled)
	loads := *pooled
	a := int(e.turn[u])
	b := int(e.turn[v])
	path := 0.0
	loads[a], loads[b] = 1, -1
	for {
		a, b = min(a, b), max(a, b)
		if a == e.ground {
			break
		}
		row := e.row(a)
		load := loads[a]
		r += load * (load / e.pivots[a])
		path += 1 / e.pivots[a]
		e.passOn(loads, a)
		loads[a] = 0
		parent := int(row[0])
		if a == b {
			b = parent
			if len(row) == 1 { // the two currents have met in one node, and cancel
				break
			}
		}
		a = parent
	}
	loads[b], loads[e.ground] = 0, 0
	scaled := math.Ldexp(r, e.exponent)
	return scaled, path <= widestPath*r && !outOfRange([]float64{scaled})
}

// Potentials returns a solution of Lx = b, up to a constant, for a b that sums to zero. It
// reports false if the weights span over six decades or the solution is out of range.
func (f *Factor) Potentials(b []float64) (x []float64, ok bool) {
	if f.wide {
		return nil, false
	}
	_, x = f.factor.substitute(b)
	x = f.factor.potentials(x)
	return x, !slices.ContainsFunc(x, vec.NotFinite)
}

// Toward returns a function that gives the potentials at some nodes, up to a constant, of a unit current from any node to
// a sink. It reports false if they are out of range. It is safe for concurrent use.
//
// Where the weights are far apart, the nodes are eliminated again with the sink as the ground, so that nothing is subtracted.
func (f *Factor) Toward(sink int, nodes []int) func(source int) (x []float64, ok bool) {
	e := f.factor
	if f.wide {
		e = f.system.newFactor(e.pattern, sink)
	}
	wanted := e.ancestors(nodes...)
	return func(source int) ([]float64, bool) {
		pooled := f.loads.Get().(*[]float64)
		defer f.loads.Put(pooled)
		x := *pooled // the loads, until each is turned into a potential
		defer clear(x)
		x[e.turn[source]], x[e.turn[sink]] = 1, -1
		for _, u := range e.ancestors(source, sink) {
			e.passOn(x, u)
		}
		for _, u := range slices.Backward(wanted) {
			x[u] = e.potential(u, x[u], x)
		}
		atNodes := make([]float64, len(nodes))
		for i, u := range nodes {
			atNodes[i] = math.Ldexp(x[e.turn[u]], e.exponent)
		}
		return atNodes, !outOfRange(atNodes)
	}
}

// ancestors returns the turns of some nodes and of all their ancestors, in order.
func (p *pattern) ancestors(nodes ...int) (turns []int) {
	seen := map[int]bool{}
	for _, node := range nodes {
		for u := int(p.turn[node]); !seen[u]; u = int(p.row(u)[0]) {
			seen[u] = true
			turns = append(turns, u)
			if len(p.row(u)) == 0 {
				break
			}
		}
	}
	slices.Sort(turns)
	return turns
}
