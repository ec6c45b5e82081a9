package graph_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
)

func build(t *testing.T, n int, edges ...graph.Edge) *graph.Graph {
	t.Helper()
	g, err := graph.FromEdges(n, edges)
	require.NoError(t, err)
	return g
}

func edge(u, v int, w float64) graph.Edge { return graph.Edge{U: u, V: v, W: w} }

func TestFromEdgesMergesAndDrops(t *testing.T) {
	g := build(t, 4, edge(2, 0, 1), edge(0, 2, 0.5), edge(1, 1, 3), edge(1, 3, 0), edge(1, 0, 2))
	assert.Equal(t, []graph.Edge{edge(0, 1, 2), edge(0, 2, 1.5)}, slices.Collect(g.All()))
	assert.Equal(t, 3.5, g.MaxDegree())
	assert.Equal(t, 1.5, g.Weight(2, 0))
	assert.Zero(t, g.Weight(1, 3))
	assert.True(t, g.Weighted())
	assert.False(t, build(t, 2, edge(0, 1, 0.5), edge(1, 0, 0.5)).Weighted())
}

func TestFromEdgesRefusesBadEdges(t *testing.T) {
	for _, e := range []graph.Edge{edge(0, 2, 1), edge(-1, 0, 1), edge(0, 1, -1), edge(0, 1, math.NaN()), edge(0, 1, math.Inf(1))} {
		_, err := graph.FromEdges(2, []graph.Edge{e})
		assert.Error(t, err, "%v", e)
	}
	_, err := graph.FromEdges(3, []graph.Edge{edge(0, 1, 1e308), edge(0, 2, 1e308)})
	assert.ErrorContains(t, err, "scale them down")
}

func TestFromRowsChecksItsInput(t *testing.T) {
	type rows struct {
		offsets []int
		targets []int32
		weights []float64
	}
	for name, r := range map[string]rows{
		"no offsets":      {},
		"short offsets":   {offsets: []int{0, 1}, targets: []int32{1, 0}},
		"loop":            {offsets: []int{0, 1}, targets: []int32{0}},
		"only forward":    {offsets: []int{0, 1, 1}, targets: []int32{1}},
		"only backward":   {offsets: []int{0, 0, 1}, targets: []int32{0}},
		"out of range":    {offsets: []int{0, 1, 2}, targets: []int32{2, 0}},
		"out of order":    {offsets: []int{0, 2, 3, 4}, targets: []int32{2, 1, 0, 0}},
		"unequal weights": {[]int{0, 1, 2}, []int32{1, 0}, []float64{1, 2}},
		"zero weight":     {[]int{0, 1, 2}, []int32{1, 0}, []float64{0, 0}},
	} {
		_, err := graph.FromRows(r.offsets, r.targets, r.weights)
		assert.Error(t, err, name)
	}
	g, err := graph.FromRows([]int{0, 2, 3, 4}, []int32{1, 2, 0, 0}, nil)
	require.NoError(t, err)
	assert.Equal(t, []graph.Edge{edge(0, 1, 1), edge(0, 2, 1)}, slices.Collect(g.All()))
}

func TestCompleteListsEveryPairOnce(t *testing.T) {
	g, err := graph.Complete(3)
	require.NoError(t, err)
	assert.Equal(t, []graph.Edge{edge(0, 1, 1), edge(0, 2, 1), edge(1, 2, 1)}, slices.Collect(g.All()))
	assert.Equal(t, 1.0, g.Weight(2, 0))
	assert.Zero(t, g.Weight(1, 1))

	g, err = graph.Complete(1e6)
	require.NoError(t, err)
	assert.Equal(t, 499_999_500_000, g.Edges())
	assert.Equal(t, 1, g.Components().Count())
}

func TestComponentKeepsNamesAndWeights(t *testing.T) {
	g, err := build(t, 6, edge(0, 4, 1), edge(5, 3, 2), edge(3, 1, 4)).WithLabels(graph.Numbered(1, 6))
	require.NoError(t, err)
	c := g.Components()
	require.Equal(t, 3, c.Count())
	assert.Equal(t, []int32{1, 3, 5}, c.Members(c.Largest()))
	assert.False(t, g.Component(c, c.Of(4)).Weighted())

	sub := g.Component(c, c.Largest())
	assert.Equal(t, []graph.Edge{edge(0, 1, 4), edge(1, 2, 2)}, slices.Collect(sub.All()))
	assert.Equal(t, 6.0, sub.Degree(1))
	assert.Equal(t, "4", sub.Name(1))
	u, ok := sub.Lookup("6")
	assert.True(t, ok)
	assert.Equal(t, 2, u)
	_, ok = sub.Lookup("1")
	assert.False(t, ok)
}

func TestFarPairFindsTheEndsOfAPath(t *testing.T) {
	u, v, ok := build(t, 7, edge(0, 6, 1), edge(3, 1, 1), edge(1, 2, 1), edge(2, 5, 1)).FarPair()
	require.True(t, ok)
	assert.Equal(t, [2]int{3, 5}, [2]int{u, v})
	for n := range 3 {
		_, _, ok = build(t, n).FarPair()
		assert.False(t, ok)
	}
}

// Near one edge for every two nodes, a random graph has components of every size.
func TestComponentsAreThoseOfASearch(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	const n = 100_000
	random := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{n / 4, n / 2, 2 * n} {
		edges := make([]graph.Edge, count)
		for i := range edges {
			edges[i] = edge(random.IntN(n), random.IntN(n), 1)
		}
		g := build(t, n, edges...)
		want, found := slices.Repeat([]int{-1}, n), 0
		for root := range n {
			if want[root] >= 0 {
				continue
			}
			want[root] = found
			for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
				for v := range g.Arcs(queue[0]) {
					if want[v] < 0 {
						want[v], queue = found, append(queue, v)
					}
				}
			}
			found++
		}
		got := make([]int, n)
		for u := range got {
			got[u] = g.Components().Of(u)
		}
		assert.True(t, slices.Equal(want, got), "%d edges", count)
	}
}
