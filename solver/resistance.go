package solver

import (
	"context"
	"errors"
	"math"

	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/solver/internal/batch"
	"github.com/drw/drw/solver/internal/ledger"
	"github.com/drw/drw/solver/internal/lsolve"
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
	Rounds, Messages        int64   // 0 if it was worked out from other pairs' runs
	MostSent, ControlRounds int64   // as in a [Result]

	Failure string // why this pair has no value, or no check; empty if nothing failed
}

// PlanResistance plans a unit current between two distinct, connected nodes, to
// stop as soon as the potential of u, which is their resistance, is within ε.
func (s *Solver) PlanResistance(ctx context.Context, u, v int) (*Plan, error) {
	d, err := s.network.Pair(ctx, u, v)
	if err != nil {
		return nil, err
	}
	return s.planResistance(ctx, d, s.opts)
}

func (s *Solver) planResistance(ctx context.Context, d *system.Demand, opts Options) (*Plan, error) {
	p := &Plan{solver: s, opts: opts, demands: system.Demands{d}, resistance: true}

	// A seed from the pair gives it the same result alone as in any list.
	u, v := d.Part.Nodes[d.Sources[0].Node], d.Part.Nodes[d.Sinks[0].Node]
	seeds := kernels.NewPCG(opts.Seed, uint64(u)<<32|uint64(v))
	p.opts.Seed, p.opts.Canonical, p.opts.ZeroUnguaranteed = seeds.Uint64(), false, false
	if p.opts.Stop == StopTheorem {
		p.opts.Kappa = 3 * d.Part.MinDegree / (16 * d.Part.MaxDegree) // the paper's, for a resistance
	}
	return p, p.prepare(ctx)
}

// A resumer returns how far a pair has come, and the store to keep that in.
type resumer func(pair int) (*ledger.Run, ledger.Store, error)

// estimate works out a pair, unless that is done, and checks it. It also returns the row of an anchor.
// If ctx ends, it returns the estimate so far, if there is one, together with the context's error.
// Nothing in it costs more than the pair's component.
func (l *List) estimate(ctx context.Context, i int, pair Resistance, done bool, resume resumer, seat batch.Seat) (_ Resistance, row *ledger.Row, err error) {
	if err := ctx.Err(); err != nil {
		return pair, nil, err
	}
	if !l.simulated() {
		return l.solveExactly(ctx, i, pair)
	}
	d, course, o := l.pairs.Demand(i), l.pairs.Course(i), l.solver.opts
	if !done {
		pair, row, err = l.simulate(ctx, i, d, pair, resume, seat)
	}
	if o.SkipCheck || pair.Unstable || math.IsNaN(pair.Value) || err != nil && !(errors.Is(err, ctx.Err()) && d.HasDrops()) {
		return pair, row, err
	}
	truth, failure := d.Drops(ctx, course.Watched)
	if failure != nil {
		return pair, row, failure
	}
	if miss := math.Abs((pair.Value - truth[course.Own]) / truth[course.Own]); miss <= o.Eps || !o.doubted(d.Doubt, "the result is not checked") {
		pair.Error = miss
	}
	if row != nil && d.Doubt == "" {
		row.Exact = truth
	}
	return pair, row, err
}

func (l *List) simulate(ctx context.Context, i int, d *system.Demand, pair Resistance, resume resumer, seat batch.Seat) (Resistance, *ledger.Row, error) {
	p, err := l.plan(ctx, i, d, seat.Workers)
	if err != nil {
		return pair, nil, err
	}
	state, store, err := resume(i)
	if err != nil {
		return pair, nil, err
	}
	if state.Search != nil {
		p.follow(map[bool]Process{false: Paper, true: Signed}[state.Search.Signed()])
	}
	systems, err := p.systems(p.opts.Process)
	if err != nil {
		return pair, nil, err
	}
	course, opts, sums, source := l.pairs.Course(i), p.shared(1), &state.Sums, d.Sources[0].Node
	opts.Wobbles, opts.Checked, opts.Progress = course.Anchors(), opts.Checked && !d.HasDrops(), seat.Progress
	if err = lsolve.Run(ctx, systems, state, store, opts); err != nil && (!errors.Is(err, ctx.Err()) || sums.Rounds == 0) {
		return pair, nil, err
	}
	if vec.NotFinite(sums.Potential[source]) {
		return pair, nil, system.ErrOverflow
	}
	pair.Value, pair.StdErr, pair.Converged = sums.Potential[source], sums.StdErr[source], err == nil && p.opts.rule().HasTarget()
	pair.Process, pair.Rounds, pair.Messages, pair.Error = p.opts.Process, sums.Rounds, sums.Messages, math.NaN()
	pair.MostSent, pair.ControlRounds, pair.Unstable = max(sums.MostSent, min(sums.Messages, 1)), sums.ControlRounds, p.unstable()
	if !course.Anchors() || err != nil {
		return pair, nil, err
	}
	return pair, sums.Row(source, course.Watched), nil
}

// solveExactly asks the factor that the component's pairs share, and solves for the pair if that has no answer.
func (l *List) solveExactly(ctx context.Context, i int, pair Resistance) (_ Resistance, row *ledger.Row, err error) {
	course := l.pairs.Course(i)
	r, ok, err := l.pairs.Sites[i].Resistance(ctx, course.Source, course.Sink)
	if err != nil {
		return pair, nil, err
	}
	if !ok {
		d := l.pairs.Demand(i)
		drops, err := d.Drops(ctx, course.Watched)
		if err != nil {
			return pair, nil, err
		}
		if r = drops[course.Own]; !l.solver.opts.doubted(d.Doubt, "its resistance may be wrong") && course.Anchors() {
			row = ledger.ExactRow(drops)
		}
	}
	pair.Value, pair.StdErr, pair.Converged, pair.Process = r, 0, true, Exact
	return pair, row, nil
}
