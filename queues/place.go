package queues

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/vec"
)

// A part is the components of a graph that have a sink. No packet leaves them, and a study speaks of them alone.
type part struct {
	whole   *graph.Graph
	graph   *graph.Graph
	members []int32 // its nodes, in the whole graph
	places  []int32 // the inverse, with -1 for a node outside; nil if there is none

	sinks   []int
	sources []engine.Source // whose rates sum to 1
}

// ErrUnreachable is wrapped by the error for a source that has no path to a sink.
var ErrUnreachable = errors.New("no path joins them")

// Reachable returns the sources for [New] in which every node that has a path to one of the sinks injects
// at the same rate. The sinks must be nodes of g, and inject nothing.
func Reachable(g *graph.Graph, sinks ...int) []float64 {
	sources := make([]float64, g.Nodes())
	components := g.Components()
	for _, id := range componentsOf(components, sinks) {
		for _, u := range components.Members(id) {
			sources[u] = 1
		}
	}
	for _, u := range sinks {
		sources[u] = 0
	}
	return sources
}

// componentsOf lists those that hold some nodes, each once.
func componentsOf(c *graph.Components, nodes []int) (ids []int) {
	for _, u := range nodes {
		ids = append(ids, c.Of(u))
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// newPart checks the sources and the sinks, and finds them in their components.
func newPart(g *graph.Graph, sources []float64, sinks []int) (p part, err error) {
	if err := checkEnds(g, sources, sinks); err != nil {
		return p, err
	}
	components := g.Components()
	p.whole = g
	p.graph, p.members = g.Union(components, componentsOf(components, sinks))
	if len(p.members) < g.Nodes() {
		p.places = slices.Repeat([]int32{-1}, g.Nodes())
		for i, u := range p.members {
			p.places[u] = int32(i)
		}
	}
	for _, u := range sinks {
		i, _ := p.inPart(u)
		p.sinks = append(p.sinks, i)
	}

	peak, total := floats.Max(sources), 0.0
	for _, rate := range sources {
		total += rate / peak
	}
	for u, rate := range sources {
		if rate == 0 {
			continue
		}
		i, ok := p.inPart(u)
		if !ok {
			return p, unreachable(g, u, sinks)
		}
		p.sources = append(p.sources, engine.Source{Node: i, Rate: rate / peak / total})
	}
	return p, nil
}

func checkEnds(g *graph.Graph, sources []float64, sinks []int) error {
	if len(sources) != g.Nodes() {
		return fmt.Errorf("the sources have %d values for %d nodes", len(sources), g.Nodes())
	}
	for u, rate := range sources {
		if rate < 0 || vec.NotFinite(rate) {
			return fmt.Errorf("source %s has the rate %g, which must be positive and finite", nameOf(g, u), rate)
		}
	}
	listed := map[int]bool{}
	for _, u := range sinks {
		switch {
		case u < 0 || u >= g.Nodes():
			return fmt.Errorf("the sink %d is not in a graph of %d nodes", u, g.Nodes())
		case sources[u] > 0:
			return fmt.Errorf("node %s is both a source and a sink", nameOf(g, u))
		case listed[u]:
			return fmt.Errorf("sink %s is listed twice", nameOf(g, u))
		}
		listed[u] = true
	}
	if floats.Max(sources) == 0 {
		return errors.New("there is no source")
	}
	return nil
}

func unreachable(g *graph.Graph, source int, sinks []int) error {
	target := "any sink"
	if len(sinks) == 1 {
		target = "the sink " + nameOf(g, sinks[0])
	}
	return fmt.Errorf("source %s cannot reach %s: %w", nameOf(g, source), target, ErrUnreachable)
}

func nameOf(g *graph.Graph, u int) string { return output.ShowName(g.Name(u)) }

// inPart returns the number that a node of the whole graph has in the part, if it is there.
func (p *part) inPart(u int) (int, bool) {
	switch {
	case u < 0 || u >= p.whole.Nodes():
		return 0, false
	case p.places == nil:
		return u, true
	}
	return int(p.places[u]), p.places[u] >= 0
}

// inWhole spreads values over the whole graph, with another outside the part.
func inWhole[T any](p *part, values []T, outside T) []T {
	if p.places == nil || values == nil {
		return values
	}
	all := slices.Repeat([]T{outside}, p.whole.Nodes())
	for i, u := range p.members {
		all[u] = values[i]
	}
	return all
}
