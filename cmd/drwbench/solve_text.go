package main

import (
	"fmt"
	"math"

	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver"
)

// printResult prints the lines of the text report that follow the run.
func (w *solveWork) printResult(r *solveReport) {
	if r.Levels > 0 {
		w.printCounts(r)
	}
	u := w.terminals.source
	if r.Source != nil && !r.Unstable {
		w.linef("potential", "%s at node %s%s", withError(w.result.Potential[u], w.result.StdErr[u]), output.ShowName(*r.Source), soFar(w.unfinished))
	}
	switch {
	case r.Process == solver.Exact && !r.Converged:
		w.linef("result", "the referee's solution, in %s, for which it does NOT vouch", output.Span(r.Seconds))
	case r.Process == solver.Exact:
		w.linef("result", "the referee's solution, in %s", output.Span(r.Seconds))
	case r.Unstable:
		w.linef("result", "no steady state: a queue grows without end, so the counts estimate no potential and no node is guaranteed%s", soFar(w.unfinished))
	case w.opts.Rounds > 0 && !w.unfinished:
		w.linef("result", "a raw run, with no target; the estimate is from its last half")
	case r.Converged && r.Sinks > 1:
		w.linef("result", "converged in the 2-norm, which is the target with several sinks")
	case r.Converged:
		w.linef("result", "converged; %s of %s nodes guaranteed", output.Grouped(r.Guaranteed), output.Grouped(r.Graph.Nodes))
	default:
		w.linef("result", "NOT converged: this is the estimate so far")
	}
	if r.Check != nil {
		w.printCheck(r)
	}
	if c := r.Currents; c != nil {
		checked := ""
		if !math.IsNaN(float64(c.L2)) {
			checked = fmt.Sprintf(" and %.3g against the referee", c.L2)
		}
		w.linef("currents", "relative error in the 2-norm %.3g by their stderr%s; the direction is unsure on %s of %s",
			c.EstimatedL2, checked, output.Grouped(c.Unsure), output.Counted(r.Graph.Edges, "edge"))
	}
}

func (w *solveWork) printCounts(r *solveReport) {
	switch critical := r.CriticalBeta; {
	case critical == nil || math.IsInf(float64(*critical), 1):
		w.linef("rate", "β = %g, at level %d", r.Beta, r.Levels)
	case r.Unstable:
		w.linef("rate", "β = %g is UNSTABLE: the referee computes a critical rate of β* = %.4g", r.Beta, *critical)
	default:
		w.linef("rate", "β = %g is stable: the referee computes a critical rate of β* = %.4g", r.Beta, *critical)
	}
	cost := fmt.Sprintf("%s, model time %.4g", output.Counted(r.Messages, "message"), r.ModelTime)
	if r.Capacity > 1 {
		cost = output.Counted(r.Messages, "packet") + " sent"
	}
	w.linef("cost", "%s, %s; simulated in %s", output.Counted(r.Rounds, "round"), cost, output.Span(r.Seconds))
	w.printCapacity(r.trafficReport)
	if w.opts.Rounds > 0 || !r.Conserved {
		w.printPackets(r)
	}
}

// printPackets accounts for the packets of a raw run, or of any that has lost some.
func (w *solveWork) printPackets(r *solveReport) {
	relation, gone := "=", "absorbed"
	if !r.Conserved {
		relation = "DOES NOT MATCH"
	}
	if r.Process == solver.Signed {
		gone = "cancelled"
	}
	w.linef("packets", "%s injected %s %s %s + %s queued", output.Grouped(r.Injected), relation, output.Grouped(r.Absorbed), gone, output.Grouped(r.Queued))
}

func (w *solveWork) printCheck(r *solveReport) {
	verdict := fmt.Sprintf("FAILED at ε = %g", r.Eps)
	switch {
	case w.opts.Rounds > 0:
		verdict = "against the steady state"
	case w.unfinished:
		verdict = "of the estimate so far"
	case r.Check.Passed:
		verdict = fmt.Sprintf("passed at ε = %g", r.Eps)
	}
	worst := ""
	if r.Guaranteed > 0 {
		worst = fmt.Sprintf(", %.3g at the worst guaranteed node", r.Check.MaxGuaranteed)
	}
	currents := ""
	if r.CurrentsEps != nil {
		currents = fmt.Sprintf(", %.3g in the currents", *r.Check.Currents)
		if *r.CurrentsEps != r.Eps {
			currents += fmt.Sprintf(", whose target is %g", *r.CurrentsEps)
		}
	}
	w.linef("check", "%s: relative error %.3g in the 2-norm%s%s", verdict, r.Check.L2, worst, currents)
}
