package process

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// Idle is the mean potential by degree, since the packets have no net charge to speak of.
func (Signed) Idle(s *system.System) (level float64) {
	for u, x := range s.Truth {
		level += x * s.Degree(u)
	}
	return level / s.Volume()
}

// Peak lets the idle potential be whichever suits the busiest nodes of both signs. A
// queue that is nearly saturated holds any charge, and the opposite charge moves that
// potential. So the peak is the largest (x_u − x_v)/(1/d_u + 1/d_v), which Dinkelbach's
// iteration finds in a few passes.
func (Signed) Peak(s *system.System) (peak float64) {
	for {
		high, low := 0, 0
		for u, x := range s.Truth {
			if x-peak/s.Degree(u) > s.Truth[high]-peak/s.Degree(high) {
				high = u
			}
			if x+peak/s.Degree(u) < s.Truth[low]+peak/s.Degree(low) {
				low = u
			}
		}
		next := (s.Truth[high] - s.Truth[low]) / (1/s.Degree(high) + 1/s.Degree(low))
		if !(next > peak) {
			return peak
		}
		peak = next
	}
}

// Strays are on their way to meet an opposite. They meet as fast as they are injected.
func (Signed) Strays(s *system.System, beta float64) float64 {
	squares := 0.0
	for u := range s.Graph.Nodes() {
		squares += s.Degree(u) * s.Degree(u)
	}
	return math.Sqrt(2*beta/squares) * s.Volume()
}

// Packets follows the hops. Evenly spaced injections add no variance. A hop from any node
// does, and if each node makes ρ·d of them for a packet, then they give the potential
// between two nodes a variance of ρ·(2R − 1/d − 1/d′), where R is the resistance between the two.
// The hitting times to the ground show most of R, even where no current flows.
func (p Signed) Packets(s *system.System, beta float64, loads []float64) float64 {
	volume := s.Volume()
	density, background := slices.Clone(loads), p.Strays(s, beta)/beta/volume
	for _, source := range s.Injectors {
		density[source.Node] -= source.Rate
	}
	n, mean := newNoise(s), math.Hypot(floats.Norm(density, 1)/volume, background)
	for u := range density {
		density[u] = math.Hypot(density[u]/s.Degree(u), background)
		n.own[u] = density[u] / s.Degree(u)
	}
	n.slow, n.evenlySpaced = 2*s.Slowest*mean/volume*float64(len(loads)), s.Injectors
	if s.Ground == estimate.Centred {
		return n.packets(0)
	}
	g, along := s.Ground, slices.Clone(s.Truth)
	for _, source := range s.Sources {
		along[source.Node] -= source.Rate / s.Degree(source.Node)
	}
	for u := range along {
		// This much of the resistance to the ground lies along the current, and the rest aside from it.
		along := max(along[u]-1/s.Degree(g), 0)
		aside := max(s.ToGround[u]-1/s.Degree(g)-along, 0)
		n.shared[u] = n.own[g] + (density[u]+density[g])*along + (density[u]+mean)*aside
	}
	n.slow *= farGround
	n.own[g], n.shared[g] = 0, 0
	return n.packets(guaranteedShare(s))
}
