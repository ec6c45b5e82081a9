package solver

import (
	"context"
	"fmt"
	"sync"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver/exact"
	"github.com/drw/drw/solver/internal/system"
)

// Solve solves Lx = b on g. See [Solver.Plan] and [Plan.Run].
func Solve(ctx context.Context, g *graph.Graph, b []float64, opts Options) (*Result, error) {
	ctx, release, err := checkpoint.Claim(ctx, opts.Checkpoint)
	if err != nil {
		return nil, err
	}
	defer release()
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
	network *system.Network
	opts    Options

	warnOfRate sync.Once
}

// New returns a solver for g, or an error if the options are not valid.
func New(g *graph.Graph, opts Options) (*Solver, error) {
	opts, err := opts.withDefaults()
	if err != nil {
		return nil, err
	}
	if report := opts.Progress; report != nil { // runs and referees work at the same time
		var reporting sync.Mutex
		opts.Progress = func(p Progress) {
			reporting.Lock()
			defer reporting.Unlock()
			report(p)
		}
	}
	referee := exact.Options{Workers: opts.Workers, Progress: func(p exact.Progress) {
		opts.report(Progress{Phase: p.Phase, Unit: p.Unit, Done: p.Done})
	}}
	return &Solver{network: system.NewNetwork(g, referee), opts: opts}, nil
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
