package queues

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
)

// A Study is a network and the rates at which to run it.
type Study struct {
	opts Options
	part
	theory
	plans []Plan
	start starter
}

// New plans a study of g. Node u injects packets in proportion to sources[u], and the sink absorbs
// them, as do any [Options.MoreSinks]. Every source must have a path to a sink.
func New(ctx context.Context, g *graph.Graph, sources []float64, sink int, opts Options) (_ *Study, err error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	opts.Capacity = cmp.Or(opts.Capacity, 1)
	opts.Awake = cmp.Or(opts.Awake, 1)
	s := &Study{opts: opts}
	if s.part, err = newPart(g, sources, append([]int{sink}, opts.MoreSinks...)); err != nil {
		return nil, err
	}
	if err := s.checkLinks(); err != nil {
		return nil, err
	}
	for _, beta := range opts.Betas {
		if err := s.checkRate(beta); err != nil {
			return nil, err
		}
	}
	if err := s.workOutTheory(ctx); err != nil {
		return nil, err
	}
	if err := s.plan(); err != nil {
		return nil, err
	}
	if s.start, err = s.newStarter(); err != nil {
		return nil, err
	}
	return s, nil
}

// leastQuality is a weight whose square the exact solver can still work with.
const leastQuality = 1e-75

// Options returns those of the study, with some of their defaults filled in.
func (s *Study) Options() Options { return s.opts }

// checkLinks returns an error if a weight is to be a chance, and is none.
func (s *Study) checkLinks() error {
	if s.opts.Links == "" || !s.graph.Weighted() {
		return nil
	}
	for e := range s.graph.All() {
		if e.W > 1 || e.W < leastQuality {
			return fmt.Errorf("the link from %s to %s has the weight %g, but with %s links a weight is the chance that a hop succeeds, and must be from %g to 1",
				nameOf(s.graph, e.U), nameOf(s.graph, e.V), e.W, s.opts.Links, leastQuality)
		}
	}
	return nil
}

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
	p := engine.Process{
		Sources: slices.Clone(s.sources), Sink: s.sinks[0], MoreSinks: s.sinks[1:],
		Routing: s.opts.Routing, Capacity: s.opts.Capacity, Seed: seed,
	}
	most := math.Inf(1)
	if p.Capacity == 1 {
		most = 1
	}
	for i, source := range p.Sources {
		p.Sources[i].Rate = min(beta*source.Rate, most)
	}
	return p
}
