package control

import (
	"math"

	"github.com/drw/drw/solver/internal/estimate"
)

// The errors in the arcs' counts are a flow. Its part round the graph's cycles moves no potential, and
// the rest, which has one dimension for each node, is the error of the currents. So the square of
// that error is about the sum over the nodes of one arc's variance, divided by the square of the packets.

// currentsDeviations is how far within their target the default rule leaves the currents. It is fitted, to its rounds.
const currentsDeviations = 1.7

// allowedInCurrents returns the square of the error that the rule lets unit current have.
func allowedInCurrents(s *setup, truth []float64) float64 {
	if !s.HasCurrents() {
		return math.Inf(1)
	}
	return math.Pow(s.CurrentsEps*s.CurrentsSize(truth, s.scales)/currentsDeviations, 2)
}

// currentsByRandomHops predicts the packets that the currents need, given how many hops each
// node makes for a packet. An arc's variance is its mean.
func currentsByRandomHops(s *setup, truth []float64, hops func(u int) float64) float64 {
	if !s.HasCurrents() {
		return 0
	}
	variance := 0.0
	for u := range truth {
		variance += hops(u) / float64(len(s.Graph.Neighbors(u)))
	}
	return variance / allowedInCurrents(s, truth)
}

// roundingOfCurrents returns the sum of one arc's variance for each node, in a window of so many packets on rotors.
func roundingOfCurrents(s *setup, loads []float64, packets float64) (variance float64) {
	for u, load := range loads {
		variance += estimate.MeanRounding(load * packets / float64(len(s.Graph.Neighbors(u))))
	}
	return variance
}
