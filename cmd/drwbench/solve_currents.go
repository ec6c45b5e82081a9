package main

import (
	"fmt"
	"math"

	"github.com/drw/drw/solver"
)

// currentsReport is the currents' own error, of which the check on the potentials says nothing.
type currentsReport struct {
	EstimatedL2 number `json:"estimated_l2"` // relative, by their standard errors
	L2          number `json:"l2"`           // relative, against the referee; null without a check
	Unsure      int    `json:"unsure"`       // the edges whose current is under two standard errors
}

// reportCurrents says how far a simulation's currents can be trusted.
func (a *app) reportCurrents(in *input, result *solver.Result) *currentsReport {
	var size, noise, truth, miss float64 // all in the 2-norm
	r := &currentsReport{L2: number(math.NaN())}
	for e, current := range result.Currents(in.Graph) {
		stderr := e.W * result.DropStdErr(e.U, e.V)
		if size, noise = math.Hypot(size, current), math.Hypot(noise, stderr); !(math.Abs(current) >= 2*stderr) {
			r.Unsure++
		}
		if c := result.Check; c != nil {
			exact := e.W * (c.Exact[e.U] - c.Exact[e.V])
			truth, miss = math.Hypot(truth, exact), math.Hypot(miss, current-exact)
		}
	}
	if noise > 0 {
		r.EstimatedL2 = number(noise / size)
	}
	checked := ""
	if truth > 0 {
		r.L2, checked = number(miss/truth), fmt.Sprintf(" and %.3g against the referee", miss/truth)
	}
	a.linef("currents", "relative error in the 2-norm %.3g by their stderr%s; the direction is unsure on %s of %s",
		r.EstimatedL2, checked, grouped(r.Unsure), counted(in.Edges(), "edge"))
	return r
}
