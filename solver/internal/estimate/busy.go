package estimate

import (
	"math"

	"github.com/drw/drw/engine"
)

// Share returns η for a node that sends this many packets in a round: their share of its capacity.
func (g Goal) Share(sends float64) float64 {
	if g.Capacity == engine.Unlimited {
		return 0
	}
	return sends / float64(g.Capacity)
}

// Stretch returns the factor by which waiting in queues lengthens the process's
// time scales, given each node's sends per round, which it overwrites.
//
// A node's own injections do not count: a busy source alone holds few packets back.
// The busiest node sets the most that the factor can be. The paper's process fills
// slowest where the hitting times are longest, so there it is the mean over those
// nodes of how much faster a queue grows than its η.
func (t *Terms) Stretch(sends []float64, beta float64) float64 {
	for _, source := range t.Injectors {
		sends[source.Node] -= beta * source.Rate
	}
	var busiest, growth, weights float64
	for u, rate := range sends {
		eta := min(t.Share(math.Abs(rate)), t.Threshold())
		if busiest = max(busiest, eta); t.Hitting != nil {
			far := t.Hitting[u] / t.Slowest
			weight := t.Degree(u) * far * far
			growth, weights = growth+weight*(1+1/((1-eta)*(1-eta)))/2, weights+weight
		}
	}
	if weights > 0 {
		return min(growth/weights, 1/(1-busiest))
	}
	return 1 / (1 - busiest)
}

// peakDeviations is how many standard errors over the threshold drop a rate.
// It is derived: a normal error passes it about once in 740 times.
const peakDeviations = 3

// LeastLoad returns a value that Load is sure to reach, since queues only
// fill as they settle. The count of packets bounds the error from below: a few can
// keep a hub busy throughout.
func (e *Estimate) LeastLoad(w *Window, beta float64) float64 {
	packets := beta * w.Length()
	return e.Load - peakDeviations*max(e.loadError, e.Load/math.Sqrt(packets))
}
