package control

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// Auto is the default rule. It goes by the run's own counts and the graph's time scales,
// and stops when the likely error is within ε and the run is long enough to be believed.
type Auto struct{ plainRule }

// autoInflation allows for stopping when the batches happen to be alike. It is fitted: without it,
// errors are up to 1.1 times their standard errors on the rows where all nodes share one.
const autoInflation = 0.2

func (Auto) needs() needs { return needs{detail: forTuning, inflation: autoInflation} }

func (Auto) firstRate(s *setup) float64 { return s.process.dynamics.tunedRate(s) }

func (Auto) schedule(_ *setup, beta float64) estimate.Schedule { return estimate.OpenEnded(beta) }

func (Auto) burnIn(s *setup) float64 { return max(memory(s), estimate.Aligned) }

// wantsErrors holds if the rule could stop while the sample is still in its noise record.
func (Auto) wantsErrors(s *setup, sample estimate.Sample) bool {
	return estimate.RecordSpan*float64(sample.Rounds) >= leastRounds(s, sample.Beta, 1)
}

func (Auto) judge(s *setup, a assessment) (float64, bool) {
	e := a.estimate
	least := e.LeastLoad(a.window, a.Beta) * (1 + s.process.errors.Rise(e, a.window, a.Beta))
	if least > s.Threshold() {
		return least, true
	}
	if !settled(s, a.Sample, e.Busiest.Stretch) || !(e.LeastLikelyError(a.window, a.Beta) <= s.Eps) {
		return 0, false
	}
	allowance := s.scales.Allowance
	return e.Busiest.Load, allowance == 0 || e.LikelyShareOfSum(a.window, a.Beta) <= allowance
}

// settled reports whether a sample is within ε, and can be believed.
func settled(s *setup, sample estimate.Sample, stretch float64) bool {
	return sample.EstimatedError <= s.Eps && float64(sample.Rounds) >= leastRounds(s, sample.Beta, stretch)
}

// A floor is the least that a window must hold for its own error estimate to be believed.
type floor struct {
	// The packets are one of these over ε², or over ε where the error falls as 1/T. Files of pairs ask for many resistances, so theirs is higher.
	forPotentials, forResistance float64
	forWeighted, forWeightedSum  float64 // for potentials on a weighted graph, and for centred ones, whose light edges no depth shows
	rounds                       float64 // of the whole level
}

// randomFloor is derived: the relative variance is at most 2/packets, so for a resistance ε is about 3.5 standard errors.
var randomFloor = floor{forPotentials: 1, forWeighted: 1, forWeightedSum: 1, forResistance: 24}

func (f floor) packets(s *system.System, hops estimate.Routing) float64 {
	packets := 1 / math.Pow(s.Tightest(), 2/hops.Order())
	switch {
	case s.Resistance:
		return packets * f.forResistance
	case s.Ground == system.Centred && s.Graph.Weighted():
		return packets * f.forWeightedSum
	case s.Graph.Weighted():
		return packets * f.forWeighted
	}
	return packets * f.forPotentials
}

// leastRounds is the shortest run whose own error estimate can be believed.
//
// A dead end behind a weak link fills slowly and hardly shows in the counts, so
// the run must outlast the graph's slowest time, stretched by the waiting in
// queues. And the window must hold enough packets that a small variance is not luck.
func leastRounds(s *setup, beta, stretch float64) float64 {
	least := s.process.floor
	return max(stretch*memory(s), least.rounds, roundsFor(s, least.packets(s.System, s.process.hops)/beta))
}

// transientParts is fitted: the start must be forgotten to this part of ε.
const transientParts = 3

// memory returns the rounds in which the free walk forgets its start.
func memory(s *setup) float64 { return s.scales.Slowest * math.Log(transientParts/s.Tightest()) }

// roundsFor returns how long a level is when its window has the given length.
func roundsFor(s *setup, window float64) float64 { return window + min(window, s.rule.burnIn(s)) }

const (
	overshoot = 1.1  // derived: assessments are 2^¼ apart, so the next is about half of that away
	lingering = 1.5  // fitted: few runs stop as soon as the start is forgotten
	dropped   = 1.15 // fitted: all the levels, over the last
)

func (Auto) predict(s *setup, steady steadyState) (p prediction) {
	beta, levels := predictSearch(s, steady)
	sends := floats.ScaleTo(make([]float64, len(steady.loads)), beta, steady.loads)
	stretch := estimate.Stretch(s.System, s.scales, sends, beta)
	level := leastRounds(s, beta, stretch)
	if !s.Resistance {
		level = max(level, lingering*stretch*memory(s), roundsFor(s, s.process.costs.packets(s, steady, beta)/beta))
	}
	p.Beta = beta
	p.lastLevel = overshoot * level
	p.Rounds = p.lastLevel
	if levels > 1 {
		p.Rounds *= dropped
	}
	return p
}

// These bound the factor by which a sample foresees that its level will grow.
const (
	nearestSight  = 1.25 // derived: past the next assessment, which is 2^¼ on
	furthestSight = 8    // a choice: an error that is still far from ε says little about when it will get there
)

// foresee takes the error to fall as it does in a long window.
func (Auto) foresee(s *setup, a assessment) float64 {
	rounds := float64(a.Rounds)
	end := leastRounds(s, a.Beta, 1)
	if excess := a.EstimatedError / s.Eps; !math.IsNaN(excess) {
		end = max(end, min(roundsFor(s, a.window.Length()*math.Pow(excess, 2/s.process.hops.Order())), furthestSight*rounds))
	}
	return max(overshoot*end, nearestSight*rounds)
}
