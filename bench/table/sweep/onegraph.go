package sweep

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/bench/baseline"
	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/solver/exact"
)

// A OneGraph is a single graph with a source and a sink, on which to compare the solvers.
type OneGraph struct {
	// Topology names its cells. Another graph or another pair gets another name, so one
	// folder can hold several.
	Topology table.Topology

	name     string
	instance topology.Instance
	shape    shape
}

// NewOneGraph takes the component of a graph that holds the source and the sink. The
// name of its topology begins with the letters and digits of the given name, up to any dot.
func NewOneGraph(ctx context.Context, name string, in topology.Instance) (*OneGraph, error) {
	in, err := componentOf(in)
	if err != nil {
		return nil, err
	}
	stem, _, _ := strings.Cut(name, ".")
	words := strings.Join(word.FindAllString(strings.ToLower(cmp.Or(stem, name)), -1), "-")
	words = strings.TrimRight(words[:min(len(words), longestName)], "-")
	digest := sha256.Sum256(fmt.Append(nil, job.GraphFact(in.Graph).Value, " ", in.Source, in.Sink))
	g := &OneGraph{Topology: table.Topology(fmt.Sprintf("%s-%x", cmp.Or(words, "graph"), digest[:4])), name: name, instance: in}
	g.shape, err = measureShape(ctx, in)
	return g, err
}

var word = regexp.MustCompile(`[a-z0-9]+`)

const longestName = 24

// size is that in the names of its cells, where none is under 3.
func (g *OneGraph) size() int { return max(g.instance.Graph.Nodes(), 3) }

func componentOf(in topology.Instance) (topology.Instance, error) {
	g := in.Graph
	for _, u := range []int{in.Source, in.Sink} {
		if u < 0 || u >= g.Nodes() {
			return in, fmt.Errorf("node %d is not in a graph of %d nodes", u, g.Nodes())
		}
	}
	source := g.Name(in.Source)
	sink := g.Name(in.Sink)
	parts := g.Components()
	switch {
	case in.Source == in.Sink:
		return in, fmt.Errorf("the source and the sink are both %q, so no current flows", source)
	case parts.Of(in.Source) != parts.Of(in.Sink):
		return in, fmt.Errorf("no path joins the source %q and the sink %q", source, sink)
	case parts.Count() > 1:
		in.Graph = g.Component(parts, parts.Of(in.Source))
		in.Source, _ = in.Graph.Lookup(source)
		in.Sink, _ = in.Graph.Lookup(sink)
	}
	return in, nil
}

// measureShape asks the referee for the graph's time scales.
func measureShape(ctx context.Context, in topology.Instance) (s shape, err error) {
	g := in.Graph
	referee, err := exact.New(ctx, g, exact.Options{})
	if err != nil {
		return s, err
	}
	hitting, err := referee.HittingTimes(ctx, in.Sink)
	if err != nil {
		return s, err
	}
	if s.relaxation, err = referee.RelaxationTime(ctx); err != nil {
		return s, err
	}
	lambda2, _, err := referee.Spectrum(ctx)
	if err != nil {
		return s, err
	}
	for u := range g.Nodes() {
		s.gossip += g.Degree(u) / lambda2
	}
	s.degree = 2
	if !g.Implicit() {
		s.degree = 2 * float64(g.Edges()) / float64(g.Nodes())
	}
	bounds := baseline.APriori(g)
	s.hitting = floats.Max(hitting)
	s.condition = bounds.High / bounds.Low
	return s, nil
}
