package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
)

// addUnseen adds to the variances of batch means the errors that those miss: the
// rest of the transient, fluctuations slower than a batch, and rare visits. It
// sets the bias, the deficit, and the unseen and the least error of e.
func (t *Terms) addUnseen(e *Estimate, variance []float64, w *Window, beta float64, ground int) {
	packets := beta * w.Length()
	relaxation := e.stretch * min(t.Relaxation, t.Slowest)
	e.bias, e.deficit = t.transient(w, packets, relaxation), deficit(w.Length()/relaxation)

	// The slowest fluctuation of the paper's process is in the number of packets.
	// For independent walkers its relative variance is 2/packets. Signed packets
	// instead tilt the whole graph, by an amount that follows from their moves; a
	// node gets no more of that than its own drift suggests.
	hidden := 1 - independence(w.Length()/batches/t.Slowest)
	swell, tilt := 2*hidden/packets, 0.0
	if t.Signed {
		swell, tilt = 0, 2*t.Slowest*w.moves()/math.Pow(e.volume*packets, 2)
		if ground != Centred {
			tilt *= 4 // the ground may be at the other end
		}
	}

	unseen, span := e.scratch, floats.Max(e.X)-floats.Min(e.X)
	t.rareVisits(unseen, w, packets, span)
	for u, x := range e.X {
		if u == ground {
			unseen[u] = 0
		}
		missed := unseen[u]*unseen[u] + swell*x*x
		variance[u] += min(hidden*tilt, (e.deficit-1)*max(e.drift[u], 0)) + missed + x*x*e.bias*e.bias
		unseen[u] = min(3*math.Sqrt(missed), span)
	}
	e.unseen = t.Accuracy(unseen, e.X, nil).L2
	e.findLeast(variance, independence(w.Length()/t.Slowest), tilt, beta, packets, ground)
}

// findLeast sets the error that theory gives the window, however calm its batches
// happen to be, and raises to it the variances for which it holds node by node. A
// window has the given share of the variance that its length would give a long one.
func (e *Estimate) findLeast(variance []float64, share, tilt, beta, packets float64, ground int) {
	t, least, rate := e.terms, e.scratch, beta*e.terms.PeakRate()
	if t.Depth == nil || ground != t.Ground {
		if e.least = 0; !t.Resistance {
			e.least = ratio(math.Sqrt(share*tilt*float64(len(e.X))), vec.Norm(e.X))
		}
		return
	}
	for u, x := range e.X {
		walkers := share * t.WalkerVariance(u, x, rate) / packets
		least[u], variance[u] = math.Sqrt(walkers), max(variance[u], walkers)
	}
	a := t.Accuracy(least, e.X, e.Guaranteed)
	e.least = max(a.L2, a.MaxGuaranteed)
}

// transient returns the relative error that is left from starting empty.
//
// In the paper's process that is about the share of the window's packets that
// stayed in the queues. Signed packets store nothing net, so there it is the
// decay of the slowest mode, taken to carry half of the potential.
func (t *Terms) transient(w *Window, packets, relaxation float64) float64 {
	if t.Signed {
		return math.Exp(-float64(w[0].Totals.Rounds+1)/relaxation) * (1 - independence(w.Length()/relaxation)) / 2
	}
	return min(math.Abs(w.stored())/packets, 1)
}

// independence returns the variance of the mean of an exponentially correlated
// signal over the given number of correlation times, as a share of what it would
// be if successive means were independent. With no memory, times is +Inf.
func independence(times float64) float64 { return 1 + math.Expm1(-times)/times }

// deficit returns the true variance of such a signal's mean over a window of that
// many correlation times, divided by what batch means estimate on average.
func deficit(times float64) float64 {
	times = max(times, 1e-3) // below which the difference is rounding
	return (batches - 1) * independence(times) / (batches*independence(times/batches) - independence(times))
}

// rareVisits sets the standard error of each node that sent nothing, and so has no
// variance to show, and 0 for the others. One packet could have stayed around such
// a node for as long as the process remembers. The chance of that is taken to be
// the share of nodes that were visited, and no potential exceeds the given span.
func (t *Terms) rareVisits(stderr []float64, w *Window, packets, span float64) {
	visits, visited, each := stderr, 0.0, 1/float64(len(stderr))
	for u := range visits {
		switch {
		case !w.silent(u):
			visits[u], visited = 0, visited+each
		case t.Hitting != nil:
			visits[u] = t.Hitting[u]
		default:
			visits[u] = max(t.Slowest, 1)
		}
	}
	for u := range stderr {
		if visits[u] > 0 {
			stderr[u] = min(visited*visits[u]/(packets*t.Degree(u)), span)
		}
	}
}
