// Package theorem holds the running time that the paper proves.
package theorem

import "math"

// Rounds returns the two periods that the theorem gives every level, for the
// longest hitting time to the sink.
func Rounds(nodes int, hittingTime, eps, kappa float64) (burnIn, window float64) {
	precision := kappa * 0.75 * eps // κ·ε₂
	return 64 * hittingTime * math.Log(4/eps), 4 * math.Log(float64(nodes)) / (precision * precision)
}
