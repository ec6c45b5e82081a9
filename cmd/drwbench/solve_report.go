package main

import (
	"fmt"
	"math"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver"
)

type solveReport struct {
	header
	Seed  uint64      `json:"seed"`
	Eps   float64     `json:"eps"`
	Kappa float64     `json:"kappa"`
	Graph graphReport `json:"graph"`

	Source  *string `json:"source"` // null unless b has exactly one
	Sink    *string `json:"sink"`
	Sources int     `json:"sources"`
	Sinks   int     `json:"sinks"`
	source  int

	Process   solver.Process   `json:"process"`
	Reason    string           `json:"reason"`
	Forecasts []forecastReport `json:"forecasts,omitempty"`
	Kernel    string           `json:"kernel"`
	Way       engine.Way       `json:"way"`

	Beta         float64 `json:"beta"`
	CriticalBeta *number `json:"critical_beta,omitempty"` // only for a raw run; null if no rate is critical
	Unstable     bool    `json:"unstable,omitempty"`
	Levels       int     `json:"levels"`
	Rounds       int64   `json:"rounds"`
	Messages     int64   `json:"messages"`
	ModelTime    number  `json:"model_time"`
	Model        string  `json:"model"`
	trafficReport
	Injected  int64 `json:"injected"`
	Absorbed  int64 `json:"absorbed"`
	Queued    int64 `json:"queued"`
	Conserved bool  `json:"conserved"`

	Seconds          float64 `json:"seconds"`
	NodeRoundsPerSec float64 `json:"node_rounds_per_sec"`
	MovesPerSec      float64 `json:"moves_per_sec"`

	Guaranteed int          `json:"guaranteed"`
	Converged  bool         `json:"converged"`
	Check      *checkReport `json:"check"`

	Currents     *currentsReport `json:"currents,omitempty"`
	withCurrents bool
}

// trafficReport is what solve and resistance both say about the network's load.
type trafficReport struct {
	Capacity      capacity `json:"capacity"`
	MostSent      int64    `json:"most_sent"`
	ControlRounds int64    `json:"control_rounds"`
}

func (a *app) printCapacity(r trafficReport) {
	if r.Capacity > 1 {
		a.linef("capacity", "%v; a node sent at most %s in a round; the rounds are those of the CONGEST model", r.Capacity, counted(r.MostSent, "packet"))
	}
}

type checkReport struct {
	L2            number `json:"l2"`
	MaxGuaranteed number `json:"max_guaranteed"`
	Passed        bool   `json:"passed"`
}

// openSolveReport reports what is known before the run.
func (a *app) openSolveReport(in *input, b []float64, opts solver.Options) *solveReport {
	r := &solveReport{header: a.header(), Seed: opts.Seed, Eps: opts.Eps, Kappa: opts.Kappa, Graph: a.describe(in)}
	sink := 0
	for u, x := range b {
		if x > 0 {
			r.Sources, r.source = r.Sources+1, u
		} else if x < 0 {
			r.Sinks, sink = r.Sinks+1, u
		}
	}
	from, to := grouped(r.Sources)+" sources", grouped(r.Sinks)+" sinks"
	if r.Sources == 1 {
		r.Source, from = new(in.Name(r.source)), "source "+output.ShowName(in.Name(r.source))
	}
	if r.Sinks == 1 {
		r.Sink, to = new(in.Name(sink)), "sink "+output.ShowName(in.Name(sink))
	}
	a.linef("current", "from %s to %s", from, to)
	return r
}

