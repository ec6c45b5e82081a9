package system

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Scales are the referee's figures that say how long a system must run, and how far it may err.
// They hold no potential. A figure that neither the process nor the stopping rule reads is left at zero.
type Scales struct {
	// Slowest is the longest hitting time to the sink, or for signed packets the
	// relaxation time: how long the process remembers, if no queue delays it.
	Slowest       float64
	Relaxation    float64
	Mode          []float64 // the shape that takes so long to relax; see [exact.Mode]
	Lifetime      float64   // see [System.Lifetime]
	Packets       float64   // that the target needs, as the forecast has it
	Allowance     float64   // see [System.Allowance]
	CurrentsOfSum float64   // see [System.CurrentsOfSum]
	Hitting       []float64 // from each node to the sink
	Depth         []float64 // see [System.Depths]; for a process with a sink
	ToGround      []float64 // the same for a process with no sink, whose packets reach every node
	ToFirstSink   []float64 // the same for centred potentials, which have no ground
}

// HittingTimes returns those from every node to the first sink, which is the ground if there is one.
func (s *System) HittingTimes(ctx context.Context) ([]float64, error) {
	return s.Demand.hittingTimes(ctx, s.Demand.Sinks[0].Node)
}

// Reached returns a copy of some values, with 0 for the nodes that the ground cuts off from every source.
func (s *System) Reached(values []float64) []float64 {
	reached := make([]float64, len(values))
	nodes, _ := s.Demand.Component.explore(s.Demand.Sources, s.Ground)
	for _, u := range nodes {
		reached[u] = values[u]
	}
	return reached
}

// Depths returns a lower bound on each node's resistance to the ground, given the hitting times.
//
// The hitting times are the potentials when every node injects its degree. The
// current across the level h is then V(h), the volume of the nodes above it, and by
// Dirichlet's principle the resistance from a node down to the sink is at least
// ∫dh/V(h). The integral is taken from below, over narrow bands of h.
func (s *System) Depths(hitting []float64) []float64 {
	const bands = 1024 // any number gives a bound, and more give a tighter one
	width := slices.Max(hitting) / bands
	band := func(u int) int { return int(min(hitting[u]/width, bands-1)) }
	var volume, below [bands + 1]float64 // from each band up, and the integral up to it
	for u := range hitting {
		volume[band(u)] += s.Degree(u)
	}
	for i := bands - 1; i >= 0; i-- {
		volume[i] += volume[i+1]
	}
	for i := range bands {
		below[i+1] = below[i] + width/volume[i]
	}
	depths := make([]float64, len(hitting))
	for u := range depths {
		depths[u] = below[band(u)]
	}
	return depths
}

// Allowance returns a term's share of the error that ε allows a centred sum, in the 2-norm, or 0
// if there is one sink. Such a sum can be far smaller than its terms, so it is not enough that each is
// within ε. Their errors are independent, and take the fewest packets if they share the variance as
// they do the current. Like the lifetime, it takes one number from the solution.
func (s *System) Allowance(ctx context.Context) (float64, error) {
	if s.OneSink {
		return 0, nil
	}
	size, err := s.Whole.centredSize(ctx)
	return s.Eps * size / math.Sqrt(s.Demand.Current/s.Whole.Current), err
}

// Lifetime returns the moves that signed packets make for each unit of current, were opposites
// to meet at once. It is to them what the sources' hitting time is to the paper's process.
func (s *System) Lifetime(ctx context.Context) (float64, error) {
	if s.lifetime == 0 {
		truth, err := s.Truth(ctx)
		if err != nil {
			return 0, err
		}
		s.lifetime = floats.Norm(s.Loads(truth, s.MeanByDegree(truth)), 1)
	}
	return s.lifetime, nil
}
