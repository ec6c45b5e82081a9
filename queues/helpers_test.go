package queues

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/testkit"
)

// A setting is a graph with its sources and its sink.
type setting struct {
	graph   *graph.Graph
	sources []float64
	sink    int
}

func between(g *graph.Graph, source, sink int) setting {
	s := setting{g, make([]float64, g.Nodes()), sink}
	s.sources[source] = 1
	return s
}

func generated(t testing.TB, name string, n int, decades float64) setting {
	in := testkit.Topology(t, name, n, decades)
	return between(in.Graph, in.Source, in.Sink)
}

// public goes from the first node of a public graph to its last.
func public(t testing.TB, name string) setting {
	g, err := graphio.ReadFile(t.Context(), testkit.PublicGraph(t, name), graphio.Options{})
	require.NoError(t, err)
	return between(g, 0, g.Nodes()-1)
}

func (s setting) fromAll() setting {
	s.sources = slices.Repeat([]float64{1}, s.graph.Nodes())
	s.sources[s.sink] = 0
	return s
}

func (s setting) study(t testing.TB, opts Options) *Study {
	t.Helper()
	study, err := New(t.Context(), s.graph, s.sources, s.sink, opts)
	require.NoError(t, err)
	return study
}

func (s setting) run(t testing.TB, opts Options) (Exact, []Rate) {
	t.Helper()
	study := s.study(t, opts)
	rates, err := study.Run(t.Context())
	require.NoError(t, err)
	for _, r := range rates {
		p := r.Packets
		require.Equal(t, p.Born, p.Delivered+p.Lost+p.Dropped+p.Queued)
	}
	return study.Exact(), rates
}

// assertMeasures requires an interval to be tight, and to be near the truth at twice its width.
func assertMeasures(t *testing.T, truth float64, i Interval, what string) {
	t.Helper()
	half := i.High - i.Mean
	assert.InDelta(t, truth, i.Mean, 2*half, what)
	assert.True(t, half < 0.05*math.Abs(truth), "%s: %v is too wide to test %g", what, i, truth)
}
