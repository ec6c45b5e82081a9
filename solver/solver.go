package solver

import (
	"cmp"
	"context"
	"fmt"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/need"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver/internal/control"
	"github.com/drw/drw/solver/internal/system"
)

// Solve solves Lx = b on g. See [Solver.Plan] and [Plan.Run].
func Solve(ctx context.Context, g *graph.Graph, b []float64, opts Options) (*Result, error) {
	s, err := New(g, opts)
	if err != nil {
		return nil, err
	}
	plan, err := s.Plan(ctx, b)
	if err != nil {
		return nil, err
	}
	return plan.Run(ctx)
}

// A Solver solves systems on one graph, and prepares each component only once.
// It is safe for concurrent use, unless its options name a checkpoint.
type Solver struct {
	network  *system.Network
	opts     Options      // with the defaults filled in
	stored   Process      // that of the run in the options' checkpoint, if there is one
	progress job.Reporter // that of the options, for runs and referees that work at the same time
}

// New returns a solver for g, or an error if the options are not valid.
func New(g *graph.Graph, opts Options) (*Solver, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	progress := job.Reporter(opts.Progress).Serial()
	stored := job.StoredFacts(opts.Checkpoint, v1Implied)
	opts = opts.resumed(stored).withDefaults()
	return &Solver{
		network: system.NewNetwork(g, opts.checkedTo(), opts.Workers, progress), opts: opts,
		stored: Process(stored["process"]), progress: progress,
	}, nil
}

// checkedTo returns the least error that the referee must be able to judge, or 0 if its own figures are wanted.
func (o Options) checkedTo() float64 {
	if o.Process == Exact || o.raw() || o.Stop != StopAuto {
		return 0
	}
	return min(o.Eps, o.CurrentsEps)
}

// UnitCurrent returns the right-hand side that sends one unit from source to sink.
func UnitCurrent(g *graph.Graph, source, sink int) ([]float64, error) {
	if err := system.CheckPair(g, source, sink); err != nil {
		return nil, err
	}
	if source == sink {
		return nil, fmt.Errorf("node %s is both the source and the sink", output.ShowName(g.Name(source)))
	}
	b := make([]float64, g.Nodes())
	b[source], b[sink] = 1, -1
	return b, nil
}

// TheoremRounds returns the burn-in and the sampling window that the paper's Theorem 1 gives every
// level, for the longest hitting time to the sink. [StopTheorem] runs them.
func TheoremRounds(nodes int, hittingTime, eps, kappa float64) (burnIn, window float64) {
	return control.TheoremRounds(nodes, hittingTime, eps, kappa)
}

// newBatch shares the cores among some runs, given the component of each.
func (s *Solver) newBatch(components []*system.Component) *job.Batch {
	o := s.opts
	work := need.Solve{Exact: o.Process == Exact, Capacity: o.Capacity > 1, Checkpoint: o.Checkpoint != ""}
	sizes := make([]job.Size, len(components))
	for i, c := range components {
		sizes[i] = job.Size{Weight: float64(c.Graph.Nodes()), Bytes: work.Run(need.Of(c.Graph))}
	}
	return job.NewBatch(o.Workers, sizes)
}

// storedPerNode bounds the bytes that the state of a run takes in a checkpoint: for the marks of its window, its engine and its sums.
const storedPerNode = 160

// checkpoint returns the options' checkpoint, for work by a process that has some facts of its own.
func (s *Solver) checkpoint(o Options, process Process, own func() []job.Fact) job.Checkpoint {
	return job.Checkpoint{Path: o.Checkpoint, Every: o.CheckpointEvery, Bytes: storedPerNode * float64(s.network.Nodes()), Warn: o.Warn, Facts: func() []job.Fact {
		return append([]job.Fact{
			job.GraphFact(s.network.Graph),
			{Name: "process", Value: string(process)},
			{Name: "routing", Value: string(cmp.Or(o.routing(process), RoutingRandom))},
			{Name: "stop", Value: string(o.Stop)},
			job.NumberFact("eps", o.Eps),
			job.NumberFact("capacity", o.Capacity),
			job.NumberFact("seed", o.Seed),
			job.NumberFact("beta", o.Beta),
			job.NumberFact("rounds", o.Rounds),
			job.FlagFact("canonical", o.Canonical),
			job.FlagFact("zero-unguaranteed", o.ZeroUnguaranteed),
		}, own()...)
	}}
}
