package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/ledger"
	"github.com/drw/drw/solver/internal/sampling"
	"github.com/drw/drw/solver/internal/system"
)

// ErrNotSaved is wrapped by the error of a run whose last save failed. The result
// that comes with it is good, and an earlier checkpoint is untouched.
var ErrNotSaved = checkpoint.ErrNotSaved

// A run takes a plan's systems through their searches, one after another.
type run struct {
	*Plan
	state   ledger.Run
	store   ledger.Store
	systems int
	clock   time.Time // since when Sums.Seconds has not been kept up
}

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
	if p.opts.Checkpoint != "" && p.opts.Process != Exact {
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

func (p *Plan) resume(ctx context.Context, state ledger.Run, store ledger.Store) (*Result, error) {
	if p.opts.Process == Exact {
		return p.exactResult(ctx)
	}
	if state.Sums.Potential == nil {
		state.Sums.Begin(p.solver.network.Nodes(), p.opts.ZeroUnguaranteed)
	}
	systems := p.systems(p.opts.Process)
	r := &run{Plan: p, state: state, store: store, systems: len(systems)}
	for r.state.System < len(systems) {
		sys := systems[r.state.System]
		systems[r.state.System] = nil // its vectors go when it is done
		if err := r.solve(ctx, sys); err != nil {
			return r.soFar(ctx, err)
		}
		if r.state.System++; r.state.System == len(systems) || store.Due() {
			store.Save(&r.state)
		}
	}
	result := p.result(&r.state.Sums)
	if slices.ContainsFunc(result.Potential, vec.NotFinite) {
		return nil, system.ErrOverflow
	}
	result.Converged = !p.opts.raw()
	if p.opts.SkipCheck {
		return result, nil
	}
	return result, p.check(ctx, result, &r.state.Sums)
}

// solve adds one system's estimate to the sums: if ctx ends, the estimate so far.
func (r *run) solve(ctx context.Context, sys *system.System) error {
	learning := ctx
	if r.state.Search != nil || r.state.System > 0 {
		learning = context.WithoutCancel(ctx) // there is work to save and to report, which needs the search
	}
	expected, err := r.learn(learning, sys)
	if err != nil {
		return err
	}
	level, err := sampling.New(sys, r.state.System, r.opts.Seed, r.opts.machine(), r.state.Search)
	if err != nil && r.state.Search != nil {
		return r.store.Refuse(err)
	} else if err != nil {
		return err
	}
	r.state.Search, r.clock = nil, time.Now()
	c := &controller{System: sys, level: level, estimate: estimate.New(&sys.Terms), record: r.record}
	c.pause = func() error {
		if r.report(level, expected); r.store.Due() {
			return r.save(level)
		}
		return nil
	}
	if err := c.lsolve(ctx); err != nil {
		return r.interrupt(c, err)
	}
	r.report(level, expected)
	r.finish(c)
	return nil
}

func (r *run) record(s estimate.Sample) {
	s.System = r.state.System
	r.state.Sums.History = append(r.state.Sums.History, s)
}

func (r *run) report(l *sampling.Level, expected float64) {
	if r.opts.Progress == nil {
		return
	}
	phase := fmt.Sprintf("β=%.3g", l.Beta)
	if r.systems > 1 {
		phase = fmt.Sprintf("system %d of %d, %s", r.state.System+1, r.systems, phase)
	}
	total := cmp.Or(l.End(), int64(min(expected, estimate.Longest)))
	r.opts.Progress(Progress{Phase: phase, Unit: "rounds", Done: l.Simulation().Totals().Rounds, Total: total, Dropped: l.Rounds})
}

// learn asks the referee what the stopping rule and the trace need to know about
// a system, and returns the rounds to expect at the last level, or 0.
func (r *run) learn(ctx context.Context, sys *system.System) (expected float64, err error) {
	checked := !r.opts.SkipCheck && r.systems == 1
	if r.opts.Stop == StopOracle || checked {
		if err := sys.LearnTruth(ctx); err != nil {
			return 0, err
		}
	}
	if r.opts.raw() {
		return 0, nil
	}
	if err := sys.LearnTimes(ctx); err != nil || r.opts.Progress == nil || sys.Demand.Solution == nil {
		return 0, err
	}
	cost, err := sys.Predict(ctx)
	return cost.Level, err
}

func (r *run) interrupt(c *controller, cause error) error {
	if r.opts.Checkpoint != "" {
		if err := r.save(c.level); err != nil {
			return err
		}
	}
	c.level.Record()
	r.finish(c)
	r.state.System++
	return cause
}

// soFar returns the result of a run that an error stopped, if that was the end of ctx.
func (r *run) soFar(ctx context.Context, cause error) (*Result, error) {
	if !errors.Is(cause, ctx.Err()) {
		return nil, cause
	}
	result := r.result(&r.state.Sums)
	clear(result.Guaranteed)        // a guarantee comes with the stopping rule
	if r.state.System < r.systems { // the systems not begun are missing from the sum
		result.StdErr = slices.Repeat([]float64{math.Inf(1)}, len(result.StdErr))
	}
	if !r.opts.SkipCheck && r.demands.Solved() {
		return result, cmp.Or(r.check(ctx, result, &r.state.Sums), cause)
	}
	return result, cause
}

func (r *run) finish(c *controller) {
	r.superpose(&r.state.Sums, c)
	r.state.Sums.Count(c.System, c.level)
	r.state.Sums.Seconds += time.Since(r.clock).Seconds()
}

// save writes a checkpoint, off the clock.
func (r *run) save(l *sampling.Level) (err error) {
	r.state.Sums.Seconds += time.Since(r.clock).Seconds()
	defer func() { r.clock = time.Now() }()
	state := r.state
	if state.Search, err = l.Save(); err != nil {
		return err
	}
	r.store.Save(&state)
	return nil
}

// facts returns what must be the same for a checkpoint to be resumed.
func (p *Plan) facts() []checkpoint.Fact {
	var b []float64
	for _, d := range p.demands {
		b = append(b, d.Current)
		for _, s := range slices.Concat(d.Sources, d.Sinks) {
			b = append(b, float64(d.Part.Nodes[s.Node]), s.Rate)
		}
	}
	return append(p.solver.facts(p.opts), checkpoint.Vector("right-hand side", b))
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
