package estimate

import "math"

// A Routing is what the choice of neighbours implies about an estimate's errors. They are [Random] and [Rotor].
type Routing interface {
	// Order returns the power of a long window's length by which its variance falls.
	Order() float64

	// memory returns the rounds over which the error in a count adds up, which may be +Inf.
	memory(e *Estimate, w *Window, beta float64) float64
	// addUnseen adds to the variances of the contrasts the errors that those miss, and sets the
	// relative errors that go with them. The drift is the part of a variance that only the coarse contrasts show.
	addUnseen(e *Estimate, variance, drift []float64, w *Window, beta float64, ground int)
	// miscount returns the packets by which a node can be out however alike its batches are, since counts are whole.
	miscount() float64
	// floor returns a relative standard error that the window must have, if that is too dear for addUnseen to find.
	floor(e *Estimate, w *Window, beta float64) float64
	// refine is [Estimate.Refine], for a window that has packets.
	refine(e *Estimate, w *Window, beta float64, ground int)
}

// Random hops are independent, so their errors add up for ever.
type Random struct{}

// Order is that of a mean of independent samples.
func (Random) Order() float64 { return 1 }

func (Random) memory(*Estimate, *Window, float64) float64 { return math.Inf(1) }

func (Random) miscount() float64 { return 1 }

func (Random) floor(*Estimate, *Window, float64) float64 { return 0 }

func (Random) refine(e *Estimate, w *Window, beta float64, ground int) {
	e.discountRounding(w, beta, ground)
	e.raiseToFloor(w, beta, ground)
}
