package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/solver/internal/system"
)

// unsettled is the share of the transient from which an estimate is no guide to the size of its own bias.
// It is a choice: a run that meets the default rule has far less.
const unsettled = 1.0 / 4

// Refine turns the standard errors of [Estimate.FindErrors] into those of a result. Call it
// once, with the same terms. The stopping rule does without it, since it can take a pass over the edges.
func (e *Estimate) Refine(w *Window, beta float64, ground int) {
	if beta*w.Length() > 0 {
		e.routing.refine(e, w, beta, ground)
	}
}

// raiseToFloor raises the standard errors to what the window's sends must give them, however
// alike its batches happen to be.
//
// An injector is never silent, yet its batches can all be alike: its injections
// may be evenly spaced, and few packets may reach it. Its count is still uncertain,
// by the rounding of its injections and by the packets that could have come. If it
// is the ground, or if the potentials are centred, every node inherits that error.
func (e *Estimate) raiseToFloor(w *Window, beta float64, ground int) {
	s := e.System
	packets := beta * w.Length()
	floor := e.moreScratch
	clear(floor)
	sends := e.traffic(w)
	for _, source := range s.Injectors {
		u := source.Node
		count := e.model.Injections(beta*math.Abs(source.Rate), w.Length()) + sends.arrivals(u)
		floor[u] = count * math.Pow(e.perDegree[u]/packets, 2)
	}
	own, inherited := shifted(floor, ground)
	share := Independence(w.Length() / e.Scales.Slowest)
	for u, variance := range floor {
		variance = own*variance + inherited
		if e.Scales.ToGround != nil && ground == s.Ground {
			variance += share * sends.between(u, packets) / packets / packets
		}
		variance += e.unsettledVariance(u)
		if least := math.Sqrt(variance); u != ground && least > e.StdErr[u] {
			e.StdErr[u] = least
		}
	}
}

// unsettledVariance is the square of a node's bias while much of the transient is left, and otherwise 0.
// The bias is a share of the truth, which may then be far above the estimate.
func (e *Estimate) unsettledVariance(u int) float64 {
	if e.errors.left > unsettled && e.X[u] != 0 {
		return math.Pow(e.X[u]*e.errors.bias/(1-e.errors.left), 2)
	}
	return 0
}

// shifted says what moving the ground to 0 does to independent errors with these variances.
// A node's becomes a share of its own, plus what every node inherits.
func shifted(variances []float64, ground int) (own, inherited float64) {
	if ground != system.Centred {
		return 1, variances[ground]
	}
	n := float64(len(variances))
	return 1 - 2/n, floats.Sum(variances) / (n * n)
}

// traffic is the sends of a window, whatever their signs. The counts hide the sends
// that cancel, so those are taken to be spread as a free walk would spread them.
type traffic struct {
	*Estimate
	window *Window
	hidden float64 // for each unit of degree
}

func (e *Estimate) traffic(w *Window) traffic {
	t := traffic{Estimate: e, window: w}
	hidden := w.Moves()
	for u := range e.X {
		hidden -= math.Abs(t.window.net(u))
	}
	t.hidden = hidden / e.Volume
	return t
}

func (t traffic) from(u int) float64 { return math.Abs(t.window.net(u)) + t.hidden/t.perDegree[u] }

// arrivals returns the least square of the error in the packets that reached a node. Each send by
// a neighbour was a coin, with the edge's share of its degree as the chance.
//
// That is their variance, unless they are rare. A rare packet that came shows in the batches,
// and if none came the count is out by their mean alone, in which opposite signs cancel.
func (t traffic) arrivals(u int) float64 {
	g := t.System.Graph
	if g.Implicit() { // complete, with too many edges to visit
		chance := 1 / float64(g.Nodes()-1)
		others := max(t.window.Moves()-t.from(u), 0)
		return others * chance * (1 - chance)
	}
	var mean, variance float64
	for v, weight := range g.Arcs(u) {
		chance := weight / g.Degree(v)
		mean += t.window.net(v) * chance
		variance += t.from(v) * chance * max(1-chance, 0)
	}
	return unlessRare(mean, variance)
}

func unlessRare(mean, variance float64) float64 {
	some := -math.Expm1(-variance) // the chance that any came
	return min(variance, some*variance+mean*mean)
}

// between returns the variance that the hops between a node and the ground give the node's
// potential, times the square of the packets. It leaves out the edges of the two themselves.
//
// Where nodes send ρ times their degree, each unit of resistance adds 2ρ. Along the current
// the resistance is at least the fall in potential, and ρ is the distance from the idle
// potential, besides the hidden sends. The rest of it is aside from the current, as in a dead end.
func (t traffic) between(u int, packets float64) float64 {
	g := t.System.Ground
	idle := -t.window.net(g) * t.perDegree[g] / packets
	low := t.perDegree[g]
	high := t.X[u] - t.perDegree[u]
	along := max(high-low, 0)
	aside := max(t.Scales.ToGround[u]-t.perDegree[g]-t.perDegree[u]-along, 0)
	integral := func(x float64) float64 { return (x - idle) * math.Abs(x-idle) } // of twice the distance
	return packets*(integral(low+along)-integral(low)) + 2*t.hidden*along + 2*t.from(u)*t.perDegree[u]*aside
}
