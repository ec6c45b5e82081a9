package exact

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/lazy"
)

// These are fitted: the first for speed, which BenchmarkMillion measures, and the second to the tests of light edges.
const (
	// Jacobi's method is given up once D⁻¹L proves to have a nonzero eigenvalue
	// under jacobiGap. Above that it needs some 70 steps at most.
	jacobiGap = 0.04
	// It is not tried if part of the graph hangs on edges under lightEdge times the
	// heaviest, where it could leave a wrong potential and little residual.
	lightEdge = 1e-4
)

// A system is one connected component of two nodes or more.
type system struct {
	*laplacian
	lightest, heaviest float64 // of the weights
	tryJacobi          bool
	hierarchy          lazy.Value[level]
	pattern            lazy.Value[*pattern]
}

func newSystem(l *laplacian) *system {
	s := &system{laplacian: l, lightest: 1, heaviest: 1, tryJacobi: l.nodes() > denseLimit && !l.hangsOn(lightEdge)}
	if l.weights != nil {
		s.lightest = floats.Min(l.weights)
		s.heaviest = floats.Max(l.weights)
	}
	return s
}

// hangsOn reports whether the graph falls apart without the edges under a share of the heaviest.
func (l *laplacian) hangsOn(share float64) bool {
	if l.weights == nil {
		return false
	}
	n := l.nodes()
	light := share * floats.Max(l.weights)
	seen, queue := make([]bool, n), make([]int32, 1, n)
	seen[0] = true
	for head := 0; head < len(queue) && len(queue) < n; head++ {
		u := queue[head]
		for arc := l.offsets[u]; arc < l.offsets[u+1]; arc++ {
			if v := l.targets[arc]; !seen[v] && l.weights[arc] >= light {
				seen[v] = true
				queue = append(queue, v)
			}
		}
	}
	return len(queue) < n
}

// jacobi is the cycle that divides by the degrees.
func (l *laplacian) jacobi(z, r []float64) { l.divide(z, r, l.degrees) }

func (l *laplacian) divide(z, r, by []float64) {
	l.pass.Each(func(from, to int) { floats.DivTo(z[from:to], r[from:to], by[from:to]) })
}

// A preconditioner chooses the cycles of one computation. It starts from the
// same method whatever the system has already built, so that a result does not
// depend on the calls before it.
type preconditioner struct {
	system    *system
	cycle     cycle
	multigrid bool
}

// adapt chooses the cycle for the next step, and reports whether it changed.
// While Jacobi's method is in use it asks whether that has proved slow.
func (p *preconditioner) adapt(ctx context.Context, slow func() bool) (bool, error) {
	s := p.system
	switch {
	case p.multigrid || ctx.Err() != nil:
		return false, ctx.Err()
	case s.offsets == nil || s.tryJacobi && !slow():
		p.cycle = s.jacobi
		return false, nil
	}
	top, err := s.hierarchy.Get(ctx, func() (level, error) { return newLevel(ctx, s.laplacian, s.cost()) })
	if err != nil {
		return false, err
	}
	p.cycle = top.newCycle()
	p.multigrid = true
	return true, nil
}
