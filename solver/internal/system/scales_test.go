package system

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/solver/exact"
)

func TestDepthBoundsTheResistanceFromBelow(t *testing.T) {
	for _, name := range []string{"path", "barbell", "grid", "binary-tree"} {
		in := testkit.Topology(t, name, 36, 1)
		referee, err := exact.New(t.Context(), in.Graph, exact.Options{})
		require.NoError(t, err)
		hitting, err := referee.HittingTimes(t.Context(), in.Sink)
		require.NoError(t, err)
		for u, depth := range (&System{Graph: in.Graph, maxDegree: 1}).Depths(hitting) {
			resistance, err := referee.Resistance(t.Context(), u, in.Sink)
			require.NoError(t, err)
			assert.True(t, depth <= resistance*(1+1e-6), "%s, node %d: %g against %g", name, u, depth, resistance)
			if name == "path" && u == in.Source {
				assert.True(t, depth > 0.9*resistance, "on a path the bound is tight, but %g is not %g", depth, resistance)
			}
		}
	}
}
