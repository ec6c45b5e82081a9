package main

import (
	"encoding/json"
	"fmt"
	"math"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver"
)

type solveReport struct {
	header
	Seed        uint64      `json:"seed"`
	Eps         float64     `json:"eps"`
	Kappa       float64     `json:"kappa"`
	CurrentsEps *float64    `json:"currents_eps,omitempty"` // only if the currents have a target
	Graph       graphReport `json:"graph"`

	Source  *string `json:"source"` // null unless b has exactly one
	Sink    *string `json:"sink"`
	Sources int     `json:"sources"`
	Sinks   int     `json:"sinks"`

	Process   solver.Process  `json:"process"`
	Routing   solver.Routing  `json:"routing,omitempty"`
	Reason    string          `json:"reason"`
	Forecasts json.RawMessage `json:"forecasts,omitempty"`
	Kernel    string          `json:"kernel"`
	Way       engine.Way      `json:"way"`

	Beta         float64        `json:"beta"`
	CriticalBeta *output.Number `json:"critical_beta,omitempty"` // only for a raw run; null if no rate is critical
	Unstable     bool           `json:"unstable,omitempty"`
	Levels       int            `json:"levels"`
	Rounds       int64          `json:"rounds"`
	Messages     int64          `json:"messages"`
	ModelTime    output.Number  `json:"model_time"`
	Model        string         `json:"model"`
	trafficReport

	Injected  int64 `json:"injected"`
	Absorbed  int64 `json:"absorbed"`
	Queued    int64 `json:"queued"`
	Conserved bool  `json:"conserved"`

	Seconds          float64 `json:"seconds"`
	NodeRoundsPerSec float64 `json:"node_rounds_per_sec"`
	MovesPerSec      float64 `json:"moves_per_sec"`
	Phases           phases  `json:"phase_seconds"`

	Guaranteed int             `json:"guaranteed"`
	Converged  bool            `json:"converged"`
	Check      *checkReport    `json:"check"`
	Currents   *currentsReport `json:"currents,omitempty"`
}

type checkReport struct {
	L2            output.Number  `json:"l2"`
	MaxGuaranteed output.Number  `json:"max_guaranteed"`
	Currents      *output.Number `json:"currents,omitempty"` // only if they have a target
	Passed        bool           `json:"passed"`
}

// currentsReport is the currents' own error, whether or not they have a target.
type currentsReport struct {
	EstimatedL2 output.Number `json:"estimated_l2"` // relative, by their standard errors
	L2          output.Number `json:"l2"`           // relative, against the referee; null without a check
	Unsure      int           `json:"unsure"`       // the edges whose current is under two standard errors
}

func (w *solveWork) newReport() *solveReport {
	result, t := w.result, w.terminals
	_, reason := w.plan.Process()
	r := &solveReport{
		header: w.header(), Seed: w.opts.Seed, Eps: w.opts.Eps, Kappa: w.opts.Kappa, Graph: w.in.report(),
		Source: onlyName(w.in, t.sources, t.source), Sink: onlyName(w.in, t.sinks, t.sink), Sources: t.sources, Sinks: t.sinks,
		Process: result.Process, Routing: result.Routing, Reason: reason, Forecasts: w.forecaster.json(), Kernel: result.Kernel.String(), Way: result.Way,
		Beta: result.Beta, Unstable: result.Unstable, Levels: result.Levels, Rounds: result.Rounds, Messages: result.Messages,
		ModelTime: output.Number(result.ModelTime), Model: "GP-CONGEST",
		trafficReport: trafficReport{Capacity: capacity(result.Capacity), MostSent: result.MostSent, ControlRounds: result.ControlRounds},
		Injected:      result.Injected, Absorbed: result.Absorbed, Queued: result.Queued, Conserved: result.Conserved,
		Seconds: result.Seconds, Phases: w.phases.soFar(), Converged: result.Converged,
	}
	r.Phases.Rounds = min(result.RoundSeconds, r.Phases.Running)
	if w.opts.Checkpoint != "" && result.Routing != "" { // which may have decided these
		r.Options["routing"] = string(result.Routing)
		r.Options["currents-eps"] = fmt.Sprint(result.CurrentsEps)
	}
	if result.CriticalBeta > 0 {
		r.CriticalBeta = new(output.Number(result.CriticalBeta))
	}
	if result.Capacity > 1 {
		r.Model = "CONGEST"
		r.ModelTime = output.Number(math.NaN())
	}
	if result.Seconds > 0 {
		r.NodeRoundsPerSec = result.NodeRounds / result.Seconds
		r.MovesPerSec = float64(result.Messages) / result.Seconds
	}
	for _, is := range result.Guaranteed {
		if is {
			r.Guaranteed++
		}
	}
	if c := result.Check; c != nil {
		r.Check = &checkReport{L2: output.Number(c.L2), MaxGuaranteed: output.Number(c.MaxGuaranteed), Passed: c.Passed}
	}
	if !math.IsInf(result.CurrentsEps, 1) {
		r.CurrentsEps = &result.CurrentsEps
		if r.Check != nil {
			r.Check.Currents = new(output.Number(result.Check.Currents))
		}
	}
	if w.currents != "" && result.Levels > 0 {
		r.Currents = w.judgeCurrents()
	}
	return r
}

// judgeCurrents says how far a simulation's currents can be trusted.
func (w *solveWork) judgeCurrents() *currentsReport {
	r := &currentsReport{L2: output.Number(math.NaN())}
	var size, noise, truth, miss float64 // all in the 2-norm
	for e := range w.edgeCurrents {
		size = math.Hypot(size, e.current)
		noise = math.Hypot(noise, e.stderr)
		if !(math.Abs(e.current) >= 2*e.stderr) {
			r.Unsure++
		}
		if c := w.result.Check; c != nil {
			exact := e.W * (c.Exact[e.U] - c.Exact[e.V])
			truth = math.Hypot(truth, exact)
			miss = math.Hypot(miss, e.current-exact)
		}
	}
	if noise > 0 {
		r.EstimatedL2 = output.Number(noise / size)
	}
	if truth > 0 {
		r.L2 = output.Number(miss / truth)
	}
	return r
}
