package estimate

import (
	"math"

	"github.com/drw/drw/solver/internal/system"
)

// Busiest is how busy the busiest queue is.
type Busiest struct {
	Eta     float64 // the largest |η|
	Load    float64 // the same, but for the sends that a lower rate would not remove
	Stretch float64 // see [Stretch]

	loadError float64 // the standard error of Load
}

// findBusiest works that out from each node's sends in a round, which it overwrites.
func (e *Estimate) findBusiest(sends []float64, w *Window, beta float64) Busiest {
	surplus := e.model.Surplus(sends) / e.Volume
	var node int
	var peak, load float64
	for u := range sends {
		size := math.Abs(sends[u])
		if size > load {
			peak = max(peak, size)
			size = min(size, math.Abs(sends[u]-surplus/e.perDegree[u]))
		}
		if size > load {
			node, load = u, size
		}
	}
	contrasts := w.contrasts(math.Inf(1))
	variance := 0.0
	for _, c := range contrasts {
		variance += c.at(node) * c.at(node)
	}
	s := e.System
	return Busiest{
		Eta: s.Eta(peak), Load: s.Eta(load), Stretch: Stretch(s, e.Scales, sends, beta),
		loadError: s.Eta(math.Sqrt(variance / divisor(contrasts))),
	}
}

// Stretch returns the factor by which waiting in queues lengthens the process's
// time scales, given each node's sends per round, which it overwrites.
//
// A node's own injections do not count: a busy source alone holds few packets back.
// The busiest node sets the most that the factor can be. The paper's process fills
// slowest where the hitting times are longest, so there it is the mean over those
// nodes of how much faster a queue grows than its η.
func Stretch(s *system.System, scales *system.Scales, sends []float64, beta float64) float64 {
	for _, source := range s.Injectors {
		sends[source.Node] -= beta * source.Rate
	}
	var busiest, growth, weights float64
	for u, rate := range sends {
		eta := min(s.Eta(math.Abs(rate)), s.Threshold())
		busiest = max(busiest, eta)
		if scales.Hitting != nil {
			far := scales.Hitting[u] / scales.Slowest
			weight := s.Degree(u) * far * far
			growth += weight * (1 + 1/((1-eta)*(1-eta))) / 2
			weights += weight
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
	b := e.Busiest
	packets := beta * w.Length()
	return b.Load - peakDeviations*max(b.loadError, b.Load/math.Pow(packets, e.routing.Order()/2))
}
