package main

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/queues"
)

type simulateReport struct {
	header
	Seed     uint64      `json:"seed"`
	Graph    graphReport `json:"graph"`
	Source   *string     `json:"source"` // null unless there is exactly one
	Sources  int         `json:"sources"`
	Sink     string      `json:"sink"`
	Capacity capacity    `json:"capacity"`
	Loss     float64     `json:"loss"`
	Awake    float64     `json:"awake"`
	Buffer   *int64      `json:"buffer"`

	BetaStar       output.Number `json:"beta_star"`
	BetaBound      output.Number `json:"beta_bound"`
	Bottleneck     string        `json:"bottleneck"`
	HittingTime    output.Number `json:"hitting_time"`
	ExactDelivered output.Number `json:"exact_delivered"`

	Forecast *studyForecast  `json:"forecast"`
	Rates    json.RawMessage `json:"rates"`
	Seconds  float64         `json:"seconds"`
	Complete bool            `json:"complete"`
}

type studyForecast struct {
	Rounds  output.Number `json:"rounds"`
	Moves   output.Number `json:"moves"`
	Seconds output.Number `json:"seconds"`
}

func (w *simulateWork) newReport(exact queues.Exact) *simulateReport {
	o, t := w.opts, w.terminals
	r := &simulateReport{
		header: w.header(), Seed: o.Seed, Graph: w.in.report(),
		Source: onlyName(w.in, t.sources, t.source), Sources: t.sources, Sink: w.in.Name(exact.Sink),
		Capacity: capacity(o.Capacity), Loss: o.Loss, Awake: o.Awake,
		BetaStar: output.Number(exact.BetaStar), BetaBound: output.Number(exact.BetaBound), Bottleneck: w.in.Name(exact.Bottleneck),
		HittingTime: output.Number(exact.HittingTime), ExactDelivered: output.Number(exact.Delivered),
		Rates: w.rateColumns().JSON(w.rates), Seconds: w.seconds,
		Complete: !slices.ContainsFunc(w.rates, func(r queues.Rate) bool { return !r.Complete }),
	}
	if o.Buffer > 0 {
		r.Buffer = &o.Buffer
	}
	if c := w.cost; c.Seconds != 0 {
		r.Forecast = &studyForecast{Rounds: output.Number(c.Rounds), Moves: output.Number(c.Moves), Seconds: output.Number(c.Seconds)}
	}
	return r
}

// printNetwork prints the network, and what is known of it exactly.
func (w *simulateWork) printNetwork(exact queues.Exact) {
	o := w.opts
	from := describeEnds(w.in, w.terminals.sources, w.terminals.source, "source")
	w.linef("packets", "from %s to sink %s, at capacity %v", from, output.ShowName(w.in.Name(exact.Sink)), capacity(o.Capacity))
	if faults := w.faults(); faults != nil {
		w.linef("faults", "%s", strings.Join(faults, "; "))
	}
	bottleneck := output.ShowName(w.in.Name(exact.Bottleneck))
	if math.IsInf(exact.BetaStar, 1) {
		w.linef("exact", "there is no β*: at an unlimited capacity every rate is stable")
		w.linef("", "the busiest node is %s", bottleneck)
	} else {
		w.linef("exact", "β* = %.9g packets a round, the critical rate; the bottleneck is node %s", exact.BetaStar, bottleneck)
		w.linef("", "Lemma 1's bound on it is %.9g, which is %.3g times less", exact.BetaBound, exact.BetaStar/exact.BetaBound)
	}
	if o.Loss > 0 {
		w.linef("", "the hitting time, without loss, is %.9g hops", exact.HittingTime)
	} else {
		w.linef("", "the hitting time is %.9g hops", exact.HittingTime)
	}
	if o.Buffer > 0 {
		w.linef("", "these are for queues of any length: with buffers every rate is stable, and nothing else is known exactly")
	} else if o.Loss > 0 {
		w.linef("", "at a stable rate %.4g%% of the packets are delivered", 100*exact.Delivered)
	}
}

// faults describes each that the network has.
func (w *simulateWork) faults() (faults []string) {
	o := w.opts
	if o.Loss > 0 {
		faults = append(faults, fmt.Sprintf("a hop loses its packet with chance %g", o.Loss))
	}
	if o.Awake < 1 {
		faults = append(faults, fmt.Sprintf("a node is awake with chance %g", o.Awake))
	}
	if o.Buffer > 0 {
		faults = append(faults, "a queue holds "+output.Counted(o.Buffer, "packet"))
	}
	return faults
}

// printRates prints a line for each rate in each of the tables that apply, and warns of the rates that had not settled.
func (w *simulateWork) printRates() {
	faulty := w.faults() != nil
	delay := "follows from Little's law"
	if faulty || w.opts.Delays {
		delay = "is that of the packets delivered"
	}
	w.linef("simulated", "means over the seeds ± their 95%% intervals; the delay, in rounds, %s", delay)

	key := output.Float("load", loadOf).Titled("load")
	if w.opts.Capacity == engine.Unlimited {
		key = stateColumns[0].Titled("rate")
	}
	printTable := func(columns ...rateTable) {
		w.printText("\n" + append(rateTable{key}, slices.Concat(columns...)...).Text(w.rates))
	}
	printTable(stateColumns, measureColumns(queues.OfQueues))
	if faulty {
		printTable(measureColumns(queues.OfFaults))
	}
	if w.opts.Delays {
		printTable(measureColumns(queues.OfJourneys))
	}
	printTable(planColumns)

	for _, r := range w.rates {
		if r.NeedsBurnIn > 0 {
			w.warn(fmt.Sprintf("at %s the queues had not settled, so their lengths and delays are too low: try -burn-in %d", nameOf(r), r.NeedsBurnIn))
		}
	}
}

func nameOf(r queues.Rate) string {
	if r.Load == 0 {
		return fmt.Sprintf("β = %.6g", r.Beta)
	}
	return fmt.Sprintf("load %.6g", r.Load)
}