// closeSolveReport reports the result.
func (a *app) closeSolveReport(r *solveReport, in *input, result *solver.Result, opts solver.Options, unfinished bool) error {
	r.Kernel, r.Way, r.Beta, r.Levels = result.Kernel.String(), result.Way, result.Beta, result.Levels
	r.Rounds, r.Messages, r.ModelTime = result.Rounds, result.Messages, number(result.ModelTime)
	r.Model, r.trafficReport = "GP-CONGEST", trafficReport{capacity(result.Capacity), result.MostSent, result.ControlRounds}
	if r.Capacity > 1 {
		r.Model, r.ModelTime = "CONGEST", number(math.NaN())
	}
	r.Injected, r.Absorbed, r.Queued, r.Conserved = result.Injected, result.Absorbed, result.Queued, result.Conserved
	if r.Unstable = result.Unstable; result.CriticalBeta > 0 {
		r.CriticalBeta = new(number(result.CriticalBeta))
	}
	r.Seconds, r.Converged = result.Seconds, result.Converged
	if r.Seconds > 0 {
		r.NodeRoundsPerSec, r.MovesPerSec = result.NodeRounds/r.Seconds, float64(r.Messages)/r.Seconds
	}
	for _, is := range result.Guaranteed {
		if is {
			r.Guaranteed++
		}
	}
	if c := result.Check; c != nil {
		r.Check = &checkReport{number(c.L2), number(c.MaxGuaranteed), c.Passed}
	}

	if r.Levels > 0 {
		a.printCounts(r)
	}
	if r.Source != nil && !r.Unstable {
		a.linef("potential", "%s at node %s%s", withError(result.Potential[r.source], result.StdErr[r.source]), output.ShowName(*r.Source), soFar(unfinished))
	}
	switch {
	case r.Process == solver.Exact:
		a.linef("result", "the referee's solution, in %s", span(r.Seconds))
	case r.Unstable:
		a.linef("result", "no steady state: a queue grows without end, so the counts estimate no potential and no node is guaranteed%s", soFar(unfinished))
	case opts.Rounds > 0 && !unfinished:
		a.linef("result", "a raw run, with no target; the estimate is from its last half")
	case r.Converged && r.Sinks > 1:
		a.linef("result", "converged in the 2-norm, which is the target with several sinks")
	case r.Converged:
		a.linef("result", "converged; %s of %s nodes guaranteed", grouped(r.Guaranteed), grouped(in.Nodes()))
	default:
		a.linef("result", "NOT converged: this is the estimate so far")
	}
	a.printCheck(r, opts)
	if r.withCurrents && r.Levels > 0 {
		r.Currents = a.reportCurrents(in, result)
	}
	return printJSON(a, r)
}

func (a *app) printCounts(r *solveReport) {
	switch critical := r.CriticalBeta; {
	case critical == nil || math.IsInf(float64(*critical), 1):
		a.linef("rate", "β = %g, at level %d", r.Beta, r.Levels)
	case r.Unstable:
		a.linef("rate", "β = %g is UNSTABLE: the referee computes a critical rate of β* = %.4g", r.Beta, *critical)
	default:
		a.linef("rate", "β = %g is stable: the referee computes a critical rate of β* = %.4g", r.Beta, *critical)
	}
	if r.Capacity > 1 {
		a.linef("cost", "%s, %s sent", counted(r.Rounds, "round"), counted(r.Messages, "packet"))
	} else {
		a.linef("cost", "%s, %s, model time %.4g", counted(r.Rounds, "round"), counted(r.Messages, "message"), r.ModelTime)
	}
	a.printCapacity(r.trafficReport)
	a.linef("control", "%s more, to send β out and the estimates back", counted(r.ControlRounds, "round"))
	relation, gone := "=", "absorbed"
	if !r.Conserved {
		relation = "DOES NOT MATCH"
	}
	if r.Process == solver.Signed {
		gone = "cancelled"
	}
	a.linef("packets", "%s injected %s %s %s + %s queued", grouped(r.Injected), relation, grouped(r.Absorbed), gone, grouped(r.Queued))
	a.linef("speed", "%.3g moves/s, %.3g node-rounds/s, %s on the %s kernel (%s)", r.MovesPerSec, r.NodeRoundsPerSec, span(r.Seconds), r.Kernel, r.Way)
}

func (a *app) printCheck(r *solveReport, opts solver.Options) {
	if r.Check == nil {
		return
	}
	verdict := fmt.Sprintf("FAILED at ε = %g", r.Eps)
	switch {
	case opts.Rounds > 0:
		verdict = "against the steady state"
	case r.Check.Passed:
		verdict = fmt.Sprintf("passed at ε = %g", r.Eps)
	}
	worst := ""
	if r.Guaranteed > 0 {
		worst = fmt.Sprintf(", %.3g at the worst guaranteed node", r.Check.MaxGuaranteed)
	}
	a.linef("check", "%s: relative error %.3g in the 2-norm%s", verdict, r.Check.L2, worst)
}

// soFar marks a number that is unfinished.
func soFar(unfinished bool) string {
	if unfinished {
		return ", NOT converged"
	}
	return ""
}

// withError writes an estimate with its standard error, if it has one.
func withError(value, stderr float64) string {
	if stderr == 0 {
		return fmt.Sprintf("%.9g", value)
	}
	return fmt.Sprintf("%.5g ± %.2g", value, stderr)
}
