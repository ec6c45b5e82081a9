package solver

import (
	"encoding/gob"
	"math"
	"slices"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/solver/internal/control"
	"github.com/drw/drw/solver/internal/estimate"
)

// This file reads the checkpoints of format version 1. Its types are those of that format, in all
// the forms that the releases gave it, and never change.

// v1Implied has the facts that some of those releases did not record.
var v1Implied = []job.Fact{
	job.NumberFact("capacity", 1), job.FlagFact("choice of nodes or pairs", false),
	{Name: "routing", Value: string(RoutingRandom)}, job.NumberFact("currents-eps", math.Inf(1)),
}

type v1Sums struct {
	Potential, StdErr, Kept []float64
	Guaranteed              []bool
	Wobbles                 []estimate.Deviation

	Beta, Slowest, NodeRounds, Seconds float64
	Levels, Latest                     int
	Way                                engine.Way

	Rounds, ControlRounds, Messages, MostSent int64
	Injected, Absorbed, Queued, Charge, Held  int64
	History                                   []estimate.Sample
}

func (t *v1Sums) migrate() control.Sums {
	return control.Sums{
		Potential: t.Potential, StdErr: t.StdErr, Kept: t.Kept, Guaranteed: t.Guaranteed, Deviations: t.Wobbles,
		Beta: t.Beta, Slowest: t.Slowest, NodeRounds: t.NodeRounds, Seconds: t.Seconds, Levels: t.Levels, Latest: t.Latest, Way: t.Way,
		Rounds: t.Rounds, ControlRounds: t.ControlRounds, Messages: t.Messages,
		MostSent: max(t.MostSent, min(t.Messages, 1)), // which was not counted before there were capacities
		Injected: t.Injected, Absorbed: t.Absorbed, Queued: t.Queued, Charge: t.Charge, Held: t.Held, History: t.History,
	}
}

type v1Run struct {
	System int
	Search *control.Search
	Sums   v1Sums
}

func (r *v1Run) migrate() *control.State {
	state := &control.State{Solved: r.System, Search: r.Search, Sums: r.Sums.migrate()}
	if r.Search == nil {
		return state
	}
	// No field names the process, but only the paper's random injections have a wait in the engine's snapshot.
	snapshot, err := job.DecodeSnapshot[struct{ Injector struct{ Wait float64 } }](r.Search.Engine)
	state.Process = string(Paper)
	if err == nil && snapshot.Injector.Wait == 0 {
		state.Process = string(Signed)
	}
	return state
}

func migrateRuns(begun map[int][]byte) (map[int]*control.State, error) {
	states := map[int]*control.State{}
	for run, data := range begun {
		old, err := job.DecodeSnapshot[v1Run](data)
		if err != nil {
			return nil, err
		}
		states[run] = old.migrate()
	}
	return states, nil
}

type v1Components struct {
	Total    v1Sums
	Finished []bool
	Begun    map[int][]byte

	// The first releases had only these: one run, of all the components' systems in a row.
	System int
	Search *control.Search
	Sums   *v1Sums
}

func (p *Plan) migration() job.Migration[solvedComponents, control.State] {
	read := func(decoder *gob.Decoder) (solvedComponents, map[int]*control.State, error) {
		var old v1Components
		if err := decoder.Decode(&old); err != nil {
			return solvedComponents{}, nil, err
		}
		if old.Sums == nil {
			states, err := migrateRuns(old.Begun)
			return solvedComponents{Total: old.Total.migrate(), Done: old.Finished}, states, err
		}
		solved, states := old.divide(p.problems)
		return solved, states, nil
	}
	return job.Migration[solvedComponents, control.State]{Implied: v1Implied, Read: read}
}

// divide gives each component its part of a run of all their systems in a row.
func (old *v1Components) divide(problems [][]*control.Problem) (solvedComponents, map[int]*control.State) {
	solved := solvedComponents{Total: old.Sums.migrate(), Done: make([]bool, len(problems))}
	for _, stderr := range solved.Total.StdErr { // which is all that was kept, and takes the nodes to err independently
		solved.Total.Deviations = append(solved.Total.Deviations, estimate.Deviation{Own: stderr})
	}
	states := map[int]*control.State{}
	left := old.System
	for component, own := range problems {
		if left < len(own) {
			states[component] = (&v1Run{System: left, Search: old.Search}).migrate()
			break
		}
		solved.Done[component] = true
		left -= len(own)
	}
	return solved, states
}

type v1List struct {
	Pairs []Resistance
	Done  []bool
	Begun map[int][]byte
	Rows  map[int]*anchorRow

	Running *v1Run // in the first release, the first pair not done
}

func (l *List) migration() job.Migration[solvedPairs, control.State] {
	return job.Migration[solvedPairs, control.State]{Implied: v1Implied, Read: l.readV1}
}

func (l *List) readV1(decoder *gob.Decoder) (solvedPairs, map[int]*control.State, error) {
	var old v1List
	if err := decoder.Decode(&old); err != nil {
		return solvedPairs{}, nil, err
	}
	states, err := migrateRuns(old.Begun)
	if err != nil {
		return solvedPairs{}, nil, err
	}
	for pair, result := range old.Pairs {
		if result.Process == Paper || result.Process == Signed {
			old.Pairs[pair].Routing = RoutingRandom
		}
		if result.Process == Exact && l.solver.network.Weighted() { // nothing vouched for it, so it is solved again
			old.Done[pair], old.Pairs[pair] = false, unsolved(result.U, result.V)
			delete(old.Rows, pair)
		}
	}
	if old.Running != nil {
		states[slices.Index(old.Done, false)] = old.Running.migrate()
	}
	for _, state := range states { // a pair's vectors were zeros until it ended, and at first were on the whole graph
		state.Sums.Potential, state.Sums.StdErr, state.Sums.Guaranteed = nil, nil, nil
	}
	return solvedPairs{Pairs: old.Pairs, Done: old.Done, Rows: old.Rows}, states, nil
}
