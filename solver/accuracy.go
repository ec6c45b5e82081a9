package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
)

// Accuracy is the size of an error, relative to the potentials, in the two
// measures of the target. For a resistance both are its own relative error.
type Accuracy struct {
	L2            float64 // in the 2-norm
	MaxGuaranteed float64 // at the worst guaranteed node, or 0 if there is none
}

// Within reports whether both measures are at most eps.
func (a Accuracy) Within(eps float64) bool { return a.L2 <= eps && a.MaxGuaranteed <= eps }

// measure returns the size of a deviation from the potentials x.
func measure(deviation, x []float64, guaranteed []bool) Accuracy {
	a := Accuracy{L2: ratio(vec.Norm(deviation), vec.Norm(x))}
	for u, is := range guaranteed {
		if is {
			a.MaxGuaranteed = max(a.MaxGuaranteed, ratio(deviation[u], x[u]))
		}
	}
	return a
}

// measureAt returns the size of a deviation at one node.
func measureAt(u int, deviation, x []float64) Accuracy {
	r := ratio(deviation[u], x[u])
	return Accuracy{r, r}
}

func ratio(deviation, x float64) float64 {
	if deviation == 0 {
		return 0
	}
	return math.Abs(deviation / x)
}

// accuracy measures a deviation against the system's own target.
func (s *system) accuracy(deviation, x []float64, guaranteed []bool) Accuracy {
	if s.resistance {
		return measureAt(s.sources[0].Node, deviation, x)
	}
	return measure(deviation, x, guaranteed)
}

// trueError compares an estimate with the referee's solution, if that is known.
func (s *system) trueError(e *estimate) Accuracy {
	if s.truth == nil {
		return Accuracy{math.NaN(), math.NaN()}
	}
	return s.accuracy(floats.SubTo(e.scratch, e.x, s.truth), s.truth, e.guaranteed)
}
