package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/parallel"
	"github.com/drw/drw/solver/internal/system"
)

// bands is how finely the depths are told apart. Any number will do.
const bands = 1024

// roundings are sums over a window's arcs.
type roundings struct {
	system *system.System
	window *Window
	pass   parallel.Pass

	means, variances []float64 // of the packets that reached each node

	shape   []float64 // of the slowest mode, or nil if it is not known
	depth   []float64 // to the first sink, or nil if it is not known
	perBand float64   // turns a depth into its band
	arcSums
}

type arcSums struct {
	ofMode    float64        // Σ v·Δshape²
	crossings [bands]float64 // Σ v·Δφ² over the arcs that end in each band, until they are summed
}

func (e *Estimate) newRoundings(w *Window) *roundings {
	r := &roundings{system: e.System, window: w, pass: e.pass, means: e.scratch, variances: e.moreScratch, shape: e.Scales.Mode}
	depth := e.depths()
	if depth == nil {
		depth = e.Scales.ToFirstSink
	}
	if depth == nil {
		return r
	}
	if deepest := floats.Max(depth); deepest > 0 {
		r.depth, r.perBand = depth, (bands-1)/deepest
	}
	return r
}

// weightedRounding returns the variance of the count on an arc that has a share of what its node sent, if there are weights.
func weightedRounding(sent, share float64) float64 {
	return min(math.Abs(sent)*share*max(1-share, 0), goldenRounding)
}

// addArrivals sets the means and the variances.
func (r *roundings) addArrivals() {
	if r.system.Graph.Implicit() {
		r.addCompleteGraph()
	} else {
		r.addRows()
	}
	r.pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			r.variances[u] = unlessRare(r.means[u], r.variances[u])
		}
	})
}

// addRows has each core add up the arrivals at its own part of the nodes.
func (r *roundings) addRows() {
	g := r.system.Graph
	r.pass.ByWorker().Each(func(from, to int) {
		clear(r.means[from:to])
		clear(r.variances[from:to])
		for u := range r.means {
			sent := r.window.net(u)
			if sent == 0 {
				continue
			}
			row, weights, degree := g.Neighbors(u), g.Weights(u), g.Degree(u)
			first, end := within(row, from, to)
			mean, variance := sent/degree, Rounding(sent/degree)
			for i := first; i < end; i++ {
				if weights != nil {
					mean, variance = sent*weights[i]/degree, weightedRounding(sent, weights[i]/degree)
				}
				r.means[row[i]] += mean
				r.variances[row[i]] += variance
			}
		}
	})
}

// within returns the part of a sorted row whose nodes are in a range.
func within(row []int32, from, to int) (first, end int) {
	place := func(u int) int {
		switch {
		case u <= int(row[0]):
			return 0
		case u > int(row[len(row)-1]):
			return len(row)
		}
		i, _ := slices.BinarySearch(row, int32(u))
		return i
	}
	return place(from), place(to)
}

// addCrossings sets the sums over the arcs. A complete graph has no depth or slow mode to speak of.
func (r *roundings) addCrossings() {
	if r.system.Graph.Implicit() {
		return
	}
	for _, block := range parallel.Map(r.pass, func(from, to int) *arcSums {
		sums := new(arcSums)
		for u := from; u < to; u++ {
			if sent := r.window.net(u); sent != 0 {
				r.addRow(sums, u, sent)
			}
		}
		return sums
	}) {
		r.ofMode += block.ofMode
		floats.Add(r.crossings[:], block.crossings[:])
	}
}

func (r *roundings) addRow(sums *arcSums, u int, sent float64) {
	g, sink := r.system.Graph, r.system.Demand.Sinks[0].Node
	weights, degree := g.Weights(u), g.Degree(u)
	variance, inMode, ofMode := Rounding(sent/degree), goldenInMode, 0.0
	if weights == nil { // what one arc lacks another has, which along a path doubles the variance
		inMode = turnInMode * degree / max(degree-1, 1)
	}
	for i, v := range g.Neighbors(u) {
		if weights != nil {
			variance = weightedRounding(sent, weights[i]/degree)
		}
		if r.shape != nil {
			ofMode += min(variance, r.variances[v]) * (r.shape[u] - r.shape[v]) * (r.shape[u] - r.shape[v])
		}
		if r.depth == nil || r.depth[u] == r.depth[v] {
			continue
		}
		drop := math.Abs(r.depth[u] - r.depth[v])
		if u == sink || int(v) == sink { // whose own variance has this much of it
			drop = max(drop-1/r.system.Degree(sink), 0)
		}
		sums.crossings[max(r.band(u), r.band(int(v)))] += variance * drop * drop
	}
	sums.ofMode += inMode * ofMode
}

func (r *roundings) band(u int) int { return int(r.depth[u] * r.perBand) }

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
func (r *roundings) addCompleteGraph() {
	for u := range r.means {
		r.means[u] = r.window.net(u) / float64(len(r.means)-1)
		r.variances[u] = Rounding(r.means[u])
	}
	means, variances := r.pass.Total(r.means), r.pass.Total(r.variances)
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
