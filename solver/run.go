package solver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/internal/vec"
)

// ErrNotSaved is wrapped by the error of a run whose last save failed. The result
// that comes with it is good, and an earlier checkpoint is untouched.
var ErrNotSaved = checkpoint.ErrNotSaved

// runState is everything a run needs to resume. It is the checkpoint format.
type runState struct {
	System int          // the first that is not finished
	Search *searchState // that system's, if it has begun
	Sums   sums
}

// A store keeps a run's state.
type store interface {
	Due() bool
	Save(*runState)
	Refuse(cause error) error
}

// A run takes a plan's systems through their searches, one after another.
type run struct {
	*Plan
	runState
	store   store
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
	var file *checkpoint.File[runState]
	var state runState
	if p.opts.Checkpoint != "" && p.opts.Process != Exact {
		var err error
		if file, err = checkpoint.Open[runState](p.opts.Checkpoint, p.opts.CheckpointEvery, p.facts(), p.opts.Warn); err != nil {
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

func (p *Plan) resume(ctx context.Context, state runState, store store) (*Result, error) {
	if p.opts.Process == Exact {
		return p.exactResult(ctx)
	}
	systems := p.systems(p.opts.Process)
	r := &run{Plan: p, runState: state, store: store, systems: len(systems)}
	for r.System < len(systems) {
		sys := systems[r.System]
		systems[r.System] = nil // its vectors go when it is done
		if err := r.solve(ctx, sys); err != nil {
			return r.soFar(ctx, err)
		}
		if r.System++; r.System == len(systems) || store.Due() {
			store.Save(&r.runState)
		}
	}
	result := p.result(&r.Sums)
	if slices.ContainsFunc(result.Potential, vec.NotFinite) {
		return nil, errOverflow
	}
	result.Converged = !p.opts.raw()
	if p.opts.SkipCheck {
		return result, nil
	}
	return result, p.check(ctx, result, &r.Sums)
}

// solve adds one system's estimate to the sums: if ctx ends, the estimate so far.
func (r *run) solve(ctx context.Context, sys *system) error {
	learning := ctx
	if r.Search != nil || r.System > 0 {
		learning = context.WithoutCancel(ctx) // there is work to save and to report, which needs the search
	}
	expected, err := r.learn(learning, sys)
	if err != nil {
		return err
	}
	s, err := newSearch(sys, r.System, r.Search)
	if err != nil && r.Search != nil {
		return r.store.Refuse(err)
	} else if err != nil {
		return err
	}
	r.Search, r.clock = nil, time.Now()
	for accepted := false; !accepted; {
		arrived, err := s.advance(ctx)
		if err != nil {
			return r.interrupt(s, err)
		}
		if arrived {
			if accepted, err = s.passMark(&r.Sums.History); err != nil {
				return err
			}
		}
		if r.opts.Progress != nil {
			r.opts.Progress(s.progress(expected, r.systems))
		}
		if !accepted && r.store.Due() {
			if err := r.save(s); err != nil {
				return err
			}
		}
	}
	r.finish(s)
	return nil
}

// learn asks the referee what the stopping rule and the trace need to know about
// a system, and returns the rounds to expect at the last level, or 0.
func (r *run) learn(ctx context.Context, sys *system) (expected float64, err error) {
	checked := !r.opts.SkipCheck && r.systems == 1
	if r.opts.Stop == StopOracle || checked {
		if err := sys.learnTruth(ctx); err != nil {
			return 0, err
		}
	}
	if r.opts.raw() {
		return 0, nil
	}
	if err := sys.learnTimes(ctx); err != nil || r.opts.Progress == nil || sys.solution == nil {
		return 0, err
	}
	cost, err := sys.predict(ctx)
	return cost.level, err
}

func (r *run) interrupt(s *search, cause error) error {
	if r.opts.Checkpoint != "" {
		if err := r.save(s); err != nil {
			return err
		}
	}
	s.Window.record(s.engine)
	r.finish(s)
	r.System++
	return cause
}

// soFar returns the result of a run that an error stopped, if that was the end of ctx.
func (r *run) soFar(ctx context.Context, cause error) (*Result, error) {
	if !errors.Is(cause, ctx.Err()) {
		return nil, cause
	}
	result := r.result(&r.Sums)
	clear(result.Guaranteed)  // a guarantee comes with the stopping rule
	if r.System < r.systems { // the systems not begun are missing from the sum
		result.StdErr = slices.Repeat([]float64{math.Inf(1)}, len(result.StdErr))
	}
	if unsolved := func(d *demand) bool { return d.solution == nil }; !r.opts.SkipCheck && !slices.ContainsFunc(r.demands, unsolved) {
		return result, cmp.Or(r.check(ctx, result, &r.Sums), cause)
	}
	return result, cause
}

func (r *run) finish(s *search) {
	r.Sums.add(r.Plan, s)
	r.Sums.Seconds += time.Since(r.clock).Seconds()
}

// save writes a checkpoint, off the clock.
func (r *run) save(s *search) (err error) {
	r.Sums.Seconds += time.Since(r.clock).Seconds()
	defer func() { r.clock = time.Now() }()
	state := r.runState
	if state.Search, err = s.save(); err != nil {
		return err
	}
	r.store.Save(&state)
	return nil
}

// facts returns what must be the same for a checkpoint to be resumed.
func (p *Plan) facts() []checkpoint.Fact {
	var b []float64
	for _, d := range p.demands {
		b = append(b, d.current)
		for _, s := range slices.Concat(d.sources, d.sinks) {
			b = append(b, float64(d.part.nodes[s.Node]), s.Rate)
		}
	}
	return append(p.solver.facts(p.opts), checkpoint.Vector("right-hand side", b))
}

func (s *Solver) facts(o Options) []checkpoint.Fact {
	return []checkpoint.Fact{
		checkpoint.Graph(s.graph),
		{Name: "process", Value: string(o.Process)},
		{Name: "stop", Value: string(o.Stop)},
		checkpoint.Number("eps", o.Eps),
		checkpoint.Number("kappa", o.Kappa),
		checkpoint.Number("seed", o.Seed),
		checkpoint.Number("beta", o.Beta),
		checkpoint.Number("rounds", o.Rounds),
		checkpoint.Flag("canonical", o.Canonical),
		checkpoint.Flag("zero-unguaranteed", o.ZeroUnguaranteed),
	}
}
