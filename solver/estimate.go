package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// An estimate is what a window says about a system's potentials. It comes from
// the run's counts and the graph's time scales, never from the referee's solution.
type estimate struct {
	x, stderr  []float64
	guaranteed []bool

	peak, peakError float64 // the largest |η|, and its standard error
	crowding        float64 // the largest |η| that is not a node's own injections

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

func (s *system) newEstimate() *estimate {
	n := len(s.part.nodes)
	vector := func() []float64 { return make([]float64, n) }
	e := &estimate{x: vector(), stderr: vector(), guaranteed: make([]bool, n), perDegree: vector(), drift: vector(), scratch: vector()}
	for u := range n {
		e.perDegree[u] = 1 / s.degree(u)
	}
	return e
}

// estimatePotentials fills in e's potentials, guarantees and loads from a window that is not empty.
func (s *system) estimatePotentials(e *estimate, w *window, beta float64) {
	hottest, eta := 0, e.scratch
	for u := range eta {
		if eta[u] = w.eta(u); math.Abs(eta[u]) > math.Abs(eta[hottest]) {
			hottest = u
		}
		e.x[u], e.guaranteed[u] = eta[u]/beta*e.perDegree[u], eta[u] > s.opts.Kappa*(1+s.opts.Eps)
	}
	e.peak, e.crowding = math.Abs(eta[hottest]), s.crowding(eta, beta)
	if s.signed {
		s.guaranteeSigned(e)
	}
	shift(e.x, s.ground)

	contrasts, variance := w.contrasts(), 0.0
	for _, c := range contrasts {
		variance += c.at(hottest) * c.at(hottest)
	}
	e.peakError = math.Sqrt(variance / divisor(contrasts))
}

// divisor turns a sum of squared contrasts into a variance. Two less than their
// number gives error/stderr a variance of 1, where Student's t would have more.
func divisor(contrasts []contrast) float64 { return max(float64(len(contrasts))-2, 1) }

// estimateErrors fills in the rest of e, having moved the given ground to 0.
func (s *system) estimateErrors(e *estimate, w *window, beta float64, ground int) {
	shift(e.x, ground)
	contrasts, variance := w.contrasts(), e.stderr
	clear(variance)
	clear(e.drift)
	if e.noise = e.noise[:0]; len(contrasts) == 0 || w.moves() == 0 {
		e.unseen, e.bias, e.deficit = 0, 0, 1
		floats.AddConst(math.Inf(1), e.stderr) // the window says nothing about its own error
		return
	}
	for _, c := range contrasts {
		for u := range e.scratch {
			e.scratch[u] = c.at(u) * e.perDegree[u]
		}
		floats.Scale(1/beta, e.scratch)
		shift(e.scratch, ground)
		weight, drift := 1/divisor(contrasts), 1/divisor(contrasts)
		if c.fine {
			drift *= -3.0 / 4 // so that for white noise the four fine contrasts cancel the three coarse
		}
		for u, deviation := range e.scratch {
			variance[u] += weight * deviation * deviation
			e.drift[u] += drift * deviation * deviation
		}
		e.noise = append(e.noise, s.accuracy(e.scratch, e.x, e.guaranteed))
	}

	s.addUnseen(e, variance, w, beta, ground)
	for u := range variance {
		e.stderr[u] = math.Sqrt(variance[u])
	}
}

// crowding returns the largest |η| once each node's own injections are taken out
// of it, which it does in place. A busy source alone holds few packets back.
func (s *system) crowding(eta []float64, beta float64) (largest float64) {
	for _, source := range s.injectors() {
		eta[source.Node] -= beta * source.Rate
	}
	for _, x := range eta {
		largest = max(largest, math.Abs(x))
	}
	return largest
}

// guaranteeSigned marks the nodes that would be busiest if the sink absorbed.
func (s *system) guaranteeSigned(e *estimate) {
	if s.ground == centred {
		clear(e.guaranteed)
		return
	}
	load := e.scratch
	for u, x := range e.x {
		load[u] = (x - e.x[s.ground]) * s.degree(u)
	}
	least := s.opts.Kappa * slices.Max(load)
	for u := range load {
		e.guaranteed[u] = load[u] >= least && least > 0
	}
}
