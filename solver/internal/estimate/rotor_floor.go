package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/solver/internal/system"
)

// These are fitted, by `make honesty ROUTING=rotor`.
const (
	goldenRounding = 0.3 // the variance of an arc's count, if there are weights
	crossingShare  = 0.5 // of the variance that independent arcs would give, since neighbouring rotors make up for each other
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
	r := e.newRoundings(ground)
	r.addArcs(w)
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
	for u := range variances {
		variances[u] = (own*variances[u] + inherited + crossingShare*r.below(u)) / (packets * packets)
	}
	if ground != system.Centred {
		variances[ground] = 0
	}
	return variances
}

// bands is how finely the depths are told apart. Any number will do.
const bands = 1024

// roundings are sums over a window's arcs.
type roundings struct {
	system           *system.System
	means, variances []float64 // of the packets that reached each node

	depth     []float64      // nil if it is not known
	width     float64        // of a band of depths
	crossings [bands]float64 // Σ v·Δφ² over the arcs up to each band
}

func (e *Estimate) newRoundings(ground int) *roundings {
	r := &roundings{system: e.System, means: e.scratch, variances: e.moreScratch}
	clear(r.means)
	clear(r.variances)
	if depth := e.depths(); depth != nil && ground == e.System.Ground && floats.Max(depth) > 0 {
		r.depth = depth
		r.width = floats.Max(depth) / (bands - 1)
	}
	return r
}

func (r *roundings) addArcs(w *Window) {
	g, ground := r.system.Graph, r.system.Ground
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
		for v, weight := range g.Arcs(u) {
			share := weight / g.Degree(u)
			if g.Weighted() {
				variance = min(math.Abs(sent)*share*max(1-share, 0), goldenRounding)
			}
			r.means[v] += sent * share
			r.variances[v] += variance
			if r.depth != nil && u != ground && v != ground {
				drop := r.depth[u] - r.depth[v]
				r.crossings[int(max(r.depth[u], r.depth[v])/r.width)] += variance * drop * drop
			}
		}
	}
	floats.CumSum(r.crossings[:], r.crossings[:])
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

// below sums v·Δφ² over the arcs that lie between a node's depth and the ground.
// This is what shows a dead end behind a light edge, which hardly any packet crosses.
func (r *roundings) below(u int) float64 {
	if r.depth == nil {
		return 0
	}
	return r.crossings[int(r.depth[u]/r.width)]
}

// depths returns a lower bound on each node's resistance to the ground, or nil if there is none.
func (e *Estimate) depths() []float64 {
	if e.Scales.Depth != nil {
		return e.Scales.Depth
	}
	return e.Scales.ToGround
}
