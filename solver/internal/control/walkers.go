package control

import (
	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver/internal/estimate"
)

// Walkers is the paper's process with no limit on what a node sends in a round. No
// packet waits, so they are independent, every rate is stable, and η means nothing.
var Walkers = &Process{
	Name: Paper.Name, Routing: engine.Random, hops: estimate.Random{}, floor: randomFloor,
	dynamics: walkerDynamics{}, errors: walkerErrors{}, costs: walkerCosts{},
}

type walkerDynamics struct{ paperDynamics }

// walkerSpan is the hitting times over which walkers spread their packets. It is
// fitted, by `make honesty CAPACITY=unlimited`.
const walkerSpan = 8

func (w walkerDynamics) plainRate(s *setup) float64 { return w.tunedRate(s) }

// tunedRate counts all the sources' packets, as far as they visit the same nodes.
func (walkerDynamics) tunedRate(s *setup) float64 {
	packets := thriftyPackets / (s.Eps * s.Eps)
	visits := min(s.AtSources(s.scales.Hitting)/float64(s.Graph.Nodes()), 1)
	return atMost(halfCapacity(s), packets/max(s.PeakRate(), visits)/(walkerSpan*s.scales.Slowest))
}

type walkerErrors struct{ paperErrors }

func (walkerErrors) Guarantee(e *estimate.Estimate, _ []float64) { e.GuaranteeByShare() }

type walkerCosts struct{ paperCosts }

func (walkerCosts) packets(s *setup, steady steadyState, beta float64) float64 {
	return walkerPackets(s, steady.x, beta, guaranteedShare(s.System, steady.x))
}
