package process

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/solver/internal/system"
)

// noise is a prediction of the variances that a window of one packet would have.
type noise struct {
	*system.System
	variances  []float64 // of each potential
	guaranteed float64   // the nodes that should be
	worst      float64   // the largest relative variance among those
	slow       float64   // the relative variance of the slowest fluctuation
}

func newNoise(s *system.System) *noise {
	return &noise{System: s, variances: make([]float64, len(s.Truth))}
}

// guarantee counts a guaranteed node, given its relative variance.
func (n *noise) guarantee(variance float64) {
	n.worst, n.guaranteed = max(n.worst, variance), n.guaranteed+1
}

// forTheWorst returns the further standard errors that the worst of the guaranteed nodes is out by.
func (n *noise) forTheWorst() float64 { return math.Sqrt(math.Log(n.guaranteed + 1)) }

// guaranteedShare returns the load from which [estimate.Estimate.GuaranteeByShare] should mark a node.
func guaranteedShare(s *system.System) (least float64) {
	for u, x := range s.Truth {
		least = max(least, s.Kappa*x*s.Degree(u))
	}
	return least
}

// These are fitted, to the rounds of the default rule.
const (
	slowDeviations = 3 // the standard errors of the slowest fluctuation that ε must hold
	normMargin     = 2 // by which the variance in the 2-norm must be under ε²
)

// packetStep is the resolution of the search for the packets.
const packetStep = 1.5

// packets returns how many put the worst guaranteed node the given standard errors
// within ε, and bring the noise in the 2-norm within it too.
//
// A node that hardly any packet reaches has a huge variance, from a visit that will
// not come. The rule then charges it the span of the potentials, and no more.
func (n *noise) packets(deviations float64) float64 {
	packets := max(n.worst*deviations*deviations, slowDeviations*slowDeviations*n.slow) / (n.Eps * n.Eps)
	allowed, span := floats.Dot(n.Truth, n.Truth)*n.Eps*n.Eps, floats.Max(n.Truth)-floats.Min(n.Truth)
	for packets = max(packets, 1); ; packets *= packetStep {
		total := 0.0
		for _, variance := range n.variances {
			total += min(normMargin*variance/packets, span*span)
		}
		if !(total > allowed) {
			return packets
		}
	}
}
