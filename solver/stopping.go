package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
)

// A verdict is what becomes of a level when it is assessed.
type verdict int

const (
	keepGoing verdict = iota
	halve
	accept
)

// judge applies the stopping rule. Only the oracle reads the true error.
func (s *system) judge(e *estimate, w *window, sample Sample, last bool) verdict {
	threshold := s.opts.threshold()
	done, peak := last, e.peak
	switch {
	case s.opts.raw():
		peak = 0
	case s.opts.Stop == StopTheorem:
	case e.peak-3*max(e.peakError, e.peak/math.Sqrt(sample.Beta*w.length())) > threshold:
		// Queues only fill as they settle, so this level will not recover. The count
		// of packets bounds the error from below: a few can keep a hub busy throughout.
		return halve
	case s.opts.Stop == StopOracle:
		if done = sample.TrueError.Within(s.opts.Eps); done {
			peak = max(peak, sample.Beta*floats.Norm(s.loads(), math.Inf(1)))
		}
	default:
		done = sample.EstimatedError <= s.opts.Eps && float64(sample.Rounds) >= s.leastRounds(sample.Beta, e.crowding)
	}
	switch {
	case !done:
		return keepGoing
	case peak < threshold:
		return accept
	}
	return halve
}

// needsErrors reports whether the default rule could stop while this sample is
// still in its noise record. Before then the errors, which cost several passes
// over the nodes, are not worked out.
func (s *system) needsErrors(sample Sample) bool {
	return s.opts.Stop == StopAuto && !s.opts.raw() && 2.5*float64(sample.Rounds) >= s.leastRounds(sample.Beta, 0)
}

// leastRounds is the shortest run whose own error estimate can be believed.
//
// A dead end behind a weak link fills slowly and hardly shows in the counts, so
// the run must outlast the graph's slowest time, stretched by the waiting in
// queues. And the window must hold enough packets that a small variance
// is not luck. A resistance is one number, whose relative variance is known to be
// at most 2/packets, and files of pairs ask for many: there the floor is higher.
func (s *system) leastRounds(beta, crowding float64) float64 {
	eps := s.opts.Eps
	packets := 1 / (eps * eps)
	if s.resistance {
		packets *= 24
	}
	return max(s.stretched(s.slowest, crowding)*math.Log(3/eps), 2*packets/beta)
}

// noiseBound returns a relative error that noise alone is unlikely to exceed, in
// either measure of the target.
//
// Each contrast is a sample of the error, so the error should lie within a few
// standard deviations of their mean. That needs no assumption about how many
// nodes are guaranteed or how their errors are correlated. The worst of many nodes
// has a long tail that seven samples can miss, so its deviation has a floor.
func (e *estimate) noiseBound() float64 {
	const deviations = 4
	if len(e.noise) < 2 || !(e.peak > 0) {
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

// A noiseRecord holds the square of the noise bound, times the window's length,
// for the last few assessments of a level. In a steady state that is constant.
//
// Seven contrasts are few, and a rule that stopped the first time they happened
// to be small would miss its target too often. These windows reach back to a
// quarter of the run, which doubles the evidence.
type noiseRecord []float64

// likelyError adds an estimate to the record, and returns a relative error that
// the estimate is unlikely to exceed.
func (r *noiseRecord) likelyError(e *estimate, w *window) float64 {
	const kept = 5
	bound := e.noiseBound()
	if *r = append(*r, bound*bound*w.length()); len(*r) > kept {
		*r = (*r)[1:]
	}
	return math.Hypot(math.Sqrt(e.deficit*vec.Mean(*r)/w.length()), 3*e.unseen) + e.bias
}
