package main

import (
	"math"

	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver"
)

type resistanceReport struct {
	header
	Seed      uint64           `json:"seed"`
	Eps       float64          `json:"eps"`
	Graph     graphReport      `json:"graph"`
	Forecasts []forecastReport `json:"forecasts,omitempty"`
	Pairs     []pairReport     `json:"pairs"`
	Rounds    int64            `json:"rounds"`
	Messages  int64            `json:"messages"`
	trafficReport
	Seconds   float64     `json:"seconds"`
	Converged bool        `json:"converged"`
	Check     *pairsCheck `json:"check"`
}

type pairReport struct {
	U          string         `json:"u"`
	V          string         `json:"v"`
	Resistance number         `json:"resistance"`
	StdErr     number         `json:"stderr"`
	Converged  bool           `json:"converged"`
	Process    solver.Process `json:"process,omitempty"`
	Rounds     int64          `json:"rounds"`
	Error      number         `json:"error"`
	Failure    string         `json:"failure,omitempty"`
}

type pairsCheck struct {
	MaxError number `json:"max_error"`
	Missed   int    `json:"missed"`
	Passed   bool   `json:"passed"`
}

func (a *app) reportResistances(report *resistanceReport, in *input, results []solver.Resistance, f *resistanceFlags) error {
	report.Pairs, report.Capacity = []pairReport{}, capacity(f.solver.Capacity)
	check, unfinished := &pairsCheck{}, 0
	for _, r := range results {
		u, v := in.Name(r.U), in.Name(r.V)
		if a.json {
			report.Pairs = append(report.Pairs, pairReport{u, v, number(r.Value), number(r.StdErr), r.Converged, r.Process, r.Rounds, number(r.Error), r.Failure})
		}
		report.Rounds, report.Messages = report.Rounds+r.Rounds, report.Messages+r.Messages
		report.MostSent, report.ControlRounds = max(report.MostSent, r.MostSent), report.ControlRounds+r.ControlRounds
		if !r.Converged {
			unfinished++
		}
		if r.Process != "" && !math.IsNaN(r.Error) {
			report.Check, check.MaxError = check, max(check.MaxError, number(r.Error))
			if r.Error > report.Eps {
				check.Missed++
			}
		}
		if f.out == "" || len(results) == 1 || r.Failure != "" {
			a.linef("resistance", "%s to %s: %s", output.ShowName(u), output.ShowName(v), describeResistance(r))
		}
	}
	report.Converged, check.Passed = unfinished == 0, check.Missed == 0

	a.linef("cost", "%s rounds, %s messages, %s", grouped(report.Rounds), grouped(report.Messages), span(report.Seconds))
	a.printCapacity(report.trafficReport)
	if unfinished > 0 && f.solver.Rounds == 0 {
		a.linef("result", "NOT converged: %d of %d pairs are unfinished", unfinished, len(results))
	}
	if report.Check != nil {
		verdict := "FAILED"
		if check.Passed {
			verdict = "passed"
		}
		a.linef("check", "%s at ε = %g: the largest relative error is %.3g", verdict, report.Eps, check.MaxError)
	}
	return printJSON(a, report)
}

func describeResistance(r solver.Resistance) string {
	switch {
	case r.Failure != "" && !r.Converged:
		return "FAILED: " + r.Failure
	case math.IsNaN(r.Value):
		return "not begun"
	case math.IsInf(r.Value, 1):
		return "inf (no path joins them)"
	case r.Process == "":
		return "0"
	}
	return withError(r.Value, r.StdErr) + " (" + string(r.Process) + ")" + soFar(!r.Converged)
}
