package control

import (
	"math"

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
	loads := steady.loads
	steady.loads = make([]float64, len(loads))
	s.Pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			steady.loads[u] = math.Copysign(math.Hypot(loads[u], background*s.Degree(u)), loads[u])
		}
	})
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
	n := &noise{system: s.System, truth: steady.x, own: make([]float64, len(steady.x)), shared: make([]float64, len(steady.x))}
	for range 1 + steps {
		n.setRoundings(s, steady, depth, packets)
		square := n.packets(least)
		if s.HasCurrents() {
			square = max(square, roundingOfCurrents(s, steady.loads, packets)/allowed)
		}
		before := packets
		if packets = math.Sqrt(square); packets*packetStep > before {
			break
		}
	}
	return packets
}

// setRoundings makes the noise V, for so many packets.
//
// If each arc's count has the variance v, a potential has 2·v·R/w, where R is its resistance to the ground
// and w the weight of an edge. A packet more or less from a source moves the potential by about its own size.
func (n *noise) setRoundings(s *setup, steady steadyState, depth []float64, packets float64) {
	nodes := len(steady.x)
	arrivals := func(u int, load float64) float64 { // the sum of v over the arcs into a node
		arcs := float64(len(s.Graph.Neighbors(u)))
		return arcs * estimate.MeanRounding(load*packets/arcs)
	}
	allArcs := s.Pass.Sum(func(from, to int) (sum float64) {
		for u := from; u < to; u++ {
			variance := arrivals(u, steady.loads[u])
			sum += variance
			n.own[u] = variance / (s.Degree(u) * s.Degree(u))
		}
		return sum
	})
	injected := 0.0 // the sum of the injectors' variances
	for _, source := range s.Injectors {
		u, own := source.Node, estimate.MeanRounding(source.Rate*packets)
		received := arrivals(u, steady.loads[u]-source.Rate)
		allArcs += received - arrivals(u, steady.loads[u])
		injected += own
		n.own[u] = (own + received) / (s.Degree(u) * s.Degree(u))
	}
	volume := s.Volume()
	perResistance := 2 * allArcs / volume
	if s.Graph.Weighted() {
		perResistance *= goldenFactor
	}
	if s.Ground == system.Centred {
		slowest := s.scales.Relaxation * float64(nodes) / volume // the resistance of the slowest mode
		n.slowestMode = perResistance*slowest + injected/float64(nodes)*slowest*slowest
		return
	}

	inFlight := 0.45 * math.Pow(injected, 0.75) // fitted: it grows less than in proportion, since many sources lie apart
	g := s.Ground
	atGround, intoGround := n.own[g], 1/s.Degree(g)
	s.Pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			resistance := max(steady.x[u], depth[u])
			between := max(resistance-1/s.Degree(u)-intoGround, 0)
			n.shared[u] = atGround + perResistance*between + inFlight*steady.x[u]*resistance
		}
	})
	n.own[g], n.shared[g] = 0, 0
}
