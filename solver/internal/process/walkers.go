package process

import (
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// Walkers is the paper's process with no limit on what a node sends in a round. No
// packet waits, so they are independent, every rate is stable, and η means nothing.
type Walkers struct{ Paper }

// walkerSpan is the hitting times over which walkers spread their packets. It is
// fitted, by `make honesty CAPACITY=unlimited`.
const walkerSpan = 8

func (w Walkers) PlainRate(s *system.System) float64 { return w.TunedRate(s) }

// TunedRate counts all the sources' packets, as far as they visit the same nodes.
func (Walkers) TunedRate(s *system.System) float64 {
	packets, visits := thriftyPackets/(s.Eps*s.Eps), min(s.SourcesHitting()/float64(s.Graph.Nodes()), 1)
	return atMost(halfCapacity(s), packets/max(s.PeakRate(), visits)/(walkerSpan*s.Slowest))
}

func (Walkers) Guarantee(e *estimate.Estimate) { e.GuaranteeByShare() }

func (Walkers) Packets(s *system.System, beta float64, _ []float64) float64 {
	return walkerPackets(s, beta, guaranteedShare(s))
}
