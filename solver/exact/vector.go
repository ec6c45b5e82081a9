package exact

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// weightedDot returns Σ w·x·y.
func (l *laplacian) weightedDot(w, x, y []float64) float64 {
	return l.pass.Sum(func(from, to int) (total float64) {
		for u := from; u < to; u++ {
			total += w[u] * x[u] * y[u]
		}
		return total
	})
}

// ldexp multiplies x by 2^exponent, which is exact barring overflow and underflow.
func ldexp(x []float64, exponent int) {
	if factor := math.Ldexp(1, exponent); factor >= 0x1p-1022 && factor <= math.MaxFloat64 {
		floats.Scale(factor, x)
		return
	}
	for u, v := range x {
		x[u] = math.Ldexp(v, exponent)
	}
}

// normalize multiplies x by the power of two that brings its largest magnitude
// near size, and returns the exponent.
func normalize(x []float64, size float64) int {
	_, have := math.Frexp(floats.Norm(x, math.Inf(1)))
	_, want := math.Frexp(size)
	ldexp(x, want-have)
	return want - have
}
