package exact

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// An elimination level removes nodes with one or two edges, exactly: a leaf
// hands its current to its neighbour, and two edges in series become one. Each
// removal may allow others, so trees and cycles shrink to a single node.
type elimination struct {
	steps []step
	place []int32 // each node's number on the next level, or -1
	kept  int
	next  level
}

// A step removes a node whose edges lead to a and b, which may be the same.
type step struct {
	node, a, b     int32
	toA, toB, load float64 // each edge's share of the degree, and the degree
}

// arcsPerRemoval is the copying that the removal of one node pays for. It is fitted
// for speed, which BenchmarkMillion measures.
const arcsPerRemoval = 100

// worthEliminating reports whether enough nodes would go to pay for a copy of l.
func worthEliminating(l *laplacian) bool {
	removable := 0
	for u := range l.nodes() {
		if l.offsets[u+1]-l.offsets[u] <= 2 {
			removable++
		}
	}
	return float64(removable) > l.cost()/arcsPerRemoval
}

// eliminate removes all it can from l. It returns the level, as yet without a
// next one, and a copy of l rewired to join the nodes that remain.
func eliminate(l *laplacian) (*elimination, *laplacian) {
	n := l.nodes()
	net := newNetwork(l)
	e := &elimination{place: make([]int32, n)}
	// Rounding errors in a right-hand side drain to the last node standing, and
	// they disturb a heavy node least.
	ground := int32(floats.MaxIdx(l.degrees))
	var pending []int32
	for start := range int32(n) {
		for pending = append(pending, start); len(pending) > 0; {
			u := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if u != ground && net.live[u] > 0 && net.live[u] <= 2 {
				s := net.remove(u)
				e.steps = append(e.steps, s)
				e.place[u] = -1
				if s.a == s.b {
					pending = append(pending, s.a)
				}
			}
		}
	}
	for u, place := range e.place {
		if place == 0 {
			e.place[u] = int32(e.kept)
			e.kept++
		}
	}
	return e, &net.laplacian
}

func (e *elimination) newCycle() cycle {
	inner := e.next.newCycle()
	rest := make([]float64, e.kept)
	solved := make([]float64, e.kept)
	return func(z, r []float64) {
		copy(z, r)
		for _, s := range e.steps {
			z[s.a] += s.toA * z[s.node]
			z[s.b] += s.toB * z[s.node]
		}
		for u, place := range e.place {
			if place >= 0 {
				rest[place] = z[u]
			}
		}
		inner(solved, rest)
		for u, place := range e.place {
			if place >= 0 {
				z[u] = solved[place]
			}
		}
		for _, s := range slices.Backward(e.steps) {
			z[s.node] = z[s.node]/s.load + s.toA*z[s.a] + s.toB*z[s.b]
		}
	}
}

// A network is a graph being rewired in place. A deleted arc has weight 0.
type network struct {
	laplacian
	twin []uint32 // the reverse of each arc
	live []int32  // arcs left in each row
}

func newNetwork(l *laplacian) *network {
	n := l.nodes()
	arcs := len(l.targets)
	net := &network{laplacian: *l, twin: make([]uint32, arcs), live: make([]int32, n)}
	net.targets, net.weights = make([]int32, arcs), make([]float64, arcs)
	attach := func(u, v int32, w float64) int {
		arc := l.offsets[u] + int(net.live[u])
		net.targets[arc], net.weights[arc] = v, w
		net.live[u]++
		return arc
	}
	for u := range int32(n) {
		for arc, end := l.offsets[u], l.upper(int(u)); arc < end; arc++ {
			v := l.targets[arc]
			w := l.weight(arc)
			there, back := attach(u, v, w), attach(v, u, w)
			net.twin[there], net.twin[back] = uint32(back), uint32(there)
		}
	}
	return net
}

// remove deletes u, which has one or two arcs left.
func (net *network) remove(u int32) step {
	var back [2]uint32 // the arcs that lead to u
	var ends [2]int32
	var w [2]float64
	found := 0
	for arc := net.offsets[u]; arc < net.offsets[u+1]; arc++ {
		if net.weights[arc] != 0 {
			back[found], ends[found], w[found] = net.twin[arc], net.targets[arc], net.weights[arc]
			net.weights[arc], net.weights[net.twin[arc]] = 0, 0
			found++
		}
	}
	net.live[u] = 0
	load := w[0] + w[1]
	if found == 1 || ends[0] == ends[1] {
		net.live[ends[0]] -= int32(found)
		return step{u, ends[0], ends[0], 1, 0, load}
	}
	series := max(min(w[0], w[1])*(max(w[0], w[1])/load), math.SmallestNonzeroFloat64)
	for i, arc := range back {
		net.targets[arc], net.weights[arc], net.twin[arc] = ends[1-i], series, back[1-i]
	}
	return step{u, ends[0], ends[1], w[0] / load, w[1] / load, load}
}
