package exact

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/vec"
)

// These are margins against rounding, not fits.
const (
	flatSlope = 1e-20 // relative to the quotient: the square of a residual near that of rounding
	steepFall = 16    // of the quotient in one step
)

// An eigenvalue has settled when the last quarter of the steps moved it by
// less than these parts of itself. They are choices of accuracy, not fits.
const (
	relaxationTolerance = 0.01
	spectrumTolerance   = 1e-6
	minEigenSteps       = 8
	maxEigenSteps       = 50_000
)

// RelaxationTime returns 1/λ₂ of the normalised Laplacian D⁻¹L of a connected
// graph: the steps a random walk needs to forget its start by a factor of e.
// The estimate comes from below and is seldom more than 10% low.
func (s *Solver) RelaxationTime(ctx context.Context) (float64, error) {
	mode, err := s.SlowestMode(ctx)
	return mode.Time, err
}

// A Mode is a pattern of potentials that keeps its shape as a random walk forgets it.
type Mode struct {
	Time  float64   // in which it falls by a factor of e
	Shape []float64 // with Σ d·Shape = 0 and Σ d·Shape² = 1, where d is the degree
}

// SlowestMode returns the mode of [Solver.RelaxationTime]. Its shape may be a blend of modes that are nearly as slow.
func (s *Solver) SlowestMode(ctx context.Context) (Mode, error) {
	sys, err := s.connected(ctx)
	if err != nil {
		return Mode{}, err
	}
	search := newRayleigh(sys, sys.degrees, lowest)
	gap, err := search.settle(ctx, relaxationTolerance)
	if err != nil {
		return Mode{}, err
	}
	return Mode{1 / gap, search.x}, nil
}

// Spectrum returns the smallest nonzero and the largest eigenvalue of the
// Laplacian of a connected graph, each to about 1e-3 or better. Both lie
// inside the true interval, so widen it before relying on it as a bound.
func (s *Solver) Spectrum(ctx context.Context) (lambda2, lambdaMax float64, err error) {
	if lambda2, err = s.Connectivity(ctx); err != nil {
		return 0, 0, err
	}
	if lambdaMax, err = s.eigenvalue(ctx, highest); err != nil {
		return 0, 0, err
	}
	return lambda2, lambdaMax, nil
}

// Connectivity returns the first value of [Solver.Spectrum] alone: λ₂, the algebraic
// connectivity. On a large mesh it is much the cheaper of the two.
func (s *Solver) Connectivity(ctx context.Context) (float64, error) { return s.eigenvalue(ctx, lowest) }

func (s *Solver) eigenvalue(ctx context.Context, end end) (float64, error) {
	sys, err := s.connected(ctx)
	if err != nil {
		return 0, err
	}
	// A uniform mass on the scale of the weights keeps the quotients near 1.
	unit := floats.Max(sys.degrees)
	quotient, err := newRayleigh(sys, slices.Repeat([]float64{unit}, sys.nodes()), end).settle(ctx, spectrumTolerance)
	return unit * quotient, err
}

// connected returns the system of the whole graph.
func (s *Solver) connected(ctx context.Context) (*system, error) {
	switch {
	case s.graph.Nodes() < 2:
		return nil, fmt.Errorf("a second eigenvalue takes two nodes, and the graph has %d", s.graph.Nodes())
	case s.components.Count() > 1:
		return nil, fmt.Errorf("the graph is not connected: no path joins nodes %s and %s",
			output.ShowName(s.graph.Name(0)), output.ShowName(s.graph.Name(int(s.components.Members(1)[0]))))
	}
	return s.system(ctx, 0)
}

// An end of the spectrum is the sign of the quotient to minimise.
type end float64

const lowest, highest end = 1, -1

// A rayleigh finds an extreme nonzero eigenvalue of Lx = λMx, for a diagonal
// mass M, by nonlinear conjugate gradient on the quotient xᵀLx/xᵀMx.
type rayleigh struct {
	*system
	mass     []float64
	total    float64 // Σ mass
	end      end
	x, lx    []float64 // of unit mass and orthogonal to the constants
	p, lp    []float64 // the direction of search
	r, z     []float64 // the residual, plain and preconditioned
	quotient float64
	slope    float64 // rᵀz, or 0 to forget the last direction
}

