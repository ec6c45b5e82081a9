package main

import (
	"cmp"
	"fmt"

	"github.com/drw/drw/internal/need"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver"
)

// solverFlags are the flags that solve and resistance share. Most are fields of the solver's options.
type solverFlags struct {
	solver.Options
	verify bool
}

func defineSolverFlags(flags *flags) *solverFlags {
	f := &solverFlags{Options: solver.Options{Process: solver.Auto, Routing: solver.RoutingAuto, Stop: solver.StopAuto}}
	choiceVar(flags.method, &f.Process, "process", "what to run", solver.Auto, solver.Paper, solver.Signed, solver.Exact)
	choiceVar(flags.method, &f.Routing, "routing", "how a node chooses a neighbour", solver.RoutingAuto, solver.RoutingRandom, solver.RoutingRotor)
	choiceVar(flags.method, &f.Stop, "stop", "the stopping rule", solver.StopAuto, solver.StopTheorem, solver.StopOracle)
	defineTarget(flags, &f.Eps, &f.Kappa)
	capacityVar(flags.method, &f.Capacity)
	flags.method.Float64Var(&f.Beta, "beta", 0, "with -rounds, run the raw process at rate `β`")
	flags.method.Var((*count)(&f.Rounds), "rounds", "with -beta, run exactly `N` rounds from empty queues")
	flags.method.Uint64Var(&f.Seed, "seed", 1, "the `seed` of the simulation")
	flags.method.BoolVar(&f.verify, "verify", true, "check the result against the referee")
	flags.defineMachine()
	flags.defineCheckpoint()
	flags.defineMaxTime("write the estimate so far")
	return f
}

// defineTarget declares ε and κ, whose limits are targetLimits.
func defineTarget(flags *flags, eps, kappa *float64) {
	flags.method.Float64Var(eps, "eps", 0.1, "the relative error `ε` to reach, under 0.5")
	flags.method.Float64Var(kappa, "kappa", 0.1, "the granularity `κ`: how busy a node must be to be guaranteed")
}

var targetLimits = map[string]string{"eps": "above 0 and below 0.5", "kappa": "above 0 and below 1"}

// checkSolverFlags completes the options from the flags that all commands share, and checks them.
func (a *app) checkSolverFlags(f *solverFlags) error {
	if a.flags.given("beta") != a.flags.given("rounds") {
		return usagef("-beta and -rounds go together")
	}
	if f.Process == solver.Exact {
		if err := a.flags.idleWith("-process exact, which simulates nothing", "stop", "routing", "seed", "kappa", "currents-eps", "trace", "zero-unguaranteed"); err != nil {
			return err
		}
	}
	f.Workers, f.Kernel = a.flags.workers, a.flags.kernel
	f.Checkpoint, f.CheckpointEvery = a.flags.checkpoint, a.flags.checkpointEvery
	f.Progress, f.Warn = a.progress, a.warn
	f.SkipCheck = !f.verify
	return cmp.Or(a.flags.checkNotZero(targetLimits), f.Validate())
}

// need describes the work to the estimate of its memory.
func (f *solverFlags) need() need.Solve {
	return need.Solve{Exact: f.Process == solver.Exact, Capacity: f.Capacity > 1, Checkpoint: f.Checkpoint != "", Trace: f.Trace, Workers: f.Workers}
}

// trafficReport is what solve and resistance both say about the network's load.
type trafficReport struct {
	Capacity      capacity `json:"capacity"`
	MostSent      int64    `json:"most_sent"`
	ControlRounds int64    `json:"control_rounds"`
}

// routingWords say what each routing is. The exact process has none.
var routingWords = map[solver.Routing]string{
	solver.RoutingAuto:   "rotors for the pairs that took signed packets, and random hops for the others",
	solver.RoutingRandom: "random: each hop is drawn on its own",
	solver.RoutingRotor:  "rotor: each node serves its neighbours in turn",
}

func (a *app) printRouting(routing solver.Routing) {
	if routing != "" {
		a.linef("routing", "%s", routingWords[routing])
	}
}

func (a *app) printCapacity(r trafficReport) {
	if r.Capacity > 1 {
		a.linef("capacity", "%v; a node sent at most %s in a round; the rounds are those of the CONGEST model", r.Capacity, output.Counted(r.MostSent, "packet"))
	}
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
