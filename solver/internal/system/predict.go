package system

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
)

// A Cost is the predicted cost of one system.
type Cost struct {
	Beta          float64
	Level         float64 // the rounds at that rate
	Rounds, Moves float64 // at all rates
}

// movesPerRound is about what an empty round costs the engine, in moves. It is fitted
// to the speeds that `drwbench solve` reports on a star and on other graphs.
const movesPerRound = 10

// Work counts in moves. The rounds matter on a star, where billions of them move one packet each.
func (p Cost) Work() float64 { return p.Moves + movesPerRound*p.Rounds }

// Predict returns a system's cost. The choice of process, the forecast and the
// progress bar all ask, and share one answer.
func (s *System) Predict(ctx context.Context) (Cost, error) {
	if cost, known := s.predicted(); known {
		return cost, nil
	}
	cost, err := s.workOutCost(ctx)
	if err != nil {
		return Cost{}, err
	}
	s.Demand.costs = append(s.Demand.costs, prediction{s.Process, cost})
	return cost, nil
}

// A prediction is what a demand should cost by one process.
type prediction struct {
	process Process
	cost    Cost
}

func (s *System) predicted() (cost Cost, known bool) {
	for _, p := range s.Demand.costs {
		if p.process == s.Process {
			return p.cost, true
		}
	}
	return cost, false
}

// Predictable reports whether [System.Predict] needs no new solution from the referee.
func (s *System) Predictable() bool {
	_, known := s.predicted()
	return known || s.Demand.Solution != nil
}

// CriticalRate returns β*, the rate from which some queue grows without end. Like
// a cost, it comes from a copy of the system.
func (s System) CriticalRate(ctx context.Context) (float64, error) {
	if s.Capacity == engine.Unlimited {
		return math.Inf(1), nil
	}
	if err := s.LearnTruth(ctx); err != nil {
		return 0, err
	}
	return float64(s.Capacity) / s.Process.Peak(&s), nil
}

// workOutCost uses the referee's solution and time scales. It has a copy of the
// system, so that the truth stays out of a run that is not checked.
func (s System) workOutCost(ctx context.Context) (Cost, error) {
	if err := s.LearnTruth(ctx); err != nil {
		return Cost{}, err
	}
	if err := s.Learn(ctx, func(s *System, ctx context.Context) error { return s.Rule.Learn(ctx, s) }, (*System).layOut); err != nil {
		return Cost{}, err
	}
	loads := s.Loads()
	p := s.Rule.Predict(&s, loads)
	perRound := func(beta float64) float64 {
		beta = min(beta, float64(s.Capacity)/floats.Norm(loads, math.Inf(1)))
		return beta*floats.Norm(loads, 1) + s.Process.Strays(&s, beta)
	}
	p.Moves = p.Level*perRound(p.Beta) + (p.Rounds-p.Level)*perRound(2*p.Beta)
	return p, nil
}
