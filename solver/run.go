package solver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/internal/ledger"
	"github.com/drw/drw/solver/internal/lsolve"
	"github.com/drw/drw/solver/internal/system"
)

// ErrNotSaved is wrapped by the error of a run whose last save failed. The result
// that comes with it is good, and an earlier checkpoint is untouched.
var ErrNotSaved = checkpoint.ErrNotSaved

// Run solves the system.
//
// If ctx ends, Run saves the checkpoint, if there is one,
// and returns the estimate so far together with the context's error. A resumed
// run gives exactly the result of an unbroken one. If only the check was cut
// short or could not be made, the result has converged and has no Check. A save
// that fails does not stop the run: see [ErrNotSaved].
func (p *Plan) Run(ctx context.Context) (*Result, error) {
	var file *checkpoint.File[ledger.Run]
	var state ledger.Run
	if p.opts.Checkpoint != "" && p.simulated() {
		var err error
		if file, err = checkpoint.Open[ledger.Run](p.opts.Checkpoint, p.opts.CheckpointEvery, p.facts(), p.opts.Warn); err != nil {
			return nil, err
		}
		if _, err := file.Load(&state); err != nil {
			return nil, err
		}
	}
	result, err := p.resume(ctx, state, file)
	return result, also(err, file.Err())
}

// also is errors.Join, except that an error that is alone stays comparable with ==.
func also(first, second error) error {
	if first == nil || second == nil {
		return cmp.Or(first, second)
	}
	return errors.Join(first, second)
}

// resume takes the plan's systems through their searches, one after another, from the given state.
func (p *Plan) resume(ctx context.Context, state ledger.Run, store ledger.Store) (*Result, error) {
	if !p.simulated() {
		return p.exactResult(ctx)
	}
	systems, err := p.systems(p.opts.Process)
	if err != nil {
		return nil, err
	}
	if state.Sums.Potential == nil {
		state.Sums.Begin(p.solver.network.Nodes(), p.opts.ZeroUnguaranteed)
	}
	for state.System < len(systems) {
		sys := systems[state.System]
		systems[state.System] = nil // its vectors go when it is done
		if err := lsolve.Run(ctx, sys, &state, store, p.shared(len(systems))); err != nil {
			return p.soFar(ctx, &state.Sums, state.System == len(systems), err)
		}
		if state.System == len(systems) || store.Due() {
			store.Save(&state)
		}
	}
	result := p.result(&state.Sums)
	if slices.ContainsFunc(result.Potential, vec.NotFinite) {
		return nil, system.ErrOverflow
	}
	result.Converged = p.opts.rule().HasTarget()
	if p.opts.SkipCheck {
		return result, nil
	}
	return result, p.check(ctx, result, &state.Sums)
}

// shared returns the options of each of so many systems.
func (p *Plan) shared(systems int) lsolve.Options {
	o := lsolve.Options{
		Seed: p.opts.Seed, Machine: p.opts.machine(), Systems: systems,
		OneSink: p.sinks == 1, Centred: p.centred(), Checked: !p.opts.SkipCheck, Saved: p.opts.Checkpoint != "",
	}
	if p.opts.Progress != nil {
		o.Progress = func(at lsolve.Progress) { p.opts.Progress(Progress(at)) }
	}
	return o
}

// soFar returns the result of a run that an error stopped, if that was the end of ctx.
func (p *Plan) soFar(ctx context.Context, sums *ledger.Sums, allBegun bool, cause error) (*Result, error) {
	if !errors.Is(cause, ctx.Err()) {
		return nil, cause
	}
	result := p.result(sums)
	clear(result.Guaranteed) // a guarantee comes with the stopping rule
	if !allBegun {           // the other systems are missing from the sum
		result.StdErr = slices.Repeat([]float64{math.Inf(1)}, len(result.StdErr))
	}
	if !p.opts.SkipCheck && p.demands.Solved() {
		return result, cmp.Or(p.check(ctx, result, sums), cause)
	}
	return result, cause
}

// facts returns what must be the same for a checkpoint to be resumed.
func (p *Plan) facts() []checkpoint.Fact {
	return append(p.solver.facts(p.opts), checkpoint.Vector("right-hand side", p.demands.Listing()))
}

func (s *Solver) facts(o Options) []checkpoint.Fact {
	return []checkpoint.Fact{
		checkpoint.Graph(s.network.Graph),
		{Name: "process", Value: string(o.Process)},
		{Name: "stop", Value: string(o.Stop)},
		checkpoint.Number("eps", o.Eps),
		checkpoint.Number("kappa", o.Kappa),
		checkpoint.Number("capacity", o.Capacity).Or("1"),
		checkpoint.Number("seed", o.Seed),
		checkpoint.Number("beta", o.Beta),
		checkpoint.Number("rounds", o.Rounds),
		checkpoint.Flag("canonical", o.Canonical),
		checkpoint.Flag("zero-unguaranteed", o.ZeroUnguaranteed),
	}
}
