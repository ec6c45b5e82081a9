package exact

import (
	"context"
	"sync"

	"gonum.org/v1/gonum/floats"
)

const (
	// Jacobi's method is given up on meeting a vector whose Rayleigh quotient
	// xᵀLx/xᵀDx is under slowMode, which proves that it would be slow.
	slowMode = 0.03
	// It is not tried on weights spread more widely than jacobiSpread, because it
	// could leave a wrong potential behind a light edge and little residual.
	jacobiSpread = 1e3
)

// A system is one connected component of two nodes or more.
type system struct {
	*laplacian
	tryJacobi bool
	hierarchy lazy[level]
}

func newSystem(l *laplacian) *system {
	even := l.weights == nil || floats.Max(l.weights) <= jacobiSpread*floats.Min(l.weights)
	return &system{laplacian: l, tryJacobi: l.offsets == nil || even && l.nodes() > denseLimit}
}

// A preconditioner is the cycle that one iteration uses. It starts from the
// same method whatever the system has already built, so that a result does not
// depend on the calls before it.
type preconditioner struct {
	system    *system
	cycle     cycle
	multigrid bool
}

// adapt chooses the cycle for the next step, given the latest vector x of the
// iteration and its energy xᵀLx. It reports whether the cycle changed.
func (p *preconditioner) adapt(ctx context.Context, x []float64, energy float64) (bool, error) {
	s := p.system
	switch {
	case p.multigrid || ctx.Err() != nil:
		return false, ctx.Err()
	case s.tryJacobi && (s.offsets == nil || energy >= slowMode*weightedDot(s.degrees, x, x)):
		p.cycle = s.jacobi
		return false, nil
	}
	top, err := s.hierarchy.get(ctx, func() (level, error) { return newLevel(ctx, s.laplacian, s.cost()) })
	if err != nil {
		return false, err
	}
	p.cycle, p.multigrid = top.newCycle(), true
	return true, nil
}

// A lazy value is built by the first caller that needs it. If that caller is
// cancelled, the next one builds it.
type lazy[T any] struct {
	init  sync.Once
	lock  chan struct{}
	built bool
	value T
}

func (l *lazy[T]) get(ctx context.Context, build func() (T, error)) (value T, err error) {
	l.init.Do(func() { l.lock = make(chan struct{}, 1) })
	select {
	case l.lock <- struct{}{}:
		defer func() { <-l.lock }()
	case <-ctx.Done():
		return value, ctx.Err()
	}
	if !l.built {
		if value, err = build(); err != nil {
			return value, err
		}
		l.value, l.built = value, true
	}
	return l.value, nil
}
