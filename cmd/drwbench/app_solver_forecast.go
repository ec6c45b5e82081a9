package main

import (
	"context"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver"
)

var forecastColumns = output.Table[solver.Forecast]{
	output.Word("process", func(f solver.Forecast) solver.Process { return f.Process }),
	output.Word("routing", func(f solver.Forecast) solver.Routing { return f.Routing }).When(func(f solver.Forecast) bool { return f.Routing != "" }),
	output.Float("beta", func(f solver.Forecast) float64 { return f.Beta }),
	output.Float("rounds", func(f solver.Forecast) float64 { return f.Rounds }),
	output.Float("moves", func(f solver.Forecast) float64 { return f.Moves }),
	output.Float("node_rounds_per_sec", func(f solver.Forecast) float64 { return f.NodeRoundsPerSec }),
	output.Float("seconds", func(f solver.Forecast) float64 { return f.Seconds }),
	output.Int("runs", func(f solver.Forecast) int { return f.Runs }),
	output.Int("costed", func(f solver.Forecast) int { return f.Costed }),
}

// A forecaster weighs the processes for work that the solver is about to start.
type forecaster struct {
	*app
	opts    solver.Options
	ask     func(context.Context, solver.Process) (solver.Forecast, error) // of a plan or a list
	process solver.Process                                                 // that will run; for a list, Auto
	oneSink bool                                                           // in all the work
	pairs   int                                                            // 0 for a right-hand side

	announced []solver.Forecast
}

const (
	muchFaster = 3  // times, for signed packets to be worth naming
	longWait   = 10 // seconds, from which a quicker process is looked for, and the referee's work is announced
)

// forecast announces the cost of all the work, if that is more than a moment. It announces
// signed packets too if they would be much faster.
func (f *forecaster) forecast(ctx context.Context) (outlook, error) {
	if f.process == solver.Exact || f.opts.Rounds > 0 {
		return outlook{}, nil
	}
	cost, err := f.costAll(ctx)
	if err != nil {
		return outlook{}, err
	}
	f.announce(cost)
	signed, err := f.signedInstead(ctx, cost)
	if err != nil {
		return outlook{}, err
	}
	o := f.outlook(cost, signed)
	if !o.refused() && signed.Runs > 0 && muchFaster*signed.Seconds < cost.Seconds {
		f.announce(signed)
		f.announcef("advice", "%s would be %s", flagsOf(signed), gain(cost, signed))
	}
	return o, nil
}

// json returns the forecasts that were announced, or nil if none was.
func (f *forecaster) json() json.RawMessage {
	if len(f.announced) == 0 {
		return nil
	}
	return forecastColumns.JSON(f.announced)
}

// costAll costs every run of the work. It settles for a sample if that is enough to refuse the work,
// or if nothing will be refused. While it goes on, the user has what the sample shows.
func (f *forecaster) costAll(ctx context.Context) (solver.Forecast, error) {
	for told := false; ; {
		cost, err := f.ask(ctx, f.process)
		if err != nil || cost.Costed == cost.Runs || f.flags.insist() || !(cost.Seconds <= output.Day) {
			return cost, err
		}
		if !told && cost.Seconds > 6*longWait {
			told = true
			f.meter.say("so far: " + f.describe(cost))
		}
		f.meter.update(job.Progress{Phase: "forecasting", Unit: "runs", Done: int64(cost.Costed), Total: int64(cost.Runs)})
	}
}

// signedInstead forecasts signed packets if they could take the place of a long run of
// the paper's process. Otherwise its forecast has no runs.
func (f *forecaster) signedInstead(ctx context.Context, cost solver.Forecast) (solver.Forecast, error) {
	opts := f.opts
	opts.Process = solver.Signed
	possible := opts.Validate() == nil && (f.oneSink || !opts.ZeroUnguaranteed)
	if cost.Process != solver.Paper || cost.Seconds < longWait || !possible {
		return solver.Forecast{}, nil
	}
	return f.ask(ctx, solver.Signed)
}

func (f *forecaster) outlook(cost, signed solver.Forecast) outlook {
	o := outlook{
		subject: "this run", seconds: cost.Seconds, longest: output.Day,
		insistWith: "-checkpoint FILE, -max-time D or -beta B -rounds N", insisted: f.flags.insist(),
	}
	switch {
	case cost.Process == solver.Exact:
		o.instead = "try fewer pairs"
		o.insistWith = "-checkpoint FILE or -max-time D"
	case f.opts.Stop == solver.StopTheorem:
		o.instead = "try -process exact, -stop auto or a larger -eps"
	case signed.Runs > 0 && signed.Seconds < output.Forever:
		o.instead = "try -process exact, " + flagsOf(signed) + " (" + expected(signed) + ") or a larger -eps"
	default:
		o.instead = "try -process exact or a larger -eps"
	}
	return o
}

func (f *forecaster) announce(cost solver.Forecast) {
	if cost.Seconds != 0 && (cost.Process != solver.Exact || cost.Seconds >= longWait) {
		f.announced = append(f.announced, cost)
		f.announcef("forecast", "%s", f.describe(cost))
	}
}

func (f *forecaster) describe(cost solver.Forecast) string {
	took := output.Span(cost.Seconds)
	if !(cost.Seconds < output.Forever) {
		return fmt.Sprintf("%s: %s", flagsOf(cost), took)
	}
	if cost.Runs == 1 {
		return fmt.Sprintf("%s: about %.2g rounds and %s, at a measured %.3g node-rounds/s", flagsOf(cost), cost.Rounds, took, cost.NodeRoundsPerSec)
	}
	subject := output.Counted(cost.Runs, "system")
	if f.pairs > 0 {
		subject = output.Counted(f.pairs, "pair")
	}
	if cost.Process != solver.Exact {
		took = fmt.Sprintf("%.2g rounds and %s", cost.Rounds, took)
	}
	basis := "a timed sample"
	if cost.Costed < cost.Runs {
		basis = fmt.Sprintf("%s of the %s runs and %s", output.Grouped(cost.Costed), output.Grouped(cost.Runs), basis)
	}
	return fmt.Sprintf("%s, %s: about %s, from %s", flagsOf(cost), subject, took, basis)
}

// flagsOf returns the flags that ask for what was forecast.
func flagsOf(f solver.Forecast) string {
	if f.Routing == solver.RoutingRotor {
		return fmt.Sprintf("-process %s -routing rotor", f.Process)
	}
	return fmt.Sprint("-process ", f.Process)
}

func expected(f solver.Forecast) string {
	if f.Seconds == 0 {
		return "a moment"
	}
	return "forecast to take " + output.Span(f.Seconds)
}

func gain(cost, signed solver.Forecast) string {
	if signed.Seconds == 0 {
		return "over in a moment"
	}
	twoDigits, _ := strconv.ParseFloat(fmt.Sprintf("%.2g", cost.Seconds/signed.Seconds), 64)
	return fmt.Sprintf("about %.5g times faster", twoDigits)
}
