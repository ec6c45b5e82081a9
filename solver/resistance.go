package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/kernels"
)

// A Resistance is an estimate of the effective resistance between two nodes.
// It is exactly 0 from a node to itself, and +Inf if no path joins the two.
type Resistance struct {
	U, V          int
	Value, StdErr float64 // NaN if the run ended before this pair began
	Converged     bool
	Error         float64 // relative to the referee's value; NaN if there was no check

	Process          Process // empty if nothing had to be solved
	Rounds, Messages int64
}

// PlanResistance plans a unit current between two distinct, connected nodes, to
// stop as soon as the potential of u, which is their resistance, is within ε.
func (s *Solver) PlanResistance(ctx context.Context, u, v int) (*Plan, error) {
	if err := checkPair(s.graph, u, v); err != nil {
		return nil, err
	}
	if u == v || s.components.Of(u) != s.components.Of(v) {
		return nil, fmt.Errorf("no current flows between nodes %s and %s", s.graph.Name(u), s.graph.Name(v))
	}
	part, err := s.part(ctx, s.components.Of(u))
	if err != nil {
		return nil, err
	}
	source, _ := slices.BinarySearch(part.nodes, int32(u))
	sink, _ := slices.BinarySearch(part.nodes, int32(v))
	d := &demand{part: part, current: 1, sources: []engine.Source{{Node: source, Rate: 1}}, sinks: []engine.Source{{Node: sink, Rate: -1}}}
	p := &Plan{solver: s, opts: s.opts, demands: []*demand{d}, resistance: true}

	// A seed from the pair gives it the same result alone as in any list.
	seeds := kernels.NewPCG(s.opts.Seed, uint64(u)<<32|uint64(v))
	p.opts.Seed, p.opts.Canonical, p.opts.ZeroUnguaranteed = seeds.Uint64(), false, false
	if p.opts.Stop == StopTheorem {
		p.opts.Kappa = 3 * part.minDegree / (16 * part.maxDegree)
	}
	return p, p.prepare(ctx)
}

// largeGraph is the size from which one pair keeps the workers busy. Tests lower it.
var largeGraph = 1 << 17

// pairsState is the checkpoint format of Resistances.
type pairsState struct {
	Pairs   []Resistance
	Done    []bool
	Running *runState // of the first pair not done, if pairs run one at a time
}

// A pairsRun estimates a list of resistances.
type pairsRun struct {
	solver *Solver
	file   *checkpoint.File[pairsState]
	serial bool

	mu       sync.Mutex
	state    pairsState
	finished int64
	unsaved  bool // whether a pair has finished since the last save
}

// Resistances estimates the resistance of each pair, in parallel. Memory grows
// with the workers and the graph, and by one [Resistance] for each pair.
//
// If ctx ends, Resistances saves the checkpoint, if there is one, and returns
// what it has together with the context's error.
func (s *Solver) Resistances(ctx context.Context, pairs [][2]int) ([]Resistance, error) {
	r, err := s.newPairsRun(pairs)
	if err != nil {
		return nil, err
	}
	workers := cmp.Or(s.opts.Workers, runtime.GOMAXPROCS(0))
	// A pair that runs alone can be saved midway.
	r.serial = len(pairs) == 1 || s.graph.Nodes() > largeGraph
	if r.serial {
		workers = 1
	}
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(min(workers, runtime.GOMAXPROCS(0)))
	for i, done := range slices.Clone(r.state.Done) {
		if !done && groupCtx.Err() == nil {
			group.Go(func() error { return r.estimate(groupCtx, i) })
		}
	}
	if err = group.Wait(); errors.Is(err, ctx.Err()) {
		err = nil
	}
	if r.unsaved {
		err = errors.Join(err, r.save())
	}
	if err != nil {
		return nil, err
	}
	if int(r.finished) < len(pairs) {
		return r.state.Pairs, ctx.Err()
	}
	return r.state.Pairs, nil
}

func (s *Solver) newPairsRun(pairs [][2]int) (r *pairsRun, err error) {
	r = &pairsRun{solver: s}
	fresh, nodes := pairsState{Done: make([]bool, len(pairs))}, make([]float64, 0, 2*len(pairs))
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
		fresh.Pairs, fresh.Done[i], nodes = append(fresh.Pairs, result), result.Converged, append(nodes, float64(u), float64(v))
	}
	if s.opts.Checkpoint != "" {
		facts := append(s.facts(s.opts), checkpoint.Vector("list of pairs", nodes))
		if r.file, err = checkpoint.Open[pairsState](s.opts.Checkpoint, s.opts.CheckpointEvery, facts); err != nil {
			return nil, err
		}
	}
	if found, err := r.file.Load(&r.state); err != nil {
		return nil, err
	} else if !found {
		r.state = fresh
	}
	for _, done := range r.state.Done {
		if done {
			r.finished++
		}
	}
	return r, nil
}

func (r *pairsRun) estimate(ctx context.Context, i int) error {
	if err := ctx.Err(); err != nil {
		return err // the running state is then the previous pair's
	}
	pair := r.state.Pairs[i]
	plan, err := r.solver.PlanResistance(ctx, pair.U, pair.V)
	if err != nil {
		return err
	}
	var state runState
	var keeper store = (*checkpoint.File[runState])(nil)
	if !r.serial {
		plan.opts.Workers, plan.opts.Progress, plan.opts.Checkpoint = 1, nil, ""
	} else if keeper = r; r.state.Running != nil {
		state = *r.state.Running
	}
	result, err := plan.resume(ctx, state, keeper)
	if result == nil || err != nil && result.Rounds == 0 {
		return err
	}
	pair.Value, pair.StdErr, pair.Converged = result.Potential[pair.U], result.StdErr[pair.U], result.Converged
	pair.Process, pair.Rounds, pair.Messages = result.Process, result.Rounds, result.Messages
	if result.Check != nil {
		pair.Error = result.Check.L2
	}

	r.mu.Lock()
	defer r.mu.Unlock()
	if r.state.Pairs[i] = pair; err != nil {
		return err
	}
	r.state.Done[i], r.state.Running, r.unsaved = true, nil, true
	r.finished++
	r.solver.opts.report(Progress{Phase: "resistances", Unit: "pairs", Done: r.finished, Total: int64(len(r.state.Pairs))})
	if r.file.Due() {
		return r.save()
	}
	return nil
}

func (r *pairsRun) save() error {
	r.unsaved = false
	return r.file.Save(&r.state)
}

// These make a pairsRun the store of the one pair that is running.

func (r *pairsRun) Due() bool                { return r.file.Due() }
func (r *pairsRun) Refuse(cause error) error { return r.file.Refuse(cause) }

func (r *pairsRun) Save(running *runState) error {
	if running.Search == nil {
		return nil // the pair is finished, and is saved as such
	}
	r.state.Running = running
	return r.save()
}
