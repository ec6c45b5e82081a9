package estimate

import (
	"math"

	"github.com/drw/drw/engine"
)

// FirstBeta returns the rate at which the search starts.
//
// The paper starts at 1/2, which with many sources can leave every queue nearly
// idle. Doubling while that is stable ends at the same rate as halving from the
// highest rate that a source can bear, and the halving is quicker, because an
// overloaded level shows itself long before a stable one settles.
func (t *Terms) FirstBeta() float64 {
	if t.Rule == Raw {
		return t.RawBeta
	}
	beta, most, peak := float64(t.Capacity)/2, math.Inf(1), t.PeakRate()
	if t.Capacity > 1 {
		most = engine.MaxRate / 4
	}
	for (t.Signed || t.Rule == Auto) && 2*beta*peak < t.Threshold()*float64(t.Capacity) && beta < most {
		beta *= 2
	}
	if t.Thrifty() {
		most = min(most, t.thriftyRate())
	}
	for beta > most {
		beta /= 2
	}
	return beta
}

// Thrifty reports whether the rate is chosen for the least work, and not as the highest that is stable.
func (t *Terms) Thrifty() bool {
	return t.Rule != Raw && t.Capacity == engine.Unlimited || t.Rule == Auto && t.Signed
}

// thriftyRate returns the rate that meets ε with about the least work.
//
// The noise of an estimate goes by the packets in its window, and so do the moves,
// at any rate. A lower rate therefore costs only rounds, which are cheap. It wastes
// fewer packets on the transient, and makes the batches long enough to be believed.
// So the busiest source spreads the packets that ε usually needs over some of the
// process's slowest times.
//
// Signed packets have a limit. Opposites take time to meet, so about √(βn) of them
// wander as mere noise, and those must stay few beside the β·lifetime that carry the current.
func (t *Terms) thriftyRate() float64 {
	packets := 50 / (t.Eps * t.Eps)
	if !t.Signed { // all the sources' packets count, as far as they visit the same nodes
		visits := min(t.sourcesHitting()/float64(t.Graph.Nodes()), 1)
		return packets / max(t.PeakRate(), visits) / (8 * t.Slowest)
	}
	packets /= t.PeakRate()
	limit := 16 * float64(t.Graph.Nodes()) / (t.Lifetime * t.Lifetime)
	return max(packets/(48*t.Slowest), min(limit, packets/firstMark))
}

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
	for _, source := range t.Injectors() {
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
