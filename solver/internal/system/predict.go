package system

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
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
	p := Cost{Beta: s.RawBeta, Level: float64(s.RawRounds), Rounds: float64(s.RawRounds)}
	if s.Rule != estimate.Raw {
		if err := s.LearnTimes(ctx); err != nil {
			return Cost{}, err
		}
		levels := 1.0
		for p.Beta = s.FirstBeta(); s.Share(p.Beta*peak) >= s.Threshold(); levels++ {
			p.Beta /= 2
		}
		p.Level, p.Rounds = s.predictRounds(p.Beta, levels, s.packetsNeeded(p.Beta, loads), loads)
	}
	beta := min(p.Beta, float64(s.Capacity)/peak)
	p.Moves = p.Rounds * (beta*floats.Norm(loads, 1) + s.strays(beta))
	return p, nil
}

// predictRounds returns the rounds at the accepted rate, and at all rates.
func (s *System) predictRounds(beta, levels, packets float64, loads []float64) (level, all float64) {
	if s.Rule == estimate.Theorem {
		burnIn, window := s.TheoremRounds()
		return burnIn + window, levels * (burnIn + window)
	}
	sends := floats.ScaleTo(make([]float64, len(loads)), beta, loads)
	least := s.LeastRounds(beta, s.Stretch(sends, beta))
	if level = least; !s.Resistance {
		level = max(1.5*least, s.RoundsFor(packets/beta)) // few such runs stop as soon as they may
	}
	if s.Rule == estimate.Oracle {
		level /= 2
	}
	const overshoot, dropped = 1.1, 1.15 // to the next assessment, and for the levels before
	return overshoot * level, overshoot * dropped * level
}

// strays returns how many signed packets are on their way to meet an opposite.
func (s *System) strays(beta float64) float64 {
	if !s.Signed {
		return 0
	}
	squares := 0.0
	for u := range s.Graph.Nodes() {
		squares += s.Degree(u) * s.Degree(u)
	}
	return math.Sqrt(2*beta/squares) * s.Volume()
}

// packetsNeeded returns how many packets a window needs for its noise to be within ε.
//
// A walker's visits to u give its potential a variance of 2·|η/(βd)|·R/packets,
// where R is the resistance from u to the sink. The potential and 1/d stand in
// for R, except in the deepest dead end, where R is far larger.
func (s *System) packetsNeeded(beta float64, loads []float64) float64 {
	if s.Resistance || s.Rule == estimate.Theorem {
		return 0
	}
	least := s.Kappa * (1 + s.Eps) * float64(s.Capacity) / beta // of x·d at a guaranteed node
	if s.Signed || s.Capacity == engine.Unlimited {
		least = 0
		for u, x := range s.Truth {
			least = max(least, s.Kappa*x*s.Degree(u))
		}
	}
	if s.Signed { // evenly spaced injections add no variance
		loads = slices.Clone(loads)
		for _, source := range s.Injectors() {
			loads[source.Node] -= source.Rate
		}
	}
	variances, background := make([]float64, len(loads)), s.strays(beta)/beta/s.Volume()
	common, deep, guaranteed, rate := 0.0, 0.0, 1.0, beta*s.PeakRate()
	for u, x := range s.Truth {
		d, walkers := s.Degree(u), 0.0
		if s.Depth != nil {
			walkers = s.WalkerVariance(u, x, rate)
		}
		resistance := math.Abs(x) + 1/d
		if s.Signed {
			resistance = max(math.Abs(x), 1/d)
		}
		variance := 2 * math.Hypot(loads[u]/d, background) * resistance
		if variances[u] = max(variance, 4*walkers); s.Ground != estimate.Centred && x*d > least {
			common, deep, guaranteed = max(common, variance/(x*x)), max(deep, walkers/(x*x)), guaranteed+1
		}
	}
	if s.Signed { // the slowest mode tilts the whole graph
		tilt := 8 * s.Slowest * math.Hypot(floats.Norm(loads, 1)/s.Volume(), background) / s.Volume()
		deep = tilt * float64(len(loads)) / floats.Dot(s.Truth, s.Truth)
	}
	deviations := 1.8 + math.Sqrt(math.Log(guaranteed))
	if s.Signed {
		deviations -= 0.7 // the variances above overstate what the ground does not share
	}
	return s.packetsForNorm(variances, max(common*deviations*deviations, 3*3*deep)/(s.Eps*s.Eps))
}

// packetsForNorm returns the packets, no fewer than the given number, that bring
// the noise in the 2-norm within ε, given each node's variance for one packet.
//
// A node that hardly any packet reaches has a huge variance, from a visit that will
// not come. The rule then charges it the span of the potentials, and no more.
func (s *System) packetsForNorm(variances []float64, packets float64) float64 {
	allowed, span := floats.Dot(s.Truth, s.Truth)*s.Eps*s.Eps, floats.Max(s.Truth)-floats.Min(s.Truth)
	for packets = max(packets, 1); ; packets *= 1.5 {
		total := 0.0
		for _, variance := range variances {
			total += min(2*variance/packets, span*span)
		}
		if !(total > allowed) {
			return packets
		}
	}
}
