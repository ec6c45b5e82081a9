package solver

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A prediction is the cost of one system.
type prediction struct {
	beta          float64
	level         float64 // the rounds at that rate
	rounds, moves float64 // at all rates
}

// work counts in moves. A round costs about ten, which matters on a star, where
// billions of rounds move one packet each.
func (p prediction) work() float64 { return p.moves + 10*p.rounds }

// predict returns a system's cost. The choice of process, the forecast and the
// progress bar all ask, and share one answer.
func (s *system) predict(ctx context.Context) (prediction, error) {
	kept := &s.paperCost
	if s.signed {
		kept = &s.signedCost
	}
	if *kept == nil {
		cost, err := s.workOutCost(ctx)
		if err != nil {
			return prediction{}, err
		}
		*kept = &cost
	}
	return **kept, nil
}

// workOutCost uses the referee's solution and time scales. It has a copy of the
// system, so that the truth stays out of a run that is not checked.
func (s system) workOutCost(ctx context.Context) (prediction, error) {
	if err := s.learnTruth(ctx); err != nil {
		return prediction{}, err
	}
	loads := s.loads()
	peak := floats.Norm(loads, math.Inf(1))
	p := prediction{beta: s.firstBeta(), level: float64(s.opts.Rounds), rounds: float64(s.opts.Rounds)}
	if !s.opts.raw() {
		if err := s.learnTimes(ctx); err != nil {
			return prediction{}, err
		}
		levels := 1.0
		for ; p.beta*peak >= s.opts.threshold(); levels++ {
			p.beta /= 2
		}
		packets, err := s.packetsNeeded(ctx, p.beta, loads)
		if err != nil {
			return prediction{}, err
		}
		p.level, p.rounds = s.predictRounds(p.beta, levels, packets, loads)
	}
	p.moves = p.rounds * min(p.beta, 1/peak) * floats.Norm(loads, 1)
	return p, nil
}

// predictRounds returns the rounds at the accepted rate, and at all rates.
func (s *system) predictRounds(beta, levels, packets float64, loads []float64) (level, all float64) {
	if s.opts.Stop == StopTheorem {
		burnIn, window := s.theoremRounds()
		return burnIn + window, levels * (burnIn + window)
	}
	least := s.leastRounds(beta, beta*s.crowding(slices.Clone(loads), 1))
	if level = least; !s.resistance {
		level = max(1.5*least, 2*packets/beta) // few such runs stop as soon as they may
	}
	if s.opts.Stop == StopOracle {
		level /= 2
	}
	const overshoot, dropped = 1.1, 1.15 // to the next assessment, and for the levels before
	return overshoot * level, overshoot * dropped * level
}

// packetsNeeded returns how many packets a window needs for its noise to be within ε.
//
// A walker's visits to u give its potential a variance of 2·|η/(βd)|·R/packets,
// where R is the resistance from u to the sink. The potential plus 1/d stands in
// for R, except in the deepest dead end, where R is far larger.
func (s *system) packetsNeeded(ctx context.Context, beta float64, loads []float64) (float64, error) {
	if s.resistance || s.opts.Stop == StopTheorem {
		return 0, nil
	}
	if s.signed { // evenly spaced injections add no variance
		loads = slices.Clone(loads)
		for _, source := range s.injectors() {
			loads[source.Node] -= source.Rate
		}
	}
	total, worst, guaranteed := 0.0, 0.0, 1.0
	source := s.sources[0].Node
	deepest := source
	for u, x := range s.truth {
		d := s.degree(u)
		variance := 2 * math.Abs(loads[u]) / d * (math.Abs(x) + 1/d)
		total += variance
		if s.ground != centred && beta*x*d > s.opts.Kappa {
			worst, guaranteed = max(worst, variance/(x*x)), guaranteed+1
			if !s.signed && s.hitting[u] > s.hitting[deepest] {
				deepest = u
			}
		}
	}
	deviations := 2 + math.Sqrt(math.Log(guaranteed))
	worst *= deviations * deviations
	if !s.signed && s.hitting[deepest] > 1.2*s.hitting[source] {
		resistance, err := s.part.referee.Resistance(ctx, deepest, s.ground)
		if err != nil {
			return 0, err
		}
		worst = max(worst, 3*3*2*resistance*s.part.maxDegree/s.truth[deepest])
	}
	return max(2*total/floats.Dot(s.truth, s.truth), worst) / (s.opts.Eps * s.opts.Eps), nil
}
