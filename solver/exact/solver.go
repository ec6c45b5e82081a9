package exact

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/lazy"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/vec"
)

const (
	defaultTolerance, defaultHittingTolerance = 1e-8, 1e-4
	// imbalance is the largest |Σb|/‖b‖ on a component that counts as rounding.
	imbalance = 1e-9
)

// Options configures a [Solver]. The zero value is ready to use.
type Options struct {
	// Tolerance is the relative residual to reach, under 1. Zero means 1e-8.
	Tolerance float64
	// Enough, if it is positive, lets a solve end before that. Multigrid must then have brought the residual
	// within it, and its last steps must have moved the potentials by a smaller share than this.
	Enough float64
	// HittingTolerance is the relative error allowed in each hitting time, under 1. Zero means 1e-4.
	HittingTolerance float64
	// Workers limits the goroutines of each call. The default and the limit is GOMAXPROCS.
	Workers int
	// Progress, if set, is called after each iteration of a linear solve.
	// It runs on the goroutine that asked for the solve.
	Progress func(Progress)
}

// Progress says that a Phase of the work has Done so many of a Unit.
type Progress = job.Progress

// A Solution is a vector x with Lx = b, and the evidence for that. On a
// disconnected graph each figure is that of the worst component.
type Solution struct {
	// X sums to zero on each component.
	X []float64
	// Iterations counts steps of conjugate gradient.
	Iterations int
	// Residual is ‖b - Lx‖/‖b‖ in the 2-norm, computed from X.
	Residual float64
	// BackwardError is ‖b - Lx‖/‖2D|x| + |b|‖, where D holds the degrees: the
	// residual relative to the terms that it is the difference of.
	BackwardError float64
	// RoundingLimited reports that Residual is over the tolerance only because X
	// is rounded to float64. BackwardError is then within the tolerance.
	RoundingLimited bool
}

// A Solver answers questions about one graph. It prepares each component when
// first asked about it, and is safe for concurrent use.
type Solver struct {
	graph      *graph.Graph
	options    Options
	components *graph.Components
	systems    []lazy.Value[*system]
}

// New returns a solver for g.
func New(ctx context.Context, g *graph.Graph, options Options) (*Solver, error) {
	switch {
	case !(options.Tolerance >= 0 && options.Tolerance < 1):
		return nil, fmt.Errorf("tolerance %g is not between 0 and 1", options.Tolerance)
	case !(options.Enough >= 0 && options.Enough < 1):
		return nil, fmt.Errorf("the share %g that is enough is not between 0 and 1", options.Enough)
	case !(options.HittingTolerance >= 0 && options.HittingTolerance < 1):
		return nil, fmt.Errorf("the hitting times' tolerance %g is not between 0 and 1", options.HittingTolerance)
	case options.Workers < 0:
		return nil, fmt.Errorf("%d workers: the number cannot be negative", options.Workers)
	case ctx.Err() != nil:
		return nil, ctx.Err()
	}
	options.Tolerance = cmp.Or(options.Tolerance, defaultTolerance)
	options.HittingTolerance = cmp.Or(options.HittingTolerance, defaultHittingTolerance)
	components := g.Components()
	return &Solver{g, options, components, make([]lazy.Value[*system], components.Count())}, nil
}

// Solve returns the solution of Lx = b. The entries of b must be finite and sum
// to zero on each component, to within 1e-9 of their 2-norm there. A tolerance
// that cannot be reached is an error.
//
// Where the weights are far apart a small residual can hide wrong digits, so Solve then
// eliminates the nodes. If it cannot vouch for the result, it returns that with [ErrDoubt].
func (s *Solver) Solve(ctx context.Context, b []float64) (Solution, error) {
	if err := s.checkDemand(b); err != nil {
		return Solution{}, err
	}
	whole := Solution{X: make([]float64, len(b))}
	doubt := ""
	for id := range s.components.Count() {
		local := s.restrict(b, id)
		if vec.Norm(local) == 0 {
			continue
		}
		part, partDoubt, err := s.solveSurely(ctx, id, local)
		if err != nil {
			return Solution{}, err
		}
		doubt = cmp.Or(doubt, partDoubt)
		s.extend(whole.X, id, part.X)
		whole.Iterations = max(whole.Iterations, part.Iterations)
		whole.Residual = max(whole.Residual, part.Residual)
		whole.BackwardError = max(whole.BackwardError, part.BackwardError)
		whole.RoundingLimited = whole.RoundingLimited || part.RoundingLimited
	}
	return whole, Doubted(doubt)
}

