package solver

import (
	"context"
	"fmt"
	"slices"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/solver/internal/system"
)

// A List is a plan for many resistances. Its methods must not be called concurrently.
type List struct {
	solver *Solver

	// A pair is known by its place in these.
	pairs      [][2]int
	factors    []*system.SharedFactor // nil where no current flows
	forecasted []*equation            // where a forecast has left something that the run can use

	anchors *anchors // nil unless some pairs may be worked out from others
	surveys map[Process]*pairsSurvey
}

// Resistances estimates the resistance of each pair. See [Solver.PlanPairs] and [List.Run].
func (s *Solver) Resistances(ctx context.Context, pairs [][2]int) ([]Resistance, error) {
	list, err := s.PlanPairs(ctx, pairs)
	if err != nil {
		return nil, err
	}
	return list.Run(ctx)
}

// PlanPairs plans a run for each pair. A simulated pair has the same result in any list as alone.
func (s *Solver) PlanPairs(ctx context.Context, pairs [][2]int) (*List, error) {
	// A list that is stopped at once must still give its results so far.
	factors, err := s.network.SharedFactors(context.WithoutCancel(ctx), pairs)
	if err != nil {
		return nil, err
	}
	return &List{solver: s, pairs: pairs, factors: factors, forecasted: make([]*equation, len(pairs)), surveys: map[Process]*pairsSurvey{}}, nil
}

// PlanNodes plans all the pairs among some distinct nodes: the first with each later one,
// then the second, and so on. The k nodes of a component take k − 1 runs, from which the other
// pairs are worked out. A pair that those leave short of ε gets a run of its own, as in [Solver.PlanPairs].
func (s *Solver) PlanNodes(ctx context.Context, nodes []int) (*List, error) {
	if len(slices.Compact(slices.Sorted(slices.Values(nodes)))) < len(nodes) {
		return nil, fmt.Errorf("a node comes twice among the %d", len(nodes))
	}
	const bytesPerPair = 200
	if err := limits.Check(fmt.Sprintf("a table of %d nodes", len(nodes)), bytesPerPair*float64(len(nodes))*float64(len(nodes)-1)/2); err != nil {
		return nil, err
	}
	l, err := s.PlanPairs(ctx, allPairs(nodes))
	if err != nil || !s.opts.rule().HasTarget() { // without which no sum can be judged
		return l, err
	}
	l.anchors = l.chooseAnchors(nodes)
	return l, nil
}

func (l *List) simulated() bool { return l.solver.opts.Process != Exact }

// A pairRun says how a pair is run.
type pairRun struct {
	source, sink int     // as the whole graph numbers them
	watched      []int   // the nodes to which the drop from the source is wanted, as the component numbers them
	own          int     // the sink's place among those
	tighten      float64 // the factor by which the run must be more accurate than ε
}

// isAnchor reports whether other pairs are worked out from this one.
func (r pairRun) isAnchor() bool { return len(r.watched) > 1 }

// runOf returns how a pair is run. One that anchors no other watches only its own sink.
func (l *List) runOf(pair int) pairRun {
	if run, ok := l.anchors.runOf(pair); ok {
		return run
	}
	source, sink := l.pairs[pair][0], l.pairs[pair][1]
	return pairRun{source: source, sink: sink, watched: []int{l.factors[pair].Local(sink)}, tighten: 1}
}

// equationOf returns a pair's equation, with whatever a forecast has learnt of it.
func (l *List) equationOf(pair int) *equation {
	if e := l.forecasted[pair]; e != nil {
		return e
	}
	run := l.runOf(pair)
	return l.equationOn(run, l.factors[pair].Pair(run.source, run.sink))
}

func (l *List) equationOn(run pairRun, d *system.Demand) *equation {
	target := resistanceAlone
	if run.isAnchor() {
		target = resistanceAndDrops
	}
	return l.solver.pairEquation(d, l.solver.opts.Eps/run.tighten, target)
}

// batchOf returns the chosen pairs through which a current flows, and the batch of their runs.
func (l *List) batchOf(chosen func(pair int) bool) (pairs []int, batch *job.Batch) {
	var components []*system.Component
	for pair, factor := range l.factors {
		if factor != nil && chosen(pair) {
			pairs = append(pairs, pair)
			components = append(components, factor.Component)
		}
	}
	return pairs, l.solver.newBatch(components)
}

// muteReferee stops the referee's progress until unmute is called, unless the list is one pair.
func (l *List) muteReferee() (unmute func()) {
	if len(l.pairs) == 1 {
		return func() {}
	}
	return l.solver.network.MuteReferee()
}
