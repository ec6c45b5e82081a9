package lsolve

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/ledger"
	"github.com/drw/drw/solver/internal/sampling"
	"github.com/drw/drw/solver/internal/system"
)

// Progress is the solver's type of that name.
type Progress struct {
	Phase, Unit          string
	Done, Total, Dropped int64
	Corrected            bool
}

// Options are what the systems of a run share.
type Options struct {
	Seed     uint64
	Machine  engine.Options
	Systems  int            // how many there are
	First    int            // the number among them of the component's first
	Kept     bool           // whether to sum the guaranteed potentials apart
	Wobbles  bool           // whether the errors of differences are wanted
	OneSink  bool           // whether the whole right-hand side has just one, without which no node is guaranteed
	Centred  bool           // whether the sum of the systems is to be centred
	Unstable bool           // whether the rate is known to have no steady state
	Checked  bool           // whether the run is to be compared with the referee's solution
	Saved    bool           // whether an interrupted level is to be saved
	Progress func(Progress) // may be nil
}

// A controller is the paper's controller node, at work on one system. What it decides
// is in lsolve.go. Here it keeps its books: the history, the clock, the progress and the checkpoints.
type controller struct {
	*system.System
	level    *sampling.Level // the network, running at the rate β
	estimate *estimate.Estimate

	opts     Options
	state    *ledger.Run
	store    ledger.Store
	clock    time.Time  // since when the run's seconds have not been kept up
	forecast float64    // the rounds of the last level, or 0 if there is no forecast
	foreseen float64    // likewise, by the latest sample
	hops     func() int // the controller's eccentricity
	current  bool       // whether the estimate and its errors are those of the level as it stands
}

// Run solves the systems of one component in turn, from where the state left off, and
// adds their estimates and their costs to the state's sums. If ctx ends, it saves the
// state, adds the estimate so far, and returns the context's error.
func Run(ctx context.Context, systems []*system.System, state *ledger.Run, store ledger.Store, opts Options) error {
	for state.System < len(systems) {
		s := *systems[state.System] // a copy, so that what it learns goes when it is done
		s.Workers = opts.Machine.Workers
		if err := solve(ctx, &s, state, store, opts); err != nil {
			return err
		}
		if s.Release(); state.System < len(systems) && store.Due() {
			store.Save(state)
		}
	}
	return nil
}

func solve(ctx context.Context, s *system.System, state *ledger.Run, store ledger.Store, opts Options) error {
	c, err := newController(ctx, s, state, store, opts)
	if err != nil {
		return err
	}
	cause := c.lsolve(ctx)
	if cause == nil {
		c.report()
	} else if err := c.interrupt(); err != nil {
		return err
	}
	c.superpose(&state.Sums)
	c.finish()
	return cause
}

// newController asks the referee what the rule needs to know, and begins the search or resumes it.
func newController(ctx context.Context, s *system.System, state *ledger.Run, store ledger.Store, opts Options) (*controller, error) {
	if state.Search != nil || state.System > 0 {
		ctx = context.WithoutCancel(ctx) // there is work to save and to report, which needs the search
	}
	c := &controller{System: s, opts: opts, state: state, store: store}
	err := c.learn(ctx)
	if err != nil {
		return nil, err
	}
	if c.level, err = sampling.New(s, c.number(), opts.Seed, opts.Machine, state.Search); err != nil && state.Search != nil {
		return nil, store.Refuse(err)
	} else if err != nil {
		return nil, err
	}
	if c.hops = sync.OnceValue(s.Eccentricity); s.Workers != 1 && !s.Demand.Part.Small() {
		go c.hops() // while the first rounds, which have few packets, leave a core idle
	}
	state.Search, c.clock, c.estimate = nil, time.Now(), estimate.New(&s.Terms)
	return c, nil
}

// number returns the system's place among all those of the run.
func (c *controller) number() int { return c.opts.First + c.state.System }

func (c *controller) learn(ctx context.Context) error {
	if c.opts.Checked && c.opts.Systems == 1 { // the history then has the true error
		if err := c.LearnTruth(ctx); err != nil {
			return err
		}
	}
	if err := c.Rule.Learn(ctx, c.System); err != nil || c.opts.Progress == nil || !c.Predictable() {
		return err
	}
	cost, err := c.Predict(ctx)
	c.forecast = cost.Level
	return err
}

// sample runs the level until its window is due to be assessed, and reports whether that was its last mark.
func (c *controller) sample(ctx context.Context) (last bool, err error) {
	c.current = false
	return c.level.Sample(ctx, func() error {
		if c.report(); c.store.Due() {
			return c.save()
		}
		return nil
	})
}

// assess judges the error of the potentials in the estimate, and records how the level stands.
func (c *controller) assess() estimate.Sample {
	l, e := c.level, c.estimate
	queued, _ := l.Simulation().Queued()
	sample := estimate.Sample{
		System: c.number(), Level: l.Level, Beta: l.Beta, Rounds: l.Window.End().Rounds, Messages: l.Window.End().Moves,
		Queued: queued, MaxEta: e.Peak, EstimatedError: math.NaN(), TrueError: e.ErrorFrom(c.Truth),
	}
	if c.current = c.Trace || c.Rule.NeedsErrors(c.System, sample); c.current {
		e.FindErrors(l.Window, l.Beta, c.Ground)
		sample.EstimatedError = l.Noise.LikelyError(e, l.Window)
	}
	c.foreseen = c.Rule.Foresee(c.System, l.Window, sample)
	c.state.Sums.History = append(c.state.Sums.History, sample)
	return sample
}

// interrupt saves a level that was cut short, and brings its window up to date.
func (c *controller) interrupt() error {
	if c.opts.Saved {
		if err := c.save(); err != nil {
			return err
		}
	}
	c.level.Record()
	return nil
}

// finish adds what the system has cost to the state, and makes it the next one's turn.
func (c *controller) finish() {
	c.state.Sums.Count(c.System, c.level, c.hops())
	c.state.Sums.Seconds += time.Since(c.clock).Seconds()
	c.state.System++
}

// report says how far the level has come.
func (c *controller) report() {
	if c.opts.Progress == nil {
		return
	}
	l := c.level
	phase := fmt.Sprintf("β=%.3g", l.Beta)
	if c.opts.Systems > 1 {
		phase = fmt.Sprintf("system %d of %d, %s", c.number()+1, c.opts.Systems, phase)
	}
	done, expected := l.Simulation().Totals().Rounds, c.forecast
	corrected := c.forecast > 0 && float64(done) > c.forecast && c.foreseen > float64(done)
	if corrected {
		expected = c.foreseen
	}
	total := cmp.Or(l.End(), int64(min(expected, estimate.Longest)))
	c.opts.Progress(Progress{Phase: phase, Unit: "rounds", Done: done, Total: total, Dropped: l.Rounds, Corrected: corrected})
}

// save writes a checkpoint, off the clock.
func (c *controller) save() (err error) {
	c.state.Sums.Seconds += time.Since(c.clock).Seconds()
	defer func() { c.clock = time.Now() }()
	state := *c.state
	if state.Search, err = c.level.Save(); err != nil {
		return err
	}
	c.store.Save(&state)
	return nil
}
