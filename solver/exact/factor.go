package exact

import (
	"math"
	"slices"

	"github.com/drw/drw/internal/vec"
)

// A factor is a complete sparse elimination with one node grounded. As in [dense],
// each pivot is a sum of weights, so for b ≥ 0 nothing is subtracted and every
// potential keeps its relative accuracy, however the weights are spread.
//
// Its vectors go by turn, and its weights are the graph's times 2^exponent.
type factor struct {
	*pattern
	graph    *laplacian
	ground   int
	exponent int
	shares   []float64 // by entry: its weight over the pivot, when its first end was eliminated; 0 at the ground
	leaks    []float64 // the weight from each node to the ground, at that time
	pivots   []float64
}

func (s *system) newFactor(p *pattern, ground int) *factor {
	n := s.nodes()
	_, exponent := math.Frexp(math.Sqrt(s.lightest) * math.Sqrt(s.heaviest))
	f := &factor{p, s.laplacian, int(p.turn[ground]), -exponent, make([]float64, len(p.later)), make([]float64, n), make([]float64, n)}
	weights := f.shares // until each row has had its turn
	f.edges(func(u, v int32, w float64) {
		switch f.ground {
		case int(u):
			f.leaks[v] = w
		case int(v):
			f.leaks[u] = w
		default:
			weights[f.entry(u, v)] = w
		}
	})
	for u := range n {
		if u == f.ground {
			f.pivots[u] = math.Inf(1)
			continue
		}
		row := weights[p.start[u]:p.start[u+1]]
		f.pivots[u] = f.leaks[u] + vec.Sum(row)
		// Dividing the larger weight first keeps the quotient from underflowing.
		through := func(a, b float64) float64 { return min(a, b) * (max(a, b) / f.pivots[u]) }
		for i, v := range p.row(u) {
			f.leaks[v] += through(row[i], f.leaks[u])
		}
		p.triangles(u, func(uv, uk, vk int) { weights[vk] += through(weights[uv], weights[uk]) })
		for i := range row {
			row[i] /= f.pivots[u]
		}
	}
	return f
}

// edges visits the graph's edges with f's weights.
func (f *factor) edges(visit func(u, v int32, w float64)) {
	f.pattern.edges(f.graph, func(u, v int32, w float64) { visit(u, v, math.Ldexp(w, f.exponent)) })
}

// substitute returns the current that enters each node when its turn comes, and the potentials.
func (f *factor) substitute(b []float64) (loads, x []float64) {
	loads, x = make([]float64, len(b)), make([]float64, len(b))
	for u, turn := range f.turn {
		loads[turn] = b[u]
	}
	for u := range loads {
		f.passOn(loads, u)
	}
	for u, load := range slices.Backward(loads) {
		x[u] = f.potential(u, load, x)
	}
	return loads, x
}

// passOn shares the load of a turn among its neighbours.
func (f *factor) passOn(loads []float64, u int) {
	row, load := f.row(u), loads[u]
	for i, share := range f.shares[f.start[u]:][:len(row)] {
		loads[row[i]] += load * share
	}
}

// potential returns that of a turn, given its load and the potentials of the later ones.
// Four sums take turns, so that no addition waits for the one before.
func (f *factor) potential(u int, load float64, x []float64) float64 {
	row, shares := f.row(u), f.shares[f.start[u]:f.start[u+1]]
	a, b, c, d := load/f.pivots[u], 0.0, 0.0, 0.0
	for ; len(row) >= 4 && len(shares) >= 4; row, shares = row[4:], shares[4:] {
		a += x[row[0]] * shares[0]
		b += x[row[1]] * shares[1]
		c += x[row[2]] * shares[2]
		d += x[row[3]] * shares[3]
	}
	for i, v := range row {
		a += x[v] * shares[i]
	}
	return a + b + c + d
}

// potentials returns x by node and in the graph's units.
func (f *factor) potentials(x []float64) []float64 {
	byNode := make([]float64, len(x))
	for u, turn := range f.turn {
		byNode[u] = math.Ldexp(x[turn], f.exponent)
	}
	return byNode
}

// currents returns the current on each edge. Across a heavy edge two potentials
// may agree in every digit, so the drops are substituted back in their own right:
//
//	pivot(u)·(x_u − x_v) = load(u) − leak(u)·x_v + Σ w(u,k)·(x_k − x_v)
//
// Each term, as a current on uv, is part of a current in the graph that was left,
// and so at most the total. That bounds what the sum can lose.
func (f *factor) currents(loads, x []float64) []float64 {
	drops := make([]float64, len(f.later)) // from the first end of each entry to the second
	for u, pivot := range slices.Backward(f.pivots) {
		for i, v := range f.row(u) {
			drops[f.start[u]+i] = loads[u]/pivot - x[v]*(f.leaks[u]/pivot)
			if u == f.ground {
				drops[f.start[u]+i] = -x[v]
			}
		}
		f.triangles(u, func(uv, uk, vk int) {
			drops[uv] -= drops[vk] * f.shares[uk]
			drops[uk] += drops[vk] * f.shares[uv]
		})
	}
	currents := make([]float64, 0, len(f.graph.targets)/2)
	f.edges(func(u, v int32, w float64) {
		if u > v {
			w = -w
		}
		currents = append(currents, w*drops[f.entry(u, v)])
	})
	return currents
}
