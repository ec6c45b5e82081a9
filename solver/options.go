package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/solver/internal/control"
)

// A Process is a way to find the potentials.
type Process string

// The processes.
const (
	// Auto is Paper for one sink if that is predicted to take at most 10¹⁰
	// moves, counting each round as ten more, and otherwise Signed.
	Auto Process = "auto"
	// Paper is DRW-LSolve, and with several sinks GEN-DRW-LSolve, as published.
	Paper Process = "paper"
	// Signed injects negative packets where b is negative, and absorbs none.
	Signed Process = "signed"
	// Exact simulates nothing and returns the referee's solution.
	Exact Process = "exact"
)

// A Routing is how a node chooses the neighbour for a packet.
type Routing string

// The routings.
const (
	// RoutingAuto is RoutingRotor where [Auto] chooses signed packets, and otherwise RoutingRandom.
	// With a checkpoint it is the routing of the stored run.
	RoutingAuto Routing = "auto"
	// RoutingRandom draws each hop on its own, as the paper does.
	RoutingRandom = Routing(engine.Random)
	// RoutingRotor serves the neighbours in turn, and spaces the injections evenly. The
	// error then falls as 1/T and not as 1/√T. It takes neither a capacity nor [StopTheorem].
	RoutingRotor = Routing(engine.Rotor)
)

// A Stop is a rule for how long to run at each rate.
type Stop string

// The stopping rules.
const (
	// StopAuto goes by the run's own counts and the graph's hitting or relaxation time.
	StopAuto Stop = "auto"
	// StopTheorem runs the burn-in and the sampling window of the paper's theorem.
	StopTheorem Stop = "theorem"
	// StopOracle compares with the exact solution, to measure how many rounds are needed.
	StopOracle Stop = "oracle"
)

// Unlimited as a capacity makes the packets independent walkers: token diffusion.
const Unlimited = engine.Unlimited

// Options control a [Solver]. The zero value is ready to use.
type Options struct {
	Process Process // the default is Auto
	Routing Routing // the default is RoutingAuto
	Stop    Stop    // the default is StopAuto
	Eps     float64 // the relative error ε, under 1/2; the default is 0.1
	Kappa   float64 // the granularity κ, under 1; the default is 0.1
	Seed    uint64

	// Currents adds the currents to the target and to the check: their relative error in the 2-norm must
	// be within CurrentsEps, whose default is Eps. Any finite CurrentsEps implies Currents, and +Inf
	// leaves them out. If it is 0, a run from a checkpoint keeps the target that it had. Resistances
	// and [StopTheorem] have none.
	Currents    bool
	CurrentsEps float64

	// Capacity is the most packets that a node sends in a round, or [Unlimited].
	// The default is the paper's 1. Signed packets take another only in a raw run.
	Capacity int64

	// Beta and Rounds, given together, run the raw process from empty queues at
	// that rate for that long, with no search and no target.
	Beta   float64
	Rounds int64

	// Canonical centres a one-sink solution instead of grounding the sink.
	Canonical bool
	// ZeroUnguaranteed returns 0 for nodes under κ, as the paper does.
	ZeroUnguaranteed bool

	// The rest never change a potential.

	SkipCheck bool         // do not compare the result with the referee's
	SkipDrops bool         // save time and memory by not finding [Result.DropStdErr], unless there is a checkpoint
	Trace     bool         // fill in the whole History, not only what the stopping rule needs
	Workers   int          // the default is GOMAXPROCS
	Kernel    kernels.Kind // the default is the fastest available

	// Checkpoint names a file to resume from if it exists, and to save to
	// periodically, when the context ends and when the run does. A run is refused
	// while another has the file.
	Checkpoint      string
	CheckpointEvery time.Duration // the default is a minute

	// Progress, if not nil, is called several times a second during long work,
	// from one goroutine at a time for each Plan.
	Progress func(Progress)

	// Warn, if not nil, is told what does not stop the work: a save that failed, or
	// a check that may have failed by the referee's fault. Calls may be concurrent.
	Warn func(message string)
}

// Progress says that a Phase of the work, such as "referee" or "β=0.125", has Done so many of a
// Unit, such as "rounds". Its Total is a forecast that Done may pass, or 0 if there is none.
type Progress = job.Progress

// withDefaults fills in o's zero values.
func (o Options) withDefaults() Options {
	o.Process = cmp.Or(o.Process, Auto)
	o.Routing = cmp.Or(o.Routing, RoutingAuto)
	o.Stop = cmp.Or(o.Stop, StopAuto)
	o.Eps = cmp.Or(o.Eps, 0.1)
	o.Kappa = cmp.Or(o.Kappa, 0.1)
	o.Capacity = cmp.Or(o.Capacity, 1)
	if o.Currents && o.Stop != StopTheorem { // whose rounds are fixed
		o.CurrentsEps = cmp.Or(o.CurrentsEps, o.Eps)
	}
	o.CurrentsEps = cmp.Or(o.CurrentsEps, math.Inf(1))
	return o
}

// resumed gives the choices that o leaves open those of a stored run, given its facts, or nil if there is none.
func (o Options) resumed(stored map[string]string) Options {
	resumed := o
	if o.Routing == "" || o.Routing == RoutingAuto {
		resumed.Routing = Routing(stored["routing"])
	}
	if o.CurrentsEps == 0 {
		resumed.CurrentsEps, _ = strconv.ParseFloat(stored["currents-eps"], 64) // a list has none
	}
	if stored == nil || resumed.Validate() != nil { // the file is of other work, and will be refused
		return o
	}
	if o.Currents && o.Stop != StopTheorem && o.CurrentsEps == 0 && math.IsInf(resumed.CurrentsEps, 1) {
		o.warn("the run in the checkpoint has no target for the currents, so they may be far off; start afresh to give them one")
	}
	return resumed
}

