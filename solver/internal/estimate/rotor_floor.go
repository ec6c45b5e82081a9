package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/internal/system"
)

// These are fitted, by `make honesty ROUTING=rotor`.
const (
	goldenRounding = 0.3 // the variance of an arc's count, if there are weights
	underWayShare  = 0.1 // of the variance that the packets in the queues would give, were they placed at random

	// These are shares of the variance that independent arcs would give the slowest mode, with weights and without.
	goldenInMode, turnInMode = 0.65, 1.3

	crossingShare = 0.5 // of the variance that independent arcs would give, since neighbouring rotors make up for each other
)

// refine raises the standard errors to what the roundings must give them, however alike the marks happen to be.
func (Rotor) refine(e *Estimate, w *Window, beta float64, ground int) {
	for u, variance := range e.roundingFloor(w, beta, ground) {
		if least := math.Sqrt(variance + e.unsettledVariance(u)); u != ground && least > e.StdErr[u] {
			e.StdErr[u] = least
		}
	}
}

// floor is the error that the roundings must give the window.
func (Rotor) floor(e *Estimate, w *Window, beta float64) float64 {
	least := e.roundingFloor(w, beta, e.System.Ground)
	for u, variance := range least {
		least[u] = math.Sqrt(variance)
	}
	return e.measure(least, e.X, e.Guaranteed).worst()
}

// roundingFloor returns the least variance of each potential, in scratch space. It passes over the senders' edges.
//
// A packet too many on an arc moves a node's potential by Δφ/N, where N is the window's packets and Δφ is the
// drop along that arc when a unit current flows from the node to the ground. So the variance is Σ v·Δφ²/N²
// over the arcs, whose roundings have the variances v. On the arcs into the node and into the ground Δφ is
// about 1/d. On those in between, the difference in depth stands in for it.
func (e *Estimate) roundingFloor(w *Window, beta float64, ground int) []float64 {
	packets := beta * w.Length()
	r := e.newRoundings()
	r.addArcs(w)
	r.sumCrossings(ground)
	variances := r.variances
	for u, mean := range r.means {
		variances[u] = unlessRare(mean, variances[u])
	}
	for _, source := range e.System.Injectors {
		variances[source.Node] += Rounding(source.Rate * packets)
	}
	for u := range variances {
		variances[u] *= e.perDegree[u] * e.perDegree[u]
	}
	own, inherited := shifted(variances, ground)
	inMode := e.inSlowestMode(r.ofMode, w, packets, ground)
	for u := range variances {
		variances[u] = max(own*variances[u]+inherited+crossingShare*r.crossed(u), inMode(u)) / (packets * packets)
	}
	if ground != system.Centred {
		variances[ground] = 0
	}
	return variances
}

// inSlowestMode returns the part of each node's variance, times N², that lies in the graph's slowest mode.
// The sum is that of v·Δshape² over the arcs, to which it adds the injections.
//
// A packet too many stays in that mode for the relaxation time. That is most of the error across a bottleneck, or from many sources.
func (e *Estimate) inSlowestMode(sum float64, w *Window, packets float64, ground int) func(u int) float64 {
	shape := e.Scales.Mode
	if shape == nil {
		return func(int) float64 { return 0 }
	}
	drain := 0.0 // where a surplus goes: it spreads by degree, unless the sink absorbs it
	if e.Scales.Hitting != nil {
		drain = shape[e.System.Ground]
	}
	for _, source := range e.System.Injectors {
		sum += Rounding(source.Rate*packets) * math.Pow(shape[source.Node]-drain, 2)
	}
	level := vec.Mean(shape)
	if ground != system.Centred {
		level = shape[ground]
	} else if e.Scales.Hitting != nil { // centring has taken out most of what [Estimate.missing] allows for the packets on their way
		sum += underWayShare * w.Moves() / w.Length() / e.Volume
	}
	sum *= e.Scales.Relaxation * e.Scales.Relaxation
	return func(u int) float64 { return sum * (shape[u] - level) * (shape[u] - level) }
}

// bands is how finely the depths are told apart. Any number will do.
const bands = 1024

