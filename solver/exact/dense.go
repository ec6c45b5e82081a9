package exact

import (
	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
)

// denseLimit is the most nodes that are solved by dense elimination. It is fitted
// for speed, which BenchmarkTiny measures.
const denseLimit = 100

// A dense level is a complete Gaussian elimination, from the last node to the
// first. Each pivot is the sum of the weights its node has left, so nothing is
// subtracted and no spread of weights costs accuracy (the device of Grassmann,
// Taksar and Heyman).
type dense struct {
	ground int         // trades places with node 0, which stays at potential 0
	shares [][]float64 // shares[u][v], v < u, is the part of u's current that goes to v
	pivots []float64
}

func newDense(l *laplacian) *dense {
	n := l.nodes()
	d := &dense{ground: floats.MaxIdx(l.degrees), shares: make([][]float64, n), pivots: make([]float64, n)}
	triangle, place := make([]float64, n*(n-1)/2), make([]int, n)
	for u := range n {
		d.shares[u], triangle, place[u] = triangle[:u], triangle[u:], u
	}
	place[0], place[d.ground] = d.ground, 0
	for u := range n {
		for arc, end := l.offsets[u], l.upper(u); arc < end; arc++ {
			i, j := place[u], place[l.targets[arc]]
			d.shares[max(i, j)][min(i, j)] = l.weight(arc)
		}
	}
	for u := n - 1; u > 0; u-- {
		row := d.shares[u]
		d.pivots[u] = vec.Sum(row)
		for v, w := range row {
			if w != 0 {
				floats.AddScaled(d.shares[v], w, row[:v])
				row[v] = w / d.pivots[u]
			}
		}
	}
	return d
}

func (d *dense) newCycle() cycle {
	return func(z, r []float64) {
		copy(z, r)
		z[0], z[d.ground] = z[d.ground], z[0]
		for u := len(z) - 1; u > 0; u-- {
			floats.AddScaled(z[:u], z[u], d.shares[u])
		}
		z[0] = 0
		for u := 1; u < len(z); u++ {
			z[u] = z[u]/d.pivots[u] + floats.Dot(d.shares[u], z[:u])
		}
		z[0], z[d.ground] = z[d.ground], z[0]
	}
}
