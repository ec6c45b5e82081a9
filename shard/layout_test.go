package shard

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/internal/testkit"
)

func shuffled(t *testing.T, name string, n int, decades float64) *graph.Graph {
	instance, err := topology.New(t.Context(), name, n, topology.Options{Seed: 1, Shuffle: true, WeightDecades: decades})
	require.NoError(t, err)
	return instance.Graph
}

func TestRowsAreTheGraph(t *testing.T) {
	g := shuffled(t, "grid", 5*Size, 0)
	l, err := New(g)
	require.NoError(t, err)
	require.NotNil(t, l.order.slots)
	for u := range g.Nodes() {
		slot := l.Slot(u)
		require.Equal(t, u, l.Node(slot))
		var row []int32
		for _, target := range l.rows.Targets[l.rows.Offsets[slot]:l.rows.Offsets[slot+1]] {
			row = append(row, int32(l.Node(target)))
		}
		require.Equal(t, g.Neighbors(u), row)
	}
}

func TestAliasTablesHoldTheWeights(t *testing.T) {
	for _, g := range []*graph.Graph{shuffled(t, "rgg-knn", 3*Size, 2), shuffled(t, "star", 1000, 20)} {
		l, err := New(g)
		require.NoError(t, err)
		for u := range g.Nodes() {
			table, chance := l.rows.Aliases[l.rows.Offsets[l.Slot(u)]:l.rows.Offsets[l.Slot(u)+1]], map[int]float64{}
			for _, column := range table {
				own := float64(column.Threshold) / (1 << 32)
				chance[l.Node(column.Own)] += own / float64(len(table))
				chance[l.Node(column.Other)] += (1 - own) / float64(len(table))
			}
			for v, w := range g.Arcs(u) {
				require.InDelta(t, w/g.Degree(u), chance[v], 1.0/(1<<32))
				require.Positive(t, chance[v])
			}
		}
	}
}

func TestOrderRestoresLocality(t *testing.T) {
	for _, name := range []string{"grid", "rgg-knn", "binary-tree", "path"} {
		g := shuffled(t, name, 25*Size, 0)
		assert.Greater(t, scatter(g, order{}), 0.8, name)
		assert.Less(t, scatter(g, chooseOrder(g)), 0.1, name)
	}
	assert.Nil(t, chooseOrder(testkit.Topology(t, "grid", 25*Size, 0).Graph).slots, "a local order is kept")
}

func TestGrowBallsPlacesEveryComponent(t *testing.T) {
	o := growBalls(testkit.Graph(t, 6, [3]float64{0, 4, 1}, [3]float64{5, 2, 1}))
	assert.Equal(t, []uint32{0, 1, 2, 3, 4, 5}, slices.Sorted(slices.Values(o.nodes)))
}
