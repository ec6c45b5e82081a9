package exact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
)

// These are spans of the weights, from the lightest to the heaviest, in decades.
// The last is derived from the range of a float64. The others are fitted, to this package's tests of wide weights.
const (
	// Beyond wideSpan, elimination is tried before iteration.
	wideSpan = 6
	// Beyond iterationSpan, a small residual is no evidence of six digits, unless the graph is connected without its lighter edges.
	iterationSpan = 9
	// Beyond hittingSpan, it is no evidence even of four.
	hittingSpan = 18
	// Beyond eliminationSpan, a product of weights may underflow.
	eliminationSpan = 150
)

// digits is the relative error that a [Circuit] without a doubt stays within.
const digits = 1e-6

// roundingMargin allows for the roundings of a whole substitution. It is a margin, not a fit.
const roundingMargin = 16

// ErrDoubt is wrapped by the error of an answer that may lack six digits. That answer comes with it.
var ErrDoubt = errors.New("the exact solver cannot vouch for six digits")

// Doubted returns the error for a [Circuit]'s doubt, or nil if it has none.
func Doubted(doubt string) error {
	if doubt == "" {
		return nil
	}
	return fmt.Errorf("%w: %s", ErrDoubt, doubt)
}

const doubtOfCancelling = "sources and sinks cancel behind an edge so light that the last digits of b decide the potentials"

// A Circuit is a solution of Lx = b that is fit to take currents from.
type Circuit struct {
	// X holds the potentials. They are 0 at the ground if Currents is not nil, and
	// otherwise sum to zero.
	X []float64
	// Currents works out the current from U to V on each edge of [graph.Graph.All]. It
	// is nil if the differences of X are good enough.
	Currents func() []float64
	// Doubt is empty if the potentials are right to six digits of the largest and the
	// currents to six digits of their total. Otherwise it says why they may not be.
	Doubt string

	iterations int
}

// Circuit is [Solver.Solve] on a connected graph, with a ground and the currents. A doubt is no error here.
// If every node was eliminated and the ground is the only sink, each potential has six digits
// of its own, and on a small graph so has each current.
func (s *Solver) Circuit(ctx context.Context, b []float64, ground int) (Circuit, error) {
	if _, err := s.connected(ctx); err != nil {
		return Circuit{}, err
	}
	if _, _, err := s.locate(ground); err != nil {
		return Circuit{}, err
	}
	if err := s.checkDemand(b); err != nil {
		return Circuit{}, err
	}
	if vec.Norm(b) == 0 {
		return Circuit{X: make([]float64, len(b))}, nil
	}
	return s.circuit(ctx, 0, b, ground)
}

// circuit solves for a nonzero b on one component.
func (s *Solver) circuit(ctx context.Context, id int, b []float64, ground int) (Circuit, error) {
	sys, err := s.system(ctx, id)
	if err != nil {
		return Circuit{}, err
	}
	if sys.span() > wideSpan {
		if c, err := sys.eliminated(ctx, b, ground); c.X != nil || err != nil {
			return c, err
		}
		if p := newPruning(sys); p.twigs != nil {
			return p.circuit(ctx, b, ground, s.options)
		}
	}
	solution, failure := s.solveComponent(ctx, id, slices.Clone(b))
	c := Circuit{X: solution.X, iterations: solution.Iterations}
	if failure == nil {
		c.Doubt = sys.doubt(c.X, b)
	}
	if (failure != nil || c.Doubt != "") && sys.offsets != nil {
		if c, err := sys.eliminated(ctx, b, ground); c.X != nil || err != nil {
			return c, err
		}
	}
	return c, failure
}

// span returns the decades between the lightest weight and the heaviest.
func (s *system) span() float64 { return math.Log10(s.heaviest) - math.Log10(s.lightest) }

// doubt says why potentials found by iteration may lack six digits, if they may.
func (s *system) doubt(x, b []float64) string {
	if s.span() > iterationSpan && s.hangsOn(math.Pow10(-iterationSpan)) {
		return fmt.Sprintf("the weights span %.3g decades, and the graph is too large to solve by elimination", s.span())
	}
	total := floats.Norm(b, 1) / 2
	for u := 0; u < len(x) && s.weights != nil; u++ {
		if heaviest := slices.Max(s.weights[s.offsets[u]:s.offsets[u+1]]); !(rounding*heaviest*math.Abs(x[u]) <= digits*total) {
			return "a float64 cannot hold the differences of potential across the heaviest edges"
		}
	}
	return ""
}

// factored returns the complete elimination for a ground, or nil if that costs too much.
func (s *system) factored(ctx context.Context, ground int) (*factor, error) {
	p, err := s.pattern.Get(ctx, func() (*pattern, error) { return newPattern(ctx, s.laplacian, budget{maxEntries, maxVisits}) })
	if p == nil {
		return nil, err
	}
	return s.newFactor(p, ground), nil
}

// eliminated solves by complete elimination. X is nil if that costs too much.
func (s *system) eliminated(ctx context.Context, b []float64, ground int) (Circuit, error) {
	f, err := s.factored(ctx, ground)
	if f == nil {
		return Circuit{}, err
	}
	b = slices.Clone(b)
	exponent := normalize(b, 1)
	_, x := f.substitute(b)
	c := Circuit{X: f.potentials(x)}
	p := f.pattern
	ldexp(c.X, -exponent)
	if outOfRange(c.X) {
		return Circuit{}, errRange
	}
	c.Currents = func() []float64 {
		currents := s.currents(p, b, ground)
		ldexp(currents, -exponent)
		return currents
	}

	// Sinks cancel sources. What is left must outweigh the rounding of either.
	sizes := make([]float64, len(b))
	for u := range b {
		sizes[u] = math.Abs(b[u])
	}
	switch _, gross := f.substitute(sizes); {
	case s.span() > eliminationSpan:
		c.Doubt = fmt.Sprintf("the weights span %.3g decades, and their products may underflow", s.span())
	case !(roundingMargin*rounding*floats.Max(gross) <= digits*floats.Norm(x, math.Inf(1))):
		c.Doubt = doubtOfCancelling
	}
	return c, nil
}

// currents eliminates afresh, since few callers ask and a factor is large to keep.
func (s *system) currents(p *pattern, b []float64, ground int) []float64 {
	if p.small() {
		return s.preciseCurrents(p, b, ground)
	}
	f := s.newFactor(p, ground)
	return f.currents(f.substitute(b))
}
