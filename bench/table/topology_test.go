package table

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/topology"
)

func TestRandomIsWhatASeedChanges(t *testing.T) {
	for _, name := range Generators {
		edges := func(seed uint64) []graph.Edge {
			in, err := topology.New(t.Context(), string(name), 100, topology.Options{Seed: seed})
			require.NoError(t, err)
			return slices.Collect(in.Graph.All())
		}
		assert.Equal(t, !slices.Equal(edges(1), edges(2)), name.Random(), name)
		assert.False(t, name.IsOneGraph())
	}
}
