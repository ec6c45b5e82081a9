package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/drw/drw/internal/need"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/queues"
	"github.com/drw/drw/queues/report"
	"github.com/drw/drw/solver/exact"
)

func init() {
	register(command{
		name:      "simulate",
		arguments: "GRAPH [-sink B... (-source A | -sources all|reachable | -b FILE)]",
		summary:   "Study the queues: the highest rate, and delay against load",
		examples: []string{
			"simulate -topology rgg -n 300 -sources all -plot queues.png",
			"simulate -graph karate.mtx -source 1 -sink 34 -load 0.1,0.5,0.9,1.1 -out rates.csv",
			"simulate -graph karate.mtx -source 1 -sink 34 -load 0.5 -delays -json",
			"simulate -topology grid -n 400 -load 0.5 -loss 0.001 -awake 0.5 -buffer 4",
			"simulate -points sensors.csv -range 3000 -edge-quality 0.5 -links retry -sink north -sink south -sources reachable",
			"simulate -topology grid -n 400 -load 1.5 -plot filling.gif",
		},
		define: defineSimulate,
	})
}

type simulateWork struct {
	*app
	graph                               *graphFlags
	opts                                queues.Options
	seeds                               count
	source, sources, bPath              string
	sinks                               nodeNames
	out, nodesOut, histogram, delaysOut string

	// These come from prepare and forecast,
	in        *input
	terminals terminals // of which only the sources are counted
	study     *queues.Study
	exact     queues.Exact
	cost      queues.Forecast
	// and these from run.
	rates   []queues.Rate
	results *report.Study
	seconds float64
}

func (w *simulateWork) prepare(ctx context.Context) (err error) {
	o := w.opts
	memory := need.Study{
		Rates: len(o.Loads) + len(o.Betas), Seeds: o.Seeds, Follows: w.follows(), Leaks: o.Loss > 0 || o.Links != "" || len(w.sinks) > 1,
		Checkpoint: o.Checkpoint != "", Frames: o.Frames, Workers: o.Workers, Plot: w.flags.plot.Path != "",
	}
	if w.in, err = w.loadFor(ctx, w.graph, memory.Bytes); err != nil {
		return err
	}
	if o.Links != "" && !w.in.Weighted() && !w.flags.given("edge-quality") {
		return errors.New("-links needs the qualities of the links, and this graph has no weights: give them in its file, or with -edge-quality")
	}
	ends, err := w.findEnds(ctx)
	if err != nil {
		return err
	}
	w.meter.begin("planning")
	o.MoreSinks = ends.sinks[1:]
	w.study, err = queues.New(ctx, w.in.Graph, ends.sources, ends.sinks[0], o)
	if errors.Is(err, queues.ErrUnreachable) && w.sources == allSources {
		return fmt.Errorf("%w; -sources reachable leaves out the nodes that are cut off", err)
	}
	if err != nil {
		return err
	}
	w.terminals, w.exact = terminalsOf(ends.sources), w.study.Exact()
	w.printGraph(w.in)
	w.printNetwork()
	return nil
}

// follows reports whether the runs will follow each packet.
func (w *simulateWork) follows() bool { return w.opts.Delays || w.faults() != nil }

func (w *simulateWork) forecast(ctx context.Context) (_ outlook, err error) {
	if w.cost, err = w.study.Forecast(ctx); err != nil || w.cost.Seconds == 0 {
		return outlook{}, err
	}
	w.announcef("forecast", "about %.2g rounds, %.2g moves and %s, from a timed trial", w.cost.Rounds, w.cost.Moves, output.Span(w.cost.Seconds))
	return outlook{
		subject: "this study", seconds: w.cost.Seconds, longest: output.Day, instead: w.quicker(),
		insistWith: "-checkpoint FILE, -max-time D or -burn-in N -rounds N",
		insisted:   w.flags.insist() || w.flags.given("rounds") && w.flags.given("burn-in"),
	}, nil
}

// quicker says what would shorten the longest of the study's runs.
func (w *simulateWork) quicker() string {
	longest := slices.MaxFunc(w.study.Plans(), func(a, b queues.Plan) int { return cmp.Compare(a.BurnIn+a.Rounds, b.BurnIn+b.Rounds) })
	switch {
	case w.opts.Rounds > 0 && longest.Rounds > longest.BurnIn:
		return "try fewer -rounds"
	case longest.Rounds > 10*longest.BurnIn:
		return fmt.Sprintf("at %s the packets are so rare that a run waits long for enough of them, so try a higher rate or fewer -rounds", longest.Name())
	case longest.Stable && longest.Load > 0.9:
		return fmt.Sprintf("at %s the queues are very slow to settle, so try a load further from 1", longest.Name())
	}
	return "try fewer or lower rates and fewer -seeds"
}

func (w *simulateWork) run(ctx context.Context) (_ ending, err error) {
	w.meter.begin("simulating")
	began := time.Now()
	w.rates, err = w.study.Run(ctx)
	if w.rates == nil {
		return noResult, err
	}
	w.seconds = time.Since(began).Seconds()
	err = errors.Join(w.adviseOnMemory(err), w.shortfall())
	switch {
	case !slices.ContainsFunc(w.rates, func(r queues.Rate) bool { return r.Eta != nil }):
		return emptyResult, err
	case !w.complete():
		return partResult, err
	}
	return wholeResult, err
}

func (w *simulateWork) complete() bool {
	return !slices.ContainsFunc(w.rates, func(r queues.Rate) bool { return !r.Complete })
}

func (w *simulateWork) adviseOnMemory(err error) error {
	all := parts(err)
	for i, part := range all {
		if errors.Is(part, queues.ErrMemory) {
			all[i] = shortfallf("%v: its results so far are given; more memory, a lower rate, fewer -rounds or a -buffer would do", part)
		}
	}
	return errors.Join(all...)
}

// shortfall returns an error for figures that cannot be vouched for, unless the user's own burn-in is the cause.
func (w *simulateWork) shortfall() (err error) {
	err = exact.Doubted(w.exact.Doubt)
	for _, r := range w.rates {
		if r.NeedsBurnIn == 0 {
			continue
		}
		message := fmt.Sprintf("at %s the queues had not settled, so their lengths and delays are too low: try -burn-in %d", r.Name(), r.NeedsBurnIn)
		if w.flags.given("burn-in") {
			w.warn(message)
		} else {
			err = errors.Join(err, shortfallf("%s", message))
		}
	}
	return err
}

func (w *simulateWork) report() error {
	w.results = report.New(w.in.Graph, w.study, w.rates)
	written := errors.Join(
		w.writeCSV(w.out, w.results.WriteRates),
		w.writeCSV(w.nodesOut, w.results.WriteNodes),
		w.writeCSV(w.histogram, w.results.WriteLengths),
		w.writeCSV(w.delaysOut, w.results.WriteDelays),
		w.draw(w.drawStudy),
	)
	w.printRates()
	return errors.Join(written, printJSON(w.app, w.newReport()))
}

func (w *simulateWork) drawStudy(t picture.Target) error {
	if w.opts.Frames && !slices.ContainsFunc(w.rates, func(r queues.Rate) bool { return len(r.Frames) > 0 }) {
		w.warn("the run for the animation has not begun, so nothing is drawn in " + t.Path)
		delete(w.beside, w.flags.plot.Path)
		return nil
	}
	return picture.Queues(t, w.in.Graph, w.exact, w.rates, strings.Join(w.faultLabels(), ", "))
}
