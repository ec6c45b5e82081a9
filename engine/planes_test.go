package engine

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/internal/testkit"
)

func TestPlanesAreChosenFromTheGraph(t *testing.T) {
	shuffled, err := topology.New(t.Context(), "grid", 900, topology.Options{Shuffle: true})
	require.NoError(t, err)
	for name, c := range map[string]struct {
		graph  *graph.Graph
		planes bool
	}{
		"mesh":       {mesh(t, 31, 17, false, 0), true},
		"ladder":     {mesh(t, 2, 300, false, 0), true},
		"torus":      {mesh(t, 31, 17, true, 0), true},
		"cycle":      {testkit.Topology(t, "cycle", 300, 0).Graph, true},
		"tree":       {testkit.Topology(t, "binary-tree", 9000, 0).Graph, true},
		"small tree": {testkit.Topology(t, "binary-tree", 900, 0).Graph, false},
		"weighted":   {testkit.Topology(t, "grid", 900, 1).Graph, false},
		"shuffled":   {shuffled.Graph, false},
	} {
		e := started(t, c.graph, Options{}, Process{Sources: spread(c.graph, 4, 0.3, false)})
		require.NoError(t, e.Run(t.Context(), 10))
		assert.Equal(t, c.planes, e.Way() == Planes, name)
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
