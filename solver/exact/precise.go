package exact

import (
	"math"
	"math/big"
	"slices"
)

const (
	maxMultiplications, maxLongNumbers = 1 << 21, 1 << 16 // budgets, not fits

	// baseBits is derived: 1,074 for the range of a float64 below 1, and the rest for n and for rounding.
	baseBits = 1200
)

// small reports whether long arithmetic would take at most about a second and 100 MB.
func (p *pattern) small() bool {
	multiplications := 0
	for u := range p.turn {
		multiplications += len(p.row(u)) * len(p.row(u)) / 2
	}
	return multiplications <= maxMultiplications && len(p.turn)+len(p.later) <= maxLongNumbers
}

// preciseCurrents repeats the elimination of a [factor] in long arithmetic, and
// returns each edge's weight times the difference of its potentials.
//
// No potential exceeds the total current times n over the lightest weight. So with
// bits for n, for the span of the weights and for the whole range of a float64 below
// the total, the rounding error of a current underflows. A dead end gets exactly 0.
func (s *system) preciseCurrents(p *pattern, b []float64, ground int) []float64 {
	bits := uint(baseBits + s.span()*math.Log2(10))
	vector := func(n int) []big.Float {
		v := make([]big.Float, n)
		for i := range v {
			v[i].SetPrec(bits)
		}
		return v
	}
	n := s.nodes()
	last := int(p.turn[ground])
	weights, shares := vector(len(p.later)), vector(len(p.later))
	leaks, x, scratch := vector(n), vector(n), vector(2)
	term, pivot := &scratch[0], &scratch[1]
	addProduct := func(sum, a, b *big.Float) { sum.Add(sum, term.Mul(a, b)) }
	p.edges(s.laplacian, func(u, v int32, w float64) {
		switch last {
		case int(u):
			leaks[v].SetFloat64(w)
		case int(v):
			leaks[u].SetFloat64(w)
		default:
			weights[p.entry(u, v)].SetFloat64(w)
		}
	})
	for u, turn := range p.turn {
		x[turn].SetFloat64(b[u]) // the load, until it is divided by the pivot
	}

	for u := range n {
		if u == last {
			x[u].SetFloat64(0)
			continue
		}
		pivot.Set(&leaks[u])
		for uv := p.start[u]; uv < p.start[u+1]; uv++ {
			pivot.Add(pivot, &weights[uv])
		}
		for uv := p.start[u]; uv < p.start[u+1]; uv++ {
			shares[uv].Quo(&weights[uv], pivot)
			addProduct(&leaks[p.later[uv]], &shares[uv], &leaks[u])
			addProduct(&x[p.later[uv]], &shares[uv], &x[u])
		}
		x[u].Quo(&x[u], pivot)
		p.triangles(u, func(uv, uk, vk int) { addProduct(&weights[vk], &shares[uv], &weights[uk]) })
	}
	for u := range slices.Backward(x) {
		for uv := p.start[u]; uv < p.start[u+1]; uv++ {
			addProduct(&x[u], &shares[uv], &x[p.later[uv]])
		}
	}

	currents := make([]float64, 0, len(s.targets)/2)
	p.edges(s.laplacian, func(u, v int32, w float64) {
		current, _ := term.Mul(term.Sub(&x[u], &x[v]), big.NewFloat(w)).Float64()
		currents = append(currents, current)
	})
	return currents
}
