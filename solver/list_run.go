package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/solver/exact"
	"github.com/drw/drw/solver/internal/control"
)

// solvedPairs is what the pairs of a list leave in a checkpoint. Its fields are the format.
// Each pair that is running owns its own elements of Pairs and Done.
type solvedPairs struct {
	Pairs []Resistance
	Done  []bool
	Rows  map[int]*anchorRow // of the anchors that are done
}

// A listRun is one call of [List.Run].
type listRun struct {
	list    *List
	store   *job.Store[solvedPairs, control.State]
	solved  *solvedPairs // the store's
	counter *job.Counter

	warnOfRate sync.Once // since a list may have very many unstable pairs
}

// Run estimates the resistances, as many at once as the cores and the memory allow.
//
// If ctx ends, Run saves the checkpoint, if there is one, with the pairs
// under way, and returns what it has together with the context's error. Neither
// a pair that fails nor a save stops the others: the error then comes with the
// whole list, in which such a pair has a Failure.
func (l *List) Run(ctx context.Context) ([]Resistance, error) {
	clear(l.surveys)
	r, err := l.open()
	if err != nil {
		return nil, err
	}
	unmute := l.muteReferee()
	defer unmute()
	err = r.advanceAll(ctx, func(pair int) bool { return l.runOf(pair).isAnchor() })
	if err == nil || err == ctx.Err() {
		r.addUpAnchors()
		err = r.advanceAll(ctx, func(pair int) bool { return r.solved.Pairs[pair].Failure == "" })
	}
	unsaved := r.store.Close()
	if err != nil && err != ctx.Err() {
		return nil, err
	}
	return r.solved.Pairs, job.Join(job.Join(job.Join(err, r.failures()), r.doubt()), unsaved)
}

func (l *List) checkpoint() job.Checkpoint {
	s := l.solver
	return s.checkpoint(s.opts, s.opts.Process, func() []job.Fact {
		return []job.Fact{job.PairsFact("list of pairs", l.pairs), job.FlagFact("choice of nodes or pairs", l.anchors != nil)}
	})
}

// stored returns how far the checkpoint has come.
func (l *List) stored() (headway, error) {
	if l.solver.opts.Checkpoint == "" { // which spares a long list a copy of its pairs
		return headway{}, nil
	}
	solved, underWay, err := job.Peek(l.checkpoint(), l.beforeAnyRun(), l.migration())
	moves := int64(0)
	for pair, done := range solved.Done {
		if done {
			moves += solved.Pairs[pair].Messages
		}
	}
	return newHeadway(solved.Done, moves, underWay), err
}

// open takes the state from the checkpoint, if there is one.
func (l *List) open() (*listRun, error) {
	store, err := job.Open(l.checkpoint(), l.beforeAnyRun(), l.migration())
	if err != nil {
		return nil, err
	}
	r := &listRun{list: l, store: store, solved: &store.Finished}
	done := 0
	for pair := range l.pairs {
		r.solved.Pairs[pair].Failure = "" // it is tried again
		if !r.wanted(pair) {
			done++
		}
	}
	r.counter = job.NewCounter(l.solver.progress, "resistances", "pairs", float64(done), float64(len(l.pairs)))
	return r, nil
}

// beforeAnyRun gives their results to the pairs that need no run.
func (l *List) beforeAnyRun() solvedPairs {
	solved := solvedPairs{Pairs: make([]Resistance, len(l.pairs)), Done: make([]bool, len(l.pairs))}
	for pair, ends := range l.pairs {
		result := Resistance{U: ends[0], V: ends[1], Converged: true}
		if l.factors[pair] != nil {
			result = unsolved(result.U, result.V)
		} else if result.U != result.V {
			result.Value = math.Inf(1)
		}
		solved.Pairs[pair] = result
		solved.Done[pair] = result.Converged
	}
	return solved
}

func unsolved(u, v int) Resistance {
	return Resistance{U: u, V: v, Value: math.NaN(), StdErr: math.NaN(), Error: math.NaN()}
}

