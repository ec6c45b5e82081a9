package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
)

// Accuracy is the size of a relative error in the 2-norm and at the worst guaranteed node.
type Accuracy struct{ L2, MaxGuaranteed float64 }

// Within reports whether both measures are at most eps.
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
	return Accuracy{r, r}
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

// ErrorFrom compares the estimate with a solution, and is NaN if that is nil.
func (e *Estimate) ErrorFrom(truth []float64) Accuracy {
	if truth == nil {
		return Accuracy{math.NaN(), math.NaN()}
	}
	return e.measure(floats.SubTo(e.scratch, e.X, truth), truth, e.Guaranteed)
}
