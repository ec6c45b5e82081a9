package estimate

import (
	"math"

	"github.com/drw/drw/solver/internal/system"
)

// These are fitted, by `make honesty ROUTING=rotor`.
const (
	goldenRounding = 0.3 // the variance of an arc's count, if there are weights
	underWayShare  = 0.1 // of the variance that the packets in the queues would give, were they placed at random

	// These are shares of the variance that independent arcs would give the slowest mode, with weights and without.
	goldenInMode, turnInMode = 0.65, 1.3

	crossingShare = 0.5 // of the variance that independent arcs would give, since neighbouring rotors make up for each other
)

// refine raises the standard errors to what the roundings must give them, however alike the marks happen to be.
func (Rotor) refine(e *Estimate, w *Window, beta float64, ground int) {
	variances := e.roundingFloor(w, beta, ground)
	e.pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			if least := math.Sqrt(variances[u] + e.unsettledVariance(u)); u != ground && least > e.StdErr[u] {
				e.StdErr[u] = least
			}
		}
	})
}

// floor is the error that the roundings must give the window.
func (Rotor) floor(e *Estimate, w *Window, beta float64) float64 {
	variances, least := e.roundingFloor(w, beta, e.System.Ground), e.scratch
	e.pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			least[u] = math.Sqrt(variances[u])
		}
	})
	return e.measure(least, e.X, e.Guaranteed).worst()
}

// roundingFloor returns the least variance of each potential, in scratch space. It passes over the senders' edges,
// unless it has done so since the errors were last found.
//
// A packet too many on an arc moves a node's potential by Δφ/N, where N is the window's packets and Δφ is the
// drop along that arc when a unit current flows from the node to the ground. So the variance is Σ v·Δφ²/N²
// over the arcs, whose roundings have the variances v. On the arcs into the node and into the ground Δφ is
// about 1/d. On those in between, the difference in depth stands in for it.
func (e *Estimate) roundingFloor(w *Window, beta float64, ground int) []float64 {
	if e.errors.floor != nil {
		return e.errors.floor
	}
	packets := beta * w.Length()
	r := e.newRoundings(w)
	r.addArrivals()
	r.addCrossings()
	r.sumCrossings(ground)
	variances := r.variances
	e.pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			variances[u] *= e.perDegree[u] * e.perDegree[u]
		}
	})
	for _, source := range e.System.Injectors {
		u := source.Node
		variances[u] += Rounding(source.Rate*packets) * e.perDegree[u] * e.perDegree[u]
	}
	own, inherited := shifted(variances, ground)
	inMode := e.inSlowestMode(r.ofMode, w, packets, ground)
	e.pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			variances[u] = max(own*variances[u]+inherited+crossingShare*r.crossed(u), inMode(u)) / (packets * packets)
		}
	})
	if ground != system.Centred {
		variances[ground] = 0
	}
	e.errors.floor = variances
	return variances
}

// inSlowestMode returns the part of each node's variance, times N², that lies in the graph's slowest mode.
// The sum is that of v·Δshape² over the arcs, to which it adds the injections.
//
// A packet too many stays in that mode for the relaxation time. That is most of the error across a bottleneck, or from many sources.
func (e *Estimate) inSlowestMode(sum float64, w *Window, packets float64, ground int) func(u int) float64 {
	shape := e.Scales.Mode
	if shape == nil {
		return func(int) float64 { return 0 }
	}
	drain := 0.0 // where a surplus goes: it spreads by degree, unless the sink absorbs it
	if e.Scales.Hitting != nil {
		drain = shape[e.System.Ground]
	}
	for _, source := range e.System.Injectors {
		sum += Rounding(source.Rate*packets) * math.Pow(shape[source.Node]-drain, 2)
	}
	level := e.pass.Mean(shape)
	if ground != system.Centred {
		level = shape[ground]
	} else if e.Scales.Hitting != nil { // centring has taken out most of what [Estimate.missing] allows for the packets on their way
		sum += underWayShare * w.Moves() / w.Length() / e.Volume
	}
	sum *= e.Scales.Relaxation * e.Scales.Relaxation
	return func(u int) float64 { return sum * (shape[u] - level) * (shape[u] - level) }
}

// depths returns a lower bound on each node's resistance to the ground, or nil if there is none.
func (e *Estimate) depths() []float64 {
	if e.Scales.Depth != nil {
		return e.Scales.Depth
	}
	return e.Scales.ToGround
}
