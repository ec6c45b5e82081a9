package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/parallel"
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
	surplus := e.model.Surplus(e, sends) / e.Volume
	type busiest struct {
		node       int
		peak, load float64
	}
	var b busiest
	for _, block := range parallel.Map(e.pass, func(from, to int) (b busiest) {
		for u := from; u < to; u++ {
			if size := math.Abs(sends[u]); size > b.load {
				b.peak = max(b.peak, size)
				if load := min(size, math.Abs(sends[u]-surplus/e.perDegree[u])); load > b.load {
					b.node, b.load = u, load
				}
			}
		}
		return b
	}) {
		if b.peak = max(b.peak, block.peak); block.load > b.load {
			b.node, b.load = block.node, block.load
		}
	}
	contrasts := w.contrasts(math.Inf(1))
	variance := 0.0
	for _, c := range contrasts {
		variance += c.at(b.node) * c.at(b.node)
	}
	s := e.System
	return Busiest{
		Eta: s.Eta(b.peak), Load: s.Eta(b.load), Stretch: Stretch(s, e.Scales, sends, beta),
		loadError: s.Eta(math.Sqrt(variance / divisor(len(contrasts)))),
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
	eta := func(sends float64) float64 { return min(s.Eta(math.Abs(sends)), s.Threshold()) }
	most := 1 / (1 - eta(s.Pass.Max(func(from, to int) float64 { return floats.Norm(sends[from:to], math.Inf(1)) })))
	if scales.Hitting == nil {
		return most
	}
	var growth, weights float64
	for _, block := range parallel.Map(s.Pass, func(from, to int) (sums [2]float64) {
		for u := from; u < to; u++ {
			far, idle := scales.Hitting[u]/scales.Slowest, 1-eta(sends[u])
			weight := s.Degree(u) * far * far
			sums[0] += weight * (1 + 1/(idle*idle)) / 2
			sums[1] += weight
		}
		return sums
	}) {
		growth += block[0]
		weights += block[1]
	}
	if weights > 0 {
		return min(growth/weights, most)
	}
	return most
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