func newRayleigh(sys *system, mass []float64, end end) *rayleigh {
	vector := sys.vector
	e := &rayleigh{
		system: sys, mass: mass, total: vec.Sum(mass), end: end,
		x: vector(), lx: vector(), p: vector(), lp: vector(), r: vector(), z: vector(),
	}
	// This start gives every eigenvector the same expected share, however few
	// nodes it lives on.
	e.pass.Each(func(from, to int) {
		random := rand.New(rand.NewPCG(1+uint64(from), 2))
		for u := from; u < to; u++ {
			e.x[u] = random.NormFloat64() / math.Sqrt(mass[u])
		}
	})
	e.refresh()
	return e
}

// settle iterates until the quotient stops moving, and returns it.
func (e *rayleigh) settle(ctx context.Context, tolerance float64) (float64, error) {
	method := &preconditioner{system: e.system, cycle: func(z, r []float64) { e.divide(z, r, e.mass) }}
	var history []float64
	for step := 0; step < maxEigenSteps && e.quotient > 0; step++ {
		history = append(history, e.quotient)
		if step >= minEigenSteps && math.Abs(history[step*3/4]-e.quotient) <= tolerance*e.quotient {
			return e.quotient, nil
		}
		changed := false
		err := ctx.Err()
		if e.end == lowest {
			changed, err = method.adapt(ctx, e.metSlowMode)
		}
		if err != nil {
			return 0, err
		}
		if changed {
			e.slope = 0
		}
		e.turn(method.cycle)
		e.rotate()
	}
	return 0, fmt.Errorf("an eigenvalue did not settle in %d steps", len(history))
}

// metSlowMode reports whether x proves that D⁻¹L has an eigenvalue under jacobiGap.
func (e *rayleigh) metSlowMode() bool {
	return e.quotient < jacobiGap*e.weightedDot(e.degrees, e.x, e.x)
}

// refresh normalises x and recomputes what the recurrences carry.
func (e *rayleigh) refresh() {
	e.deflate(e.x)
	floats.Scale(1/math.Sqrt(e.weightedDot(e.mass, e.x, e.x)), e.x)
	e.quotient = e.apply(e.lx, e.x)
	e.slope = 0
}

// deflate removes the constant eigenvector from v.
func (e *rayleigh) deflate(v []float64) { e.pass.AddConst(-e.pass.Dot(e.mass, v)/e.total, v) }

// turn sets p to the next direction, by Polak and Ribière's rule, and makes it
// orthogonal to x.
func (e *rayleigh) turn(precondition cycle) {
	overlap := e.pass.Sum(func(from, to int) float64 {
		for u := from; u < to; u++ {
			e.r[u] = e.lx[u] - e.quotient*e.mass[u]*e.x[u]
		}
		return floats.Dot(e.r[from:to], e.z[from:to])
	})
	precondition(e.z, e.r)
	slope := e.pass.Dot(e.r, e.z)
	keep := 0.0
	if e.slope > 0 {
		keep = max(0, (slope-overlap)/e.slope)
	}
	e.slope = slope
	e.pass.Each(func(from, to int) { floats.AddScaledTo(e.p[from:to], e.z[from:to], keep, e.p[from:to]) })
	e.deflate(e.p)
	along := e.weightedDot(e.mass, e.p, e.x)
	e.pass.Each(func(from, to int) { floats.AddScaled(e.p[from:to], -along, e.x[from:to]) })
}

// rotate moves x to the best point in the plane of x and p.
func (e *rayleigh) rotate() {
	length := math.Sqrt(e.weightedDot(e.mass, e.p, e.p))
	// Once x is an eigenvector, p is rounding noise and need not be orthogonal to
	// x or to the constants.
	if e.slope <= flatSlope*e.quotient || !(length > 0) {
		return
	}
	far := e.apply(e.lp, e.p) / length / length
	coupling := e.pass.Dot(e.p, e.lx) / length
	sign := float64(e.end)
	sin, cos := math.Sincos(math.Atan2(-2*sign*coupling, sign*(far-e.quotient)) / 2)
	before := e.quotient
	e.quotient = e.pass.Sum(func(from, to int) float64 {
		ahead, behind := sin/length, sin*length
		for u := from; u < to; u++ {
			e.x[u], e.p[u] = cos*e.x[u]+ahead*e.p[u], cos*e.p[u]-behind*e.x[u]
			e.lx[u] = cos*e.lx[u] + ahead*e.lp[u]
		}
		return floats.Dot(e.x[from:to], e.lx[from:to])
	})
	// After a steep fall, the old rounding errors in Lx would be large beside it.
	if e.quotient < before/steepFall {
		e.refresh()
	}
}
