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

// Overloaded reports whether a level is sure to end over the threshold. Queues only
// fill as they settle, so it will not recover. The count of packets bounds the
// error from below: a few can keep a hub busy throughout.
func (e *Estimate) Overloaded(w *Window, beta float64) bool {
	return e.Peak-3*max(e.peakError, e.Peak/math.Sqrt(beta*w.Length())) > e.terms.Threshold()
}

// Settled is the default rule: whether a sample is within ε, and can be believed.
func (e *Estimate) Settled(sample Sample) bool {
	return sample.EstimatedError <= e.terms.Eps && float64(sample.Rounds) >= e.terms.LeastRounds(sample.Beta, e.crowding)
}

// NeedsErrors reports whether a trace wants a sample's error, or the default rule
// could stop while the sample is still in its noise record. Before then the
// errors, which cost several passes over the nodes, are not worked out.
func (t *Terms) NeedsErrors(sample Sample) bool {
	return t.Trace || t.Rule == Auto && 2.5*float64(sample.Rounds) >= t.LeastRounds(sample.Beta, 0)
}

// LeastRounds is the shortest run whose own error estimate can be believed.
//
// A dead end behind a weak link fills slowly and hardly shows in the counts, so
// the run must outlast the graph's slowest time, stretched by the waiting in
// queues. And the window must hold enough packets that a small variance
// is not luck. A resistance is one number, whose relative variance is known to be
// at most 2/packets, and files of pairs ask for many: there the floor is higher.
func (t *Terms) LeastRounds(beta, crowding float64) float64 {
	eps := t.Eps
	packets := 1 / (eps * eps)
	if t.Resistance {
		packets *= 24
	}
	return max(t.stretched(t.Slowest, crowding)*math.Log(3/eps), 2*packets/beta)
}

// noiseBound returns a relative error that noise alone is unlikely to exceed, in
// either measure of the target.
//
// Each contrast is a sample of the error, so the error should lie within a few
// standard deviations of their mean. That needs no assumption about how many
// nodes are guaranteed or how their errors are correlated. The worst of many nodes
// has a long tail that seven samples can miss, so its deviation has a floor.
func (e *Estimate) noiseBound() float64 {
	const deviations = 4
	if len(e.noise) < 2 || !(e.Peak > 0) {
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
	return math.Hypot(math.Sqrt(e.deficit*vec.Mean(*r)/w.Length()), 3*e.unseen) + e.bias
}
