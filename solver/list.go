package solver

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/internal/schedule"
	"github.com/drw/drw/solver/internal/anchor"
	"github.com/drw/drw/solver/internal/batch"
	"github.com/drw/drw/solver/internal/ledger"
	"github.com/drw/drw/solver/internal/system"
)

// A List is a plan for many resistances. Its methods must not be called concurrently.
type List struct {
	solver  *Solver
	pairs   *batch.Pairs
	surveys map[Process]*batch.PairsSurvey
}

// Resistances estimates the resistance of each pair. See [Solver.PlanPairs] and [List.Run].
func (s *Solver) Resistances(ctx context.Context, pairs [][2]int) ([]Resistance, error) {
	ctx, release, err := checkpoint.Claim(ctx, s.opts.Checkpoint)
	if err != nil {
		return nil, err
	}
	defer release()
	list, err := s.PlanPairs(ctx, pairs)
	if err != nil {
		return nil, err
	}
	return list.Run(ctx)
}

// PlanPairs plans a run for each pair. A simulated pair has the same result in any list as alone.
func (s *Solver) PlanPairs(ctx context.Context, pairs [][2]int) (*List, error) {
	// A list that is stopped at once must still give its results so far.
	planned, err := batch.NewPairs(context.WithoutCancel(ctx), s.network, pairs, s.opts.Workers, s.opts.Process != Exact)
	if err != nil {
		return nil, err
	}
	return &List{s, planned, map[Process]*batch.PairsSurvey{}}, nil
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
	table := anchor.NewTable(nodes)
	l, err := s.PlanPairs(ctx, table.Pairs())
	if err != nil || !s.opts.rule().HasTarget() { // without which no sum can be judged
		return l, err
	}
	l.pairs.Table = table
	return l, table.Moor(ctx, s.network, l.pairs.Sites, l.simulated())
}

// PairsAtOnce returns the most of a list of pairs that [List.Run] estimates at the same time,
// each with an engine of its own. It runs fewer if memory is short, which the nodes alone do not decide.
func (o Options) PairsAtOnce(nodes, pairs int) int {
	return max(min(schedule.Cores(o.Workers), pairs), 1)
}

func (l *List) simulated() bool { return l.solver.opts.Process != Exact }

// Forecast predicts what [Paper] or [Signed] would cost on all the pairs, or with [Auto] what
// [List.Run] will. A pair that cannot be run counts for nothing.
func (l *List) Forecast(ctx context.Context, process Process) (Forecast, error) {
	if process != Auto && (!l.simulated() || l.solver.opts.simulation(process) == nil) {
		return Forecast{}, errNoForecast
	}
	if l.surveys[process] == nil {
		opts := l.solver.opts
		if opts.Warn, opts.Checkpoint = nil, ""; process != Auto {
			opts.Process = process
		}
		l.surveys[process] = l.pairs.Survey(planner{&List{solver: &Solver{network: l.solver.network, opts: opts}, pairs: l.pairs}})
	}
	defer l.solver.network.Hush(len(l.pairs.Ends) > 1)()
	f, err := forecast(ctx, l.surveys[process])
	f.Process = cmp.Or(f.Process, l.solver.opts.Process)
	return f, err
}

// plan plans the run of a pair.
func (l *List) plan(ctx context.Context, i int, d *system.Demand, workers int) (*Plan, error) {
	opts := l.solver.opts
	opts.Workers, opts.Eps = workers, opts.Eps/l.pairs.Course(i).Tighten
	return l.solver.planResistance(ctx, d, opts)
}

// A planner is the [batch.Planner] of a list.
type planner struct{ *List }

func (l planner) System(ctx context.Context, i int, d *system.Demand, workers int) (*system.System, string, engine.Options, error) {
	p, err := l.plan(ctx, i, d, workers)
	if err != nil {
		return nil, "", engine.Options{}, err
	}
	systems, err := p.systems(p.opts.Process)
	return systems[0], string(p.opts.Process), p.opts.machine(), err
}

func (l planner) Rehearse(ctx context.Context, i, workers int) error {
	_, _, err := l.estimate(ctx, i, Resistance{}, false, ledger.Afresh, batch.Seat{Workers: workers})
	return err
}
