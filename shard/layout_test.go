package shard

import (
	"math"
	"slices"
	"sort"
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
	for _, c := range []struct {
		graph              *graph.Graph
		reordered, stepped bool
	}{
		{shuffled(t, "grid", 7*Size, 0), true, true},
		{shuffled(t, "binary-tree", 20*Size, 0), true, false},
		{testkit.Topology(t, "cycle", 1<<15, 0).Graph, false, true},
		{testkit.Topology(t, "cycle", 1<<15+1, 0).Graph, false, false},
	} {
		l, err := New(c.graph)
		require.NoError(t, err)
		require.Equal(t, [2]bool{c.reordered, c.stepped}, [2]bool{l.order.slots != nil, l.rows.Steps != nil})
		for u := range c.graph.Nodes() {
			slot := l.Slot(u)
			var row []int32
			for arc := l.rows.Offsets[slot]; arc < l.rows.Offsets[slot+1]; arc++ {
				if c.stepped {
					row = append(row, int32(l.Node(slot+uint32(l.rows.Steps[arc]))))
				} else {
					row = append(row, int32(l.Node(l.rows.Targets[arc])))
				}
			}
			require.True(t, u == l.Node(slot) && slices.Equal(c.graph.Neighbors(u), row), "node %d", u)
		}
	}
}

// A draw must pick what it would from a stored row, in the graph's own order, or
// a seed would give other bytes.
func TestStarIsComputedWhereverItsHub(t *testing.T) {
	for _, g := range []*graph.Graph{testkit.Topology(t, "star", 50, 0).Graph, shuffled(t, "star", 50, 0), shuffled(t, "star", 5*Size, 0)} {
		l, err := New(g)
		require.NoError(t, err)
		require.True(t, l.rows.Star)
		require.Nil(t, chooseOrder(g).slots)
		for u := range g.Nodes() {
			row := g.Neighbors(u)
			share := math.MaxUint64 / uint64(len(row))
			for i, v := range row {
				require.EqualValues(t, v, l.rows.Pick(uint32(u), uint64(i)*share+share/2))
			}
		}
	}
	for _, g := range []*graph.Graph{
		testkit.Topology(t, "path", 4, 0).Graph,
		testkit.Graph(t, 4, [3]float64{1, 2, 1}, [3]float64{2, 3, 1}, [3]float64{1, 3, 1}),
	} {
		_, ok := starHub(g)
		assert.False(t, ok)
	}
}

func TestAliasTablesHoldTheWeights(t *testing.T) {
	for _, g := range []*graph.Graph{shuffled(t, "rgg-knn", 3*Size, 2), shuffled(t, "star", 1000, 20)} {
		l, err := New(g)
		require.NoError(t, err)
		for u := range g.Nodes() {
			first, end, chance := l.rows.Offsets[l.Slot(u)], l.rows.Offsets[l.Slot(u)+1], map[int]float64{}
			for arc := first; arc < end; arc++ {
				column := l.rows.Aliases[arc]
				own := float64(column.Threshold) / (1 << 32)
				if l.rows.Fine != nil {
					own += float64(l.rows.Fine[arc]) / (1 << 64)
				}
				chance[l.Node(column.Own)] += own / float64(end-first)
				chance[l.Node(column.Other)] += (1 - own) / float64(end-first)
			}
			for v, w := range g.Arcs(u) {
				share := w / g.Degree(u)
				require.InDelta(t, share, chance[v], min(1.0/(1<<32), share/3e7+1.0/(1<<64)))
			}
		}
	}
}

// The draws that pick an arc are an interval, which a search can measure.
func TestVeryLightEdgeIsTakenWithItsTrueChance(t *testing.T) {
	for _, share := range []float64{1e-4, 1e-10, 1e-12, 1e-15} {
		l, err := New(testkit.Graph(t, 3, [3]float64{0, 1, share}, [3]float64{0, 2, 1 - share}))
		require.NoError(t, err)
		draws := sort.Search(1<<62, func(draw int) bool { return l.Node(l.rows.Pick(l.Slot(0), uint64(draw))) != 1 })
		assert.InDelta(t, share*(1<<64), float64(draws), 1)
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