// solveSurely solves for a nonzero b on one component, and overwrites b.
func (s *Solver) solveSurely(ctx context.Context, id int, b []float64) (_ Solution, doubt string, err error) {
	sys, err := s.system(ctx, id)
	if err != nil {
		return Solution{}, "", err
	}
	if sys.span() <= wideSpan {
		solution, err := s.solveComponent(ctx, id, b)
		return solution, "", err
	}
	c, err := s.circuit(ctx, id, b, floats.MinIdx(b))
	if err != nil {
		return Solution{}, "", err
	}
	solution, size := Solution{X: c.X, Iterations: c.iterations}, vec.Norm(b)
	vec.Center(solution.X)
	newDescent(sys.laplacian).check(&solution, problem{b: b, measure: func(r []float64) float64 { return vec.Norm(r) / size }})
	solution.RoundingLimited = !(solution.Residual <= max(s.options.Tolerance, s.options.Enough))
	return solution, c.Doubt, nil
}

// checkDemand verifies that b is finite and sums to zero on each component.
func (s *Solver) checkDemand(b []float64) error {
	if len(b) != s.graph.Nodes() {
		return fmt.Errorf("b has %d entries for %d nodes", len(b), s.graph.Nodes())
	}
	if u := slices.IndexFunc(b, vec.NotFinite); u >= 0 {
		return fmt.Errorf("b is %g at node %s: it must be finite", b[u], output.ShowName(s.graph.Name(u)))
	}
	var names []string // of a node in each unbalanced component
	var first float64
	for id := 0; id < s.components.Count() && len(names) < 2; id++ {
		local := s.restrict(b, id)
		exponent := normalize(local, 1)
		if total := vec.Sum(local); math.Abs(total) > imbalance*vec.Norm(local) {
			u := s.components.Members(id)[slices.IndexFunc(local, func(v float64) bool { return v != 0 })]
			names = append(names, output.ShowName(s.graph.Name(int(u))))
			first = cmp.Or(first, math.Ldexp(total, -exponent))
		}
	}
	switch len(names) {
	case 0:
		return nil
	case 1:
		return fmt.Errorf("b sums to %g, not 0, on the component of node %s", first, names[0])
	}
	return fmt.Errorf("b sums to %g, not 0, on the component of node %s, which has no path to node %s", first, names[0], names[1])
}

// solveComponent iterates for a nonzero b on one component, and overwrites b.
func (s *Solver) solveComponent(ctx context.Context, id int, b []float64) (Solution, error) {
	sys, err := s.system(ctx, id)
	if err != nil {
		return Solution{}, err
	}
	// With b near √d, energies are near 1 at any scale of weights.
	ground := floats.MaxIdx(sys.degrees)
	exponent := normalize(b, math.Sqrt(sys.degrees[ground]))
	size := vec.Norm(b)
	solution, err := sys.solve(ctx, problem{
		b: b, ground: ground, shift: vec.Center,
		measure:   func(r []float64) float64 { return sys.pass.Norm(r) / size },
		tolerance: s.options.Tolerance, enough: s.options.Enough, progress: s.newProgress(),
	})
	if err != nil {
		return Solution{}, err
	}
	ldexp(solution.X, -exponent)
	if outOfRange(solution.X) {
		return Solution{}, errRange
	}
	return solution, nil
}

var errRange = errors.New("the solution is outside the range of float64: rescale b or the weights")

func outOfRange(x []float64) bool {
	return slices.ContainsFunc(x, vec.NotFinite) || floats.Norm(x, math.Inf(1)) < 0x1p-1022
}

func (s *Solver) system(ctx context.Context, id int) (*system, error) {
	return s.systems[id].Get(ctx, func() (*system, error) {
		return newSystem(newLaplacian(s.graph.Component(s.components, id), s.options.Workers)), nil
	})
}

// newProgress returns a function that numbers and reports the iterations of one solve.
func (s *Solver) newProgress() func() {
	at := Progress{Phase: "referee", Unit: "iterations", Preparing: true}
	return func() {
		at.Done++
		job.Reporter(s.options.Progress).Report(at)
	}
}

// restrict returns a copy of the entries of x that belong to a component.
func (s *Solver) restrict(x []float64, id int) []float64 {
	members := s.components.Members(id)
	local := make([]float64, len(members))
	for i, u := range members {
		local[i] = x[u]
	}
	return local
}

// extend is the inverse of restrict.
func (s *Solver) extend(x []float64, id int, local []float64) {
	for i, u := range s.components.Members(id) {
		x[u] = local[i]
	}
}
