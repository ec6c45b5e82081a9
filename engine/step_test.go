package engine

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

func TestStepShowsWhoSendsAndChangesNothing(t *testing.T) {
	for _, way := range []Way{Frontier, Sweep, Tables, Planes} {
		g := testkit.Topology(t, "grid", 23*23, 0).Graph
		p := Process{Sources: spread(g, 7, 0.3, false), Seed: 1}
		stepped, run := pinned(t, g, Options{}, way), pinned(t, g, Options{}, way)
		require.NoError(t, stepped.Start(p))
		require.NoError(t, run.Start(p))
		queues := make([]int64, g.Nodes())
		for range 40 {
			before := stateOf(stepped.Engine)
			stepped.Step(queues)
			queued := before.Totals.Absorbed
			for u, q := range queues {
				require.Equal(t, min(q, 1), stepped.Sent(u)-before.Sent[u], way)
				queued += q
			}
			require.Equal(t, stepped.Totals().Injected, queued, way)
		}
		require.NoError(t, run.Run(t.Context(), 40))
		require.Equal(t, stateOf(run.Engine), stateOf(stepped.Engine), way)
	}
}
