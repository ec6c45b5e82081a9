package engine

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/kernels"
)

func TestPlanesAreChosenFromTheGraph(t *testing.T) {
	shuffled, err := topology.New(t.Context(), "grid", 900, topology.Options{Shuffle: true})
	require.NoError(t, err)
	for name, c := range map[string]struct {
		graph *graph.Graph
		want  Way
	}{
		"mesh":       {mesh(t, 31, 17, false, 0), Planes},
		"ladder":     {mesh(t, 2, 300, false, 0), Planes},
		"torus":      {mesh(t, 31, 17, true, 0), Planes},
		"cycle":      {testkit.Topology(t, "cycle", 300, 0).Graph, Planes},
		"tree":       {testkit.Topology(t, "binary-tree", 9000, 0).Graph, Planes},
		"small tree": {testkit.Topology(t, "binary-tree", 900, 0).Graph, Sweep},
		"weighted":   {testkit.Topology(t, "grid", 900, 1).Graph, Sweep},
		"shuffled":   {shuffled.Graph, Sweep},
	} {
		e := started(t, c.graph, Options{}, Process{Sources: spread(c.graph, 4, 0.3, false)})
		require.NoError(t, e.Run(t.Context(), 10))
		assert.Equal(t, c.want, e.Way(), name)
	}
}

// Two nodes that never run dry send in every round, whatever the others do.
func TestPlanesCountLongQueuesAndLongRuns(t *testing.T) {
	const rounds, heap = 2*sendPeriod + 77, 1 << 40
	g := testkit.Topology(t, "binary-tree", 2100, 0).Graph
	e := pinned(t, g, Options{}, Planes)
	require.NoError(t, e.Start(Process{Sink: 2000}))
	require.NoError(t, e.Add(3, heap))
	require.NoError(t, e.Add(700, rounds))
	require.NoError(t, e.Run(t.Context(), rounds))
	onPlanes := stateOf(e.Engine)
	e.climb(0)
	assert.Equal(t, onPlanes, stateOf(e.Engine))

	var sends, queued int64
	for u := range g.Nodes() {
		sends, queued = sends+e.Sent(u), queued+e.Queue(u)
	}
	assert.Equal(t, []int64{rounds, rounds, 0}, []int64{e.Sent(3), e.Sent(700), e.Sent(2000)})
	assert.Equal(t, e.Totals().Moves, sends)
	assert.Equal(t, int64(heap+rounds), queued+e.Totals().Absorbed)
}

// A crowd drains into the sink, so the run climbs to the planes and comes down
// again, twice. One engine is saved and resumed elsewhere every few rounds.
func TestSnapshotResumesAcrossChangesOfWay(t *testing.T) {
	g, kinds := mesh(t, 7, 9, true, 0), kernels.Available()
	p := Process{Sources: []Source{{5, 0.01}}, Sink: 30, Seed: 3}
	whole, broken := pinned(t, g, Options{}, Planes).Engine, pinned(t, g, Options{}, Planes).Engine
	require.NoError(t, whole.Start(p))
	require.NoError(t, broken.Start(p))
	var ways []Way
	for stage := range 120 {
		for _, e := range []*Engine{whole, broken} {
			for u := 0; stage%60 == 1 && u < g.Nodes(); u++ {
				require.NoError(t, e.Add(u, int64(1+u%20/19*140)))
			}
			require.NoError(t, e.Run(t.Context(), 37))
		}
		saved, err := broken.MarshalBinary()
		require.NoError(t, err)
		broken, err = broken.Fork(Options{Kernel: kinds[stage%len(kinds)]})
		require.NoError(t, err)
		require.NoError(t, broken.Start(p))
		require.NoError(t, broken.UnmarshalBinary(saved))
		if len(ways) == 0 || ways[len(ways)-1] != whole.Way() {
			ways = append(ways, whole.Way())
		}
	}
	assert.Equal(t, stateOf(whole), stateOf(broken))
	assert.Equal(t, []Way{Frontier, Planes, Frontier, Planes, Frontier}, ways)
}
