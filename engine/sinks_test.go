package engine

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

// absorptionChances follows the law of one walker from a node until nearly all of it is in the sinks.
func absorptionChances(g *graph.Graph, from int, sinks []int) []float64 {
	chances, mass := make([]float64, len(sinks)), make([]float64, g.Nodes())
	mass[from] = 1
	for left := 1.0; left > 1e-5; {
		for u, m := range mass {
			mass[u] = 0
			if i := slices.Index(sinks, u); i >= 0 {
				chances[i] += m
				left -= m
				continue
			}
			for v, w := range g.Arcs(u) {
				mass[v] += m * w / g.Degree(u)
			}
		}
	}
	return chances
}

func TestSeveralSinksShareThePacketsAsAWalkerWould(t *testing.T) {
	pretendCores(t, 3)
	const packets = 3000
	for _, c := range []struct {
		graph  *graph.Graph
		source int
		sinks  []int
	}{
		{testkit.Topology(t, "grid", 15*15, 0).Graph, 100, []int{224, 3, 70, 71}},
		{testkit.Topology(t, "binary-tree", 1100, 0).Graph, 1099, []int{550, 273, 67}},
		{testkit.Topology(t, "path", 9000, 0).Graph, 4090, []int{4100, 4085}},
	} {
		chances := absorptionChances(c.graph, c.source, c.sinks)
		for _, way := range []Way{Frontier, Sweep, Tables, Planes} {
			t.Run(fmt.Sprint(c.graph.Nodes(), " ", way), func(t *testing.T) {
				p := Process{Sink: c.sinks[0], MoreSinks: c.sinks[1:], Seed: 3}
				first, resumed := pinned(t, c.graph, Options{Workers: 1}, way), pinned(t, c.graph, Options{Workers: 3}, way)
				require.NoError(t, first.Start(p))
				require.NoError(t, first.Add(c.source, packets))
				require.NoError(t, first.Run(t.Context(), packets))
				data, err := first.MarshalBinary()
				require.NoError(t, err)
				require.NoError(t, resumed.Start(p))
				require.NoError(t, resumed.UnmarshalBinary(data))

				var counts [2][]float64
				for i, e := range []pinnedEngine{first, resumed} {
					for e.Totals().Absorbed < packets {
						require.NoError(t, e.Run(t.Context(), 500))
					}
					for _, u := range c.sinks {
						counts[i] = append(counts[i], float64(e.Absorbed(u)))
						assert.Zero(t, e.Sent(u))
					}
				}
				assert.Equal(t, counts[0], counts[1])
				testkit.RequireFit(t, counts[0], chances)
			})
		}
	}
}

// A hub gets more packets in one round than its byte or its planes hold.
func TestASinkAbsorbsACrowdAtOnce(t *testing.T) {
	g := testkit.Topology(t, "star", 400, 0).Graph
	hub := 0
	for g.Degree(hub) == 1 {
		hub++
	}
	for _, way := range []Way{Frontier, Sweep} {
		e := pinned(t, g, Options{}, way)
		require.NoError(t, e.Start(Process{Sink: (hub + 1) % 400, MoreSinks: []int{hub}}))
		for u := range 400 {
			require.NoError(t, e.Add(u, 1))
		}
		require.NoError(t, e.Run(t.Context(), 1))
		assert.Equal(t, []int64{399, 400}, []int64{e.Absorbed(hub), e.Totals().Absorbed})
	}
}

func TestBadSinksAreRefused(t *testing.T) {
	e := started(t, testkit.Topology(t, "path", 4, 0).Graph, Options{}, Process{})
	for cause, p := range map[string]Process{
		"listed twice":             {Sink: 1, MoreSinks: []int{2, 1}},
		"node 4 is not":            {MoreSinks: []int{4}},
		"cannot have more":         {Sink: NoSink, MoreSinks: []int{1}},
		"both a source and a sink": {MoreSinks: []int{1}, Sources: []Source{{Node: 1, Rate: 0.1}}},
	} {
		assert.ErrorContains(t, e.Start(p), cause)
	}
}
