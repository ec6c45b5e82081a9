package exact

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// weightedDot returns Σ w·x·y.
func weightedDot(w, x, y []float64) float64 {
	total := 0.0
	for u := range w {
		total += w[u] * x[u] * y[u]
	}
	return total
}

// ldexp multiplies x by 2^exponent, which is exact barring overflow and underflow.
func ldexp(x []float64, exponent int) {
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
