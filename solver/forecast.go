package solver

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"time"

	"gonum.org/v1/gonum/floats"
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

// Forecast predicts what [Paper] or [Signed] would cost on the plan's system. If
// that takes several runs of the engine, they are taken to cost as much as the
// first on the largest component.
func (p *Plan) Forecast(ctx context.Context, process Process) (Forecast, error) {
	if process != Paper && process != Signed {
		return Forecast{}, errors.New("only the paper and signed processes have a forecast")
	}
	var typical *system
	nodes := 0.0
	for _, sys := range p.systems(process) {
		nodes += float64(len(sys.part.nodes))
		if typical == nil || len(sys.part.nodes) > len(typical.part.nodes) {
			typical = sys
		}
	}
	if typical == nil {
		return Forecast{}, nil
	}
	cost, err := typical.predict(ctx)
	if err != nil {
		return Forecast{}, err
	}
	runs := nodes / float64(len(typical.part.nodes))
	f := Forecast{Beta: cost.beta, Rounds: runs * cost.rounds, Moves: runs * cost.moves}
	if runs*cost.work() < 5e8 {
		return f, nil
	}
	perSecond, err := typical.measureRounds(ctx, cost.beta)
	f.NodeRoundsPerSec, f.Seconds = perSecond*float64(len(typical.part.nodes)), f.Rounds/perSecond
	return f, err
}

// measureRounds returns the rounds per second of a throwaway run that starts
// with as many busy nodes as the referee predicts.
func (s *system) measureRounds(ctx context.Context, beta float64) (float64, error) {
	if err := s.learnTruth(ctx); err != nil {
		return 0, err
	}
	e, err := s.part.newEngine(s.opts)
	if err != nil {
		return 0, err
	}
	if err := e.Start(s.process(beta, 0)); err != nil {
		return 0, err
	}
	loads, random := s.loads(), rand.New(rand.NewPCG(0, 0))
	beta = min(beta, 1/floats.Norm(loads, math.Inf(1)))
	for u, load := range loads {
		// A queue that is busy a share η of the time holds about η + η²/2(1-η).
		eta := min(beta*math.Abs(load), 0.9)
		if packets := int64(eta + eta*eta/(2*(1-eta)) + random.Float64()); packets > 0 && (s.signed || load > 0) {
			if err := e.Add(u, packets*int64(math.Copysign(1, load))); err != nil {
				return 0, err
			}
		}
	}
	for rounds := int64(4); ; rounds *= 2 {
		began := time.Now()
		if err := e.Run(ctx, rounds); err != nil {
			return 0, err
		}
		if took := time.Since(began); took > 100*time.Millisecond {
			return float64(rounds) / took.Seconds(), nil
		}
	}
}
