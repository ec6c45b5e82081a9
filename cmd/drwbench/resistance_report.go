package main

import (
	"encoding/json"
	"fmt"
	"math"

	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver"
)

// columns have a row for each pair.
func (w *resistanceWork) columns() output.Table[solver.Resistance] {
	type row = solver.Resistance
	return output.Table[row]{
		output.Name("u", func(r row) string { return w.in.Name(r.U) }),
		output.Name("v", func(r row) string { return w.in.Name(r.V) }),
		output.Float("resistance", func(r row) float64 { return r.Value }),
		output.Float("stderr", func(r row) float64 { return r.StdErr }),
		output.Bool("converged", func(r row) bool { return r.Converged }),
		output.Word("process", func(r row) solver.Process { return r.Process }).When(func(r row) bool { return r.Process != "" }).NotInCSV(),
		output.Word("routing", func(r row) solver.Routing { return r.Routing }).When(func(r row) bool { return r.Routing != "" }).NotInCSV(),
		output.Int("rounds", func(r row) int64 { return r.Rounds }).NotInCSV(),
		output.Float("beta", func(r row) float64 { return r.Beta }).When(ran).NotInCSV(),
		output.Int("levels", func(r row) int { return r.Levels }).When(ran).NotInCSV(),
		output.Float("hitting_time", func(r row) float64 { return r.HittingTime }).When(func(r row) bool { return r.HittingTime != 0 }).NotInCSV(),
		output.Float("model_time", w.modelTime).When(ran).NotInCSV(),
		output.Float("error", func(r row) float64 { return r.Error }).NotInCSV(),
		output.Word("doubt", func(r row) string { return r.Doubt }).When(func(r row) bool { return r.Doubt != "" }).NotInCSV(),
		output.Word("failure", func(r row) string { return r.Failure }).When(func(r row) bool { return r.Failure != "" }).NotInCSV(),
	}
}

// modelTime returns NaN with a capacity, whose rounds are those of another model.
func (w *resistanceWork) modelTime(r solver.Resistance) float64 {
	if w.opts.Capacity > 1 {
		return math.NaN()
	}
	return r.ModelTime
}

// ran reports whether a pair had a simulated run of its own.
func ran(r solver.Resistance) bool { return r.Levels > 0 }

type resistanceReport struct {
	header
	Phases    phases          `json:"phase_seconds"`
	Seed      uint64          `json:"seed"`
	Eps       float64         `json:"eps"`
	Graph     graphReport     `json:"graph"`
	Routing   solver.Routing  `json:"routing,omitempty"` // auto if the pairs differ in it
	Forecasts json.RawMessage `json:"forecasts,omitempty"`
	Pairs     json.RawMessage `json:"pairs"`
	Rounds    int64           `json:"rounds"`
	Messages  int64           `json:"messages"`
	trafficReport
	Seconds   float64     `json:"seconds"`
	Converged bool        `json:"converged"`
	Check     *pairsCheck `json:"check"`

	unfinished int // pairs
}

type pairsCheck struct {
	MaxError output.Number `json:"max_error"`
	Missed   int           `json:"missed"`
	Passed   bool          `json:"passed"`
}

// checkPairs sums up the errors of the pairs that were checked, and returns nil if none was.
func checkPairs(results []solver.Resistance, eps float64) (c *pairsCheck) {
	for _, r := range results {
		if r.Process == "" || math.IsNaN(r.Error) {
			continue
		}
		if c == nil {
			c = &pairsCheck{}
		}
		c.MaxError = max(c.MaxError, output.Number(r.Error))
		if r.Error > eps {
			c.Missed++
		}
		c.Passed = c.Missed == 0
	}
	return c
}

func (w *resistanceWork) newReport() *resistanceReport {
	r := &resistanceReport{
		header: w.header(), Phases: w.phases.soFar(), Seed: w.opts.Seed, Eps: w.opts.Eps, Graph: w.in.report(), Forecasts: w.forecaster.json(),
		trafficReport: trafficReport{Capacity: capacity(w.opts.Capacity)}, Seconds: w.seconds, Check: w.checked,
	}
	if w.flags.json { // since a list may be very long
		r.Pairs = w.columns().JSON(w.results)
	}
	for _, pair := range w.results {
		r.Rounds += pair.Rounds
		r.Messages += pair.Messages
		r.ControlRounds += pair.ControlRounds
		r.MostSent = max(r.MostSent, pair.MostSent)
		if r.Routing == "" {
			r.Routing = pair.Routing
		} else if pair.Routing != "" && pair.Routing != r.Routing {
			r.Routing = solver.RoutingAuto
		}
		if !pair.Converged {
			r.unfinished++
		}
	}
	r.Converged = r.unfinished == 0
	return r
}

func (w *resistanceWork) printResults(r *resistanceReport) {
	for _, pair := range w.results {
		if w.out == "" || len(w.results) == 1 || pair.Failure != "" {
			w.linef("resistance", "%s to %s: %s", output.ShowName(w.in.Name(pair.U)), output.ShowName(w.in.Name(pair.V)), describeResistance(pair))
		}
	}
	w.printRouting(r.Routing)
	w.linef("cost", "%s rounds, %s messages, %s", output.Grouped(r.Rounds), output.Grouped(r.Messages), output.Span(r.Seconds))
	w.printCapacity(r.trafficReport)
	if r.unfinished > 0 && w.opts.Rounds == 0 {
		w.linef("result", "NOT converged: %d of %d pairs are unfinished or in doubt", r.unfinished, len(w.results))
	}
	if r.Check != nil {
		verdict := fmt.Sprintf("FAILED at ε = %g", r.Eps)
		switch {
		case w.opts.Rounds > 0:
			verdict = "against the steady state"
		case r.unfinished > 0:
			verdict = "of the estimates so far"
		case r.Check.Passed:
			verdict = fmt.Sprintf("passed at ε = %g", r.Eps)
		}
		w.linef("check", "%s: the largest relative error is %.3g", verdict, r.Check.MaxError)
	}
}

func describeResistance(r solver.Resistance) string {
	switch {
	case r.Failure != "" && !r.Converged:
		return "FAILED: " + r.Failure
	case r.Doubt != "":
		return fmt.Sprintf("%.9g, for which the referee does NOT vouch", r.Value)
	case math.IsNaN(r.Value):
		return "not begun"
	case math.IsInf(r.Value, 1):
		return "inf (no path joins them)"
	case r.Process == "":
		return "0"
	}
	method := string(r.Process)
	if r.Routing == solver.RoutingRotor {
		method += ", on rotors"
	}
	return withError(r.Value, r.StdErr) + " (" + method + ")" + soFar(!r.Converged)
}
