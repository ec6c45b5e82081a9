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
)

// largeGraph is the size from which one pair keeps the workers busy. Tests lower it.
var largeGraph = 1 << 17

// pairsAtOnce returns how many of a list of pairs are estimated at the same time.
func (o Options) pairsAtOnce(nodes, pairs int) int {
	if nodes > largeGraph {
		return 1
	}
	return max(min(cmp.Or(o.Workers, math.MaxInt), runtime.GOMAXPROCS(0), pairs), 1)
}

// A pairsRun estimates a list of resistances.
type pairsRun struct {
	solver *Solver
	alone  bool // whether a pair has all the workers, and reports its own rounds

	mu       sync.Mutex
	file     *checkpoint.File[pairsState]
	state    pairsState
	finished int64
	unsaved  bool  // whether the state has changed since the last save
	refusal  error // of the file, which must then stay as it is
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
	group.SetLimit(s.opts.pairsAtOnce(s.graph.Nodes(), len(pairs)))
	for i := range pairs {
		if r.wanted(i) && running.Err() == nil {
			group.Go(func() error { return r.advance(running, i) })
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	if r.unsaved {
		r.save()
	}
	err = r.failures()
	for i, pair := range r.state.Pairs {
		if r.wanted(i) && pair.Failure == "" {
			err = also(ctx.Err(), err)
			break
		}
	}
	return r.state.Pairs, also(err, r.file.Err())
}

func (s *Solver) newPairsRun(pairs [][2]int) (*pairsRun, error) {
	r := &pairsRun{solver: s, alone: len(pairs) == 1 || s.graph.Nodes() > largeGraph}
	r.state = pairsState{Pairs: make([]Resistance, len(pairs)), Done: make([]bool, len(pairs)), Begun: map[int][]byte{}}
	for i, pair := range pairs {
		u, v := pair[0], pair[1]
		if err := checkPair(s.graph, u, v); err != nil {
			return nil, err
		}
		result := Resistance{U: u, V: v, Value: math.NaN(), StdErr: math.NaN(), Error: math.NaN()}
		if u == v {
			result = Resistance{U: u, V: v, Converged: true}
		} else if s.components.Of(u) != s.components.Of(v) {
			result = Resistance{U: u, V: v, Value: math.Inf(1), Converged: true}
		}
		r.state.Pairs[i], r.state.Done[i] = result, result.Converged
	}
	if err := r.open(pairs); err != nil {
		return nil, err
	}
	for i := range pairs {
		if r.state.Pairs[i].Failure = ""; !r.wanted(i) {
			r.finished++
		}
	}
	return r, nil
}

// wanted reports whether a pair lacks its estimate, or a check that an earlier call skipped.
func (r *pairsRun) wanted(i int) bool {
	pair := r.state.Pairs[i]
	return !r.state.Done[i] || !r.solver.opts.SkipCheck && pair.Process != Exact && math.IsNaN(pair.Error)
}

// advance works on a pair and records how far it came. Its error ends the whole list.
func (r *pairsRun) advance(ctx context.Context, i int) error {
	pair, err := r.estimate(ctx, i)
	r.mu.Lock()
	defer r.mu.Unlock()
	if err != nil && !errors.Is(err, ctx.Err()) {
		pair.Failure = err.Error()
	}
	r.state.Pairs[i] = pair
	if err == nil || pair.Converged {
		delete(r.state.Begun, i)
		gained := !r.state.Done[i] || !r.wanted(i)
		r.state.Done[i], r.unsaved = true, true
		if r.finished++; gained {
			r.report()
		}
		if r.file.Due() {
			r.save()
		}
	}
	return r.refusal
}

func (r *pairsRun) estimate(ctx context.Context, i int) (Resistance, error) {
	pair := r.state.Pairs[i]
	if err := ctx.Err(); err != nil {
		return pair, err
	}
	plan, err := r.solver.PlanResistance(ctx, pair.U, pair.V)
	if err != nil {
		return pair, err
	}
	if r.state.Done[i] {
		return plan.checkResistance(ctx, pair)
	}
	if !r.alone {
		plan.opts.Workers = 1
	}
	if !r.alone && plan.opts.Progress != nil {
		plan.opts.Progress = func(Progress) {
			r.mu.Lock()
			defer r.mu.Unlock()
			r.report()
		}
	}
	store := r.store(i)
	state, err := store.load()
	if err != nil {
		return pair, err
	}
	return plan.estimateResistance(ctx, pair, state, store)
}

func (r *pairsRun) report() {
	r.solver.opts.report(Progress{Phase: "resistances", Unit: "pairs", Done: r.finished, Total: int64(len(r.state.Pairs))})
}

// failures returns an error that counts the pairs that failed and explains the first.
func (r *pairsRun) failures() error {
	var failed []Resistance
	for _, pair := range r.state.Pairs {
		if pair.Failure != "" {
			failed = append(failed, pair)
		}
	}
	if len(failed) == 0 {
		return nil
	}
	first, g := failed[0], r.solver.graph
	return fmt.Errorf("%d of %d pairs failed, first %s to %s: %s", len(failed), len(r.state.Pairs), g.Name(first.U), g.Name(first.V), first.Failure)
}
