package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/parallel"
	"github.com/drw/drw/solver/internal/system"
)

// An Estimate is what a window says about a system's potentials. It is room that a run fills
// again at each assessment: [Estimate.FindPotentials] first, and then [Estimate.FindErrors].
type Estimate struct {
	System *system.System
	Scales *system.Scales
	Volume float64 // the system's

	X          []float64
	Guaranteed []bool
	Busiest    Busiest

	StdErr []float64
	errors relativeErrors

	model     Model
	routing   Routing
	memory    float64 // see [Routing]; that of the window whose errors were last found
	inflation float64
	pass      parallel.Pass
	perDegree []float64 // 1/d

	scratch, moreScratch []float64
}

// relativeErrors are the parts of an estimate's error, relative to the potentials.
type relativeErrors struct {
	noise   []Accuracy // what each contrast would be as an error
	unseen  float64    // likely error in the 2-norm that the contrasts cannot show
	least   float64    // standard error that the walk must have, in the larger measure
	bias    float64    // what remains of the transient
	left    float64    // the share of the transient that remains
	deficit float64    // the most by which the contrasts may understate a variance

	floor []float64 // see [Estimate.roundingFloor]; nil until it is asked for
}

// New returns room for the estimates of a system, whose passes over the nodes use at most so many
// workers. The inflation is the share to add to the batches' variance, for a rule that prefers to
// stop when that happens to be small.
func New(s *system.System, scales *system.Scales, model Model, routing Routing, inflation float64, workers int) *Estimate {
	n := s.Graph.Nodes()
	vector := func() []float64 { return make([]float64, n) }
	e := &Estimate{
		System: s, Scales: scales, Volume: s.Volume(), X: vector(), Guaranteed: make([]bool, n), StdErr: vector(),
		model: model, routing: routing, inflation: inflation, pass: parallel.Over(n, workers), perDegree: vector(), scratch: vector(), moreScratch: vector(),
	}
	e.pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			e.perDegree[u] = 1 / s.Degree(u)
		}
	})
	return e
}

// FindPotentials is what each node does in the paper's DRW-LSolve-Slave. For unit current its
// potential is η/(β·d), which is guaranteed if the node is busy enough.
func (e *Estimate) FindPotentials(w *Window, beta float64) {
	sends := e.scratch // which is η, unless there is a capacity
	first, last, length := w[0].Sent, w[batches].Sent, w.Length()
	e.pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			sends[u] = float64(last[u]-first[u]) / length
			e.X[u] = sends[u] / beta * e.perDegree[u]
		}
	})
	e.model.Guarantee(e, sends)
	e.Busiest = e.findBusiest(sends, w, beta)
	e.System.Shift(e.X, e.System.Ground)
}

// GuaranteeByShare marks the nodes that would be busiest if the sink absorbed: those with κ of the largest load.
func (e *Estimate) GuaranteeByShare() {
	s := e.System
	if s.Ground == system.Centred {
		clear(e.Guaranteed)
		return
	}
	load := func(u int) float64 { return (e.X[u] - e.X[s.Ground]) * s.Degree(u) }
	least := s.Kappa * e.pass.Max(func(from, to int) (most float64) {
		for u := from; u < to; u++ {
			if load := load(u); load > most {
				most = load
			}
		}
		return most
	})
	e.pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			e.Guaranteed[u] = load(u) >= least && least > 0
		}
	})
}

// divisor turns a sum of squared contrasts into a variance. Two less than their
// number gives error/stderr a variance of 1, where Student's t would have more.
func divisor(contrasts int) float64 { return max(float64(contrasts)-2, 1) }

// FindErrors works out the errors of X, having moved the given ground to 0.
func (e *Estimate) FindErrors(w *Window, beta float64, ground int) {
	e.System.Shift(e.X, ground)
	e.memory = e.routing.memory(e, w, beta)
	contrasts := w.contrasts(e.memory)
	variance := e.StdErr   // until its root is taken
	drift := e.moreScratch // the part of each variance that only the coarse contrasts show
	e.errors = relativeErrors{deficit: 1}
	if len(contrasts) == 0 || w.Moves() == 0 {
		clear(e.StdErr)
		floats.AddConst(math.Inf(1), e.StdErr) // the window says nothing about its own error
		if ground != system.Centred {
			e.StdErr[ground] = 0
		}
		return
	}
	samples := e.newSamples(contrasts, beta, ground)
	e.errors.noise = e.addSamples(samples, variance, drift)
	if s := e.System; s.HasCurrents() {
		currents := s.CurrentsSize(e.X, e.Scales)
		for i, sample := range samples {
			e.pass.Each(func(from, to int) { sample.fill(e.scratch[from:to], from) })
			e.errors.noise[i].Currents = ratio(s.CurrentsNorm(e.scratch), currents)
		}
	}
	e.routing.addUnseen(e, variance, drift, w, beta, ground)
	e.pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			e.StdErr[u] = math.Sqrt(variance[u])
		}
	})
}

// relaxation returns the rounds in which the queues forget, stretched by the waiting in them.
func (e *Estimate) relaxation() float64 {
	return e.Busiest.Stretch * min(e.Scales.Relaxation, e.Scales.Slowest)
}
