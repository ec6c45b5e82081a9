package control

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/solver/internal/system"
)

// A prediction is what a problem should cost.
type prediction struct {
	job.Cost
	lastLevel float64 // the rounds at the rate that is accepted
}

// A steadyState is what the referee says a system will come to.
type steadyState struct {
	x     []float64 // the potentials
	loads []float64 // what each node sends in a round, at β = 1
}

func (p *Process) steadyState(s *system.System, truth []float64) steadyState {
	return steadyState{x: truth, loads: s.Loads(truth, p.costs.idle(s, truth))}
}

// busiest returns the largest load, and moves the sum of them all.
func (s steadyState) busiest() float64 { return floats.Norm(s.loads, math.Inf(1)) }
func (s steadyState) moves() float64   { return floats.Norm(s.loads, 1) }

// Predict returns the problem's cost. The choice of process, the forecast and the
// progress bar all ask, and share one answer.
func (p *Problem) Predict(ctx context.Context, cores int) (job.Cost, error) {
	if p.predicted != nil {
		return p.predicted.Cost, nil
	}
	truth, err := p.solveAndLayOut(ctx, cores)
	if err != nil {
		return job.Cost{}, err
	}
	s, err := p.setUp(ctx, cores)
	if err != nil {
		return job.Cost{}, err
	}
	p.predicted = s.predict(truth)
	return p.predicted.Cost, nil
}

// solveAndLayOut returns the referee's potentials. The referee begins on one core, and another lays the graph out meanwhile.
func (p *Problem) solveAndLayOut(ctx context.Context, cores int) (truth []float64, err error) {
	questions := []func() error{func() (err error) {
		truth, err = p.System.Truth(ctx)
		return err
	}}
	if cores != 1 {
		questions = append(questions, p.System.Demand.Component.LayOut)
	}
	err = together(cores, questions...)
	return truth, err
}

// LeastCost returns one that [Problem.Predict] is sure to reach for the paper's process, and asks the referee only for the
// solution. Every rule but the oracle outlasts the longest hitting time, and the solution gives the mean one from the sources.
func (p *Problem) LeastCost(ctx context.Context, cores int) (job.Cost, error) {
	if p.rule.needs().truth {
		return job.Cost{}, nil
	}
	truth, err := p.solveAndLayOut(ctx, cores)
	if err != nil {
		return job.Cost{}, err
	}
	steady := p.process.steadyState(p.System, truth)
	s := &setup{System: p.System, scales: &system.Scales{Slowest: steady.moves()}, process: p.process, rule: p.rule}
	beta, _ := predictSearch(s, steady)
	return job.Cost{Beta: beta, Rounds: memory(s), Moves: memory(s) * beta * steady.moves()}, nil
}

// predict adds the moves to the rule's prediction of the rounds.
func (s *setup) predict(truth []float64) *prediction {
	steady := s.process.steadyState(s.System, truth)
	perRound := func(beta float64) float64 {
		beta = min(beta, float64(s.Capacity)/steady.busiest())
		return beta*steady.moves() + s.process.costs.strays(s.System, beta)
	}
	p := s.rule.predict(s, steady)
	p.Kind = s.process.Name
	p.Moves = p.lastLevel*perRound(p.Beta) + (p.Rounds-p.lastLevel)*perRound(2*p.Beta)
	return &p
}

// CriticalRate returns β*, the rate from which some queue grows without end.
func (p *Problem) CriticalRate(ctx context.Context) (float64, error) {
	s := p.System
	if s.Capacity == engine.Unlimited {
		return math.Inf(1), nil
	}
	truth, err := s.Truth(ctx)
	if err != nil {
		return 0, err
	}
	return float64(s.Capacity) / p.process.costs.peak(s, truth), nil
}

// trialBusiest is the largest η to fill a trial's queue for, since at 1 it has no end.
const trialBusiest = 0.9

// Trial returns the rounds per second of a throwaway run at a rate, whose queues are as full as the referee predicts.
func (p *Problem) Trial(ctx context.Context, beta float64, machine engine.Options) (float64, error) {
	s := p.System
	truth, err := s.Truth(ctx)
	if err != nil {
		return 0, err
	}
	steady := p.process.steadyState(s, truth)
	beta = min(beta, float64(s.Capacity)/steady.busiest())
	share := min(1, float64(len(truth)+job.MostTrialMoves)/(beta*steady.moves()))
	beta *= share

	e, err := s.Demand.Component.NewEngine(machine)
	if err != nil {
		return 0, err
	}
	if err := e.Start(p.process.at(s, beta, 0)); err != nil {
		return 0, err
	}
	queues := make([]float64, len(truth))
	for u, load := range steady.loads {
		if p.process.signed || load > 0 {
			sends := beta * math.Abs(load)
			queues[u] = math.Copysign(sends+job.Waiting(min(s.Eta(sends), trialBusiest)), load)
		}
	}
	perSecond, err := job.Trial(ctx, e, queues)
	return share * perSecond, err
}
