package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/solver/internal/ledger"
	"github.com/drw/drw/solver/internal/system"
)

// largeGraph is the size from which one pair keeps the workers busy. Tests lower it.
var largeGraph = 1 << 17

// PairsAtOnce returns how many of a list of pairs [Solver.Resistances] estimates at
// the same time on a graph of that many nodes. Each has an engine of its own.
func (o Options) PairsAtOnce(nodes, pairs int) int {
	if nodes > largeGraph {
		return 1
	}
	return max(min(cmp.Or(o.Workers, math.MaxInt), runtime.GOMAXPROCS(0), pairs), 1)
}

// A pairsRun estimates a list of resistances.
type pairsRun struct {
	solver *Solver
	alone  bool // whether a pair has all the workers, and reports its own rounds

	ledger.List[Resistance]

	reporting sync.Mutex
	finished  int64
}

// Resistances estimates the resistance of each pair, in parallel. Memory grows
// with the workers and the graph, and by one [Resistance] for each pair.
//
// If ctx ends, Resistances saves the checkpoint, if there is one, with the pairs
// under way, and returns what it has together with the context's error. Neither
// a pair that fails nor a save stops the others: the error then comes with the
// whole list, in which such a pair has a Failure.
func (s *Solver) Resistances(ctx context.Context, pairs [][2]int) ([]Resistance, error) {
	r, err := s.newPairsRun(pairs)
	if err != nil {
		return nil, err
	}
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(s.opts.PairsAtOnce(s.network.Nodes(), len(pairs)))
	for i := range pairs {
		if r.wanted(i) && running.Err() == nil {
			group.Go(func() error { return r.advance(running, i) })
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	err = r.failures()
	for i, pair := range r.Pairs {
		if r.wanted(i) && pair.Failure == "" {
			err = also(ctx.Err(), err)
			break
		}
	}
	return r.Pairs, also(err, r.Close())
}

func (s *Solver) newPairsRun(pairs [][2]int) (*pairsRun, error) {
	r := &pairsRun{solver: s, alone: len(pairs) == 1 || s.network.Nodes() > largeGraph}
	r.Pairs, r.Done = make([]Resistance, len(pairs)), make([]bool, len(pairs))
	nodes := make([]float64, 0, 2*len(pairs))
	for i, pair := range pairs {
		u, v := pair[0], pair[1]
		if err := system.CheckPair(s.network.Graph, u, v); err != nil {
			return nil, err
		}
		result := Resistance{U: u, V: v, Value: math.NaN(), StdErr: math.NaN(), Error: math.NaN()}
		if u == v {
			result = Resistance{U: u, V: v, Converged: true}
		} else if s.network.Components.Of(u) != s.network.Components.Of(v) {
			result = Resistance{U: u, V: v, Value: math.Inf(1), Converged: true}
		}
		r.Pairs[i], r.Done[i] = result, result.Converged
		nodes = append(nodes, float64(u), float64(v))
	}
	if o := s.opts; o.Checkpoint != "" {
		if err := r.Open(o.Checkpoint, o.CheckpointEvery, append(s.facts(o), checkpoint.Vector("list of pairs", nodes)), o.Warn); err != nil {
			return nil, err
		}
	}
	for i := range pairs {
		if r.Pairs[i].Failure = ""; !r.wanted(i) {
			r.finished++
		}
	}
	return r, nil
}

// wanted reports whether a pair lacks its estimate, or a check that an earlier call skipped.
func (r *pairsRun) wanted(i int) bool {
	pair := r.Pairs[i]
	return !r.Done[i] || !r.solver.opts.SkipCheck && pair.Process != Exact && math.IsNaN(pair.Error)
}

// advance works on a pair and records how far it came. Its error ends the whole list.
func (r *pairsRun) advance(ctx context.Context, i int) error {
	pair, err := r.estimate(ctx, i)
	if err != nil && !errors.Is(err, ctx.Err()) {
		pair.Failure = err.Error()
	}
	done, fresh := err == nil || pair.Converged, !r.Done[i]
	refusal := r.Record(i, pair, done)
	if done && (fresh || !r.wanted(i)) {
		r.report(1)
	}
	return refusal
}

func (r *pairsRun) estimate(ctx context.Context, i int) (Resistance, error) {
	pair := r.Pairs[i]
	if err := ctx.Err(); err != nil {
		return pair, err
	}
	plan, err := r.solver.PlanResistance(ctx, pair.U, pair.V)
	if err != nil {
		return pair, err
	}
	if r.Done[i] {
		return plan.checkResistance(ctx, pair)
	}
	if !r.alone {
		plan.opts.Workers = 1
	}
	if !r.alone && plan.opts.Progress != nil {
		plan.opts.Progress = func(Progress) { r.report(0) }
	}
	state, store, err := r.Resume(i)
	if err != nil {
		return pair, err
	}
	if state.Search != nil {
		plan.follow(map[bool]Process{false: Paper, true: Signed}[state.Search.Signed()])
	}
	return plan.estimateResistance(ctx, pair, state, store)
}

func (r *pairsRun) report(finished int64) {
	r.reporting.Lock()
	defer r.reporting.Unlock()
	r.finished += finished
	r.solver.opts.report(Progress{Phase: "resistances", Unit: "pairs", Done: r.finished, Total: int64(len(r.Pairs))})
}

// failures returns an error that counts the pairs that failed and explains the first.
func (r *pairsRun) failures() error {
	var failed []Resistance
	for _, pair := range r.Pairs {
		if pair.Failure != "" {
			failed = append(failed, pair)
		}
	}
	if len(failed) == 0 {
		return nil
	}
	first, g := failed[0], r.solver.network
	return fmt.Errorf("%d of %d pairs failed, first %s to %s: %s", len(failed), len(r.Pairs), g.Name(first.U), g.Name(first.V), first.Failure)
}
