package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/internal/system"
)

// A Sample is the state of a run at one of its assessments. It is part of the checkpoint format.
type Sample struct {
	System, Level    int // both count from 0
	Beta             float64
	Rounds, Messages int64 // since the level began
	Queued           int64
	MaxEta           float64
	EstimatedError   float64  // what the default rule compares with ε; NaN if it was not needed
	TrueError        Accuracy // NaN unless the referee solved this system
}

// These are fitted, to meet the target on every row of `make honesty` with few messages.
const (
	noiseDeviations = 4        // how far above the contrasts' mean the bound on the noise lies
	leastSpread     = 1.0 / 6  // the least deviation of the worst node's error, as a share of its mean
	currentsSpread  = 1.0 / 20 // the same for the currents, whose samples are much alike
	leastDeviations = 2.8      // the bound is never under this many of the errors that theory gives
	recorded        = 5        // the assessments in a NoiseRecord
)

// RecordSpan is a factor by which a level grows while an assessment is in its
// [NoiseRecord]. It is derived: recorded assessments span 2^(5/4), which is under it.
const RecordSpan = 2.5

// noiseBound returns a relative error that noise alone is unlikely to exceed, in any
// measure of the target. That of the currents is scaled by ε over their own target.
//
// Each contrast is a sample of the error, so the error should lie within a few
// standard deviations of their mean. That needs no assumption about how many
// nodes are guaranteed or how their errors are correlated. The worst of many nodes
// has a long tail that seven samples can miss, so its deviation has a floor.
func (e *Estimate) noiseBound() float64 {
	if len(e.errors.noise) < 2 {
		return math.Inf(1)
	}
	var l2, worst, currents []float64
	for _, a := range e.errors.noise {
		l2 = append(l2, a.L2)
		worst = append(worst, a.MaxGuaranteed)
		currents = append(currents, a.Currents)
	}
	bound := func(samples []float64, floor float64) float64 {
		centre := vec.Mean(samples)
		floats.AddConst(-centre, samples)
		return centre + noiseDeviations*max(vec.Norm(samples)/math.Sqrt(float64(len(samples)-1)), floor*centre)
	}
	potentials := max(bound(l2, 0), bound(worst, leastSpread))
	if s := e.System; s.HasCurrents() {
		return max(potentials, bound(currents, currentsSpread)*s.Eps/s.CurrentsEps)
	}
	return potentials
}

// A NoiseRecord holds the square of the noise bound, times the window's length to the
// routing's order, for the last few assessments of a level. In a steady state that is constant.
//
// Seven contrasts are few, and a rule that stopped the first time they happened
// to be small would miss its target too often. These windows reach back to a
// quarter of the run, which doubles the evidence.
type NoiseRecord []float64

// LikelyError adds an estimate to the record, and returns a relative error that
// the estimate is unlikely to exceed.
func (r *NoiseRecord) LikelyError(e *Estimate, w *Window) float64 {
	bound := e.noiseBound()
	length := math.Pow(w.Length(), e.routing.Order())
	*r = append(*r, bound*bound*length)
	if len(*r) > recorded {
		*r = (*r)[1:]
	}
	likely := max(math.Hypot(math.Sqrt(e.errors.deficit*vec.Mean(*r)/length), e.errors.unseen), leastDeviations*e.errors.least)
	return likely + e.likelyBias()
}

func (e *Estimate) likelyBias() float64 { return e.errors.bias * (e.System.Eps / e.System.Tightest()) }

// LeastLikelyError returns what the likely error is at least, by theory. It may pass over
// the edges, so ask only when the rule would otherwise stop. Call it after [Estimate.FindErrors].
func (e *Estimate) LeastLikelyError(w *Window, beta float64) float64 {
	return leastDeviations*e.routing.floor(e, w, beta) + e.likelyBias()
}

// SumDeviations is how far the error of a sum of systems is likely to exceed its standard
// errors, in the 2-norm. It is fitted, by `make honesty`.
const SumDeviations = 2

// LikelyShareOfSum returns what the estimate is likely to add to the error of a centred
// sum, in the 2-norm. It leaves the standard errors centred.
func (e *Estimate) LikelyShareOfSum(w *Window, beta float64) float64 {
	e.FindErrors(w, beta, system.Centred)
	e.System.Shift(e.X, e.System.Ground)
	return SumDeviations * vec.Norm(e.StdErr)
}
