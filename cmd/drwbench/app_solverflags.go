package main

import (
	"errors"
	"flag"
	"fmt"
	"sync"
	"time"

	"github.com/drw/drw/solver"
)

// solverFlags are the flags that solve and resistance share.
type solverFlags struct {
	solver.Options
	verify  bool
	maxTime time.Duration
}

func defineSolverFlags(flags *flag.FlagSet) *solverFlags {
	f := &solverFlags{Options: solver.Options{Process: solver.Auto, Stop: solver.StopAuto, CheckpointEvery: time.Minute}}
	choiceVar(flags, &f.Process, "process", "what to run", solver.Auto, solver.Paper, solver.Signed, solver.Exact)
	choiceVar(flags, &f.Stop, "stop", "the stopping rule", solver.StopAuto, solver.StopTheorem, solver.StopOracle)
	flags.Float64Var(&f.Eps, "eps", 0.1, "the relative error `ε` to reach, under 0.5")
	flags.Float64Var(&f.Kappa, "kappa", 0.1, "the granularity `κ`: how busy a node must be to be guaranteed")
	capacityVar(flags, &f.Capacity)
	flags.Float64Var(&f.Beta, "beta", 0, "with -rounds, run the raw process at rate `β`")
	flags.Var((*count)(&f.Rounds), "rounds", "with -beta, run exactly `N` rounds from empty queues")
	flags.Uint64Var(&f.Seed, "seed", 1, "the `seed` of the simulation")
	machineVars(flags, &f.Workers, &f.Kernel)
	flags.BoolVar(&f.verify, "verify", true, "check the result against the referee")
	flags.StringVar(&f.Checkpoint, "checkpoint", "", "save the run in `FILE`, and resume from it if it exists")
	periodVar(flags, &f.CheckpointEvery, "checkpoint-every", "the `time` between saves")
	periodVar(flags, &f.maxTime, "max-time", "stop after simulating for this `time`, and write the estimate so far")
	return f
}

// insists reports whether the flags show that the user means a run, however long it is.
func (f *solverFlags) insists() bool { return f.maxTime > 0 || f.Checkpoint != "" || f.Rounds > 0 }

// solverOptions checks the flags, before the graph is loaded.
func (a *app) solverOptions(f *solverFlags) (solver.Options, error) {
	opts := f.Options
	switch {
	case a.given("beta") != a.given("rounds"):
		return opts, usagef("-beta and -rounds go together")
	case opts.Eps == 0: // which the solver would take for the default
		return opts, errors.New("eps is 0 and must be above 0 and below 0.5")
	case opts.Kappa == 0:
		return opts, errors.New("kappa is 0 and must be above 0 and below 1")
	}
	opts.SkipCheck, opts.Warn = !f.verify, a.warn
	startClock := a.timeLimit(f.maxTime)
	correct := a.correctForecast()
	opts.Progress = func(p solver.Progress) {
		correct(p)
		if a.meter.Update(p.Phase, p.Unit, p.Done, p.Total); p.Phase != "referee" {
			startClock()
		}
	}
	return opts, opts.Validate()
}

// correctForecast returns a function that says so when a run of more than a moment has found
// that it will take twice its forecast, and again at each doubling. The bar follows every correction.
func (a *app) correctForecast() func(solver.Progress) {
	var mu sync.Mutex
	var said int64
	return func(p solver.Progress) {
		mu.Lock()
		defer mu.Unlock()
		switch {
		case p.Unit != "rounds":
		case !p.Corrected && p.Done <= p.Total:
			said = p.Total
		case p.Corrected && p.Total/2 >= said && a.meter.Awaited():
			said = p.Total
			a.meter.Say(fmt.Sprintf("forecast: too low; by its own errors the run now needs about %.2g rounds at %s", float64(p.Total), p.Phase))
		}
	}
}
