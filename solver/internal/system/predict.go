package system

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/solver/internal/estimate"
)

// A Cost is the predicted cost of one system.
type Cost struct {
	Beta          float64
	Level         float64 // the rounds at that rate
	Rounds, Moves float64 // at all rates
}

// Work counts in moves. A round costs about ten, which matters on a star, where
// billions of rounds move one packet each.
func (p Cost) Work() float64 { return p.Moves + 10*p.Rounds }

// Predict returns a system's cost. The choice of process, the forecast and the
// progress bar all ask, and share one answer.
func (s *System) Predict(ctx context.Context) (Cost, error) {
	kept := &s.Demand.paperCost
	if s.Signed {
		kept = &s.Demand.signedCost
	}
	if *kept == nil {
		cost, err := s.workOutCost(ctx)
		if err != nil {
			return Cost{}, err
		}
		*kept = &cost
	}
	return **kept, nil
}

// workOutCost uses the referee's solution and time scales. It has a copy of the
// system, so that the truth stays out of a run that is not checked.
func (s System) workOutCost(ctx context.Context) (Cost, error) {
	if err := s.LearnTruth(ctx); err != nil {
		return Cost{}, err
	}
	loads := s.Loads()
	peak := floats.Norm(loads, math.Inf(1))
	p := Cost{Beta: s.FirstBeta(), Level: float64(s.RawRounds), Rounds: float64(s.RawRounds)}
	if s.Rule != estimate.Raw {
		if err := s.LearnTimes(ctx); err != nil {
			return Cost{}, err
		}
		levels := 1.0
		for ; p.Beta*peak >= s.Threshold(); levels++ {
			p.Beta /= 2
		}
		packets, err := s.packetsNeeded(ctx, p.Beta, loads)
		if err != nil {
			return Cost{}, err
		}
		p.Level, p.Rounds = s.predictRounds(p.Beta, levels, packets, loads)
	}
	p.Moves = p.Rounds * min(p.Beta, 1/peak) * floats.Norm(loads, 1)
	return p, nil
}

// predictRounds returns the rounds at the accepted rate, and at all rates.
func (s *System) predictRounds(beta, levels, packets float64, loads []float64) (level, all float64) {
	if s.Rule == estimate.Theorem {
		burnIn, window := s.TheoremRounds()
		return burnIn + window, levels * (burnIn + window)
	}
	least := s.LeastRounds(beta, beta*s.Crowding(slices.Clone(loads), 1))
	if level = least; !s.Resistance {
		level = max(1.5*least, 2*packets/beta) // few such runs stop as soon as they may
	}
	if s.Rule == estimate.Oracle {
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
func (s *System) packetsNeeded(ctx context.Context, beta float64, loads []float64) (float64, error) {
	if s.Resistance || s.Rule == estimate.Theorem {
		return 0, nil
	}
	if s.Signed { // evenly spaced injections add no variance
		loads = slices.Clone(loads)
		for _, source := range s.Injectors() {
			loads[source.Node] -= source.Rate
		}
	}
	total, worst, guaranteed := 0.0, 0.0, 1.0
	source := s.Sources[0].Node
	deepest := source
	for u, x := range s.Truth {
		d := s.Degree(u)
		variance := 2 * math.Abs(loads[u]) / d * (math.Abs(x) + 1/d)
		total += variance
		if s.Ground != estimate.Centred && beta*x*d > s.Kappa {
			worst, guaranteed = max(worst, variance/(x*x)), guaranteed+1
			if !s.Signed && s.Hitting[u] > s.Hitting[deepest] {
				deepest = u
			}
		}
	}
	deviations := 2 + math.Sqrt(math.Log(guaranteed))
	worst *= deviations * deviations
	if !s.Signed && s.Hitting[deepest] > 1.2*s.Hitting[source] {
		resistance, err := s.Demand.Part.referee.Resistance(ctx, deepest, s.Ground)
		if err != nil {
			return 0, err
		}
		worst = max(worst, 3*3*2*resistance*s.MaxDegree/s.Truth[deepest])
	}
	return max(2*total/floats.Dot(s.Truth, s.Truth), worst) / (s.Eps * s.Eps), nil
}
