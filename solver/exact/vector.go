package exact

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// sum returns Σx by pairwise addition. The result of floats.Sum depends on the
// address of the slice, and so is not reproducible.
func sum(x []float64) float64 {
	if len(x) > 128 {
		return sum(x[:len(x)/2]) + sum(x[len(x)/2:])
	}
	total := 0.0
	for _, v := range x {
		total += v
	}
	return total
}

// center shifts x so that it sums to zero.
func center(x []float64) { floats.AddConst(-sum(x)/float64(len(x)), x) }

// norm returns the 2-norm of x at any scale.
func norm(x []float64) float64 {
	if square := floats.Dot(x, x); square > 1e-250 && square < 1e250 {
		return math.Sqrt(square)
	}
	return floats.Norm(x, 2)
}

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

func notFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }
