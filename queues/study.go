package queues

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/vec"
)

// A Study is a network and the rates at which to run it.
type Study struct {
	opts  Options
	whole *graph.Graph

	// Packets never leave the sink's component, and all that follows speaks of it alone.
	graph   *graph.Graph
	members []int32 // its nodes, in the whole graph
	sink    int
	sources []engine.Source // whose rates sum to 1

	theory
	plans []Plan
	start starter
}

// New plans a study of g. Node u injects packets in proportion to sources[u], and the sink
// absorbs them. Every source must have a path to the sink.
func New(ctx context.Context, g *graph.Graph, sources []float64, sink int, opts Options) (*Study, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	opts.Capacity = cmp.Or(opts.Capacity, 1)
	opts.Awake = cmp.Or(opts.Awake, 1)
	s := &Study{opts: opts, whole: g}
	if err := s.place(sources, sink); err != nil {
		return nil, err
	}
	for _, beta := range opts.Betas {
		if err := s.checkRate(beta); err != nil {
			return nil, err
		}
	}
	err := s.workOutTheory(ctx)
	if err == nil {
		err = s.plan()
	}
	if err == nil {
		s.start, err = s.newStarter()
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

// place checks the sources and the sink, and finds them in their component.
func (s *Study) place(sources []float64, sink int) error {
	g := s.whole
	switch {
	case len(sources) != g.Nodes():
		return fmt.Errorf("the sources have %d values for %d nodes", len(sources), g.Nodes())
	case sink < 0 || sink >= g.Nodes():
		return fmt.Errorf("the sink %d is not in a graph of %d nodes", sink, g.Nodes())
	}
	components := g.Components()
	home := components.Of(sink)
	for u, rate := range sources {
		switch {
		case rate == 0:
		case rate < 0 || vec.NotFinite(rate):
			return fmt.Errorf("source %s has the rate %g, which must be positive and finite", nameOf(g, u), rate)
		case u == sink:
			return fmt.Errorf("node %s is both a source and the sink", nameOf(g, u))
		case components.Of(u) != home:
			return fmt.Errorf("source %s cannot reach the sink %s: no path joins them", nameOf(g, u), nameOf(g, sink))
		}
	}
	peak := floats.Max(sources)
	if peak == 0 {
		return errors.New("there is no source")
	}
	total := 0.0
	for _, rate := range sources {
		total += rate / peak
	}
	s.graph = g.Component(components, home)
	s.members = components.Members(home)
	s.sink, _ = slices.BinarySearch(s.members, int32(sink))
	for i, u := range s.members {
		if sources[u] > 0 {
			s.sources = append(s.sources, engine.Source{Node: i, Rate: sources[u] / peak / total})
		}
	}
	return nil
}

func nameOf(g *graph.Graph, u int) string { return output.ShowName(g.Name(u)) }

// checkRate returns an error if the sources cannot inject β packets a round.
func (s *Study) checkRate(beta float64) error {
	busiest := slices.MaxFunc(s.sources, func(a, b engine.Source) int { return cmp.Compare(a.Rate, b.Rate) })
	switch {
	case beta == 0:
		return errors.New("β is under the range of a float64")
	case s.opts.Capacity == 1 && beta*busiest.Rate > 1+rounding:
		return fmt.Errorf("at β = %.6g source %s would inject %.6g packets a round, and at capacity 1 it can inject only 1: β can be at most %.6g",
			beta, nameOf(s.graph, busiest.Node), beta*busiest.Rate, 1/busiest.Rate)
	case beta >= engine.MaxRate:
		return fmt.Errorf("β is %.6g and must be under %d, or the counters could overflow", beta, engine.MaxRate)
	}
	return nil
}

// process returns the process at a rate.
func (s *Study) process(beta float64, seed uint64) engine.Process {
	p := engine.Process{Sources: slices.Clone(s.sources), Sink: s.sink, Capacity: s.opts.Capacity, Seed: seed}
	most := math.Inf(1)
	if p.Capacity == 1 {
		most = 1
	}
	for i, source := range p.Sources {
		p.Sources[i].Rate = min(beta*source.Rate, most)
	}
	return p
}

// inWhole spreads values over the whole graph, with 0 outside the sink's component.
func inWhole[T any](s *Study, values []T) []T {
	if s.graph == s.whole || values == nil {
		return values
	}
	all := make([]T, s.whole.Nodes())
	for i, u := range s.members {
		all[u] = values[i]
	}
	return all
}
