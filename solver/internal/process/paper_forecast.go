package process

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

func (Paper) Idle(*system.System) float64            { return 0 }
func (Paper) Peak(s *system.System) float64          { return floats.Max(s.Loads()) }
func (Paper) Strays(*system.System, float64) float64 { return 0 }

func (Paper) Packets(s *system.System, beta float64, _ []float64) float64 {
	return walkerPackets(s, beta, guaranteedSends(&s.Terms)/beta)
}

// detour is how much the lesser of two lower bounds on a resistance adds to the greater,
// since they show different parts of the way. It is fitted, to the rounds of the default rule.
const detour = 0.5

// walkerPackets predicts the packets that a window needs, given the load from which a node is guaranteed.
//
// It follows [estimate.Terms.WalkerVariance], with a likely resistance to the sink in place
// of the least. A node's own edges add 1/d to it, unless its own injections have shown that.
func walkerPackets(s *system.System, beta, least float64) float64 {
	n, busiest, rates := newNoise(s), min(beta*s.PeakRate(), 1), make([]float64, len(s.Truth))
	for _, source := range s.Sources {
		rates[source.Node] = source.Rate
	}
	for u, x := range s.Truth {
		x = max(x, 0)
		resistance := max(x, s.Depth[u]) + (1-rates[u])*(1/s.Degree(u)+detour*min(x, s.Depth[u]))
		variance := max(x*(2*resistance-1/s.Degree(u)-busiest*x), 0)
		n.own[u] = max(x*(1-2*rates[u])/s.Degree(u), 0)
		n.shared[u] = max(variance-n.own[u], 0)
	}
	return max(n.packets(least), packetsForSum(n))
}

// packetsForSum predicts the packets that keep a term of a centred sum within its allowance.
// Centring leaves each node's own error, a swell of the centred potentials, and a tilt.
func packetsForSum(n *noise) float64 {
	if n.Allowance == 0 {
		return 0
	}
	centred := slices.Clone(n.Truth)
	vec.Center(centred)
	volume := n.Volume()
	tilt := 2 * n.Relaxation * n.SourcesHitting() / (volume * volume) * float64(len(centred))
	variance := floats.Sum(n.own) + 2*floats.Dot(centred, centred) + tilt
	return variance * math.Pow(estimate.SumDeviations/n.Allowance, 2)
}
