package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/queues"
)

type simulateFlags struct {
	queues.Options
	graph   *graphFlags
	pair    *pairFlags
	seeds   count
	maxTime time.Duration

	sources, b                     string
	out, nodesOut, histogram, plot string
}

func defineSimulateFlags(a *app, flags *flag.FlagSet) func(context.Context) error {
	f := &simulateFlags{Options: queues.Options{CheckpointEvery: time.Minute}, graph: defineGraphFlags(flags), pair: &pairFlags{}}
	flags.StringVar(&f.pair.source, "source", "", "the one `node` that injects packets (default: one of a far-apart pair)")
	choiceVar(flags, &f.sources, "sources", "let every node but the sink inject at the same rate", "all")
	flags.StringVar(&f.b, "b", "", "read the relative rates of the sources from `FILE`")
	flags.StringVar(&f.pair.sink, "sink", "", "the `node` that absorbs the packets")

	flags.Var((*numbers)(&f.Loads), "load", "a `LIST` of rates as fractions of β* (default 0.1,0.3,0.5,0.7,0.8,0.9,1.1)")
	flags.Var((*numbers)(&f.Betas), "beta", "a `LIST` of rates in packets a round, in place of -load")
	capacityVar(flags, &f.Capacity)
	flags.Var((*burnIn)(&f.BurnIn), "burn-in", "discard the first `N` rounds of a run (default: by the graph and the load)")
	flags.Var((*count)(&f.Rounds), "rounds", "then measure `N` rounds (default: likewise)")
	flags.Var(&f.seeds, "seeds", "run each rate `N` times (default: 16, or down to 4 if runs are long)")
	flags.Var((*count)(&f.SampleEvery), "sample-every", "sample the queues once in `N` rounds (default: 32 to 4,096 times a run)")
	flags.Uint64Var(&f.Seed, "seed", 1, "the `seed` of the whole study")

	flags.BoolVar(&f.Delays, "delays", false, "follow every packet, for its hops and the percentiles of its delay")
	flags.Float64Var(&f.Loss, "loss", 0, "lose a packet on each hop with chance `P`")
	flags.Float64Var(&f.Awake, "awake", 1, "let a node send in a round with chance `A`")
	flags.Var((*count)(&f.Buffer), "buffer", "drop a packet whose queue already holds `B` (default: no limit)")

	flags.StringVar(&f.out, "out", "", "write a row for each rate as CSV to `FILE`, or - for standard output")
	flags.StringVar(&f.nodesOut, "nodes-out", "", "write a row for each rate and node as CSV to `FILE`")
	flags.StringVar(&f.histogram, "histogram", "", "write the distribution of queue lengths as CSV to `FILE`")
	flags.StringVar(&f.plot, "plot", "", "draw the study in `FILE`, .svg, .png or .pdf; a .gif shows the queues filling")

	machineVars(flags, &f.Workers, &f.Kernel)
	flags.StringVar(&f.Checkpoint, "checkpoint", "", "save the study in `FILE`, and resume from it if it exists")
	periodVar(flags, &f.CheckpointEvery, "checkpoint-every", "the `time` between saves")
	periodVar(flags, &f.maxTime, "max-time", "stop after simulating for this `time`, and write the results so far")
	return func(ctx context.Context) error { return a.simulate(ctx, f) }
}

// checkSimulateFlags checks the flags and the outputs, before the graph is loaded.
func (a *app) checkSimulateFlags(f *simulateFlags) (queues.Options, error) {
	opts, ways := f.Options, 0
	for _, name := range []string{"source", "sources", "b"} {
		if a.given(name) {
			ways++
		}
	}
	switch {
	case ways > 1 || ways == 0 && a.given("sink") || a.given("b") && f.b == "":
		return opts, usagef("name the sources with one of -source A, -sources all and -b FILE")
	case a.given("source") && !a.given("sink"):
		return opts, usagef("-source needs a -sink")
	case a.given("load") && a.given("beta"):
		return opts, usagef("give either -load or -beta")
	case f.Capacity == engine.Unlimited && !a.given("beta"):
		return opts, usagef("an unlimited capacity has no β*, and so no load: give the rates with -beta")
	case f.Awake == 0: // which the study would take for the default
		return opts, errors.New("the chance of being awake is 0 and must be above 0 and at most 1")
	}
	opts.Seeds, opts.Frames, opts.Warn = int(min(f.seeds, 1<<30)), extensionOf(f.plot) == ".gif", a.warn
	startClock := a.timeLimit(f.maxTime)
	opts.Progress = func(done, total int64) {
		a.meter.Update("simulating", "rounds", done, total)
		startClock()
	}
	if err := opts.Validate(); err != nil {
		return opts, err
	}
	if err := a.checkOutputs("out", "nodes-out", "histogram", "plot", "checkpoint"); err != nil || f.plot == "" || opts.Frames {
		return opts, err
	}
	if err := picture.Check(f.plot); err != nil {
		return opts, fmt.Errorf("%w, or in .gif for an animation", err)
	}
	return opts, nil
}

// numbers is a list with commas between.
type numbers []float64

func (n *numbers) String() string {
	words := make([]string, len(*n))
	for i, x := range *n {
		words[i] = strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strings.Join(words, ",")
}

func (n *numbers) Set(text string) error {
	*n = nil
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
