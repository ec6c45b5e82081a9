// Package vec holds the vector operations for which gonum's will not do.
package vec

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Sum returns Σx by pairwise addition. The rounding of floats.Sum depends on the
// address of the slice, and so is not reproducible.
func Sum(x []float64) float64 {
	if len(x) > 128 {
		return Sum(x[:len(x)/2]) + Sum(x[len(x)/2:])
	}
	total := 0.0
	for _, v := range x {
		total += v
	}
	return total
}

// Mean returns Σx over the length of x.
func Mean(x []float64) float64 { return Sum(x) / float64(len(x)) }

// Center shifts x so that it sums to zero.
func Center(x []float64) { floats.AddConst(-Mean(x), x) }

// Norm returns the 2-norm of x at any scale, and quickly at the usual ones.
func Norm(x []float64) float64 {
	if square := floats.Dot(x, x); square > 1e-250 && square < 1e250 {
		return math.Sqrt(square)
	}
	return floats.Norm(x, 2)
}

// NotFinite reports whether v is NaN or infinite.
func NotFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }
