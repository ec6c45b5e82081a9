package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// An Estimate is what a window says about a system's potentials.
type Estimate struct {
	X, StdErr  []float64
	Guaranteed []bool
	Sends      []float64 // in a round, until the errors are worked out, which takes its memory
	Peak       float64   // the largest |η|
	Load       float64   // the same, but for the sends that a lower rate would not remove
	Stretch    float64   // of the time scales, by waiting in queues

	terms     *Terms
	loadError float64 // the standard error of Load
	volume    float64

	// These are relative to the potentials.
	noise  []Accuracy // what each contrast would be as an error
	unseen float64    // likely error in the 2-norm that the contrasts cannot show
	least  float64    // standard error that the walk must have, in the larger measure
	bias   float64    // what remains of the transient

	left float64 // the share of the transient that remains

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
	e := &Estimate{terms: t, X: vector(), StdErr: vector(), Guaranteed: make([]bool, n), Sends: vector(), perDegree: vector(), drift: vector()}
	for u := range n {
		e.perDegree[u] = 1 / t.Degree(u)
	}
	e.scratch, e.volume = e.Sends, t.Volume()
	return e
}

// Terms returns those of the system.
func (e *Estimate) Terms() *Terms { return e.terms }

// Volume is [Terms.Volume], without a pass over the nodes.
func (e *Estimate) Volume() float64 { return e.volume }

// PerDegree returns 1/d for a node.
func (e *Estimate) PerDegree(u int) float64 { return e.perDegree[u] }

// FindPeak works out from Sends how busy the queues are.
func (e *Estimate) FindPeak(w *Window, beta float64) {
	hottest, peak, load, surplus := 0, 0.0, 0.0, e.terms.Model.Surplus(e.Sends)/e.volume
	for u, sends := range e.Sends {
		if size := math.Abs(sends); size > load {
			peak = max(peak, size)
			if size = min(size, math.Abs(sends-surplus/e.perDegree[u])); size > load {
				hottest, load = u, size
			}
		}
	}
	e.Peak, e.Load = e.terms.Share(peak), e.terms.Share(load)
	e.Stretch = e.terms.Stretch(e.Sends, beta)

	contrasts, variance := w.contrasts(), 0.0
	for _, c := range contrasts {
		variance += c.at(hottest) * c.at(hottest)
	}
	e.loadError = e.terms.Share(math.Sqrt(variance / divisor(contrasts)))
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
	if e.noise = e.noise[:0]; len(contrasts) == 0 || w.Moves() == 0 {
		e.unseen, e.least, e.bias, e.deficit = 0, 0, 0, 1
		floats.AddConst(math.Inf(1), e.StdErr) // the window says nothing about its own error
		if ground != Centred {
			e.StdErr[ground] = 0
		}
		return
	}
	for _, c := range contrasts {
		c.early, c.late = c.early/beta, c.late/beta
		t.inParts(func(from, to int) {
			for u := from; u < to; u++ {
				e.scratch[u] = c.at(u) * e.perDegree[u]
			}
		})
		Shift(e.scratch, ground)
		weight, drift := (1+t.Calm)/divisor(contrasts), 1/divisor(contrasts)
		if c.fine {
			drift *= -3.0 / 4 // so that for white noise the four fine contrasts cancel the three coarse
		}
		t.inParts(func(from, to int) {
			for u := from; u < to; u++ {
				square := e.scratch[u] * e.scratch[u]
				variance[u], e.drift[u] = variance[u]+weight*square, e.drift[u]+drift*square
			}
		})
		e.noise = append(e.noise, t.Accuracy(e.scratch, e.X, e.Guaranteed))
	}

	t.addUnseen(e, variance, w, beta, ground)
	for u := range variance {
		e.StdErr[u] = math.Sqrt(variance[u])
	}
}

// GuaranteeByShare marks the nodes that would be busiest if the sink absorbed: those with κ of the largest load.
func (e *Estimate) GuaranteeByShare() {
	t := e.terms
	if t.Ground == Centred {
		clear(e.Guaranteed)
		return
	}
	load := func(u int) float64 { return (e.X[u] - e.X[t.Ground]) * t.Degree(u) }
	most := 0.0
	for u := range e.X {
		most = max(most, load(u))
	}
	least := t.Kappa * most
	t.inParts(func(from, to int) {
		for u := from; u < to; u++ {
			e.Guaranteed[u] = load(u) >= least && least > 0
		}
	})
}
