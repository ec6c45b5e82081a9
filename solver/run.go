package solver

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/internal/batch"
	"github.com/drw/drw/solver/internal/ledger"
	"github.com/drw/drw/solver/internal/lsolve"
	"github.com/drw/drw/solver/internal/system"
)

// ErrNotSaved is wrapped by the error of a run whose last save failed. The result
// that comes with it is good, and an earlier checkpoint is untouched.
var ErrNotSaved = checkpoint.ErrNotSaved

// Run solves the system, on as many components at once as the cores and the memory allow.
//
// If ctx ends, Run saves the checkpoint, if there is one,
// and returns the estimate so far together with the context's error. A resumed
// run gives exactly the result of an unbroken one. If only the check was cut
// short or could not be made, the result has converged and has no Check. A save
// that fails does not stop the run: see [ErrNotSaved].
func (p *Plan) Run(ctx context.Context) (*Result, error) {
	ctx, release, err := checkpoint.Claim(ctx, p.opts.Checkpoint)
	if err != nil {
		return nil, err
	}
	defer release()
	if !p.simulated() {
		return p.exactResult(ctx)
	}
	systems, err := p.systems(p.opts.Process)
	if err != nil {
		return nil, err
	}
	clear(p.surveys) // which hold a copy of every system
	components := batch.NewComponents(systems, p.solver.network.Nodes(), p.shared(len(systems)))
	if p.opts.Checkpoint != "" {
		if err := components.Open(p.opts.file(p.facts())); err != nil {
			return nil, err
		}
	}
	cause := components.Run(ctx)
	unsaved := components.Close()
	if cause != nil && cause != ctx.Err() {
		return nil, also(cause, unsaved)
	}
	result, err := p.conclude(ctx, components.Sums(), cause)
	return result, also(err, unsaved)
}

// also is errors.Join, except that an error that is alone stays comparable with ==.
func also(first, second error) error {
	if first == nil || second == nil {
		return cmp.Or(first, second)
	}
	return errors.Join(first, second)
}

// conclude returns the checked result of a run. The cause is the context's error if that cut it short.
func (p *Plan) conclude(ctx context.Context, sums *ledger.Sums, cause error) (*Result, error) {
	result := p.result(sums)
	if cause != nil {
		clear(result.Guaranteed) // a guarantee comes with the stopping rule
	} else if slices.ContainsFunc(result.Potential, vec.NotFinite) {
		return nil, system.ErrOverflow
	}
	result.Converged = cause == nil && p.opts.rule().HasTarget()
	if p.opts.SkipCheck || cause != nil && !p.demands.Solved() {
		return result, cause
	}
	return result, cmp.Or(p.check(ctx, result, sums), cause)
}

// shared returns the options of each of so many systems.
func (p *Plan) shared(systems int) lsolve.Options {
	return lsolve.Options{
		Seed: p.opts.Seed, Machine: p.opts.machine(), Systems: systems, Kept: p.opts.ZeroUnguaranteed, Wobbles: true,
		OneSink: p.sinks == 1, Centred: p.centred(), Checked: !p.opts.SkipCheck, Saved: p.opts.Checkpoint != "",
		Unstable: p.unstable(), Progress: p.opts.progress(),
	}
}

// progress returns the caller's Progress in the form that the internal packages call, or nil.
func (o Options) progress() func(lsolve.Progress) {
	if o.Progress == nil {
		return nil
	}
	return func(at lsolve.Progress) { o.Progress(Progress(at)) }
}

func (o Options) file(facts []checkpoint.Fact) ledger.File {
	return ledger.File{Path: o.Checkpoint, Every: o.CheckpointEvery, Facts: facts, Warn: o.Warn}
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
