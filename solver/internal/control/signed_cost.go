package control

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/solver/internal/system"
)

type signedCosts struct{}

// idle is the mean potential by degree, since the packets have no net charge to speak of.
func (signedCosts) idle(s *system.System, truth []float64) float64 { return s.MeanByDegree(truth) }

// peak lets the idle potential be whichever suits the busiest nodes of both signs. A
// queue that is nearly saturated holds any charge, and the opposite charge moves that
// potential. So the peak is the largest (x_u − x_v)/(1/d_u + 1/d_v), which Dinkelbach's
// iteration finds in a few passes.
func (signedCosts) peak(s *system.System, truth []float64) (peak float64) {
	for {
		high, low := 0, 0
		for u, x := range truth {
			if x-peak/s.Degree(u) > truth[high]-peak/s.Degree(high) {
				high = u
			}
			if x+peak/s.Degree(u) < truth[low]+peak/s.Degree(low) {
				low = u
			}
		}
		next := (truth[high] - truth[low]) / (1/s.Degree(high) + 1/s.Degree(low))
		if !(next > peak) {
			return peak
		}
		peak = next
	}
}

// strays are on their way to meet an opposite. They meet as fast as they are injected.
func (signedCosts) strays(s *system.System, beta float64) float64 {
	squares := 0.0
	for u := range s.Graph.Nodes() {
		squares += s.Degree(u) * s.Degree(u)
	}
	return math.Sqrt(2*beta/squares) * s.Volume()
}

// packets follows the hops. Evenly spaced injections add no variance. A hop from any node
// does, and if each node makes ρ·d of them for a packet, then they give the potential
// between two nodes a variance of ρ·(2R − 1/d − 1/d′), where R is the resistance between the two.
// The hitting times to the ground show most of R, even where no current flows.
func (c signedCosts) packets(s *setup, steady steadyState, beta float64) float64 {
	nodes := len(steady.x)
	volume := s.Volume()
	background := c.strays(s.System, beta) / beta / volume
	density := slices.Clone(steady.loads)
	for _, source := range s.Injectors {
		density[source.Node] -= source.Rate
	}
	mean := math.Hypot(floats.Norm(density, 1)/volume, background)
	n := noise{
		system: s.System, truth: steady.x, own: make([]float64, nodes), shared: make([]float64, nodes),
		slowestMode: 2 * s.scales.Slowest * mean / volume * float64(nodes), evenlySpaced: s.Injectors,
	}
	for u := range density {
		density[u] = math.Hypot(density[u]/s.Degree(u), background)
		n.own[u] = density[u] / s.Degree(u)
	}
	currents := currentsByRandomHops(s, steady.x, func(u int) float64 { return density[u] * s.Degree(u) })
	if s.Ground == system.Centred {
		return max(n.packets(0), currents)
	}

	g := s.Ground
	rise := slices.Clone(steady.x) // but for what a source's own injections add
	for _, source := range s.Demand.Sources {
		rise[source.Node] -= source.Rate / s.Degree(source.Node)
	}
	for u := range rise {
		// This much of the resistance to the ground lies along the current, and the rest aside from it.
		along := max(rise[u]-1/s.Degree(g), 0)
		aside := max(s.scales.ToGround[u]-1/s.Degree(g)-along, 0)
		n.shared[u] = n.own[g] + (density[u]+density[g])*along + (density[u]+mean)*aside
	}
	n.slowestMode *= farGround
	n.own[g], n.shared[g] = 0, 0
	return max(n.packets(guaranteedShare(s.System, steady.x)), currents)
}
