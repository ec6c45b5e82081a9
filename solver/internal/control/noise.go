package control

import (
	"math"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver/internal/system"
)

// noise is a prediction of the variances that a window of one packet would give the potentials.
type noise struct {
	system *system.System
	truth  []float64

	own         []float64 // from the packets that happen to hop to a node
	shared      []float64 // from those that hop elsewhere, which moves many nodes together
	slowestMode float64   // summed over the nodes

	evenlySpaced []engine.Source // the injectors whose count in a batch is rounded
}

// guaranteedShare returns the load from which [estimate.Estimate.GuaranteeByShare] should mark a node.
func guaranteedShare(s *system.System, truth []float64) (least float64) {
	for u, x := range truth {
		least = max(least, s.Kappa*x*s.Degree(u))
	}
	return least
}

// These are the standard errors that the default rule leaves between an estimate and its target.
const (
	// sharedDeviations is derived for one normal error: its mean size, plus four deviations of that.
	sharedDeviations = 3.2

	// The rest are fitted, to the rounds of the default rule.
	deviationsPerLog     = 0.45 // more for the worst of many nodes, for each factor e in their number
	clearDeviations      = 2    // that keep a node from seeming busy enough to be guaranteed
	ownNormDeviations    = 1.4  // in the 2-norm, for independent errors
	sharedNormDeviations = 2.45 // and for shared ones
	roundingDeviations   = 3.3  // in packets: what the rounding of each batch's injections looks like to the rule
)

// packetStep is the resolution of the search for the packets.
const packetStep = 1.2

// packets returns how many a window needs, given the load x·d from which a node is guaranteed.
func (n *noise) packets(least float64) float64 {
	return n.forTheNorm(max(n.forEachNode(least), 1))
}

// forEachNode returns the packets after which every node is either within ε, or clearly
// not guaranteed. The second matters at a hub near the ground's potential: its own
// is nearly 0, and only a little noise gives it a large load.
func (n *noise) forEachNode(least float64) (packets float64) {
	if n.system.Ground == system.Centred {
		return 0
	}
	need := func(u int, more float64) float64 {
		x := n.truth[u]
		within := func(gap, deviations float64) float64 {
			return (deviations*deviations*n.shared[u] + (deviations+more)*(deviations+more)*n.own[u]) / (gap * gap)
		}
		if n.own[u]+n.shared[u] == 0 {
			return 0
		}
		return min(within(n.system.Eps*x, sharedDeviations), within(max(least/n.system.Degree(u)-x, 0), clearDeviations))
	}
	pass := n.system.Pass
	worst := func(more float64) float64 {
		return pass.Max(func(from, to int) (packets float64) {
			for u := from; u < to; u++ {
				packets = max(packets, need(u, more))
			}
			return packets
		})
	}
	alone := worst(0)
	rivals := pass.Sum(func(from, to int) (nodes float64) { // those that come near the worst
		for u := from; u < to; u++ {
			if need(u, 0) >= alone/2 {
				nodes++
			}
		}
		return nodes
	})
	return worst(deviationsPerLog * math.Log(rivals))
}

// forTheNorm returns the packets, no fewer than those given, that bring the noise in the 2-norm within ε.
//
// A node that hardly any packet reaches has a huge variance, from a visit that will
// not come. The rule then charges it the span of the potentials, and no more.
func (n *noise) forTheNorm(packets float64) float64 {
	allowed := n.system.Pass.Dot(n.truth, n.truth) * n.system.Eps * n.system.Eps
	span := n.system.Pass.Span(n.truth)
	for {
		capped := func(variances []float64, deviations float64) float64 {
			factor := deviations * deviations / packets
			return n.system.Pass.Sum(func(from, to int) (sum float64) {
				for _, variance := range variances[from:to] {
					sum += min(factor*variance, span*span)
				}
				return sum
			})
		}
		own, shared := capped(n.own, ownNormDeviations), capped(n.shared, sharedNormDeviations)
		for _, s := range n.evenlySpaced {
			own += min(math.Pow(roundingDeviations/(packets*n.system.Degree(s.Node)), 2)*min(math.Abs(s.Rate)*packets, 1), span*span)
		}
		excess := (own + max(shared, sharedDeviations*sharedDeviations*n.slowestMode/packets)) / allowed
		if !(excess > 1) {
			return packets
		}
		// No term falls faster than the square of the packets, so this skips no step that would do.
		packets *= math.Pow(packetStep, max(math.Floor(math.Log(excess)/2/math.Log(packetStep)), 1))
	}
}
