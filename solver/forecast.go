package solver

import (
	"context"
	"errors"

	"github.com/drw/drw/solver/internal/system"
)

// A Forecast predicts the cost of a run. It is a guide, not a bound.
type Forecast struct {
	Beta   float64 // the rate that the search should accept
	Rounds float64 // to simulate, over all levels and systems
	Moves  float64

	// These come from a short run of the engine on the graph, with its queues as
	// full as they will be. They are 0 if the whole run should take only a moment.
	NodeRoundsPerSec float64
	Seconds          float64
}

// moment is the work, in moves, under which a run is over too soon to be worth timing. It is a choice.
const moment = 5e8

// Forecast predicts what [Paper] or [Signed] would cost on the plan's system. If
// that takes several runs of the engine, they are taken to cost as much as the
// first on the largest component.
func (p *Plan) Forecast(ctx context.Context, process Process) (Forecast, error) {
	if p.opts.simulation(process) == nil {
		return Forecast{}, errors.New("only the paper and signed processes have a forecast")
	}
	systems, err := p.systems(process)
	if err != nil {
		return Forecast{}, err
	}
	var typical *system.System
	nodes := 0.0
	for _, sys := range systems {
		nodes += float64(sys.Graph.Nodes())
		if typical == nil || sys.Graph.Nodes() > typical.Graph.Nodes() {
			typical = sys
		}
	}
	if typical == nil {
		return Forecast{}, nil
	}
	cost, err := typical.Predict(ctx)
	if err != nil {
		return Forecast{}, err
	}
	runs := nodes / float64(typical.Graph.Nodes())
	f := Forecast{Beta: cost.Beta, Rounds: runs * cost.Rounds, Moves: runs * cost.Moves}
	if runs*cost.Work() < moment {
		return f, nil
	}
	perSecond, err := typical.MeasureRounds(ctx, cost.Beta, p.opts.machine())
	f.NodeRoundsPerSec, f.Seconds = perSecond*float64(typical.Graph.Nodes()), f.Rounds/perSecond
	return f, err
}
