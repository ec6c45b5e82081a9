package control

import (
	"math"

	"github.com/drw/drw/engine"
)

// thriftyPackets over ε² is about the packets that ε usually needs. It is fitted.
//
// The noise of an estimate goes by the packets in its window, and so do the moves,
// at any rate. A lower rate therefore costs only rounds, which are cheap. It wastes
// fewer packets on the transient, and makes the batches long enough to be believed.
// So a process that is free to choose has its busiest source spread that many
// packets over some of its slowest times.
const thriftyPackets = 50

// halfCapacity returns the paper's first rate, which for a capacity of 1 is 1/2.
func halfCapacity(s *setup) float64 { return atMost(float64(s.Capacity)/2, engineLimit(s)) }

// highestRate returns the highest of the search's rates that the busiest source can bear.
//
// With many sources the paper's first rate can leave every queue nearly idle.
// Doubling while that is stable ends at the same rate as halving from this one, and
// the halving is quicker, because an overloaded level shows itself long before a stable one settles.
func highestRate(s *setup) float64 {
	beta := halfCapacity(s)
	peak := s.PeakRate()
	for 2*beta*peak < s.Threshold()*float64(s.Capacity) && 2*beta <= engineLimit(s) {
		beta *= 2
	}
	return beta
}

// engineLimit returns a rate that keeps the engine's counters well from overflowing.
func engineLimit(s *setup) float64 {
	if s.Capacity > 1 {
		return engine.MaxRate / 4
	}
	return math.Inf(1)
}

// atMost halves a rate until it is within a limit.
func atMost(beta, most float64) float64 {
	for beta > most {
		beta /= 2
	}
	return beta
}
