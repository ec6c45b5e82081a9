package main

import (
	"encoding/json"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/queues"
)

type simulateReport struct {
	header
	Seed     uint64         `json:"seed"`
	Graph    graphReport    `json:"graph"`
	Source   *string        `json:"source"` // null unless there is exactly one
	Sources  int            `json:"sources"`
	CutOff   int            `json:"cut_off"` // the nodes with no path to a sink
	Sink     *string        `json:"sink"`    // likewise
	Sinks    []sinkReport   `json:"sinks"`
	Routing  engine.Routing `json:"routing"`
	Service  queues.Service `json:"service"`
	Links    queues.Links   `json:"links,omitempty"`
	Capacity capacity       `json:"capacity"`
	Loss     float64        `json:"loss"`
	Awake    float64        `json:"awake"`
	Buffer   *int64         `json:"buffer"`

	BetaStar       output.Number `json:"beta_star"`
	BetaBound      output.Number `json:"beta_bound"`
	Bottleneck     string        `json:"bottleneck"`
	HittingTime    output.Number `json:"hitting_time"`
	SendsPerPacket output.Number `json:"sends_per_packet"`
	ExactDelivered output.Number `json:"exact_delivered"`

	Forecast *studyForecast  `json:"forecast"`
	Rates    json.RawMessage `json:"rates"`
	Seconds  float64         `json:"seconds"`
	Complete bool            `json:"complete"`
}

type sinkReport struct {
	Node       string        `json:"node"`
	ExactShare output.Number `json:"exact_share"`
}

type studyForecast struct {
	Rounds  output.Number `json:"rounds"`
	Moves   output.Number `json:"moves"`
	Seconds output.Number `json:"seconds"`
}

func (w *simulateWork) newReport() *simulateReport {
	o, t, exact := w.opts, w.terminals, w.exact
	r := &simulateReport{
		header: w.header(), Seed: o.Seed, Graph: w.in.report(),
		Source: onlyName(w.in, t.sources, t.source), Sources: t.sources, CutOff: exact.CutOff, Sink: onlyName(w.in, len(exact.Sinks), exact.Sink),
		Routing: o.Routing, Service: o.Service, Links: o.Links,
		Capacity: capacity(o.Capacity), Loss: o.Loss, Awake: o.Awake,
		BetaStar: output.Number(exact.BetaStar), BetaBound: output.Number(exact.BetaBound), Bottleneck: w.in.Name(exact.Bottleneck),
		HittingTime: output.Number(exact.HittingTime), SendsPerPacket: output.Number(exact.Sends), ExactDelivered: output.Number(exact.Delivered),
		Rates: w.results.JSON(), Seconds: w.seconds, Complete: w.complete(),
	}
	for i, u := range exact.Sinks {
		r.Sinks = append(r.Sinks, sinkReport{w.in.Name(u), output.Number(exact.Shares[i])})
	}
	if o.Buffer > 0 {
		r.Buffer = &o.Buffer
	}
	if c := w.cost; c.Seconds != 0 {
		r.Forecast = &studyForecast{Rounds: output.Number(c.Rounds), Moves: output.Number(c.Moves), Seconds: output.Number(c.Seconds)}
	}
	return r
}
