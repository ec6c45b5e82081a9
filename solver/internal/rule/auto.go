package rule

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// Auto is the default rule. It goes by the run's own counts and the graph's time scales,
// and stops when the likely error is within ε and the run is long enough to be believed.
type Auto struct{ plain }

// calm is this rule's [estimate.Terms.Calm]. It is fitted: without it, errors are up to
// 1.1 times their standard errors on the rows where all nodes share one.
const calm = 0.2

func (Auto) Learn(ctx context.Context, s *system.System) error {
	s.Calm = calm
	return s.Process.Learn(ctx, s, system.ForTuning)
}

func (Auto) FirstRate(s *system.System) float64 { return s.Process.TunedRate(s) }

func (Auto) Schedule(_ *system.System, beta float64) estimate.Schedule {
	return estimate.OpenEnded(beta)
}

func (Auto) BurnIn(s *system.System) float64 { return max(memory(s), estimate.Aligned) }

// NeedsErrors holds if the rule could stop while the sample is still in its noise record.
func (Auto) NeedsErrors(s *system.System, sample estimate.Sample) bool {
	return estimate.RecordSpan*float64(sample.Rounds) >= leastRounds(s, sample.Beta, 1)
}

func (Auto) Judge(s *system.System, e *estimate.Estimate, w *estimate.Window, sample estimate.Sample) (float64, bool) {
	if least := e.LeastLoad(w, sample.Beta) * (1 + s.Process.Rise(e, w, sample.Beta)); least > s.Threshold() {
		return least, true
	}
	return e.Load, settled(s, sample, e.Stretch) && (s.Allowance == 0 || e.LikelyShareOfSum(w, sample.Beta) <= s.Allowance)
}

// settled reports whether a sample is within ε, and can be believed.
func settled(s *system.System, sample estimate.Sample, stretch float64) bool {
	return sample.EstimatedError <= s.Eps && float64(sample.Rounds) >= leastRounds(s, sample.Beta, stretch)
}

const (
	// transientParts is fitted: the start must be forgotten to this part of ε.
	transientParts = 3
	// resistancePackets over ε² is the least packets for a resistance. It is derived: the
	// relative variance is at most 2/packets, so ε is then about 3.5 standard errors.
	resistancePackets = 24
)

// leastRounds is the shortest run whose own error estimate can be believed.
//
// A dead end behind a weak link fills slowly and hardly shows in the counts, so
// the run must outlast the graph's slowest time, stretched by the waiting in
// queues. And the window must hold enough packets that a small variance is not
// luck. Files of pairs ask for many resistances, so there the floor is higher.
func leastRounds(s *system.System, beta, stretch float64) float64 {
	packets := 1 / (s.Eps * s.Eps)
	if s.Resistance {
		packets *= resistancePackets
	}
	return max(stretch*memory(s), roundsFor(s, packets/beta))
}

// memory returns the rounds in which the free walk forgets its start.
func memory(s *system.System) float64 { return s.Slowest * math.Log(transientParts/s.Eps) }

// roundsFor returns how long a level is when its window has the given length.
func roundsFor(s *system.System, window float64) float64 {
	return window + min(window, s.Rule.BurnIn(s))
}

// These bound the factor by which a sample foresees that its level will grow.
const (
	nearestSight  = 1.25 // derived: past the next assessment, which is 2^¼ on
	furthestSight = 8    // a choice: an error that is still far from ε says little about when it will get there
)

// Foresee takes the error to fall as the square root of the window.
func (Auto) Foresee(s *system.System, w *estimate.Window, sample estimate.Sample) float64 {
	excess, rounds, end := sample.EstimatedError/s.Eps, float64(sample.Rounds), leastRounds(s, sample.Beta, 1)
	if !math.IsNaN(excess) {
		end = max(end, min(roundsFor(s, w.Length()*excess*excess), furthestSight*rounds))
	}
	return max(overshoot*end, nearestSight*rounds)
}

const (
	overshoot = 1.1  // derived: assessments are 2^¼ apart, so the next is about half of that away
	lingering = 1.5  // fitted: few runs stop as soon as the start is forgotten
	dropped   = 1.15 // fitted: all the levels, over the last
)

func (Auto) Predict(s *system.System, loads []float64) system.Cost {
	beta, levels := search(s, loads)
	stretch := s.Stretch(floats.ScaleTo(make([]float64, len(loads)), beta, loads), beta)
	level := leastRounds(s, beta, stretch)
	if !s.Resistance {
		level = max(level, lingering*stretch*memory(s), roundsFor(s, s.Process.Packets(s, beta, loads)/beta))
	}
	cost := system.Cost{Beta: beta, Level: overshoot * level, Rounds: overshoot * level}
	if levels > 1 {
		cost.Rounds *= dropped
	}
	return cost
}
