package control

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/solver/internal/estimate"
)

// A controller is the paper's controller node, at work on one problem. What it decides
// is in lsolve.go. Here it keeps its books: the history, the clock, the progress and the checkpoints.
type controller struct {
	problem  *Problem
	setup    *setup
	level    *level // the network, running at the rate β
	estimate *estimate.Estimate
	truth    []float64 // nil unless the rule or the history needs it
	state    *State
	opts     Options

	eccentricity func() int
	clock        time.Time // since when the state's seconds have not been kept up
	foreseen     float64   // the rounds of this level, by its latest assessment
	upToDate     bool      // whether the estimate and its errors are those of the level as it stands
}

// newController asks the referee what the rule needs to know, and begins the search or resumes it.
func newController(ctx context.Context, p *Problem, state *State, opts Options) (*controller, error) {
	if state.Search != nil || state.Solved > 0 {
		ctx = context.WithoutCancel(ctx) // there is work to save and to report, which needs the search
	}
	cores := opts.Machine.Workers
	var truth []float64
	var err error
	if p.rule.needs().truth || opts.Compare && p.count == 1 {
		if truth, err = p.System.Truth(ctx); err != nil {
			return nil, err
		}
	}
	s, err := p.setUp(ctx, cores)
	if err != nil {
		return nil, err
	}
	if opts.Progress != nil && p.System.Demand.Solved() { // the bar's total is not worth a solve
		if _, err := p.Predict(ctx, cores); err != nil {
			return nil, err
		}
	}

	l, err := newLevel(s, p.number, opts.Machine, state.Search)
	if err != nil && state.Search != nil {
		return nil, opts.Slot.Refuse(err)
	}
	if err != nil {
		return nil, err
	}
	state.Search = nil
	eccentricity := sync.OnceValue(s.Eccentricity)
	if cores != 1 && !s.Demand.Component.Small() {
		go eccentricity() // while the first rounds, which have few packets, leave a core idle
	}
	return &controller{
		problem: p, setup: s, level: l, truth: truth, state: state, opts: opts, eccentricity: eccentricity, clock: time.Now(),
		estimate: estimate.New(s.System, s.scales, p.process.errors, p.process.hops, p.rule.needs().inflation, cores),
	}, nil
}

// sample runs the level until its window is due to be assessed, and reports whether that was its last mark.
func (c *controller) sample(ctx context.Context) (last bool, err error) {
	c.upToDate = false
	return c.level.sample(ctx, func() error {
		c.report()
		if c.opts.Slot.Due() {
			return c.save()
		}
		return nil
	})
}

// assess judges the error of the potentials in the estimate, and records how the level stands.
func (c *controller) assess() assessment {
	s, l, e := c.setup, c.level, c.estimate
	queued, _ := l.engine.Queued()
	a := assessment{estimate: e, window: l.Window, Sample: estimate.Sample{
		System: c.problem.number, Level: l.Level, Beta: l.Beta, Rounds: l.Window.End().Rounds, Messages: l.Window.End().Moves,
		Queued: queued, MaxEta: e.Busiest.Eta, EstimatedError: math.NaN(), TrueError: e.ErrorFrom(c.truth),
	}}
	if s.rule.needs().truth {
		a.truth = c.truth
	}
	if s.Trace || s.rule.wantsErrors(s, a.Sample) {
		e.FindErrors(l.Window, l.Beta, s.Ground)
		a.EstimatedError = l.Noise.LikelyError(e, l.Window)
		c.upToDate = true
	}
	c.foreseen = s.rule.foresee(s, a)
	c.state.Sums.History = append(c.state.Sums.History, a.Sample)
	return a
}

// report says how far the level has come.
func (c *controller) report() {
	if c.opts.Progress == nil {
		return
	}
	p, l := c.problem, c.level
	at := job.Progress{Phase: fmt.Sprintf("β=%.3g", l.Beta), Unit: "rounds", Done: l.engine.Totals().Rounds, Dropped: l.Rounds}
	if p.count > 1 {
		at.Phase = fmt.Sprintf("system %d of %d, %s", p.number+1, p.count, at.Phase)
	}
	expected := 0.0
	if p.predicted != nil {
		expected = p.predicted.lastLevel
	}
	if done := float64(at.Done); expected > 0 && done > expected && c.foreseen > done {
		expected = c.foreseen
		at.Corrected = true
	}
	at.Total = cmp.Or(l.end(), int64(min(expected, estimate.Longest)))
	c.opts.Progress(at)
}

// save hands the state to the checkpoint, off the clock.
func (c *controller) save() error {
	c.stopClock()
	defer func() { c.clock = time.Now() }()
	return c.opts.Slot.Save(func() (_ *State, err error) {
		state := *c.state
		state.Search, err = c.level.snapshot()
		return &state, err
	})
}

func (c *controller) stopClock() { c.state.Sums.Seconds += time.Since(c.clock).Seconds() }
