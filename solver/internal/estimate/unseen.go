package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
)

// A Model is what a process implies about the errors that a window's batches cannot show.
type Model interface {
	// Transient returns the share that is left of the transient from starting empty, and the relative
	// error from that, given the packets in the window and the relaxation time, stretched by the queues.
	Transient(w *Window, packets, relaxation float64) (left, bias float64)

	// Fluctuation returns the size of the process's slowest fluctuation, in a long window.
	Fluctuation(e *Estimate, w *Window, packets float64, ground int) Fluctuation

	// Injections returns the variance of the packets that a node injects in so many rounds.
	Injections(rate, rounds float64) float64

	// Surplus returns how many of a round's net sends carry no current, given each node's. The nodes share them by degree.
	Surplus(sends []float64) float64
}

// A Fluctuation is an error that all nodes share.
type Fluctuation struct {
	Swell float64 // the relative variance that one packet gives all potentials, which rise and fall in proportion
	Tilt  float64 // the variance of a potential as the whole graph tilts
}

// unseenDeviations is how many unseen standard errors count toward the likely
// error. It is fitted, by `make honesty`.
const unseenDeviations = 3

// addUnseen adds to the variances of batch means the errors that those miss: the
// rest of the transient, fluctuations slower than a batch, and rare visits. It
// sets the bias, the deficit, and the unseen and the least error of e.
func (t *Terms) addUnseen(e *Estimate, variance []float64, w *Window, beta float64, ground int) {
	packets := beta * w.Length()
	relaxation := e.Stretch * min(t.Relaxation, t.Slowest)
	e.left, e.bias = t.Model.Transient(w, packets, relaxation)
	e.deficit = deficit(w.Length() / relaxation)

	// Batches hide a share of the slowest fluctuation. A node gets no more of a tilt than its own drift suggests.
	hidden, slowest := 1-Independence(w.Length()/batches/t.Slowest), t.Model.Fluctuation(e, w, packets, ground)
	swell, tilt := slowest.Swell*hidden/packets, slowest.Tilt

	unseen, span := e.scratch, floats.Max(e.X)-floats.Min(e.X)
	t.rareVisits(unseen, w, packets, span)
	for u, x := range e.X {
		if u == ground {
			unseen[u] = 0
		}
		missed := unseen[u]*unseen[u] + swell*x*x
		variance[u] += min(hidden*tilt, (e.deficit-1)*max(e.drift[u], 0)) + missed + x*x*e.bias*e.bias
		unseen[u] = min(unseenDeviations*math.Sqrt(missed), span)
	}
	e.unseen = t.Accuracy(unseen, e.X, nil).L2
	e.findLeast(variance, Independence(w.Length()/t.Slowest), tilt, beta, packets, ground)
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

// Independence returns the variance of the mean of an exponentially correlated
// signal over the given number of correlation times, as a share of what it would
// be if successive means were independent. With no memory, times is +Inf.
func Independence(times float64) float64 { return 1 + math.Expm1(-times)/times }

// deficit returns the true variance of such a signal's mean over a window of that
// many correlation times, divided by what batch means estimate on average.
func deficit(times float64) float64 {
	times = max(times, 1e-3) // below which the difference is rounding
	return (batches - 1) * Independence(times) / (batches*Independence(times/batches) - Independence(times))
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
