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

	// Three kinds of error, each relative to the potentials.
	noise  []Accuracy // what each contrast would be as an error
	unseen float64    // standard error in the 2-norm that the contrasts cannot show
	bias   float64    // the shortfall from not yet being stationary

	scratch []float64
}

func newEstimate(n int) *estimate {
	return &estimate{x: make([]float64, n), stderr: make([]float64, n), guaranteed: make([]bool, n), scratch: make([]float64, n)}
}

// estimate fills e from a window that is not empty, with the given ground at 0.
func (s *system) estimate(e *estimate, w *window, beta float64, ground int) {
	hottest := 0
	e.peak = 0
	for u := range e.x {
		eta := w.eta(u)
		if math.Abs(eta) > e.peak {
			e.peak, hottest = math.Abs(eta), u
		}
		e.x[u], e.guaranteed[u] = eta/(beta*s.degree(u)), eta > s.opts.Kappa*(1+s.opts.Eps)
	}
	if s.signed {
		s.guaranteeSigned(e)
	}
	shift(e.x, ground)

	contrasts, variance := w.contrasts(), e.stderr
	clear(variance)
	e.noise, e.peakError = e.noise[:0], 0
	for _, c := range contrasts {
		for u := range e.scratch {
			e.scratch[u] = c.at(u) / (beta * s.degree(u))
		}
		shift(e.scratch, ground)
		for u, deviation := range e.scratch {
			variance[u] += deviation * deviation / float64(len(contrasts))
		}
		e.noise = append(e.noise, s.accuracy(e.scratch, e.x, e.guaranteed))
		e.peakError += c.at(hottest) * c.at(hottest) / float64(len(contrasts))
	}
	e.peakError = math.Sqrt(e.peakError)

	s.unseenErrors(e, w, beta, ground)
	e.unseen = s.accuracy(e.scratch, e.x, nil).L2
	e.bias = s.storedShare(w, beta)
	for u, x := range e.x {
		e.stderr[u] = math.Sqrt(variance[u] + e.scratch[u]*e.scratch[u] + x*x*e.bias*e.bias)
		if len(contrasts) == 0 && u != ground {
			e.stderr[u] = math.Inf(1)
		}
	}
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

// storedShare returns the share of the window's packets that stayed in the queues.
// They never reached the sink, so the potentials fall short by about as much.
func (s *system) storedShare(w *window, beta float64) float64 {
	if s.signed {
		return 0
	}
	stored := func(m mark) float64 { return float64(m.Totals.Injected - m.Totals.Absorbed) }
	return min(math.Abs(stored(w[batches])-stored(w[0]))/(beta*w.length()), 1)
}

// unseenErrors sets e.scratch to the standard errors that batch means miss.
//
// One is the slowest fluctuation, which neighbouring batches share when they are
// not much longer than the process remembers. The other is rare visits: a node
// that sent nothing has no variance to show, yet one packet could have stayed
// around it for as long as the process remembers.
func (s *system) unseenErrors(e *estimate, w *window, beta float64, ground int) {
	packets, span := beta*w.length(), floats.Max(e.x)-floats.Min(e.x)
	memories := w.length() / batches / max(s.slowest, 1)
	shared := -math.Expm1(-memories) / memories // of the variance of an exponentially correlated signal

	// For independent walkers the packets in the graph have a relative variance of
	// 2/packets. Signed packets instead tilt the whole graph, by an amount that
	// follows from their number.
	relative, absolute := 2*shared/packets, 0.0
	if s.signed {
		volume := 0.0
		for u := range e.x {
			volume += s.degree(u)
		}
		relative, absolute = 0, 2*shared*s.slowest*w.moves()/(volume*packets*volume*packets)
		if ground != centred {
			absolute *= 4 // the ground may be at the other end of the tilt
		}
	}
	for u, x := range e.x {
		visits := 0.0
		if w.silent(u) {
			if visits = s.slowest; s.hitting != nil {
				visits = s.hitting[u]
			}
		}
		rare := min(visits/(packets*s.degree(u)), span)
		e.scratch[u] = math.Sqrt(relative*x*x + absolute + rare*rare)
	}
	if ground != centred {
		e.scratch[ground] = 0
	}
}
