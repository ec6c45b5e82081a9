package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver/internal/batch"
	"github.com/drw/drw/solver/internal/ledger"
	"github.com/drw/drw/solver/internal/lsolve"
)

// A listRun is one call of [List.Run].
type listRun struct {
	*List
	state *ledger.List[Resistance]
	tally batch.Tally
}

// Run estimates the resistances, as many at once as the cores and the memory allow.
//
// If ctx ends, Run saves the checkpoint, if there is one, with the pairs
// under way, and returns what it has together with the context's error. Neither
// a pair that fails nor a save stops the others: the error then comes with the
// whole list, in which such a pair has a Failure.
func (l *List) Run(ctx context.Context) ([]Resistance, error) {
	ctx, release, err := checkpoint.Claim(ctx, l.solver.opts.Checkpoint)
	if err != nil {
		return nil, err
	}
	defer release()
	clear(l.surveys)
	r := &listRun{List: l, state: ledger.NewList[Resistance](len(l.pairs.Ends))}
	if err := r.open(); err != nil {
		return nil, err
	}
	defer l.solver.network.Hush(len(l.pairs.Ends) > 1)()
	err = r.advanceAll(ctx, func(i int) bool { return l.pairs.Course(i).Anchors() })
	if err == nil || err == ctx.Err() {
		r.addUp()
		err = r.advanceAll(ctx, func(i int) bool { return r.state.Pairs[i].Failure == "" })
	}
	unsaved := r.state.Close()
	if err != nil && err != ctx.Err() {
		return nil, err
	}
	return r.state.Pairs, also(also(err, r.failures()), unsaved)
}

// open gives their results to the pairs that need no run, and to those that the checkpoint has.
func (r *listRun) open() error {
	for i, pair := range r.pairs.Ends {
		result := Resistance{U: pair[0], V: pair[1], Converged: r.pairs.Sites[i] == nil}
		if r.pairs.Sites[i] != nil {
			result.Value, result.StdErr, result.Error = math.NaN(), math.NaN(), math.NaN()
		} else if pair[0] != pair[1] {
			result.Value = math.Inf(1)
		}
		r.state.Pairs[i], r.state.Done[i] = result, result.Converged
	}
	o := r.solver.opts
	if o.Checkpoint != "" {
		facts := append(r.solver.facts(o), checkpoint.Pairs("list of pairs", r.pairs.Ends), checkpoint.Flag("choice of nodes or pairs", r.pairs.Table != nil).Or("false"))
		if err := r.state.Open(o.file(facts)); err != nil {
			return err
		}
	}
	r.tally.Report, r.tally.At = o.progress(), lsolve.Progress{Phase: "resistances", Unit: "pairs", Total: int64(len(r.pairs.Ends))}
	for i := range r.pairs.Ends {
		if r.state.Pairs[i].Failure = ""; !r.wanted(i) {
			r.tally.At.Done++
		}
	}
	return nil
}

// wanted reports whether a pair lacks its estimate, or a check that an earlier call skipped.
func (r *listRun) wanted(i int) bool {
	pair := &r.state.Pairs[i]
	return !r.state.Done[i] || !r.solver.opts.SkipCheck && pair.Process != Exact && math.IsNaN(pair.Error)
}

// advanceAll works on those of the wanted pairs that are chosen.
func (r *listRun) advanceAll(ctx context.Context, chosen func(i int) bool) error {
	return r.pairs.Run(ctx, &r.tally, func(i int) bool { return r.wanted(i) && chosen(i) }, func(ctx context.Context, i int, seat batch.Seat) error {
		pair, row, err := r.estimate(ctx, i, r.state.Pairs[i], r.state.Done[i], r.state.Resume, seat)
		interrupted := err != nil && errors.Is(err, ctx.Err())
		if err != nil && !interrupted {
			pair.Failure = err.Error()
		}
		if refusal := r.record(i, pair, row, err == nil || pair.Converged); refusal != nil || !interrupted {
			return refusal
		}
		return err
	})
}

// record notes how far a pair has come. Its error ends the whole list.
func (r *listRun) record(i int, pair Resistance, row *ledger.Row, done bool) error {
	fresh := !r.state.Done[i]
	refusal := r.state.Record(i, pair, row, done)
	if done && (fresh || !r.wanted(i)) {
		r.tally.Add(1)
	}
	return refusal
}

// addUp finishes the pairs that follow from their anchors.
func (r *listRun) addUp() {
	for sum := range r.pairs.Table.Sums(r.state.Rows) {
		if pair := r.pairs.Ends[sum.Pair]; !r.state.Done[sum.Pair] && sum.Meets(r.solver.opts.Eps) {
			_ = r.record(sum.Pair, Resistance{ // only a run can make the file refuse
				U: pair[0], V: pair[1], Value: sum.Value, StdErr: sum.StdErr, Converged: true,
				Error: math.Abs(sum.Value/sum.Exact - 1), Process: r.state.Pairs[sum.Anchor].Process,
			}, nil, true)
		}
	}
}

// failures returns an error that counts the pairs that failed and explains the first.
func (r *listRun) failures() error {
	failed := func(pair Resistance) bool { return pair.Failure != "" }
	first, count := slices.IndexFunc(r.state.Pairs, failed), 0
	if first < 0 {
		return nil
	}
	for _, pair := range r.state.Pairs {
		if failed(pair) {
			count++
		}
	}
	pair, g := r.state.Pairs[first], r.solver.network
	return fmt.Errorf("%d of %d pairs failed, first %s to %s: %s", count, len(r.pairs.Ends), output.ShowName(g.Name(pair.U)), output.ShowName(g.Name(pair.V)), pair.Failure)
}
