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
	const decay = 0.8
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
		top, budget = accelerated{s}, budget/2
	}
	s.next, err = newLevel(ctx, coarse, decay*budget)
	return top, err
}

// A smoothing level runs a Gauss-Seidel sweep, corrects each aggregate by a
// constant found on the next level, and sweeps back.
type smoothing struct {
	*laplacian
	group  []int32
	groups int
	next   level
}

func (s *smoothing) newCycle() cycle {
	inner, left := s.next.newCycle(), make([]float64, s.nodes())
	coarse, correction := make([]float64, s.groups), make([]float64, s.groups)
	return func(z, r []float64) {
		// From z = 0 the sweep reads only lower neighbours, and leaves a residual
		// that depends only on higher ones.
		for u, d := range s.degrees {
			z[u] = (r[u] - s.outflow(s.offsets[u], s.upper[u], 0, z)) / d
		}
		s.eachBlock(func(first, end int) {
			for u := first; u < end; u++ {
				left[u] = -s.outflow(s.upper[u], s.offsets[u+1], 0, z)
			}
		})
		clear(coarse)
		for u, g := range s.group {
			coarse[g] += left[u]
		}
		inner(correction, coarse)
		for u, g := range s.group {
			z[u] += correction[g]
		}
		for u := len(z) - 1; u >= 0; u-- {
			z[u] += (r[u] - s.outflow(s.offsets[u], s.offsets[u+1], z[u], z)) / s.degrees[u]
		}
	}
}

// An accelerated level wraps its cycle in two steps of conjugate gradient (the
// K-cycle of Notay and Vassilevski). Without that, piecewise constant
// corrections fall shorter with every level.
type accelerated struct{ *smoothing }

func (a accelerated) newCycle() cycle {
	inner, search := a.smoothing.newCycle(), newDescent(a.laplacian)
	return func(z, r []float64) {
		clear(z)
		copy(search.r, r)
		search.restart()
		search.step(z, inner)
		search.step(z, inner)
	}
}
