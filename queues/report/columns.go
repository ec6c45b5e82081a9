package report

import (
	"cmp"
	"encoding/json"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/queues"
)

type rateTable = output.Table[queues.Rate]

// loadOf returns NaN at an unlimited capacity, and under a rule.
func loadOf(r queues.Rate) float64 { return cmp.Or(r.Load, math.NaN()) }

// stateColumns say which rate a row is, and how its runs ended.
var stateColumns = rateTable{
	output.Float("beta", func(r queues.Rate) float64 { return r.Beta }).Titled("β"),
	output.Float("load", loadOf),
	output.Bool("stable", func(r queues.Rate) bool { return r.Stable }),
	output.Bool("settled", func(r queues.Rate) bool { return r.Settled() }),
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

// planColumns say how a rate was run. The text shows only the seeds.
var planColumns = rateTable{
	output.Int("seeds", func(r queues.Rate) int { return r.Seeds }).Titled("seeds"),
	output.Int("burn_in", func(r queues.Rate) int64 { return r.BurnIn }),
	output.Int("rounds", func(r queues.Rate) int64 { return r.Rounds }),
	output.Int("sample_every", func(r queues.Rate) int64 { return r.SampleEvery }),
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

// rateColumns are those of CSV and of JSON.
func (s *Study) rateColumns() rateTable {
	columns := slices.Concat(stateColumns, planColumns, measureColumns(queues.OfQueues), measureColumns(queues.OfFaults))
	if s.journeys {
		columns = append(columns, measureColumns(queues.OfJourneys)...)
	}
	return append(columns, packetsColumn, output.List("sink_shares", func(r queues.Rate) json.RawMessage { return s.shareColumns().JSON(s.sharesOf(r)) }))
}

// A shareRow is a sink at a rate.
type shareRow struct {
	*queues.Rate
	sink int // its place in the list
}

func (s *Study) sharesOf(rates ...queues.Rate) (rows []shareRow) {
	for i := range rates {
		for sink := range s.exact.Sinks {
			rows = append(rows, shareRow{&rates[i], sink})
		}
	}
	return rows
}

func (s *Study) shareColumns() output.Table[shareRow] {
	return output.Table[shareRow]{
		output.Remark("rate", func(r shareRow) string { return r.Name() }),
		output.Name("sink", func(r shareRow) string { return s.graph.Name(s.exact.Sinks[r.sink]) }).Titled("sink"),
		output.Interval("share", func(r shareRow) (mean, low, high float64) {
			i := r.Shares[r.sink]
			return i.Mean, i.Low, i.High
		}).Titled("share of the packets"),
	}
}

// A nodeRow is a node at a rate.
type nodeRow struct {
	*queues.Rate
	node int
}

func (s *Study) nodeRows(yield func(nodeRow) bool) {
	for i := range s.rates {
		for u := range s.rates[i].Eta {
			if !yield(nodeRow{&s.rates[i], u}) {
				return
			}
		}
	}
}

func (s *Study) nodeColumns() output.Table[nodeRow] {
	sampled := func(r nodeRow) bool { return r.MeanQueue != nil } // unless it stopped before its first sample
	sinks := map[int]int{}
	for i, u := range s.exact.Sinks {
		sinks[u] = i
	}
	isSink := func(r nodeRow) bool {
		_, ok := sinks[r.node]
		return ok
	}
	return output.Table[nodeRow]{
		output.Float("beta", func(r nodeRow) float64 { return r.Beta }),
		output.Name("node", func(r nodeRow) string { return s.graph.Name(r.node) }),
		output.Float("eta", func(r nodeRow) float64 { return r.Eta[r.node] }),
		output.Float("mean_queue", func(r nodeRow) float64 { return r.MeanQueue[r.node] }).When(sampled),
		output.Int("max_queue", func(r nodeRow) int64 { return r.MaxQueue[r.node] }).When(sampled),
		output.Bool("settled", func(r nodeRow) bool { return r.Settled() }),
		output.Float("delay", func(r nodeRow) float64 { return r.SourceDelay[r.node] }).When(func(r nodeRow) bool { return r.SourceDelay != nil }),
		output.Float("delivered", func(r nodeRow) float64 { return r.SourceDelivered[r.node] }).When(func(r nodeRow) bool { return r.SourceDelivered != nil }),
		output.Float("sink_share", func(r nodeRow) float64 { return r.Shares[sinks[r.node]].Mean }).When(isSink),
	}
}

// A binRow is how often a value occurred at a rate, out of so many.
type binRow struct {
	queues.Bin
	rate  *queues.Rate
	total int64
}

// binRows yields one distribution of each rate.
func (s *Study) binRows(of func(*queues.Rate) []queues.Bin) iter.Seq[binRow] {
	return func(yield func(binRow) bool) {
		for i := range s.rates {
			r, total := &s.rates[i], int64(0)
			for _, bin := range of(r) {
				total += bin.Count
			}
			for _, bin := range of(r) {
				if !yield(binRow{bin, r, total}) {
					return
				}
			}
		}
	}
}

func binColumns(value string) output.Table[binRow] {
	return output.Table[binRow]{
		output.Float("beta", func(r binRow) float64 { return r.rate.Beta }),
		output.Int(value, func(r binRow) int64 { return r.Value }),
		output.Int("count", func(r binRow) int64 { return r.Count }),
		output.Float("share", func(r binRow) float64 { return float64(r.Count) / float64(r.total) }),
		output.Bool("settled", func(r binRow) bool { return r.rate.Settled() }),
	}
}