// wanted reports whether a pair lacks its estimate, or a check that an earlier call skipped.
func (r *listRun) wanted(pair int) bool {
	result := &r.solved.Pairs[pair]
	return !r.solved.Done[pair] || !r.list.solver.opts.SkipCheck && result.Process != Exact && math.IsNaN(result.Error)
}

// advanceAll works on those of the wanted pairs that are chosen.
func (r *listRun) advanceAll(ctx context.Context, chosen func(pair int) bool) error {
	pairs, batch := r.list.batchOf(func(pair int) bool { return r.wanted(pair) && chosen(pair) })
	return batch.Run(ctx, func(ctx context.Context, run int) error {
		pair := pairs[run]
		s := share{cores: batch.Cores(run), slot: r.store.Slot(pair), progress: batch.Reporter(run, r.counter)}
		found, err := r.find(ctx, pair, s)
		r.list.forecasted[pair] = nil
		interrupted := job.Interrupted(ctx, err)
		if err != nil && !interrupted {
			found.Failure = err.Error()
		}
		if refusal := r.record(pair, found, err == nil || found.Converged); refusal != nil || !interrupted {
			return refusal
		}
		return err
	})
}

// record notes how far a pair has come. Its error ends the whole list.
func (r *listRun) record(pair int, found finding, done bool) error {
	fresh := !r.solved.Done[pair]
	refusal := r.store.Record(pair, done, func(solved *solvedPairs) {
		solved.Pairs[pair] = found.Resistance
		solved.Done[pair] = solved.Done[pair] || done
		if found.row == nil {
			return
		}
		if solved.Rows == nil {
			solved.Rows = map[int]*anchorRow{}
		}
		solved.Rows[pair] = found.row
	})
	if done && (fresh || !r.wanted(pair)) {
		r.counter.Add(1)
	}
	return refusal
}

// storedRow returns a copy of the row that an anchor left in an earlier call, or nil.
func (r *listRun) storedRow(pair int) (row *anchorRow) {
	_ = r.store.Record(pair, false, func(solved *solvedPairs) { // which only reads, under the store's lock
		if stored := solved.Rows[pair]; stored != nil {
			row = new(*stored)
		}
	})
	return row
}

// addUpAnchors finishes the pairs that follow from their anchors, and checks those that an earlier call did not.
func (r *listRun) addUpAnchors() {
	for sum := range r.list.anchors.sums(r.solved.Rows) {
		result, anchor := r.solved.Pairs[sum.pair], &r.solved.Pairs[sum.anchor]
		switch done := r.solved.Done[sum.pair]; {
		case !r.wanted(sum.pair), !done && !sum.meets(r.list.solver.opts.Eps):
			continue
		case !done:
			result = Resistance{U: result.U, V: result.V, Value: sum.value, StdErr: sum.stderr, Converged: true, Process: anchor.Process, Routing: anchor.Routing}
		}
		result.Error = sum.errorOf(result.Value)
		_ = r.record(sum.pair, finding{Resistance: result}, true) // only a run can make the file refuse
	}
}

// doubt returns the error of the first value that the referee cannot vouch for, if there is one.
func (r *listRun) doubt() error {
	if i := slices.IndexFunc(r.solved.Pairs, func(pair Resistance) bool { return pair.Doubt != "" }); i >= 0 {
		return exact.Doubted(r.solved.Pairs[i].Doubt)
	}
	return nil
}

// failures returns an error that counts the pairs that failed and explains the first.
func (r *listRun) failures() error {
	var first *Resistance
	count := 0
	for pair := range r.solved.Pairs {
		if result := &r.solved.Pairs[pair]; result.Failure != "" {
			first = cmp.Or(first, result)
			count++
		}
	}
	if first == nil {
		return nil
	}
	n := r.list.solver.network
	return fmt.Errorf("%d of %d pairs failed, first %s to %s: %s", count, len(r.solved.Pairs), n.ShowName(first.U), n.ShowName(first.V), first.Failure)
}
