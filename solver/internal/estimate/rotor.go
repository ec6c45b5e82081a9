package estimate

import (
	"math"

	"github.com/drw/drw/internal/parallel"
)

// Rotor is the routing whose errors are roundings.
//
// An arc that should carry m packets carries m rounded up or down, which has the variance
// [Rounding]. That grows as a random hop's does while m is small, and then stays at 1/6 on
// average. Evenly spaced injections are rounded in the same way. So the counts stay within a
// fixed distance of a straight line, and the window's marks are samples of that distance.
type Rotor struct{}

// Order is that of a fixed error, divided by the length.
func (Rotor) Order() float64 { return 2 }

// miscount is the root of the largest [Rounding].
func (Rotor) miscount() float64 { return 0.5 }

// Rounding returns the variance of a count that is its mean, rounded up or down.
func Rounding(mean float64) float64 {
	_, part := math.Modf(math.Abs(mean))
	return part * (1 - part)
}

// MeanRounding is [Rounding] for a mean whose fraction is not known, unless it is small.
func MeanRounding(mean float64) float64 { return min(math.Abs(mean), 1.0/6) }

// These are fitted, by `make honesty ROUTING=rotor`.
const (
	goldenMemory      = 0.1 // of a window: with weights a count's error never quite stops growing
	rotorDeficit      = 1.5 // the most by which the contrasts are taken to understate a variance
	silenceDeviations = 2   // how many of the silent nodes' errors count toward the likely error
	mostDue           = 0.5 // packets: with more than this due, a silence is taken for chance
)

// memory is the time in which an arc or a source comes to its full rounding. The busiest
// nodes count for most in it, since they lie where the current is strongest.
func (Rotor) memory(e *Estimate, w *Window, beta float64) float64 {
	g := e.System.Graph
	var arcs, sources growth
	for _, block := range parallel.Map(e.pass, func(from, to int) (arcs growth) {
		for u := from; u < to; u++ {
			if sent := math.Abs(w.net(u)); sent > 0 {
				arcs.add(sent/float64(len(g.Neighbors(u))), sent)
			}
		}
		return arcs
	}) {
		arcs.inWindow += block.inWindow
		arcs.inBatch += block.inBatch
	}
	for _, source := range e.System.Injectors {
		sources.add(math.Abs(source.Rate)*beta*w.Length(), 1)
	}
	share := max(arcs.memory(), sources.memory())
	if g.Weighted() {
		share += goldenMemory
	}
	return share * w.Length()
}

// A growth sums the roundings of some counts, over a window and over one of its batches.
type growth struct{ inWindow, inBatch float64 }

// add includes a count whose mean in the window is given. It takes [Rounding] as a smooth curve up to its peak.
func (g *growth) add(mean, weight float64) {
	const peak = 1.0 / 4
	g.inWindow += weight * mean / (1 + mean/peak)
	g.inBatch += weight * mean / (batches + mean/peak)
}

// memory returns that of one count whose rounding grows by the same factor, as a share of the window.
func (g growth) memory() float64 {
	factor := min(max(ratio(g.inWindow, g.inBatch), 1), batches)
	return (factor - 1) / (batches - factor)
}

// addUnseen adds the drift of queues that are slower than a batch, the packets that an absorbing
// sink still lacks, and what a first packet would do to a node that none has reached.
func (Rotor) addUnseen(e *Estimate, variance, drift []float64, w *Window, beta float64, ground int) {
	r := &e.errors
	packets := beta * w.Length()
	r.left, r.bias = e.model.Transient(w, packets, e.relaxation())
	slow := e.relaxation() / (e.relaxation() + 2*w.Length()/batches)
	r.deficit = rotorDeficit * (1 + slow/4)

	silent := e.scratch
	e.firstPacket(silent, w, packets)
	e.pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			variance[u] += silent[u]*silent[u] + slow*max(drift[u], 0)
		}
	})
	r.unseen = silenceDeviations * e.measure(silent, e.X, nil).L2

	if hitting := e.Scales.Hitting; hitting != nil {
		// The missing packets are near the sources, or else spread by degree.
		shortfall := e.missing(w, packets) / packets
		for u, x := range e.X {
			bias := shortfall * max(math.Abs(x), hitting[u]/e.Volume)
			variance[u] += bias * bias
		}
	} else if e.System.Resistance {
		// Its window has so many packets that the transient can matter. The bound on that is far too
		// high where the current avoids the slowest mode, so it at most doubles what the marks show.
		for u, x := range e.X {
			variance[u] += min(x*x*r.bias*r.bias, variance[u])
		}
	}
}

// missing returns about how many packets' visits a window lacks, in a process whose sink absorbs.
//
// The sink's count shows that, but it is whole, and so is out by a packet that is just on its way. The queues
// fill with the slowest time, which shows it too, but rotors settle sooner than that. So each limits the other.
func (e *Estimate) missing(w *Window, packets float64) float64 {
	const ( // fitted, by `make honesty ROUTING=rotor`
		quicker, larger = 0.8, 1.5 // than the filling of random hops
		hidden, sure    = 0.5, 0.6 // the packets that the count may hide, and the share of it that is believed
	)
	from, to := w.Start(), w.End()
	counted := math.Abs(packets - float64(to.Absorbed-from.Absorbed))
	full := func(round int64) float64 {
		return -math.Expm1(-float64(round) / (quicker * e.Busiest.Stretch * e.Scales.Slowest))
	}
	filled := larger * float64(to.Injected-to.Absorbed) * (1 - full(from.Rounds)/full(to.Rounds))
	return max(min(filled, counted+hidden), sure*counted)
}

// firstPacket sets the standard error of each node that sent nothing, and so has no variance to show,
// and 0 for the others. It is what the packets that were due would add to the node's potential: for each,
// its resistance to the ground. Without a bound on that, a packet is taken to stay among such nodes for the slowest time.
func (e *Estimate) firstPacket(stderr []float64, w *Window, packets float64) {
	silentVolume := e.pass.Sum(func(from, to int) (volume float64) {
		clear(stderr[from:to])
		for u := from; u < to; u++ {
			if u != e.System.Ground && w.silent(u) {
				stderr[u] = 1 // until the packets are known
				volume += e.System.Degree(u)
			}
		}
		return volume
	})
	if silentVolume == 0 {
		return
	}
	due := 0.0
	for u := 0; u < len(stderr) && due < mostDue; u++ {
		if stderr[u] != 0 {
			due = min(due+e.dueAt(u, w), mostDue)
		}
	}
	span, depth := e.pass.Span(e.X), e.depths()
	e.pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			switch {
			case stderr[u] == 0:
			case depth == nil:
				stderr[u] = min(due*e.Scales.Slowest/silentVolume/packets, span)
			case e.Scales.Hitting != nil && e.Scales.Hitting[u] == 0: // the sink cuts it off from every source
				stderr[u] = 0
			default:
				stderr[u] = min(due*max(depth[u], e.perDegree[u], e.perDegree[e.System.Ground])/packets, span)
			}
		}
	})
}

// dueAt returns the net packets that a node's neighbours should have sent it.
func (e *Estimate) dueAt(u int, w *Window) float64 {
	g := e.System.Graph
	if g.Implicit() { // with too many edges to visit
		return mostDue
	}
	net := 0.0
	for v, weight := range g.Arcs(u) {
		net += w.net(v) * weight / g.Degree(v)
	}
	return math.Abs(net)
}
