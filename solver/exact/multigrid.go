package exact

import (
	"context"

	"github.com/drw/drw/internal/parallel"
)

// A cycle sets z to an approximate solution of Lz = r. It owns scratch space,
// so each goroutine needs its own.
type cycle func(z, r []float64)

// A level is one graph in a hierarchy of ever smaller ones. It never changes
// once built.
type level interface{ newCycle() cycle }

// newLevel builds the hierarchy from l down. The budget is the work that one
// call from the level above may spend on l itself. It shrinks with depth, which
// keeps a whole cycle within a constant factor of the work at the top.
func newLevel(ctx context.Context, l *laplacian, budget float64) (level, error) {
	const decay = 0.8 // fitted for speed, which BenchmarkMillion measures
	if l.nodes() <= denseLimit {
		return newDense(l), nil
	}
	if worthEliminating(l) {
		e, rewired := eliminate(l)
		rest, err := contract(ctx, rewired, newGrouping(e.place, e.kept))
		if err != nil {
			return nil, err
		}
		e.next, err = newLevel(ctx, rest, budget)
		return e, err
	}
	s := &smoothing{laplacian: l, grouping: newGrouping(aggregate(l))}
	// At high degree D⁻¹L is near the identity on rough vectors, so dividing by the
	// degrees smooths nearly as well as two sweeps and reads no arc. That doubles
	// the iterations at a third of the work.
	const highDegree = 20 // fitted for speed, which BenchmarkMillion measures
	if len(l.targets) <= highDegree*l.nodes() {
		s.sweeper = newSweeper(l)
	}
	coarse, err := contract(ctx, l, s.grouping)
	if err != nil {
		return nil, err
	}
	var top level = s
	if 2*l.cost() <= budget {
		top = accelerated{s}
		budget /= 2
	}
	s.next, err = newLevel(ctx, coarse, decay*budget)
	return top, err
}

// A smoothing level removes the rough part of the error itself, and the smooth
// part by a constant on each group, found on the next level.
type smoothing struct {
	*laplacian
	grouping
	sweeper *sweeper // nil if it only divides by the degrees
	next    level
}

func (s *smoothing) newCycle() cycle {
	correct := s.newCorrection()
	if s.sweeper == nil {
		return func(z, r []float64) {
			s.jacobi(z, r)
			correct(z, r)
		}
	}
	left := s.vector()
	return func(z, r []float64) {
		s.sweeper.forward(z, left, r)
		correct(z, left)
		s.sweeper.back(z, left, r)
	}
}

// newCorrection returns a function that adds to z the next level's answer to r.
func (s *smoothing) newCorrection() func(z, r []float64) {
	inner := s.next.newCycle()
	coarse := make([]float64, s.groups())
	correction := make([]float64, s.groups())
	overGroups := parallel.Over(s.groups(), s.pass.Workers).Costing(s.nodes())
	return func(z, r []float64) {
		overGroups.Each(func(from, to int) {
			clear(coarse[from:to])
			for _, u := range s.members[s.starts[from]:s.starts[to]] {
				coarse[s.group[u]] += r[u]
			}
		})
		inner(correction, coarse)
		s.pass.Each(func(from, to int) {
			for u := from; u < to; u++ {
				z[u] += correction[s.group[u]]
			}
		})
	}
}

// An accelerated level wraps its cycle in two steps of conjugate gradient (the
// K-cycle of Notay and Vassilevski). Without that, piecewise constant
// corrections fall shorter with every level.
type accelerated struct{ *smoothing }

func (a accelerated) newCycle() cycle {
	inner := a.smoothing.newCycle()
	search := newDescent(a.laplacian)
	return func(z, r []float64) {
		clear(z)
		copy(search.r, r)
		search.restart()
		search.step(z, inner)
		search.step(z, inner)
	}
}
