package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/drw/drw/cmd/drwbench/internal/need"
	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/queues"
)

var simulateCommand = command{
	name:      "simulate",
	arguments: "GRAPH [-sink B (-source A | -sources all | -b FILE)]",
	summary:   "Study the queues: the highest rate, the bottleneck, and delay against load",
	examples: []string{
		"simulate -topology rgg -n 300 -sources all -plot queues.png",
		"simulate -graph karate.mtx -source 1 -sink 34 -load 0.1,0.5,0.9,1.1 -out rates.csv",
		"simulate -graph karate.mtx -source 1 -sink 34 -load 0.5 -delays -json",
		"simulate -topology grid -n 400 -load 0.5 -loss 0.001 -awake 0.5 -buffer 4",
		"simulate -topology grid -n 400 -load 1.5 -plot filling.gif",
	},
	define: defineSimulateFlags,
}

func (a *app) simulate(ctx context.Context, f *simulateFlags) error {
	opts, err := a.checkSimulateFlags(f)
	if err != nil {
		return err
	}
	in, err := a.loadFor(ctx, f.graph, need.Simulate{Options: opts, Plot: f.plot != ""}.Bytes)
	if err != nil {
		return err
	}
	sources, sink, err := a.sourcesAndSink(ctx, in, f)
	if err != nil {
		return err
	}
	a.meter.Begin("planning")
	study, err := queues.New(ctx, in.Graph, sources, sink, opts)
	if err != nil {
		return err
	}
	exact := study.Exact()
	report := a.openSimulateReport(in, sources, exact, opts)
	if report.Forecast, err = a.forecastStudy(ctx, study, f); err != nil {
		return err
	}

	a.meter.Begin("simulating")
	began := time.Now()
	rates, err := study.Run(ctx)
	if rates == nil {
		return err
	}
	report.Seconds = time.Since(began).Seconds()
	if !slices.ContainsFunc(rates, func(r queues.Rate) bool { return r.Eta != nil }) {
		a.spareEarlier(&f.out, &f.nodesOut, &f.histogram, &f.plot)
	}
	var ending []error
	for _, part := range parts(err) {
		if errors.Is(part, queues.ErrMemory) {
			part = shortfallf("%v: its results so far are given; a lower rate, fewer -rounds or a -buffer would fit", part)
		}
		ending = append(ending, part)
	}
	return errors.Join(append(ending, a.writeStudy(in, exact, rates, f), a.closeSimulateReport(report, rates, f))...)
}

// sourcesAndSink returns the relative rate of each node, and the sink.
func (a *app) sourcesAndSink(ctx context.Context, in *input, f *simulateFlags) (sources []float64, sink int, err error) {
	var pair [2]int
	switch {
	case a.given("sink") && !a.given("source"):
		pair[1], err = in.lookup(f.pair.sink)
	case f.b == "":
		pair, err = a.resolvePair(in, f.pair)
	}
	switch sink = pair[1]; {
	case err != nil:
		return nil, 0, err
	case f.b != "":
		return a.readSources(ctx, in, f.b, sink)
	case f.sources != "":
		sources = slices.Repeat([]float64{1}, in.Nodes())
		sources[sink] = 0
	default:
		sources = make([]float64, in.Nodes())
		sources[pair[0]] = 1
	}
	return sources, sink, nil
}

// readSources reads a right-hand side as solve does. Its one negative entry names the sink, and
// may be left out if -sink does that.
func (a *app) readSources(ctx context.Context, in *input, path string, sink int) ([]float64, int, error) {
	b, err := graphio.ReadVectorFile(ctx, path, in.Graph, a.reading(path, graphio.Options{}))
	if err != nil {
		return nil, 0, err
	}
	negative := func(x float64) bool { return x < 0 }
	if !a.given("sink") {
		if sink = slices.IndexFunc(b, negative); sink < 0 {
			return nil, 0, fmt.Errorf("%s has no negative entry to mark the sink: name it with -sink", path)
		}
	}
	drained, injected := max(-b[sink], 0), 0.0
	b[sink] += drained
	if u := slices.IndexFunc(b, negative); u >= 0 {
		return nil, 0, fmt.Errorf("%s is negative at node %s, but the queues have one sink, which is %s", path, output.ShowName(in.Name(u)), output.ShowName(in.Name(sink)))
	}
	for _, x := range b {
		injected += x
	}
	if drained > 0 && math.Abs(injected-drained) > 1e-3*drained {
		a.warn(fmt.Sprintf("%s gives the sources %.6g and the sink -%.6g; only the shares of the sources are used", path, injected, drained))
	}
	return b, sink, nil
}

// studyForecast is the predicted cost of a study.
type studyForecast struct {
	Rounds  number `json:"rounds"`
	Moves   number `json:"moves"`
	Seconds number `json:"seconds"`
}

// forecastStudy announces the cost of a study if that is more than a moment. It refuses more
// than a day of work unless the flags show that the user means it.
func (a *app) forecastStudy(ctx context.Context, study *queues.Study, f *simulateFlags) (*studyForecast, error) {
	a.meter.Begin("forecasting")
	cost, err := study.Forecast(ctx)
	if err != nil || cost.Seconds == 0 {
		return nil, err
	}
	a.announcef("forecast", "about %.2g rounds, %.2g moves and %s, from a timed trial", cost.Rounds, cost.Moves, span(cost.Seconds))
	if insists := f.maxTime > 0 || f.Checkpoint != "" || a.given("rounds") && a.given("burn-in"); !(cost.Seconds <= day) && !insists {
		return nil, fmt.Errorf("this study is forecast to take %s, so %w: try fewer or lower rates and fewer -seeds, "+
			"or start it anyway with -checkpoint FILE, -max-time D or -burn-in N -rounds N", span(cost.Seconds), errTooLong)
	}
	return &studyForecast{number(cost.Rounds), number(cost.Moves), number(cost.Seconds)}, nil
}
