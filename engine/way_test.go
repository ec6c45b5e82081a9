package engine

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/kernels"
)

// A crowd drains into the sink, so the run climbs its ladder and comes down again,
// twice. One engine is saved and resumed elsewhere every few rounds, which is in
// the middle of a table.
func TestSnapshotResumesAcrossChangesOfWay(t *testing.T) {
	regular, twice := testkit.Topology(t, "regular", 150, 0).Graph, []Way{Frontier, Tables, Sweep, Frontier, Tables, Sweep, Frontier}
	for _, c := range []struct {
		graph    *graph.Graph
		capacity int64
		ways     []Way
	}{
		{mesh(t, 7, 9, true, 0), 1, []Way{Frontier, Planes, Frontier, Planes, Frontier}},
		{regular, 1, twice},
		{regular, 2, twice},
	} {
		g, kinds := c.graph, kernels.Available()
		p := Process{Sources: []Source{{5, 0.01}}, Sink: 30, Capacity: c.capacity, Seed: 3}
		whole, broken := pinned(t, g, Options{}, c.ways[1]).Engine, pinned(t, g, Options{}, c.ways[1]).Engine
		require.NoError(t, whole.Start(p))
		require.NoError(t, broken.Start(p))
		var ways []Way
		for stage := range 120 {
			for _, e := range []*Engine{whole, broken} {
				for u := 0; stage%60 == 1 && u < g.Nodes(); u++ {
					require.NoError(t, e.Add(u, int64(1+u%30/29*140)))
				}
				require.NoError(t, e.Run(t.Context(), 37))
			}
			saved, err := broken.MarshalBinary()
			require.NoError(t, err)
			broken, err = broken.Fork(Options{Kernel: kinds[stage%len(kinds)]})
			require.NoError(t, err)
			require.NoError(t, broken.Start(p))
			require.NoError(t, broken.UnmarshalBinary(saved))
			ways = append(ways, whole.Way())
		}
		assert.Equal(t, stateOf(whole), stateOf(broken))
		assert.Equal(t, c.ways, slices.Compact(ways))
	}
}

func TestWorkersShareALargeFrontierWithoutChangingIt(t *testing.T) {
	pretendCores(t, 3)
	g := testkit.Topology(t, "regular", 5000, 0).Graph
	run := func(workers int) state {
		e := pinned(t, g, Options{Workers: workers}, Frontier)
		require.NoError(t, e.Start(Process{Sources: spread(g, 2, 0.5, true), Signed: true}))
		require.NoError(t, e.Run(t.Context(), 30))
		require.Equal(t, workers, e.frontier.lanes)
		return stateOf(e.Engine)
	}
	assert.True(t, assert.ObjectsAreEqual(run(1), run(3)))
}

func TestTablesAreChosenWhereTheyPay(t *testing.T) {
	regular := testkit.Topology(t, "regular", 5000, 0).Graph
	for name, c := range map[string]struct {
		graph *graph.Graph
		load  float64
		want  Way
	}{
		"busy":               {regular, 0.4, Tables},
		"quiet":              {regular, 0.1, Sweep},
		"wide":               {testkit.Topology(t, "regular", 70_000, 0).Graph, 0.3, Sweep},
		"weighted":           {testkit.Topology(t, "regular", 5000, 1).Graph, 0.4, Sweep},
		"weighted and large": {testkit.Topology(t, "rgg", 40_000, 1).Graph, 0.4, Tables},
		"long rows":          {testkit.Topology(t, "barbell", 1500, 0).Graph, 0.4, Sweep},
		"hub":                {hubs(t, 2, kernels.MaxTableDegree+1), 9, Sweep},
	} {
		e := started(t, c.graph, Options{}, Process{Sink: NoSink})
		scatter(t, e, c.load)
		require.NoError(t, e.Run(t.Context(), 3))
		assert.Equal(t, c.want, e.Way(), name)
	}
}

// A hub that never runs dry sends in every round, and each of its leaves sends the
// packet back in the next. So the leaves show every hop of the hub.
func TestNoHopFollowsFromAnEarlierOne(t *testing.T) {
	const leaves, rounds = 3, 3000
	g := testkit.Graph(t, 6, [3]float64{0, 1, 1}, [3]float64{0, 2, 1}, [3]float64{0, 3, 1}, [3]float64{4, 5, 1})
	var hops []int64
	e := pinned(t, g, Options{Observer: func(e *Engine) { hops = append(hops, e.Queue(2)+2*e.Queue(3)) }}, Tables)
	require.NoError(t, e.Start(Process{Sink: NoSink, Seed: 1}))
	require.NoError(t, e.Add(0, 2))
	require.NoError(t, e.Run(t.Context(), rounds))
	for _, lag := range []int{1, 2, 4, 16, 31, 32, 33, 64} {
		counts := make([]float64, leaves)
		for i, hop := range hops[lag:] {
			counts[(leaves+hop-hops[i])%leaves]++
		}
		testkit.RequireFit(t, counts, []float64{1, 1, 1})
	}
}