// Validate returns the error that [New] would return for o, so that a mistake can
// be found before a large graph is loaded.
func (o Options) Validate() error {
	o = o.withDefaults()
	switch {
	case !slices.Contains([]Process{Auto, Paper, Signed, Exact}, o.Process):
		return fmt.Errorf("unknown process %q: choose auto, paper, signed or exact", o.Process)
	case !slices.Contains([]Routing{RoutingAuto, RoutingRandom, RoutingRotor}, o.Routing):
		return fmt.Errorf("unknown routing %q: choose auto, random or rotor", o.Routing)
	case rules[o.Stop] == nil:
		return fmt.Errorf("unknown stopping rule %q: choose auto, theorem or oracle", o.Stop)
	case !(0 < o.Eps && o.Eps < 0.5):
		return fmt.Errorf("eps is %g and must be above 0 and below 0.5", o.Eps)
	case !(0 < o.CurrentsEps && o.CurrentsEps < 1 || math.IsInf(o.CurrentsEps, 1)):
		return fmt.Errorf("currents-eps is %g and must be above 0 and below 1, or inf", o.CurrentsEps)
	case !(0 < o.Kappa && o.Kappa < 1):
		return fmt.Errorf("kappa is %g and must be above 0 and below 1", o.Kappa)
	case !(0 <= o.Beta && o.Beta <= math.MaxFloat64) || o.Rounds < 0 || (o.Beta == 0) != (o.Rounds == 0):
		return fmt.Errorf("beta is %g and rounds is %d: a raw run needs both to be positive", o.Beta, o.Rounds)
	case o.raw() && (o.Process == Exact || o.Stop != StopAuto):
		return errors.New("a raw run of beta and rounds takes neither a stopping rule nor the exact process")
	case o.Stop == StopTheorem && o.Process == Signed:
		return errors.New("the theorem covers the paper's process, not signed packets")
	case o.Capacity < 1 || o.Capacity > engine.MaxRate/2 && o.Capacity != Unlimited:
		return fmt.Errorf("capacity is %d and must be from 1 to %d, or unlimited", o.Capacity, engine.MaxRate/2)
	case o.Capacity > 1 && o.Stop == StopTheorem:
		return errors.New("the theorem covers a capacity of 1 only")
	case o.Capacity > 1 && o.Process == Signed && !o.raw():
		return errors.New("signed packets take a capacity only in a raw run of beta and rounds: opposites meet by waiting in queues, and without that their errors cannot be judged")
	case o.Capacity > 1 && o.Process == Exact:
		return errors.New("the exact process sends no packet, and so takes no capacity")
	case o.Capacity > 1 && (o.Beta > engine.MaxRate/2 || o.Beta*float64(o.Rounds) > 1<<61):
		return fmt.Errorf("beta is %g, which could overflow the counters: it can be at most %d, and 2⁶¹ over the rounds", o.Beta, engine.MaxRate/2)
	case o.Stop == StopTheorem && !math.IsInf(o.CurrentsEps, 1):
		return errors.New("the theorem says nothing of the currents, so it takes no currents-eps")
	case o.Routing == RoutingRotor && o.Process == Exact:
		return errors.New("the exact process sends no packet, and so takes no rotors")
	case o.Routing == RoutingRotor && o.Stop == StopTheorem:
		return errors.New("the theorem covers random hops, not rotors")
	case o.Routing == RoutingRotor && o.Capacity > 1:
		return errors.New("rotors send one packet in a round, so they take no capacity")
	case o.Workers < 0:
		return fmt.Errorf("workers is %d and cannot be negative", o.Workers)
	case o.CheckpointEvery < 0:
		return fmt.Errorf("the checkpoint interval is %v and cannot be negative", o.CheckpointEvery)
	}
	_, err := kernels.Select(o.Kernel)
	return err
}

func (o Options) raw() bool { return o.Rounds > 0 }

// rules has a line for each stopping rule.
var rules = map[Stop]control.Rule{
	StopAuto:    control.Auto{},
	StopTheorem: control.Theorem{},
	StopOracle:  control.Oracle{},
}

func (o Options) rule() control.Rule {
	if o.raw() {
		return control.Raw{Beta: o.Beta, Rounds: o.Rounds}
	}
	return rules[o.Stop]
}

// routing returns that of a process, which is empty for one that sends no packet.
// It is RoutingAuto only for Auto, whose choice of process decides it.
func (o Options) routing(p Process) Routing {
	switch {
	case p == Exact:
		return ""
	case o.Routing != RoutingAuto || p == Auto:
		return o.Routing
	case o.Process == Auto && p == Signed:
		return RoutingRotor
	}
	return RoutingRandom
}

// simulation returns how a process sends packets, or nil if it is not one that does.
func (o Options) simulation(p Process) *control.Process {
	switch rotors := o.routing(p) == RoutingRotor; {
	case p == Paper && rotors:
		return control.PaperRotors
	case p == Signed && rotors:
		return control.SignedRotors
	case p == Paper && o.Capacity == Unlimited:
		return control.Walkers
	case p == Paper:
		return control.Paper
	case p == Signed:
		return control.Signed
	}
	return nil
}

func (o Options) machine(cores int) engine.Options {
	return engine.Options{Workers: cores, Kernel: o.Kernel}
}

func (o Options) warn(message string) {
	if o.Warn != nil {
		o.Warn(message)
	}
}
