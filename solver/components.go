package solver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/solver/internal/control"
	"github.com/drw/drw/solver/internal/system"
)

// solvedComponents is what the components that have ended leave in a checkpoint. Its fields are the format.
type solvedComponents struct {
	Total control.Sums // on the whole graph
	Done  []bool
}

// A componentsRun is one call of [Plan.Run]. The systems of a component take turns, and the
// components run at the same time. Each is known by its place in the right-hand side.
type componentsRun struct {
	plan  *Plan
	store *job.Store[solvedComponents, control.State]
	cut   []*control.State // by component, if it was cut short
}

func (p *Plan) checkpoint() job.Checkpoint {
	e := p.equation
	return e.solver.checkpoint(e.opts, p.choice.process, func() []job.Fact {
		return []job.Fact{
			job.VectorFact("right-hand side", e.b.Listing()),
			job.NumberFact("kappa", e.opts.Kappa),
			job.NumberFact("currents-eps", e.opts.CurrentsEps),
		}
	})
}

func (p *Plan) beforeAnyRun() solvedComponents {
	return solvedComponents{Done: make([]bool, len(p.equation.b))}
}

// stored returns how far the checkpoint has come.
func (p *Plan) stored() (headway, error) {
	solved, underWay, err := job.Peek(p.checkpoint(), p.beforeAnyRun(), p.migration())
	return newHeadway(solved.Done, solved.Total.Messages, underWay), err
}

// openComponents takes the state from the checkpoint, if there is one.
func (p *Plan) openComponents() (*componentsRun, error) {
	store, err := job.Open(p.checkpoint(), p.beforeAnyRun(), p.migration())
	if err != nil {
		return nil, err
	}
	return &componentsRun{plan: p, store: store, cut: make([]*control.State, len(p.equation.b))}, nil
}

// run solves the components that are not done. If ctx ends it returns that error, having saved those under way.
func (r *componentsRun) run(ctx context.Context) error {
	e, solved := r.plan.equation, &r.store.Finished
	var left []int
	var components []*system.Component
	for i, d := range e.b {
		if !solved.Done[i] {
			left = append(left, i)
			components = append(components, d.Component)
		}
	}
	batch := e.solver.newBatch(components)
	counter := job.NewCounter(e.solver.progress, "solving", "components", float64(len(e.b)-len(left)), float64(len(e.b)))
	began := time.Now()
	secondsBefore := solved.Total.Seconds
	err := batch.Run(ctx, func(ctx context.Context, run int) error {
		err := r.advance(ctx, left[run], batch.Cores(run), batch.Reporter(run, counter))
		if err == nil && len(e.b) > 1 {
			counter.Add(1)
		}
		return err
	})
	if len(left) > 1 { // their seconds overlap
		solved.Total.Seconds = min(solved.Total.Seconds, secondsBefore+time.Since(began).Seconds())
	}
	if err == nil || err != ctx.Err() {
		return err
	}
	for _, component := range r.store.UnderWay() {
		if r.cut[component] != nil {
			continue
		}
		// Its turn did not come, but an earlier call has left it an estimate.
		if failure := r.advance(ctx, component, e.opts.Workers, nil); failure != nil && !errors.Is(failure, err) {
			return failure
		}
	}
	return err
}

func (r *componentsRun) advance(ctx context.Context, component, cores int, progress job.Reporter) error {
	e := r.plan.equation
	s := share{cores: cores, slot: r.store.Slot(component), progress: progress}
	state, err := s.load()
	if err != nil {
		return err
	}
	if err := r.plan.simulate(ctx, component, state, s, !e.opts.SkipCheck); err != nil {
		r.cut[component] = state
		return err
	}
	if len(e.b) > 1 && !e.opts.Trace { // or the history could outweigh the graph
		history := state.Sums.History
		state.Sums.History = history[max(len(history)-1, 0):]
	}
	return r.store.Record(component, true, func(solved *solvedComponents) {
		solved.Done[component] = true
		r.add(&solved.Total, component, state)
	})
}

func (r *componentsRun) add(total *control.Sums, component int, state *control.State) {
	e := r.plan.equation
	total.AddComponent(component, &state.Sums, e.b[component].Component.Nodes, e.solver.network.Nodes())
}

// total returns the sums of all the components, with the estimates so far of those that were cut short.
// The errors are infinite on a component that lacks some of its systems, or a steady state.
// Call it once, when the store is closed.
func (r *componentsRun) total() *control.Sums {
	e, solved := r.plan.equation, &r.store.Finished
	total := &solved.Total
	for component, state := range r.cut {
		if state != nil {
			r.add(total, component, state)
		}
	}
	total.Allocate(e.solver.network.Nodes(), e.opts.ZeroUnguaranteed, e.findsDrops())
	for component, state := range r.cut {
		whole := solved.Done[component] || state != nil && state.Solved == len(r.plan.problems[component])
		if whole && !r.plan.unstable() {
			continue
		}
		for _, u := range e.b[component].Component.Nodes {
			total.StdErr[u] = math.Inf(1)
			if total.Deviations != nil {
				total.Deviations[u].Own = math.Inf(1)
			}
		}
	}
	slices.SortStableFunc(total.History, func(a, b Sample) int { return cmp.Compare(a.System, b.System) })
	return total
}
