package main

import (
	"math"
	"slices"
	"strings"

	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/queues"
)

type rateTable = output.Table[queues.Rate]

// loadOf returns NaN at an unlimited capacity.
func loadOf(r queues.Rate) float64 {
	if r.Load == 0 {
		return math.NaN()
	}
	return r.Load
}

// stateColumns say which rate a row is, and how its runs ended.
var stateColumns = rateTable{
	output.Float("beta", func(r queues.Rate) float64 { return r.Beta }).Titled("β"),
	output.Float("load", loadOf),
	output.Bool("stable", func(r queues.Rate) bool { return r.Stable }),
	output.Bool("settled", func(r queues.Rate) bool { return r.Stable && r.Complete && r.NeedsBurnIn == 0 }),
	output.Bool("complete", func(r queues.Rate) bool { return r.Complete }),
	output.Remark("stable", func(r queues.Rate) string {
		state := "yes"
		switch {
		case !r.Stable:
			state = "no"
		case r.NeedsBurnIn > 0:
			state = "yes, unsettled"
		}
		if !r.Complete {
			state += ", unfinished"
		}
		return state
	}),
}

var planColumns = rateTable{
	output.Int("seeds", func(r queues.Rate) int { return r.Seeds }).Titled("seeds"),
	output.Int("burn_in", func(r queues.Rate) int64 { return r.BurnIn }).Titled("burn-in"),
	output.Int("rounds", func(r queues.Rate) int64 { return r.Rounds }).Titled("rounds"),
	output.Int("sample_every", func(r queues.Rate) int64 { return r.SampleEvery }),
	output.Remark("queues sampled every", func(r queues.Rate) string { return output.Counted(r.SampleEvery, "round") }),
}

var packetsColumn = output.Group("packets",
	output.Int("born", func(r queues.Rate) int64 { return r.Packets.Born }),
	output.Int("delivered", func(r queues.Rate) int64 { return r.Packets.Delivered }),
	output.Int("lost", func(r queues.Rate) int64 { return r.Packets.Lost }),
	output.Int("dropped", func(r queues.Rate) int64 { return r.Packets.Dropped }),
	output.Int("queued", func(r queues.Rate) int64 { return r.Packets.Queued }),
)

// measureColumns returns a column for each of the study's measures of a topic.
func measureColumns(topic queues.Topic) (columns rateTable) {
	for _, m := range queues.AllMeasures() {
		if m.Topic != topic {
			continue
		}
		column := output.Interval(m.Name, func(r queues.Rate) (mean, low, high float64) {
			i := m.Of(&r)
			return i.Mean, i.Low, i.High
		})
		columns = append(columns, column.Titled(strings.ReplaceAll(m.Name, "_", " ")))
	}
	return columns
}

// rateColumns are those of -out and of JSON.
func (w *simulateWork) rateColumns() rateTable {
	columns := slices.Concat(stateColumns, planColumns, measureColumns(queues.OfQueues), measureColumns(queues.OfFaults))
	if w.opts.Delays {
		columns = append(columns, measureColumns(queues.OfJourneys)...)
	}
	return append(columns, packetsColumn)
}

// A nodeRow is a node at a rate.
type nodeRow struct {
	*queues.Rate
	node int
}

func (w *simulateWork) nodeRows(yield func(nodeRow) bool) {
	for i := range w.rates {
		for u := range w.rates[i].Eta {
			if !yield(nodeRow{&w.rates[i], u}) {
				return
			}
		}
	}
}

func (w *simulateWork) nodeColumns() output.Table[nodeRow] {
	sampled := func(r nodeRow) bool { return r.MeanQueue != nil } // unless it stopped before its first sample
	return output.Table[nodeRow]{
		output.Float("beta", func(r nodeRow) float64 { return r.Beta }),
		output.Name("node", func(r nodeRow) string { return w.in.Name(r.node) }),
		output.Float("eta", func(r nodeRow) float64 { return r.Eta[r.node] }),
		output.Float("mean_queue", func(r nodeRow) float64 { return r.MeanQueue[r.node] }).When(sampled),
		output.Int("max_queue", func(r nodeRow) int64 { return r.MaxQueue[r.node] }).When(sampled),
	}
}

// A lengthRow is how often a queue had some length at a rate, out of so many samples.
type lengthRow struct {
	queues.Bin
	beta    float64
	samples int64
}

func (w *simulateWork) lengthRows(yield func(lengthRow) bool) {
	for _, r := range w.rates {
		samples := int64(0)
		for _, bin := range r.Lengths {
			samples += bin.Count
		}
		for _, bin := range r.Lengths {
			if !yield(lengthRow{bin, r.Beta, samples}) {
				return
			}
		}
	}
}

var lengthColumns = output.Table[lengthRow]{
	output.Float("beta", func(r lengthRow) float64 { return r.beta }),
	output.Int("length", func(r lengthRow) int64 { return r.Value }),
	output.Int("count", func(r lengthRow) int64 { return r.Count }),
	output.Float("share", func(r lengthRow) float64 { return float64(r.Count) / float64(r.samples) }),
}
