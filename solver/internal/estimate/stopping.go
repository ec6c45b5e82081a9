package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
)

// A Sample is the state of a run at one of its assessments. It is part of the checkpoint format.
type Sample struct {
	System, Level    int
	Beta             float64
	Rounds, Messages int64
	Queued           int64
	MaxEta           float64
	EstimatedError   float64
	TrueError        Accuracy
}

// LeastPeak returns a value that the largest |η| is sure to reach, since queues only
// fill as they settle. The count of packets bounds the error from below: a few can
// keep a hub busy throughout.
func (e *Estimate) LeastPeak(w *Window, beta float64) float64 {
	packets := beta * w.Length()
	least := e.Peak - 3*max(e.peakError, e.Peak/math.Sqrt(packets))
	if t := e.terms; t.Rule == Auto && !t.Signed {
		least *= 1 + e.riseToCome(w.stored()/packets)
	}
	return least
}

// riseToCome returns a share by which the sources' potential will still rise, given
// the share of packets that now stay in the queues. No node is nearer to its end.
//
// By reciprocity the rise is the current that stays, times the final potential of
// the nodes where it does. Their mean by degree stands in for that, with a margin:
// it is the sources' hitting time over the volume.
func (e *Estimate) riseToCome(staying float64) float64 {
	const margin = 3.0 / 4
	potential := 0.0
	for _, source := range e.terms.Sources {
		potential += source.Rate * e.X[source.Node]
	}
	if !(potential > 0) {
		return 0
	}
	return margin * min(max(staying, 0), 1) * e.terms.sourcesHitting() / e.volume / potential
}

// Settled is the default rule: whether a sample is within ε, and can be believed.
func (e *Estimate) Settled(sample Sample) bool {
	return sample.EstimatedError <= e.terms.Eps && float64(sample.Rounds) >= e.terms.LeastRounds(sample.Beta, e.stretch)
}

// NeedsErrors reports whether a trace wants a sample's error, or the default rule
// could stop while the sample is still in its noise record. Before then the
// errors, which cost several passes over the nodes, are not worked out.
func (t *Terms) NeedsErrors(sample Sample) bool {
	return t.Trace || t.Rule == Auto && 2.5*float64(sample.Rounds) >= t.LeastRounds(sample.Beta, 1)
}

// LeastRounds is the shortest run whose own error estimate can be believed.
//
// A dead end behind a weak link fills slowly and hardly shows in the counts, so
// the run must outlast the graph's slowest time, stretched by the waiting in
// queues. And the window must hold enough packets that a small variance
// is not luck. A resistance is one number, whose relative variance is known to be
// at most 2/packets, and files of pairs ask for many: there the floor is higher.
func (t *Terms) LeastRounds(beta, stretch float64) float64 {
	packets := 1 / (t.Eps * t.Eps)
	if t.Resistance {
		packets *= 24
	}
	return max(stretch*t.memory(), t.RoundsFor(packets/beta))
}

// memory returns the rounds in which the free walk forgets its start, to a third of ε.
func (t *Terms) memory() float64 { return t.Slowest * math.Log(3/t.Eps) }

// BurnIn returns the round from which a window may grow, where until then it covers
// the last half of the level. Only the default rule has one.
func (t *Terms) BurnIn() float64 {
	if t.Rule != Auto {
		return math.Inf(1)
	}
	return max(t.memory(), aligned)
}

// RoundsFor returns how long a level is when its window has the given length.
func (t *Terms) RoundsFor(window float64) float64 { return window + min(window, t.BurnIn()) }

// noiseBound returns a relative error that noise alone is unlikely to exceed, in
// either measure of the target.
//
// Each contrast is a sample of the error, so the error should lie within a few
// standard deviations of their mean. That needs no assumption about how many
// nodes are guaranteed or how their errors are correlated. The worst of many nodes
// has a long tail that seven samples can miss, so its deviation has a floor.
func (e *Estimate) noiseBound() float64 {
	const deviations = 4
	if len(e.noise) < 2 {
		return math.Inf(1)
	}
	var l2, worst []float64
	for _, a := range e.noise {
		l2, worst = append(l2, a.L2), append(worst, a.MaxGuaranteed)
	}
	bound := func(samples []float64, floor float64) float64 {
		centre := vec.Mean(samples)
		floats.AddConst(-centre, samples)
		return centre + deviations*max(vec.Norm(samples)/math.Sqrt(float64(len(samples)-1)), floor*centre)
	}
	return max(bound(l2, 0), bound(worst, 1.0/6))
}

// A NoiseRecord holds the square of the noise bound, times the window's length,
// for the last few assessments of a level. In a steady state that is constant.
//
// Seven contrasts are few, and a rule that stopped the first time they happened
// to be small would miss its target too often. These windows reach back to a
// quarter of the run, which doubles the evidence.
type NoiseRecord []float64

// LikelyError adds an estimate to the record, and returns a relative error that
// the estimate is unlikely to exceed.
func (r *NoiseRecord) LikelyError(e *Estimate, w *Window) float64 {
	const kept = 5
	bound := e.noiseBound()
	if *r = append(*r, bound*bound*w.Length()); len(*r) > kept {
		*r = (*r)[1:]
	}
	return max(math.Hypot(math.Sqrt(e.deficit*vec.Mean(*r)/w.Length()), e.unseen), 2.8*e.least) + e.bias
}
