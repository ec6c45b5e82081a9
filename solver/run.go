package solver

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/exact"
	"github.com/drw/drw/solver/internal/control"
	"github.com/drw/drw/solver/internal/system"
)

// ErrNotSaved is wrapped by the error of a run whose last save failed. The result
// that comes with it is good, and an earlier checkpoint is untouched.
var ErrNotSaved = job.ErrNotSaved

// ErrDoubt is wrapped by the error of the [Exact] process if the referee cannot vouch for its answer. That answer comes
// with it, but has not converged, has infinite standard errors, and guarantees no node.
var ErrDoubt = exact.ErrDoubt

// Run solves the system, on as many components at once as the cores and the memory allow.
//
// If ctx ends, Run saves the checkpoint, if there is one,
// and returns the estimate so far together with the context's error. A resumed
// run gives exactly the result of an unbroken one. If only the check was cut
// short or could not be made, the result has converged and has no Check. A save
// that fails does not stop the run: see [ErrNotSaved].
func (p *Plan) Run(ctx context.Context) (*Result, error) {
	if p.choice.process == Exact {
		return p.exactResult(ctx)
	}
	clear(p.surveys) // which hold an item for every system
	components, err := p.openComponents()
	if err != nil {
		return nil, err
	}
	cause := components.run(ctx)
	unsaved := components.store.Close()
	if cause != nil && cause != ctx.Err() {
		return nil, job.Join(cause, unsaved)
	}
	sums := components.total()
	converged, err := p.conclude(sums, cause)
	if err != nil {
		return nil, job.Join(err, unsaved)
	}
	result := p.result(sums, converged)
	err = p.checkResult(ctx, result, sums.Potential, cause)
	return result, job.Join(cmp.Or(err, cause), unsaved)
}

// A share is what one run may use of the machine and of the checkpoint.
type share struct {
	cores    int
	slot     *job.Slot[control.State] // nil if nothing is to be saved
	progress job.Reporter
}

// load returns how far the run has come.
func (s share) load() (*control.State, error) {
	state, err := s.slot.Load()
	return cmp.Or(state, new(control.State)), err
}

// simulate runs the problems of one component from a state, as [control.Run] does. With
// compare, the history may have the true error.
func (p *Plan) simulate(ctx context.Context, component int, state *control.State, s share, compare bool) error {
	machine := p.equation.opts.machine(s.cores)
	return control.Run(ctx, p.problems[component], state, control.Options{Machine: machine, Slot: s.slot, Compare: compare, Progress: s.progress})
}

// conclude takes from the sums of a run whatever its ending does not support, and reports whether it
// converged. The cause is the context's error if that cut it short.
func (p *Plan) conclude(sums *control.Sums, cause error) (converged bool, err error) {
	if slices.ContainsFunc(sums.Potential, vec.NotFinite) {
		return false, system.ErrOverflow
	}
	if cause != nil || p.unstable() {
		clear(sums.Guaranteed) // a guarantee comes with the stopping rule
	}
	if p.unstable() { // only a steady state has errors
		floats.AddConst(math.Inf(1), sums.StdErr)
		for i := range sums.History {
			sums.History[i].EstimatedError = math.NaN()
			sums.History[i].TrueError = Accuracy{L2: math.NaN(), MaxGuaranteed: math.NaN()}
		}
	}
	return cause == nil && p.equation.opts.rule().HasTarget(), nil
}
