package control

import (
	"math"
	"slices"

	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// These are fitted, to the rounds and the messages of the default rule.
const (
	rotorStrays   = 0.5 // as a share of those of random hops
	fillingFactor = 1.8 // on the paper's packets, since the rule takes the filling of the queues for noise
	goldenFactor  = 12  // on the variance from the arcs between two nodes, if they have weights
	goldenArc     = 4   // on that of one arc, likewise
)

type signedRotorCosts struct{ signedCosts }

func (c signedRotorCosts) strays(s *system.System, beta float64) float64 {
	return rotorStrays * c.signedCosts.strays(s, beta)
}

// packets counts the strays among what a node sends.
func (c signedRotorCosts) packets(s *setup, steady steadyState, beta float64) float64 {
	background := c.signedCosts.strays(s.System, beta) / beta / s.Volume()
	steady.loads = slices.Clone(steady.loads)
	for u, load := range steady.loads {
		steady.loads[u] = math.Copysign(math.Hypot(load, background*s.Degree(u)), load)
	}
	return roundedPackets(s, steady, s.scales.ToGround, guaranteedShare(s.System, steady.x))
}

type paperRotorCosts struct{ paperCosts }

func (paperRotorCosts) packets(s *setup, steady steadyState, beta float64) float64 {
	return fillingFactor * roundedPackets(s, steady, s.scales.Depth, guaranteedSends(s.System)/beta)
}

// roundedPackets predicts the packets that a window needs, given a lower bound on each node's
// resistance to the ground, if there is a ground, and the load from which a node is guaranteed.
//
// The roundings of N packets give a potential a variance of V(N)/N². V stops growing once most arcs
// have been used, so N is first found for that case, and then again for the V that it would really have.
func roundedPackets(s *setup, steady steadyState, depth []float64, least float64) float64 {
	if s.Resistance {
		return 0 // so that the rule's least packets decide
	}
	const steps = 3 // each leaves at most the root of the last one's error
	allowed := allowedInCurrents(s, steady.x)
	if s.Graph.Weighted() {
		allowed /= goldenArc
	}
	packets := math.MaxFloat32
	for range 1 + steps {
		square := roundingNoise(s, steady, depth, packets).packets(least)
		if s.HasCurrents() {
			square = max(square, roundingOfCurrents(s, steady.loads, packets)/allowed)
		}
		packets = math.Sqrt(square)
	}
	return packets
}

// roundingNoise returns V for so many packets.
//
// If each arc's count has the variance v, a potential has 2·v·R/w, where R is its resistance to the ground
// and w the weight of an edge. A packet more or less from a source moves the potential by about its own size.
func roundingNoise(s *setup, steady steadyState, depth []float64, packets float64) *noise {
	nodes := len(steady.x)
	n := &noise{system: s.System, truth: steady.x, own: make([]float64, nodes), shared: make([]float64, nodes)}
	received := slices.Clone(steady.loads)
	injected := 0.0 // the sum of the injectors' variances
	for _, source := range s.Injectors {
		received[source.Node] -= source.Rate
		n.own[source.Node] = estimate.MeanRounding(source.Rate * packets)
		injected += n.own[source.Node]
	}
	allArcs := 0.0 // the sum of v
	for u, load := range received {
		arcs := float64(len(s.Graph.Neighbors(u)))
		arrivals := arcs * estimate.MeanRounding(load*packets/arcs)
		allArcs += arrivals
		n.own[u] = (n.own[u] + arrivals) / (s.Degree(u) * s.Degree(u))
	}
	volume := s.Volume()
	perResistance := 2 * allArcs / volume
	if s.Graph.Weighted() {
		perResistance *= goldenFactor
	}
	if s.Ground == system.Centred {
		slowest := s.scales.Relaxation * float64(nodes) / volume // the resistance of the slowest mode
		n.slowestMode = perResistance*slowest + injected/float64(nodes)*slowest*slowest
		return n
	}

	inFlight := 0.45 * math.Pow(injected, 0.75) // fitted: it grows less than in proportion, since many sources lie apart
	g := s.Ground
	for u, x := range steady.x {
		resistance := max(x, depth[u])
		between := max(resistance-1/s.Degree(u)-1/s.Degree(g), 0)
		n.shared[u] = n.own[g] + perResistance*between + inFlight*x*resistance
	}
	n.own[g], n.shared[g] = 0, 0
	return n
}
