package control

import (
	"math"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/solver/internal/estimate"
)

// Theorem gives every level the burn-in and the sampling window of the paper's Theorem 1, or for a resistance of its Theorem 2.
type Theorem struct{ plainRule }

// TheoremRounds returns those two periods, for a hitting time to the sink: the longest, or in Theorem 2 the source's.
func TheoremRounds(nodes int, hittingTime, eps, kappa float64) (burnIn, window float64) {
	precision := kappa * 0.75 * eps // κ·ε₂
	return 64 * hittingTime * math.Log(4/eps), 4 * math.Log(float64(nodes)) / (precision * precision)
}

func (Theorem) rounds(s *setup) (burnIn, window float64) {
	hittingTime := s.scales.Slowest
	if s.Resistance {
		hittingTime = s.AtSources(s.scales.Hitting)
	}
	burnIn, window = TheoremRounds(s.Graph.Nodes(), hittingTime, s.Eps, s.Kappa)
	return math.Ceil(burnIn), math.Ceil(window)
}

func (Theorem) needs() needs { return needs{detail: forLength} }

func (t Theorem) schedule(s *setup, _ float64) estimate.Schedule {
	burnIn, window := t.rounds(s)
	burnIn = min(burnIn, estimate.Longest/2) // so that neither can overflow
	window = min(window, estimate.Longest/16)
	return estimate.Until(int64(burnIn), s.Trace).Then(int64(window))
}

func (t Theorem) predict(s *setup, steady steadyState) prediction {
	beta, levels := predictSearch(s, steady)
	burnIn, window := t.rounds(s)
	return prediction{Cost: job.Cost{Beta: beta, Rounds: levels * (burnIn + window)}, lastLevel: burnIn + window}
}
