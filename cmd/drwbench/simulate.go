package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/need"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/queues"
)

func init() {
	register(command{
		name:      "simulate",
		arguments: "GRAPH [-sink B (-source A | -sources all | -b FILE)]",
		summary:   "Study the queues: the highest rate, and delay against load",
		examples: []string{
			"simulate -topology rgg -n 300 -sources all -plot queues.png",
			"simulate -graph karate.mtx -source 1 -sink 34 -load 0.1,0.5,0.9,1.1 -out rates.csv",
			"simulate -graph karate.mtx -source 1 -sink 34 -load 0.5 -delays -json",
			"simulate -topology grid -n 400 -load 0.5 -loss 0.001 -awake 0.5 -buffer 4",
			"simulate -topology grid -n 400 -load 1.5 -plot filling.gif",
		},
		define: defineSimulate,
	})
}

type simulateWork struct {
	*app
	graph                    *graphFlags
	pair                     *pairFlags
	opts                     queues.Options
	seeds                    count
	sources, bPath           string
	out, nodesOut, histogram string

	// These come from prepare and forecast,
	in        *input
	terminals terminals
	study     *queues.Study
	cost      queues.Forecast
	// and these from run.
	rates   []queues.Rate
	seconds float64
}

func (w *simulateWork) prepare(ctx context.Context) (err error) {
	o := w.opts
	memory := need.Study{
		Rates: len(o.Loads) + len(o.Betas), Seeds: o.Seeds, Follows: o.Delays || w.faults() != nil, Loss: o.Loss > 0,
		Checkpoint: o.Checkpoint != "", Frames: o.Frames, Workers: o.Workers, Plot: w.flags.plot.Path != "",
	}
	if w.in, err = w.loadFor(ctx, w.graph, memory.Bytes); err != nil {
		return err
	}
	sources, sink, err := w.sourcesAndSink(ctx)
	if err != nil {
		return err
	}
	w.meter.begin("planning")
	if w.study, err = queues.New(ctx, w.in.Graph, sources, sink, o); err != nil {
		return err
	}
	w.terminals = terminalsOf(sources)
	w.printGraph(w.in)
	w.printNetwork(w.study.Exact())
	return nil
}

// sourcesAndSink returns the relative rate of each node, and the sink.
func (w *simulateWork) sourcesAndSink(ctx context.Context) (sources []float64, sink int, err error) {
	var pair [2]int
	switch {
	case w.flags.given("sink") && !w.flags.given("source"):
		pair[1], err = w.in.lookup(w.pair.sink)
	case w.bPath == "":
		pair, err = w.resolvePair(w.in, w.pair)
	}
	if err != nil {
		return nil, 0, err
	}
	sink = pair[1]
	switch {
	case w.bPath != "":
		return w.readSources(ctx, sink)
	case w.sources != "":
		sources = slices.Repeat([]float64{1}, w.in.Nodes())
		sources[sink] = 0
	default:
		sources = make([]float64, w.in.Nodes())
		sources[pair[0]] = 1
	}
	return sources, sink, nil
}

// readSources reads a right-hand side as solve does. Its one negative entry names the sink, and
// may be left out if -sink does that.
func (w *simulateWork) readSources(ctx context.Context, sink int) ([]float64, int, error) {
	in, path := w.in, w.bPath
	b, err := graphio.ReadVectorFile(ctx, path, in.Graph, w.reading(w.graph.companion()))
	if err != nil {
		return nil, 0, err
	}
	negative := func(x float64) bool { return x < 0 }
	if !w.flags.given("sink") {
		sink = slices.IndexFunc(b, negative)
	}
	if sink < 0 {
		return nil, 0, fmt.Errorf("%s has no negative entry to mark the sink: name it with -sink", path)
	}
	drained := max(-b[sink], 0)
	b[sink] += drained
	if u := slices.IndexFunc(b, negative); u >= 0 {
		return nil, 0, fmt.Errorf("%s is negative at node %s, but the queues have one sink, which is %s", path, output.ShowName(in.Name(u)), output.ShowName(in.Name(sink)))
	}
	if injected := vec.Sum(b); drained > 0 && math.Abs(injected-drained) > 1e-3*drained {
		w.warn(fmt.Sprintf("%s gives the sources %.6g and the sink -%.6g; only the shares of the sources are used", path, injected, drained))
	}
	return b, sink, nil
}

func (w *simulateWork) forecast(ctx context.Context) (_ outlook, err error) {
	if w.cost, err = w.study.Forecast(ctx); err != nil || w.cost.Seconds == 0 {
		return outlook{}, err
	}
	w.announcef("forecast", "about %.2g rounds, %.2g moves and %s, from a timed trial", w.cost.Rounds, w.cost.Moves, output.Span(w.cost.Seconds))
	return outlook{
		subject: "this study", seconds: w.cost.Seconds, longest: output.Day, instead: "try fewer or lower rates and fewer -seeds",
		insistWith: "-checkpoint FILE, -max-time D or -burn-in N -rounds N",
		insisted:   w.flags.insist() || w.flags.given("rounds") && w.flags.given("burn-in"),
	}, nil
}

func (w *simulateWork) run(ctx context.Context) (_ ending, err error) {
	w.meter.begin("simulating")
	began := time.Now()
	w.rates, err = w.study.Run(ctx)
	if w.rates == nil {
		return noResult, err
	}
	w.seconds = time.Since(began).Seconds()
	ending := parts(err)
	for i, part := range ending {
		if errors.Is(part, queues.ErrMemory) {
			ending[i] = shortfallf("%v: its results so far are given; a lower rate, fewer -rounds or a -buffer would fit", part)
		}
	}
	if !slices.ContainsFunc(w.rates, func(r queues.Rate) bool { return r.Eta != nil }) {
		return emptyResult, errors.Join(ending...)
	}
	return someResult, errors.Join(ending...)
}

func (w *simulateWork) report() error {
	exact := w.study.Exact()
	written := errors.Join(
		writeTable(w.app, w.out, w.rateColumns(), slices.Values(w.rates)),
		writeTable(w.app, w.nodesOut, w.nodeColumns(), w.nodeRows),
		writeTable(w.app, w.histogram, lengthColumns, w.lengthRows),
		w.draw(func(t picture.Target) error { return picture.Queues(t, w.in.Graph, exact, w.rates) }),
	)
	w.printRates()
	return errors.Join(written, printJSON(w.app, w.newReport(exact)))
}
