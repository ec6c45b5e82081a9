package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/solver/internal/system"
)

// A Resistance is an estimate of the effective resistance between two nodes.
// It is exactly 0 from a node to itself, and +Inf if no path joins the two.
type Resistance struct {
	U, V          int
	Value, StdErr float64 // NaN if the run ended before this pair began
	Converged     bool
	Unstable      bool    // as in a [Result]
	Error         float64 // relative to the referee's value; NaN if there was no check

	Process                 Process // empty if nothing had to be solved
	Routing                 Routing // empty if nothing was simulated
	Rounds, Messages        int64   // 0 if it was worked out from other pairs' runs
	MostSent, ControlRounds int64   // as in a [Result]
	Beta, ModelTime         float64 // likewise, and 0 if the pair had no run of its own
	Levels                  int
	// HittingTime is the referee's from the source of the pair's run to its sink. It is 0 unless the paper's process ran.
	HittingTime float64

	Doubt   string // why the exact process cannot vouch for the value, or nothing; see [ErrDoubt]
	Failure string // why this pair has no value, or no check; empty if nothing failed
}

// A finding is what is known of a pair.
type finding struct {
	Resistance
	row *anchorRow // nil unless it is an anchor that has ended
}

// find works out a pair, unless that is done, and checks it. If ctx ends, it returns the estimate so
// far, if there is one, together with the context's error. Nothing in it costs more than the pair's component.
func (r *listRun) find(ctx context.Context, pair int, s share) (finding, error) {
	l := r.list
	found := finding{Resistance: r.solved.Pairs[pair]}
	if err := ctx.Err(); err != nil {
		return found, err
	}
	run := l.runOf(pair)
	if !l.simulated() {
		drops, err := l.exactDrops(ctx, pair)
		if err != nil {
			return found, err
		}
		found.Value, found.StdErr = drops.To[run.own], 0
		found.Process, found.Converged, found.Doubt = Exact, drops.Doubt == "", drops.Doubt
		if !found.Converged {
			found.StdErr = math.Inf(1)
		} else if run.isAnchor() {
			found.row = exactRow(drops.To)
		}
		return found, nil
	}

	e := l.equationOf(pair)
	var cause error
	if !r.solved.Done[pair] {
		cause = r.simulate(ctx, &found, e, run, s)
	} else if run.isAnchor() {
		found.row = r.storedRow(pair)
	}
	if math.IsNaN(found.Value) || cause != nil && !job.Interrupted(ctx, cause) {
		return found, cause
	}
	d := e.b[0]
	measure := func() (Accuracy, string, error) {
		truth, err := d.Drops(ctx, run.watched)
		if err != nil {
			return Accuracy{}, "", err
		}
		if found.row != nil && truth.Doubt == "" {
			found.row.Exact = truth.To
		}
		miss := math.Abs((found.Value - truth.To[run.own]) / truth.To[run.own])
		return Accuracy{L2: miss, MaxGuaranteed: miss}, truth.Doubt, nil
	}
	accuracy, err := e.check(comparison{cause: cause, unstable: found.Unstable, solved: d.HasDrops(), measure: measure})
	if accuracy != nil {
		found.Error = accuracy.L2
	}
	return found, cmp.Or(err, cause)
}

// simulate runs a pair from where its slot has it, and puts the estimate in found if it comes to one.
func (r *listRun) simulate(ctx context.Context, found *finding, e *equation, run pairRun, s share) error {
	state, err := s.load()
	if err != nil {
		return err
	}
	p, err := e.plan(ctx, Process(state.Process), s.cores)
	if err != nil {
		return err
	}
	if p.unstable() {
		r.warnOfRate.Do(p.warnOfUnstablePair)
	}

	sums := &state.Sums
	cause := p.simulate(ctx, 0, state, s, e.wantsTruth())
	if cause != nil && (!job.Interrupted(ctx, cause) || sums.Rounds == 0) {
		return cause
	}
	converged, err := p.conclude(sums, cause)
	if err != nil {
		return err
	}
	source := e.b[0].Sources[0].Node
	found.Resistance = Resistance{
		U: found.U, V: found.V, Value: sums.Potential[source], StdErr: sums.StdErr[source], Error: math.NaN(),
		Converged: converged, Unstable: p.unstable(), Process: p.choice.process, Routing: p.Routing(),
		Rounds: sums.Rounds, Messages: sums.Messages, MostSent: sums.MostSent, ControlRounds: sums.ControlRounds,
		Beta: sums.Beta, Levels: sums.Levels, HittingTime: sums.Hitting, ModelTime: float64(sums.Rounds) * e.solver.network.MaxDegree(),
	}
	if run.isAnchor() && cause == nil {
		found.row = simulatedRow(sums, source, run.watched)
	}
	return cause
}

// wantsTruth reports whether a pair will be checked, and the referee has yet to solve for it. It is asked
// before the run, so that a run which is cut short still has its check.
func (e *equation) wantsTruth() bool { return !e.opts.SkipCheck && !e.b[0].HasDrops() }

// warnOfUnstablePair says what it means for a pair that its raw run has no steady state.
func (p *Plan) warnOfUnstablePair() {
	e := p.equation
	source, sink := e.b[0].Ends()
	names := e.solver.network
	e.opts.warn(fmt.Sprintf("β = %g is unstable from %s to %s, where β* = %.4g: no such pair is checked, and each has an infinite standard error",
		e.opts.Beta, names.ShowName(source), names.ShowName(sink), p.critical))
}

// exactDrops returns the referee's drops to the nodes that a pair watches. It asks the factor that the
// component's pairs share, and solves for the pair if that has no answer.
func (l *List) exactDrops(ctx context.Context, pair int) (*system.Drops, error) {
	run, shared := l.runOf(pair), l.factors[pair]
	var drops *system.Drops
	var err error
	if run.isAnchor() {
		drops, err = shared.Drops(ctx, run.source, run.sink, run.watched)
	} else {
		drops, err = shared.Resistance(ctx, run.source, run.sink)
	}
	if drops != nil || err != nil {
		return drops, err
	}
	return shared.Pair(run.source, run.sink).Drops(ctx, run.watched)
}
