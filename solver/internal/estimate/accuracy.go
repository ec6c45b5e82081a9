package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/parallel"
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
	return sizeOf(deviation, x, guaranteed).accuracy()
}

// A size is that of a deviation on some nodes: its norm, that of the potentials, and its largest share of a guaranteed one.
type size struct{ deviation, x, worst float64 }

func sizeOf(deviation, x []float64, guaranteed []bool) size {
	s := size{deviation: vec.Norm(deviation), x: vec.Norm(x)}
	for u, is := range guaranteed {
		if is && !(math.Abs(deviation[u]) <= s.worst*math.Abs(x[u])) { // which spares most divisions
			s.worst = max(s.worst, ratio(deviation[u], x[u]))
		}
	}
	return s
}

// add includes the size on other nodes.
func (s *size) add(other size) {
	*s = size{math.Hypot(s.deviation, other.deviation), math.Hypot(s.x, other.x), max(s.worst, other.worst)}
}

func (s size) accuracy() Accuracy {
	return Accuracy{L2: ratio(s.deviation, s.x), MaxGuaranteed: s.worst}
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

// measure measures a deviation against the system's own target. No node need be guaranteed.
func (e *Estimate) measure(deviation, x []float64, guaranteed []bool) Accuracy {
	var whole size
	for _, block := range parallel.Map(e.pass, func(from, to int) size { return e.sizeIn(from, to, deviation, x, guaranteed) }) {
		whole.add(block)
	}
	return whole.accuracy()
}

// sizeIn is that for one block of nodes.
func (e *Estimate) sizeIn(from, to int, deviation, x []float64, guaranteed []bool) size {
	source := e.System.Demand.Sources[0].Node
	switch {
	case e.System.Resistance && (source < from || source >= to):
		return size{}
	case e.System.Resistance:
		from, to, guaranteed = source, source+1, []bool{true}
	case guaranteed != nil:
		guaranteed = guaranteed[from:to]
	}
	return sizeOf(deviation[from:to], x[from:to], guaranteed)
}

// worst returns the larger of the two measures of the potentials.
func (a Accuracy) worst() float64 { return max(a.L2, a.MaxGuaranteed) }

// ErrorFrom compares the estimate with a solution, and is NaN if that is nil.
func (e *Estimate) ErrorFrom(truth []float64) Accuracy {
	if truth == nil {
		return Accuracy{L2: math.NaN(), MaxGuaranteed: math.NaN()}
	}
	deviation := e.scratch
	e.pass.Each(func(from, to int) { floats.SubTo(deviation[from:to], e.X[from:to], truth[from:to]) })
	a := e.measure(deviation, truth, e.Guaranteed)
	if s := e.System; s.HasCurrents() {
		a.Currents = ratio(s.CurrentsNorm(deviation), s.CurrentsSize(truth, e.Scales))
	}
	return a
}
