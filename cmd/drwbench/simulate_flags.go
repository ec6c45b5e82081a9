package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/queues"
)

func defineSimulate(a *app) work {
	f := a.flags
	w := &simulateWork{app: a, graph: defineGraphFlags(f), opts: queues.Options{Routing: engine.Random, Service: queues.Random}}
	o := &w.opts
	f.problem.StringVar(&w.source, "source", "", "the one `node` that injects packets (default: one of a far-apart pair)")
	choiceVar(f.problem, &w.sources, "sources", "let every node but the sinks inject at the same rate, or every one with a path to a sink", allSources, reachableSources)
	f.inputVar(f.problem, &w.bPath, "b", "read the relative rates of the sources from `FILE`")
	f.problem.Var(&w.sinks, "sink", "a `node` that absorbs the packets; it may be repeated")
	f.problem.Var((*numbers)(&o.Loads), "load", "a `LIST` of rates as fractions of β* (default 0.1,0.3,0.5,0.7,0.8,0.9,1.1)")
	f.problem.Var((*numbers)(&o.Betas), "beta", "a `LIST` of rates in packets a round, in place of -load")
	capacityVar(f.problem, &o.Capacity)
	choiceVar(f.problem, &o.Routing, "routing", "how a node chooses a neighbour", engine.Random, engine.Rotor)
	choiceVar(f.problem, &o.Service, "service", "which of its packets a node sends", queues.Random, queues.FIFO, queues.LIFO)
	f.problem.BoolVar(&o.Delays, "delays", false, "follow every packet, for its hops and the percentiles of its delay")
	f.problem.Float64Var(&o.Loss, "loss", 0, "lose a packet on each hop with chance `P`")
	choiceVar(f.problem, &o.Links, "links", "let a hop succeed with its edge's weight as the chance, and else lose its packet or try again", queues.Lossy, queues.Retry)
	f.problem.Float64Var(&o.Awake, "awake", 1, "let a node send in a round with chance `A`")
	f.problem.Var((*count)(&o.Buffer), "buffer", "drop a packet whose queue already holds `B` (default: no limit)")

	f.method.Var((*burnIn)(&o.BurnIn), "burn-in", "discard the first `N` rounds of a run (default: by the graph and the load)")
	f.method.Var((*count)(&o.Rounds), "rounds", "measure `N` rounds after the burn-in (default: by the graph and the load)")
	f.method.Var(&w.seeds, "seeds", "run each rate `N` times (default: 16, or down to 4 if runs are long)")
	f.method.Var((*count)(&o.SampleEvery), "sample-every", "sample the queues once in `N` rounds (default: 32 to 4,096 times a run)")
	f.method.Uint64Var(&o.Seed, "seed", 1, "the `seed` of the whole study")

	f.outputVar(&w.out, "out", "write a row for each rate as CSV to `FILE`, or - for standard output")
	f.outputVar(&w.nodesOut, "nodes-out", "write a row for each rate and node as CSV to `FILE`")
	f.outputVar(&w.histogram, "histogram", "write the distribution of queue lengths as CSV to `FILE`")
	f.outputVar(&w.delaysOut, "delays-out", "write the distribution of delays as CSV to `FILE`, which implies -delays")
	f.definePlot("the study")
	f.output.Lookup("plot").Usage += "; a .gif shows the queues filling"
	f.definePanels(strings.Join(picture.QueuesPanels, ", "))
	f.defineMachine()
	f.defineCheckpoint()
	f.defineMaxTime("write the results so far")
	return w
}

// check completes the options from the flags that all commands share, and checks them.
func (w *simulateWork) check() error {
	f, o := w.flags, &w.opts
	ways := 0
	for _, name := range []string{"source", "sources", "b"} {
		if f.given(name) {
			ways++
		}
	}
	switch {
	case ways > 1 || ways == 0 && f.given("sink"):
		return usagef("name the sources with one of -source A, -sources all, -sources reachable and -b FILE")
	case f.given("source") && !f.given("sink"):
		return usagef("-source needs a -sink")
	case f.given("load") && f.given("beta"):
		return usagef("give either -load or -beta")
	case o.Capacity == engine.Unlimited && !f.given("beta"):
		return usagef("an unlimited capacity has no β*, and so no load: give the rates with -beta")
	case f.given("delays") && !o.Delays && (w.delaysOut != "" || o.Service.Ordered()):
		return usagef("-delays=false does not go with -delays-out or an order of service, which follow every packet")
	case o.Awake == 0: // which the study would take for the default
		return errors.New("the chance of being awake is 0 and must be above 0 and at most 1")
	}
	o.Workers, o.Kernel = f.workers, f.kernel
	o.Checkpoint, o.CheckpointEvery = f.checkpoint, f.checkpointEvery
	o.Progress, o.Warn = w.progress, w.warn
	o.Delays = o.Delays || w.delaysOut != "" || o.Service.Ordered()
	o.Seeds = int(min(w.seeds, 1<<30))
	o.Frames = extensionOf(f.plot.Path) == ".gif"
	return cmp.Or(o.Validate(), w.checkPlot())
}

func (w *simulateWork) checkPlot() error {
	f := w.flags
	switch {
	case w.opts.Frames:
		return f.needs("a plot that is no animation", "plot-width", "panels")
	case slices.Contains(f.plot.Panels, "delays") && !w.opts.Delays:
		return usagef("the panel delays needs -delays")
	}
	err := f.checkPlot(picture.QueuesPanels)
	if errors.Is(err, picture.ErrFormat) {
		return fmt.Errorf("%w, or in .gif for an animation", err)
	}
	return err
}

// numbers are a list with commas between. Each use of the flag adds to it.
type numbers []float64

func (*numbers) gathers() {}

func (n *numbers) String() string {
	words := make([]string, len(*n))
	for i, x := range *n {
		words[i] = strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strings.Join(words, ",")
}

func (n *numbers) Set(text string) error {
	for word := range strings.SplitSeq(text, ",") {
		x, err := strconv.ParseFloat(strings.TrimSpace(word), 64)
		if err != nil {
			return fmt.Errorf("%q is not a number: want numbers with commas between, such as 0.1,0.5,0.9", word)
		}
		*n = append(*n, x)
	}
	return nil
}

// A burnIn is a count that may be 0.
type burnIn int64

func (b *burnIn) String() string {
	if *b == 0 {
		return ""
	}
	return strconv.FormatInt(max(int64(*b), 0), 10)
}

func (b *burnIn) Set(text string) error {
	if x, err := strconv.ParseFloat(text, 64); err == nil && x == 0 {
		*b = queues.NoBurnIn
	} else if (*count)(b).Set(text) != nil {
		return errors.New("want a whole number from 0, such as 4096 or 1e6")
	}
	return nil
}
