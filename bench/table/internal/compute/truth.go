// Package compute works out how many rounds a solver needs from its own dynamics on
// the real graph, for the entries of the table that would take too long to simulate.
//
// Each computation gives two results. The first is by the solver's own guarantee, and
// the second by the common yardstick, which is the 2-norm with the sink at 0.
package compute

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/bench/table"
)

// A Truth is the exact solution, with what both yardsticks need of it.
type Truth struct {
	x    []float64 // with the sink at 0
	mean float64   // of x
	sink int

	grounded, centred float64 // its 2-norms
}

// NewTruth takes a solution whose entries sum to 0.
func NewTruth(centred []float64, sink int) *Truth {
	t := &Truth{x: slices.Clone(centred), mean: -centred[sink], sink: sink, centred: floats.Norm(centred, 2)}
	floats.AddConst(t.mean, t.x)
	t.grounded = floats.Norm(t.x, 2)
	return t
}

// Errors returns the relative error of potentials in the 2-norm: with the sink at 0 in
// both vectors, and with both centred.
func (t *Truth) Errors(x []float64) (grounded, centred float64) {
	ground, x := x[t.sink], x[:len(t.x)]
	var sum, squares float64
	for u, exact := range t.x {
		d := x[u] - ground - exact
		sum += d
		squares += float64(d * d) // not fused, so that every processor gives the same bits
	}
	spread := max(squares-sum*sum/float64(len(x)), 0)
	return math.Sqrt(squares) / t.grounded, math.Sqrt(spread) / t.centred
}

func exactly(rounds float64) table.Span {
	return table.Span{Low: math.Ceil(rounds), High: math.Ceil(rounds)}
}
