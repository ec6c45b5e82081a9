package compute

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/drw/drw/bench/table"
)

// Fluid follows the fluid limit of the paper's process on a path, from empty queues,
// with the source at one end and the sink at the other.
//
// A queue of degree d that is busy in a share η of the rounds has a mean length of
// q = η + (1-1/d)·η²/(2(1-η)). The queues fill far more slowly than each one settles, so
// dq/dt = β·J - L·p, where p = η/d and J marks the source. An implicit step of that is one
// tridiagonal solve. The estimate is judged as a cell's is: over [T/2, T], at marks a
// factor 2^¼ apart.
//
// The limit leaves out the noise, which falls as 1/√n.
type Fluid struct {
	eps, kappa, beta float64
	conductance      []float64 // scratch

	FluidState
}

// FluidState is the checkpoint format of a [Fluid].
type FluidState struct {
	P     []float64   // at each node but the sink
	Areas [][]float64 // the integrals of P between the last few marks, oldest first
	// These have an entry for each mark so far. An error is +Inf until the window is full.
	Marks, Own, Common []float64
}

const (
	marksPerDoubling = 4
	stepsPerMark     = 16
	firstMark        = 1.0 / 256 // times n², which is the hitting time
	usualMarks       = 44        // at ε = 0.1
	mostMarks        = 80        // by which only rounding is left
)

// NewFluid prepares the computation on a path of n nodes, at the rate that the paper's
// search accepts: the highest power of ½ at which no node is busy in ¾(1-ε) of the rounds.
func NewFluid(n int, eps, kappa float64) *Fluid {
	f := &Fluid{eps: eps, kappa: kappa, beta: 0.5, conductance: make([]float64, n-1), FluidState: FluidState{P: make([]float64, n-1)}}
	for busiest := float64(max(n-1, 2*(n-2))); f.beta*busiest >= 0.75*(1-eps); {
		f.beta /= 2
	}
	return f
}

func degree(u int) float64 { return float64(min(u+1, 2)) }

// Step advances to the next mark, and returns about what share of the work is done.
func (f *Fluid) Step(ctx context.Context) (share float64, err error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	n := float64(len(f.P) + 1)
	k := len(f.Marks)
	if k == mostMarks {
		return 0, fmt.Errorf("the fluid limit cannot be computed to within %g", f.eps)
	}
	from := 0.0
	to := firstMark * n * n * math.Exp2(float64(k)/marksPerDoubling)
	if k > 0 {
		from = f.Marks[k-1]
	}
	area := make([]float64, len(f.P))
	dt := (to - from) / stepsPerMark
	for range stepsPerMark {
		f.advance(dt, area)
	}
	f.Areas = append(slices.Clone(f.Areas[max(len(f.Areas)-marksPerDoubling+1, 0):]), area)
	own, common := math.Inf(1), math.Inf(1)
	if k >= marksPerDoubling {
		own, common = f.errors(to / 2)
	}
	f.Marks = append(f.Marks, to)
	f.Own = append(f.Own, own)
	f.Common = append(f.Common, common)
	if own <= f.eps {
		return 1, nil
	}
	return min(float64(k+1)/usualMarks, 0.99), nil
}

// advance takes one implicit step, and adds the integral of P over it to area.
//
// In the step each node leaks to its old potential through a conductance of (dq/dp)/dt.
// Elimination from the source folds all that lies behind a node into one conductance and
// one current. It subtracts nothing, so a tiny leak keeps its digits.
func (f *Fluid) advance(dt float64, area []float64) {
	conductance, current := 0.0, f.beta
	for u, p := range f.P {
		d := degree(u)
		eta := d * p
		behind := 1 / (1 + conductance)
		leak := (d + (d-1)/2*eta*(2-eta)/((1-eta)*(1-eta))) / dt
		conductance = leak + conductance*behind
		current = leak*p + current*behind
		f.conductance[u], f.P[u] = conductance, current
		area[u] += p * dt / 2
	}
	ahead := 0.0 // the sink's
	for u := len(f.P) - 1; u >= 0; u-- {
		ahead = (f.P[u] + ahead) / (1 + f.conductance[u])
		f.P[u] = ahead
		area[u] += ahead * dt / 2
	}
}

// errors judges the estimate over the last areas, whose length is given.
func (f *Fluid) errors(length float64) (own, common float64) {
	var squares, norm float64
	for u := range f.P {
		p := 0.0
		for _, area := range f.Areas {
			p += area[u] / length
		}
		exact := float64(len(f.P) - u)
		d := p/f.beta - exact
		squares += d * d
		norm += exact * exact
		if guaranteed := degree(u)*p > f.kappa*(1+f.eps); guaranteed {
			own = max(own, math.Abs(d)/exact)
		}
	}
	common = math.Sqrt(squares / norm)
	return max(own, common), common
}

// Rounds returns when the estimate is first within ε, once all the steps are done.
func (f *Fluid) Rounds() (own, common table.Span) {
	crossing := func(errors []float64) table.Span {
		k := slices.IndexFunc(errors, func(e float64) bool { return e <= f.eps })
		early := math.Log(f.eps/errors[k]) / math.Log(errors[k-1]/errors[k]) // as a share of the gap between marks
		return exactly(f.Marks[k] * math.Exp2(-early/marksPerDoubling))
	}
	return crossing(f.Own), crossing(f.Common)
}
