package system

import (
	"context"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/parallel"
	"github.com/drw/drw/internal/vec"
)

// HasCurrents reports whether the target includes the currents.
func (g *Goal) HasCurrents() bool { return g.CurrentsEps > 0 && !math.IsInf(g.CurrentsEps, 1) }

// Tightest returns the least relative error in the target.
func (g *Goal) Tightest() float64 {
	if g.HasCurrents() {
		return min(g.Eps, g.CurrentsEps)
	}
	return g.Eps
}

// CurrentsNorm returns the 2-norm of the currents that some potentials put on the edges, over a unit.
// The unit should be near that norm, so that no square overflows.
func CurrentsNorm(g *graph.Graph, x []float64, unit float64, workers int) float64 {
	sum := 0.0
	if g.Implicit() { // complete, so the squares of the drops add up to n times those of the centred potentials
		mean := vec.Mean(x)
		for _, potential := range x {
			current := (potential - mean) / unit
			sum += current * current
		}
		return math.Sqrt(float64(len(x)) * sum)
	}
	sum = parallel.Over(len(x), workers).Costing(g.Edges()).Sum(func(from, to int) (sum float64) {
		for u := from; u < to; u++ {
			for v, weight := range g.Arcs(u) {
				current := weight * (x[u] - x[v]) / unit
				sum += current * current
			}
		}
		return sum
	})
	return math.Sqrt(sum / 2) // each edge is two arcs
}

// CurrentsNorm is the function [CurrentsNorm], for potentials in the system's units.
func (s *System) CurrentsNorm(x []float64) float64 {
	return CurrentsNorm(s.Graph, x, s.maxDegree, s.Pass.Workers)
}

// CurrentsOfSum is to the currents what [System.Allowance] is to the potentials. It returns the size against
// which a term's error must be within the target for that of the sum to be, or 0 if nothing asks for one.
func (s *System) CurrentsOfSum(ctx context.Context) (float64, error) {
	if s.Demand == s.Whole || !s.HasCurrents() {
		return 0, nil
	}
	size, err := s.Whole.currentsSize(ctx)
	return size / math.Sqrt(s.Demand.Current/s.Whole.Current), err
}

// CurrentsSize returns the norm against which the error of a system's currents is measured, given its potentials.
func (s *System) CurrentsSize(x []float64, scales *Scales) float64 {
	size := s.CurrentsNorm(x)
	if scales.CurrentsOfSum > 0 {
		return min(size, scales.CurrentsOfSum)
	}
	return size
}
