package exact

import "context"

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
		rest, err := contract(ctx, rewired, e.place, e.kept)
		if err != nil {
			return nil, err
		}
		e.next, err = newLevel(ctx, rest, budget)
		return e, err
	}
	s := &smoothing{laplacian: l}
	s.group, s.groups = aggregate(l)
	coarse, err := contract(ctx, l, s.group, s.groups)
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
	group  []int32
	groups int
	next   level
}

func (s *smoothing) newCycle() cycle {
	// At high degree D⁻¹L is near the identity on rough vectors, so dividing by the
	// degrees smooths nearly as well as two sweeps and reads no arc. That doubles
	// the iterations at a third of the work.
	const highDegree = 20 // fitted for speed, which BenchmarkMillion measures
	correct := s.newCorrection()
	if len(s.targets) > highDegree*s.nodes() {
		return func(z, r []float64) {
			s.jacobi(z, r)
			correct(z, r)
		}
	}
	left := make([]float64, s.nodes())
	return func(z, r []float64) {
		s.sweepForward(z, left, r)
		correct(z, left)
		s.sweepBack(z, r)
	}
}

// newCorrection returns a function that adds to z the next level's answer to r.
func (s *smoothing) newCorrection() func(z, r []float64) {
	inner := s.next.newCycle()
	coarse := make([]float64, s.groups)
	correction := make([]float64, s.groups)
	return func(z, r []float64) {
		clear(coarse)
		for u, g := range s.group {
			coarse[g] += r[u]
		}
		inner(correction, coarse)
		for u, g := range s.group {
			z[u] += correction[g]
		}
	}
}

// sweepForward sets z to a Gauss-Seidel sweep from zero, and left to r - Lz. The
// first depends only on lower neighbours and the second only on higher ones.
func (l *laplacian) sweepForward(z, left, r []float64) {
	for u, d := range l.degrees {
		z[u] = (r[u] - l.outflow(l.offsets[u], l.upper[u], 0, z)) / d
	}
	l.eachBlock(func(first, end int) {
		for u := first; u < end; u++ {
			left[u] = -l.outflow(l.upper[u], l.offsets[u+1], 0, z)
		}
	})
}

// sweepBack improves z by a Gauss-Seidel sweep from the last node to the first.
func (l *laplacian) sweepBack(z, r []float64) {
	for u := len(z) - 1; u >= 0; u-- {
		z[u] += (r[u] - l.outflow(l.offsets[u], l.offsets[u+1], z[u], z)) / l.degrees[u]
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
