package solver

import (
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/solver/exact"
	"github.com/drw/drw/solver/internal/control"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// A comparison is a run that could be compared with the referee's solution.
type comparison struct {
	cause    error // the context's error, if that cut the run short
	unstable bool
	solved   bool // whether the referee has the solution already
	// measure returns the run's error, and why the referee cannot vouch for it, if it cannot.
	measure func() (accuracy Accuracy, doubt string, err error)
}

// check returns a run's error, or nil if it is not to be checked. An unstable run has nothing to be
// compared with, and one that was cut short does not wait for a solve.
func (e *equation) check(c comparison) (*Accuracy, error) {
	o := e.opts
	if o.SkipCheck || c.unstable || c.cause != nil && !c.solved {
		return nil, nil
	}
	accuracy, doubt, err := c.measure()
	if err != nil {
		return nil, err
	}
	if doubt != "" && !accuracy.Meets(e.goal()) {
		o.warn("the run and the referee disagree, and the referee may be the one that is wrong: " + doubt)
	}
	return &accuracy, nil
}

// checkResult gives a result its Check, from the potentials as they were before any was zeroed or centred.
func (p *Plan) checkResult(ctx context.Context, r *Result, potentials []float64, cause error) error {
	e := p.equation
	var truth []float64
	measure := func() (_ Accuracy, doubt string, err error) {
		if truth, doubt, err = e.solver.network.Exact(ctx, e.b); err != nil {
			return Accuracy{}, "", err
		}
		deviation := slices.Clone(potentials)
		if e.b.Sinks() > 1 {
			e.b.Centre(deviation)
		}
		floats.Sub(deviation, truth)
		if e.target == everyPotential {
			return e.measure(deviation, truth, r.Guaranteed), doubt, nil
		}
		source, _ := e.b[0].Ends()
		return estimate.MeasureAt(source, deviation, truth), doubt, nil
	}
	accuracy, err := e.check(comparison{cause: cause, unstable: p.unstable(), solved: e.b.Solved(), measure: measure})
	if accuracy == nil {
		return err
	}
	if e.opts.Canonical {
		e.b.Centre(truth)
	}
	r.Check = &Check{Accuracy: *accuracy, Passed: accuracy.Meets(e.goal()), Exact: truth}
	return nil
}

// measure returns the size of a deviation from the referee's potentials, in each measure of the target.
func (e *equation) measure(deviation, truth []float64, guaranteed []bool) Accuracy {
	a := estimate.Measure(deviation, truth, guaranteed)
	if e.goal().HasCurrents() && len(e.b) > 0 {
		g, unit := e.solver.network.Graph, 0.0
		for _, d := range e.b {
			unit = max(unit, d.Current)
		}
		a.Currents = system.CurrentsNorm(g, deviation, unit, e.opts.Workers) / system.CurrentsNorm(g, truth, unit, e.opts.Workers)
	}
	return a
}

// exactResult is the result of the Exact process. The referee has checked its
// own residual, and there is nothing else to compare it with. If it has a doubt, the result claims nothing.
func (p *Plan) exactResult(ctx context.Context) (*Result, error) {
	e := p.equation
	began := time.Now()
	x, doubt, err := e.solver.network.Exact(ctx, e.b)
	if err != nil {
		return nil, err
	}
	sure := doubt == ""
	r := p.result(&control.Sums{
		Potential: x, StdErr: make([]float64, len(x)), Guaranteed: slices.Repeat([]bool{sure}, len(x)),
		Seconds: time.Since(began).Seconds(),
	}, sure)
	if !sure {
		floats.AddConst(math.Inf(1), r.StdErr)
		r.doubted = true
	}
	r.grounded = x
	if e.target == everyPotential {
		r.currents = e.solver.network.ExactCurrents(e.b, x)
	}
	return r, exact.Doubted(doubt)
}
