package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/internal/system"
)

// Accuracy is the size of a relative error in the 2-norm and at the worst guaranteed node,
// and of that of the currents in the 2-norm, which is 0 unless they have a target.
type Accuracy struct{ L2, MaxGuaranteed, Currents float64 }

// Meets reports whether the error is within a goal's whole target.
func (a Accuracy) Meets(goal *system.Goal) bool {
	return a.Within(goal.Eps) && (!goal.HasCurrents() || a.Currents <= goal.CurrentsEps)
}

// Within reports whether both measures of the potentials are at most eps.
func (a Accuracy) Within(eps float64) bool { return a.L2 <= eps && a.MaxGuaranteed <= eps }

// Measure returns the size of a deviation from the potentials x.
func Measure(deviation, x []float64, guaranteed []bool) Accuracy {
	a := Accuracy{L2: ratio(vec.Norm(deviation), vec.Norm(x))}
	for u, is := range guaranteed {
		if is && !(math.Abs(deviation[u]) <= a.MaxGuaranteed*math.Abs(x[u])) { // which spares most divisions
			a.MaxGuaranteed = max(a.MaxGuaranteed, ratio(deviation[u], x[u]))
		}
	}
	return a
}

// MeasureAt returns the size of a deviation at one node.
func MeasureAt(u int, deviation, x []float64) Accuracy {
	r := ratio(deviation[u], x[u])
	return Accuracy{L2: r, MaxGuaranteed: r}
}

func ratio(deviation, x float64) float64 {
	if deviation == 0 {
		return 0
	}
	return math.Abs(deviation / x)
}

// measure measures a deviation against the system's own target.
func (e *Estimate) measure(deviation, x []float64, guaranteed []bool) Accuracy {
	if e.System.Resistance {
		return MeasureAt(e.System.Demand.Sources[0].Node, deviation, x)
	}
	return Measure(deviation, x, guaranteed)
}

// worst returns the larger of the two measures of the potentials.
func (a Accuracy) worst() float64 { return max(a.L2, a.MaxGuaranteed) }

// ErrorFrom compares the estimate with a solution, and is NaN if that is nil.
func (e *Estimate) ErrorFrom(truth []float64) Accuracy {
	if truth == nil {
		return Accuracy{L2: math.NaN(), MaxGuaranteed: math.NaN()}
	}
	deviation := floats.SubTo(e.scratch, e.X, truth)
	a := e.measure(deviation, truth, e.Guaranteed)
	if s := e.System; s.HasCurrents() {
		a.Currents = ratio(s.CurrentsNorm(deviation), s.CurrentsSize(truth, e.Scales))
	}
	return a
}