// roundings are sums over a window's arcs.
type roundings struct {
	system           *system.System
	means, variances []float64 // of the packets that reached each node

	shape  []float64 // of the slowest mode, or nil if it is not known
	ofMode float64   // Σ v·Δshape²

	depth     []float64      // to the first sink, or nil if it is not known
	width     float64        // of a band of depths
	crossings [bands]float64 // Σ v·Δφ² over the arcs that end in each band, until they are summed
}

func (e *Estimate) newRoundings() *roundings {
	r := &roundings{system: e.System, means: e.scratch, variances: e.moreScratch, shape: e.Scales.Mode}
	clear(r.means)
	clear(r.variances)
	depth := e.depths()
	if depth == nil {
		depth = e.Scales.ToFirstSink
	}
	if depth != nil && floats.Max(depth) > 0 {
		r.depth = depth
		r.width = floats.Max(depth) / (bands - 1)
	}
	return r
}

func (r *roundings) addArcs(w *Window) {
	g, sink := r.system.Graph, r.system.Demand.Sinks[0].Node
	if g.Implicit() {
		r.addCompleteGraph(w)
		return
	}
	for u := range r.means {
		sent := w.net(u)
		if sent == 0 {
			continue
		}
		variance := Rounding(sent / g.Degree(u))
		inMode := goldenInMode
		if !g.Weighted() { // what one arc lacks another has, which along a path doubles the variance
			inMode = turnInMode * g.Degree(u) / max(g.Degree(u)-1, 1)
		}
		for v, weight := range g.Arcs(u) {
			share := weight / g.Degree(u)
			if g.Weighted() {
				variance = min(math.Abs(sent)*share*max(1-share, 0), goldenRounding)
			}
			r.means[v] += sent * share
			r.variances[v] += variance
			if r.shape != nil {
				r.ofMode += inMode * variance * (r.shape[u] - r.shape[v]) * (r.shape[u] - r.shape[v])
			}
			if r.depth == nil {
				continue
			}
			drop := math.Abs(r.depth[u] - r.depth[v])
			if u == sink || v == sink { // whose own variance has this much of it
				drop = max(drop-1/r.system.Degree(sink), 0)
			}
			r.crossings[max(r.band(u), r.band(v))] += variance * drop * drop
		}
	}
}

func (r *roundings) band(u int) int { return int(r.depth[u] / r.width) }

// sumCrossings leaves in each band the variance that all the crossings give its nodes.
//
// A packet too many between two depths moves all the deeper nodes together. If the potentials are centred,
// those move by the share of the nodes that are not deeper, and the others by the share that are.
func (r *roundings) sumCrossings(ground int) {
	if ground != system.Centred || r.depth == nil {
		floats.CumSum(r.crossings[:], r.crossings[:])
		return
	}
	var shares [bands]float64
	for u := range r.depth {
		shares[r.band(u)] += 1 / float64(len(r.depth))
	}
	deeper, inAll, gained := 1.0, 0.0, 0.0
	for band, variance := range r.crossings {
		inAll += variance * deeper * deeper
		gained += variance * (1 - 2*deeper)
		r.crossings[band] = gained
		deeper -= shares[band]
	}
	for band, gained := range r.crossings {
		r.crossings[band] = max(inAll+gained, 0)
	}
}

// addCompleteGraph does without its edges, which are too many to visit.
func (r *roundings) addCompleteGraph(w *Window) {
	for u := range r.means {
		r.means[u] = w.net(u) / float64(len(r.means)-1)
		r.variances[u] = Rounding(r.means[u])
	}
	means, variances := floats.Sum(r.means), floats.Sum(r.variances)
	for u := range r.means { // which receives what all the others send along one arc
		r.means[u] = means - r.means[u]
		r.variances[u] = max(variances-r.variances[u], 0)
	}
}

// crossed returns the variance that the arcs between depths give a node.
// This is what shows a dead end behind a light edge, which hardly any packet crosses.
func (r *roundings) crossed(u int) float64 {
	if r.depth == nil {
		return 0
	}
	return r.crossings[r.band(u)]
}

// depths returns a lower bound on each node's resistance to the ground, or nil if there is none.
func (e *Estimate) depths() []float64 {
	if e.Scales.Depth != nil {
		return e.Scales.Depth
	}
	return e.Scales.ToGround
}
