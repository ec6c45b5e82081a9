package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// An Estimate is what a window says about a system's potentials.
type Estimate struct {
	X, StdErr  []float64
	Guaranteed []bool
	Eta        []float64 // until the errors are worked out, which takes its memory
	Peak       float64   // the largest |η|

	terms     *Terms
	peakError float64 // the standard error of Peak
	crowding  float64 // the largest |η| that is not a node's own injections

	// These are relative to the potentials.
	noise  []Accuracy // what each contrast would be as an error
	unseen float64    // standard error in the 2-norm that the contrasts cannot show
	bias   float64    // what remains of the transient

	// deficit is the most by which the contrasts may understate a variance.
	deficit float64

	perDegree []float64 // 1/d
	drift     []float64 // the part of each variance that only the coarse contrasts show
	scratch   []float64
}

// New returns room for the estimates of a system.
func New(t *Terms) *Estimate {
	n := t.Graph.Nodes()
	vector := func() []float64 { return make([]float64, n) }
	e := &Estimate{terms: t, X: vector(), StdErr: vector(), Guaranteed: make([]bool, n), Eta: vector(), perDegree: vector(), drift: vector()}
	for u := range n {
		e.perDegree[u] = 1 / t.Degree(u)
	}
	e.scratch = e.Eta
	return e
}

// PerDegree returns 1/d for a node.
func (e *Estimate) PerDegree(u int) float64 { return e.perDegree[u] }

// FindPeak works out from Eta how busy the queues are.
func (e *Estimate) FindPeak(w *Window, beta float64) {
	hottest := 0
	for u, eta := range e.Eta {
		if math.Abs(eta) > math.Abs(e.Eta[hottest]) {
			hottest = u
		}
	}
	e.Peak, e.crowding = math.Abs(e.Eta[hottest]), e.terms.Crowding(e.Eta, beta)

	contrasts, variance := w.contrasts(), 0.0
	for _, c := range contrasts {
		variance += c.at(hottest) * c.at(hottest)
	}
	e.peakError = math.Sqrt(variance / divisor(contrasts))
}

// divisor turns a sum of squared contrasts into a variance. Two less than their
// number gives error/stderr a variance of 1, where Student's t would have more.
func divisor(contrasts []contrast) float64 { return max(float64(len(contrasts))-2, 1) }

// FindErrors works out the errors of X, having moved the given ground to 0.
func (e *Estimate) FindErrors(w *Window, beta float64, ground int) {
	t := e.terms
	Shift(e.X, ground)
	contrasts, variance := w.contrasts(), e.StdErr
	clear(variance)
	clear(e.drift)
	if e.noise = e.noise[:0]; len(contrasts) == 0 || w.moves() == 0 {
		e.unseen, e.bias, e.deficit = 0, 0, 1
		floats.AddConst(math.Inf(1), e.StdErr) // the window says nothing about its own error
		return
	}
	for _, c := range contrasts {
		for u := range e.scratch {
			e.scratch[u] = c.at(u) * e.perDegree[u]
		}
		floats.Scale(1/beta, e.scratch)
		Shift(e.scratch, ground)
		weight, drift := 1/divisor(contrasts), 1/divisor(contrasts)
		if c.fine {
			drift *= -3.0 / 4 // so that for white noise the four fine contrasts cancel the three coarse
		}
		for u, deviation := range e.scratch {
			variance[u] += weight * deviation * deviation
			e.drift[u] += drift * deviation * deviation
		}
		e.noise = append(e.noise, t.Accuracy(e.scratch, e.X, e.Guaranteed))
	}

	t.addUnseen(e, variance, w, beta, ground)
	for u := range variance {
		e.StdErr[u] = math.Sqrt(variance[u])
	}
}

// Crowding returns the largest |η| once each node's own injections are taken out
// of it, which it does in place. A busy source alone holds few packets back.
func (t *Terms) Crowding(eta []float64, beta float64) (largest float64) {
	for _, source := range t.Injectors() {
		eta[source.Node] -= beta * source.Rate
	}
	for _, x := range eta {
		largest = max(largest, math.Abs(x))
	}
	return largest
}

// GuaranteeByShare marks the nodes that would be busiest if the sink absorbed: those with κ of the largest load.
func (e *Estimate) GuaranteeByShare() {
	t := e.terms
	if t.Ground == Centred {
		clear(e.Guaranteed)
		return
	}
	load := e.scratch
	for u, x := range e.X {
		load[u] = (x - e.X[t.Ground]) * t.Degree(u)
	}
	least := t.Kappa * slices.Max(load)
	for u := range load {
		e.Guaranteed[u] = load[u] >= least && least > 0
	}
}
