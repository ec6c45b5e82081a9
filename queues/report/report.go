// Package report writes what a study of the queues has measured, as drwbench simulate does.
package report

import (
	"encoding/json"
	"io"
	"math"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/queues"
)

// A Study is the rates that one has run.
type Study struct {
	graph *graph.Graph
	exact queues.Exact
	rates []queues.Rate

	loses, journeys bool // whether those measures say anything
}

// New returns the report of the rates that a study of g has run.
func New(g *graph.Graph, study *queues.Study, rates []queues.Rate) *Study {
	o := study.Options()
	return &Study{
		graph: g, exact: study.Exact(), rates: rates,
		loses: o.Loss > 0 || o.Links == queues.Lossy || o.Buffer > 0, journeys: o.Delays || o.Service.Ordered() || o.Rule != nil,
	}
}

// WriteRates writes a row of CSV for each rate.
func (s *Study) WriteRates(w io.Writer) error {
	return s.rateColumns().WriteCSV(w, slices.Values(s.rates))
}

// WriteNodes writes a row of CSV for each rate and node.
func (s *Study) WriteNodes(w io.Writer) error { return s.nodeColumns().WriteCSV(w, s.nodeRows) }

// WriteLengths writes the distribution of the queues' lengths as CSV.
func (s *Study) WriteLengths(w io.Writer) error {
	return binColumns("length").WriteCSV(w, s.binRows(func(r *queues.Rate) []queues.Bin { return r.Lengths }))
}

// WriteDelays writes the distribution of the delays as CSV.
func (s *Study) WriteDelays(w io.Writer) error {
	return binColumns("delay").WriteCSV(w, s.binRows(func(r *queues.Rate) []queues.Bin { return r.Delays }))
}

// Plot draws the study in a file whose name ends in .svg, .png or .pdf.
func (s *Study) Plot(path string) error {
	return picture.Queues(picture.Target{Path: path}, s.graph, s.exact, s.rates, "")
}

// JSON returns a list with an object for each rate.
func (s *Study) JSON() json.RawMessage { return s.rateColumns().JSON(s.rates) }

// Text returns the tables that apply, each after an empty line and with a line for each rate.
func (s *Study) Text() (text string) {
	key := output.Float("load", loadOf).Titled("load")
	if !(s.exact.BetaStar < math.Inf(1)) {
		key = stateColumns[0].Titled("rate")
	}
	add := func(columns ...rateTable) {
		text += "\n" + append(rateTable{key}, slices.Concat(columns...)...).Text(s.rates)
	}
	add(stateColumns, planColumns, measureColumns(queues.OfQueues))
	if s.loses {
		add(measureColumns(queues.OfFaults))
	}
	if s.journeys {
		add(measureColumns(queues.OfJourneys))
	}
	if len(s.exact.Sinks) > 1 {
		text += "\n" + s.shareColumns().Text(s.sharesOf(s.rates...))
	}
	return text
}
