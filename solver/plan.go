package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/solver/internal/control"
)

// A Plan is a checked right-hand side and the process chosen for it. Its methods
// must not be called concurrently.
type Plan struct {
	equation *equation
	choice   choice
	problems [][]*control.Problem // by component; nil for the exact process
	critical float64              // β*, or 0 unless the run is raw

	surveys map[Process]*job.Survey // the forecasts under way
}

// mostMoved is the share of the potentials that the rounding of b may decide, at any ε.
const mostMoved = 0.002

// Plan prepares to solve Lx = b. The entries of b must sum to zero on each
// component, up to a rounding that does not matter to the solution.
func (s *Solver) Plan(ctx context.Context, b []float64) (*Plan, error) {
	demands, err := s.network.Split(ctx, b, min(mostMoved, s.opts.Eps/10))
	if err != nil {
		return nil, err
	}
	return s.newEquation(s.opts, demands, everyPotential).plan(ctx, s.stored, s.opts.Workers)
}

// PlanResistance plans a unit current between two distinct, connected nodes, to
// stop as soon as the potential of u, which is their resistance, is within ε.
func (s *Solver) PlanResistance(ctx context.Context, u, v int) (*Plan, error) {
	d, err := s.network.Pair(ctx, u, v)
	if err != nil {
		return nil, err
	}
	p, err := s.pairEquation(d, s.opts.Eps, resistanceAndDrops).plan(ctx, s.stored, s.opts.Workers)
	if err == nil && p.unstable() {
		p.warnOfUnstablePair()
	}
	return p, err
}

// Process returns the process that [Plan.Run] will use, which is never [Auto],
// and the reason for it. The choice depends on the input alone, or else is the checkpoint's.
func (p *Plan) Process() (process Process, reason string) { return p.choice.process, p.choice.reason }

// Routing returns the routing that [Plan.Run] will use. It is empty for the [Exact] process.
func (p *Plan) Routing() Routing { return p.equation.opts.routing(p.choice.process) }

// plan chooses the process, given that of a stored run if there is one, and plans for it.
func (e *equation) plan(ctx context.Context, stored Process, cores int) (*Plan, error) {
	c, err := e.choose(ctx, stored, cores)
	if err != nil {
		return nil, err
	}
	return e.planFor(ctx, c)
}

// planFor refuses what a process cannot do, and otherwise returns its plan.
func (e *equation) planFor(ctx context.Context, c choice) (_ *Plan, err error) {
	p := &Plan{equation: e, choice: c, surveys: map[Process]*job.Survey{}}
	if c.process == Exact {
		return p, nil
	}
	if p.problems, err = e.problems(c.process); err != nil {
		return nil, err
	}
	if e.opts.ZeroUnguaranteed && c.process == Signed && e.b.Sinks() > 1 {
		return nil, errors.New("with several sinks signed packets guarantee no node, so zeroing the unguaranteed would leave nothing")
	}
	if e.opts.raw() {
		if p.critical, err = criticalRate(ctx, e.opts, slices.Concat(p.problems...)); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// criticalRate refuses a raw rate that the sources cannot inject, and otherwise returns β*.
func criticalRate(ctx context.Context, o Options, problems []*control.Problem) (float64, error) {
	least := math.Inf(1)
	for _, p := range problems {
		if peak := p.System.PeakRate(); o.Capacity == 1 && o.Beta*peak > 1 {
			return 0, fmt.Errorf("beta is %g and can be at most %.6g here: a node injects at most one packet per round, unless there is a capacity", o.Beta, 1/peak)
		}
		critical, err := p.CriticalRate(ctx)
		if err != nil {
			return 0, err
		}
		least = min(least, critical)
	}
	return least, nil
}

// unstable reports whether the run is raw and has no steady state. A rate within
// the referee's six digits of the critical one is taken to be that rate.
func (p *Plan) unstable() bool { return p.critical > 0 && p.equation.opts.Beta >= p.critical*(1-1e-6) }
