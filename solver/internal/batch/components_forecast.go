package batch

import (
	"context"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver/internal/ledger"
	"github.com/drw/drw/solver/internal/lsolve"
	"github.com/drw/drw/solver/internal/survey"
	"github.com/drw/drw/solver/internal/system"
)

// Survey returns a survey of all the systems, which use the named process.
func (c *Components) Survey(process string) *survey.Survey {
	graphs := make([]*graph.Graph, len(c.Finished))
	for component := range graphs {
		graphs[component] = c.part(component).Graph
	}
	b, items := New(graphs, c.opts.Machine.Workers, true), make([]survey.Item, 0, len(c.systems))
	for component := range graphs {
		for i := c.first[component]; i < c.first[component+1]; i++ {
			items = append(items, b.item(component, i))
		}
	}
	s := survey.New(systemRuns{c.systems, process, c.opts}, b.cores)
	s.Add(items)
	return s
}

// systemRuns are the [survey.Runs] of some systems.
type systemRuns struct {
	systems []*system.System
	process string
	opts    lsolve.Options
}

func (r systemRuns) Cost(ctx context.Context, run, workers int) (system.Cost, string, error) {
	s := *r.systems[run]
	s.Workers = workers
	defer s.Release()
	cost, err := s.Predict(ctx)
	return cost, r.process, err
}

func (r systemRuns) Trial(ctx context.Context, run, workers int, beta float64) (float64, error) {
	s, machine := *r.systems[run], r.opts.Machine
	machine.Workers = workers
	defer s.Release()
	return s.MeasureRounds(ctx, beta, machine)
}

func (r systemRuns) Rehearse(ctx context.Context, run, workers int) error {
	opts := r.opts
	opts.Machine.Workers, opts.Saved, opts.Progress = workers, false, nil
	state, store, _ := ledger.Afresh(run)
	return lsolve.Run(ctx, r.systems[run:run+1], state, store, opts)
}
