package estimate

import (
	"math"

	"github.com/drw/drw/internal/vec"
)

// unseenDeviations is how many unseen standard errors count toward the likely
// error. It is fitted, by `make honesty`.
const unseenDeviations = 3

// addUnseen adds the rest of the transient, fluctuations slower than a batch, and rare visits.
func (Random) addUnseen(e *Estimate, variance, drift []float64, w *Window, beta float64, ground int) {
	r := &e.errors
	packets := beta * w.Length()
	relaxation := e.relaxation()
	r.left, r.bias = e.model.Transient(w, packets, relaxation)
	r.deficit = deficit(w.Length() / relaxation)

	// Batches hide a share of the slowest fluctuation. A node gets no more of the slowest mode than its own drift suggests.
	hidden := 1 - Independence(w.Length()/batches/e.Scales.Slowest)
	shared := e.model.Fluctuation(e, w, packets, ground)
	proportional := shared.Proportional * hidden / packets
	span := e.pass.Span(e.X)
	unseen := e.scratch
	e.rareVisits(unseen, w, packets, span)
	for u, x := range e.X {
		if u == ground {
			unseen[u] = 0
		}
		missed := unseen[u]*unseen[u] + proportional*x*x
		variance[u] += min(hidden*shared.SlowestMode, (r.deficit-1)*max(drift[u], 0)) + missed + x*x*r.bias*r.bias
		unseen[u] = min(unseenDeviations*math.Sqrt(missed), span)
	}
	r.unseen = e.measure(unseen, e.X, nil).L2
	r.least = e.leastError(variance, shared, w, beta, ground)
}

// leastError returns the error that theory gives the window, however alike its batches happen
// to be, and raises to it the variances for which it holds node by node.
func (e *Estimate) leastError(variance []float64, shared Fluctuation, w *Window, beta float64, ground int) float64 {
	s := e.System
	share := Independence(w.Length() / e.Scales.Slowest) // of the variance that its length would give a long window
	if e.Scales.Depth == nil || ground != s.Ground {
		if s.Resistance {
			return 0
		}
		return ratio(math.Sqrt(share*shared.SlowestMode*float64(len(e.X))), vec.Norm(e.X))
	}
	packets := beta * w.Length()
	rate := beta * s.PeakRate()
	least := e.scratch
	for u, x := range e.X {
		walkers := share * e.walkerVariance(u, x, rate) / packets
		least[u] = math.Sqrt(walkers)
		variance[u] = max(variance[u], walkers)
	}
	return e.measure(least, e.X, e.Guaranteed).worst()
}

// walkerVariance returns the least variance that one packet of the paper's process
// gives a node's potential, in a long run, given the busiest source's rate.
//
// Queues delay a packet but do not change its walk, so the variance is that of a
// walker's visits: x·(2R − 1/d), where R is the resistance from the node to the
// sink, less what evenly spaced injections save. R is at least x, and at least what
// the hitting times show. In a dead end, which few packets enter and each of them
// for long, that is far more than a short run's own counts may suggest.
func (e *Estimate) walkerVariance(u int, x, busiestRate float64) float64 {
	return max(x*(2*max(x, e.Scales.Depth[u])-e.perDegree[u]-min(busiestRate, 1)*x), 0)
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
func (e *Estimate) rareVisits(stderr []float64, w *Window, packets, span float64) {
	visits := stderr // until the share of the visited nodes is known
	visited := 0.0
	each := 1 / float64(len(stderr))
	for u := range visits {
		switch {
		case !w.silent(u):
			visits[u] = 0
			visited += each
		case e.Scales.Hitting != nil:
			visits[u] = e.Scales.Hitting[u]
		default:
			visits[u] = max(e.Scales.Slowest, 1)
		}
	}
	for u := range stderr {
		if visits[u] > 0 {
			stderr[u] = min(visited*visits[u]/(packets*e.System.Degree(u)), span)
		}
	}
}
