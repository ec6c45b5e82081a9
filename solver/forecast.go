package solver

import (
	"context"
	"errors"

	"github.com/drw/drw/solver/internal/batch"
	"github.com/drw/drw/solver/internal/survey"
)

// A Forecast predicts the cost of a run. It is a guide, not a bound.
type Forecast struct {
	Process Process // if Auto chooses for each pair, the one that has most of the work
	Beta    float64 // the rate that the search should accept, in the costliest system
	Rounds  float64 // to simulate, over all levels and systems
	Moves   float64

	// These come from timing a few of the systems: briefly, with their queues as full as they will be,
	// or whole if they are many and short. They are 0 if the whole run should take only a moment.
	NodeRoundsPerSec float64
	Seconds          float64

	// Runs counts the systems or pairs to solve, and Costed those that have been predicted one by one.
	// A call that has taken a second or more returns, taking the rest to be like those. The next call goes on with them.
	Runs, Costed int
}

var errNoForecast = errors.New("only the paper and signed processes have a forecast")

// Forecast predicts what [Paper] or [Signed] would cost on all the plan's systems.
func (p *Plan) Forecast(ctx context.Context, process Process) (Forecast, error) {
	if p.opts.simulation(process) == nil {
		return Forecast{}, errNoForecast
	}
	if p.surveys[process] == nil {
		systems, err := p.systems(process)
		if err != nil {
			return Forecast{}, err
		}
		p.surveys[process] = batch.NewComponents(systems, p.solver.network.Nodes(), p.shared(len(systems))).Survey(string(process))
	}
	return forecast(ctx, p.surveys[process])
}

// forecast takes a survey one step further.
func forecast(ctx context.Context, s survey.Stepper) (Forecast, error) {
	if err := s.Step(ctx); err != nil {
		return Forecast{}, err
	}
	t, err := s.Total(ctx)
	f := Forecast{Process: Process(t.Process), Beta: t.Beta, Rounds: t.Rounds, Moves: t.Moves, Seconds: t.Seconds, Runs: t.Runs, Costed: t.Costed}
	if t.Seconds > 0 {
		f.NodeRoundsPerSec = t.NodeRounds / t.Seconds
	}
	return f, err
}
