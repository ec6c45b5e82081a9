package control

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

type paperCosts struct{}

func (paperCosts) idle(*system.System, []float64) float64 { return 0 }
func (paperCosts) strays(*system.System, float64) float64 { return 0 }

func (paperCosts) peak(s *system.System, truth []float64) float64 {
	return floats.Max(s.Loads(truth, 0))
}

func (paperCosts) packets(s *setup, steady steadyState, beta float64) float64 {
	return walkerPackets(s, steady.x, beta, guaranteedSends(s.System)/beta)
}

// detour is how much the lesser of two lower bounds on a resistance adds to the greater,
// since they show different parts of the way. It is fitted, to the rounds of the default rule.
const detour = 0.5

// walkerPackets predicts the packets that a window needs, given the load from which a node is guaranteed.
//
// It follows package estimate's variance of a walker's visits, with a likely resistance to the sink in
// place of the least. A node's own edges add 1/d to it, unless its own injections have shown that.
func walkerPackets(s *setup, truth []float64, beta, least float64) float64 {
	busiest := min(beta*s.PeakRate(), 1)
	rates := make([]float64, len(truth))
	for _, source := range s.Demand.Sources {
		rates[source.Node] = source.Rate
	}
	own, shared := make([]float64, len(truth)), make([]float64, len(truth))
	for u, x := range truth {
		x = max(x, 0)
		depth := s.scales.Depth[u]
		resistance := max(x, depth) + (1-rates[u])*(1/s.Degree(u)+detour*min(x, depth))
		variance := max(x*(2*resistance-1/s.Degree(u)-busiest*x), 0)
		own[u] = max(x*(1-2*rates[u])/s.Degree(u), 0)
		shared[u] = max(variance-own[u], 0)
	}
	n := noise{system: s.System, truth: truth, own: own, shared: shared}
	currents := currentsByRandomHops(s, truth, func(u int) float64 { return max(truth[u], 0) * s.Degree(u) })
	return max(n.packets(least), packetsForSum(s, truth, own), currents)
}

// packetsForSum predicts the packets that keep a term of a centred sum within its allowance. Centring
// leaves each node's own variance, the centred potentials rising and falling together, and the slowest mode.
func packetsForSum(s *setup, truth, own []float64) float64 {
	if s.scales.Allowance == 0 {
		return 0
	}
	centred := slices.Clone(truth)
	vec.Center(centred)
	volume := s.Volume()
	slowestMode := 2 * s.scales.Relaxation * s.AtSources(s.scales.Hitting) / (volume * volume) * float64(len(centred))
	variance := floats.Sum(own) + 2*floats.Dot(centred, centred) + slowestMode
	return variance * math.Pow(estimate.SumDeviations/s.scales.Allowance, 2)
}
