package spanning

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/testkit"
)

var methods = []Method{Wilson, Shortcut, Paper}

func grid(t testing.TB, rows, columns int) *graph.Graph {
	var edges [][3]float64
	for u := range rows * columns {
		if u%columns < columns-1 {
			edges = append(edges, [3]float64{float64(u), float64(u + 1), 1})
		}
		if u/columns < rows-1 {
			edges = append(edges, [3]float64{float64(u), float64(u + columns), 1})
		}
	}
	return testkit.Graph(t, rows*columns, edges...)
}

// weightedLadder is the 2×4 grid with weights from 1 to 4.
func weightedLadder(t testing.TB) *graph.Graph {
	return testkit.Graph(t, 8, [][3]float64{
		{0, 1, 1}, {1, 2, 3}, {2, 3, 2}, {4, 5, 2}, {5, 6, 1}, {6, 7, 4}, {0, 4, 3}, {1, 5, 1.5}, {2, 6, 1}, {3, 7, 2.5},
	}...)
}

func publicGraph(t testing.TB, name string) *graph.Graph {
	g, err := graphio.ReadFile(t.Context(), testkit.PublicGraph(t, name), graphio.Options{})
	require.NoError(t, err)
	return g
}

func newSampler(t testing.TB, g *graph.Graph, opts Options) *Sampler {
	t.Helper()
	s, err := New(g, opts)
	require.NoError(t, err)
	return s
}

func collect(ctx context.Context, s *Sampler, count int64) (trees [][]graph.Edge, err error) {
	for tree, err := range s.Trees(ctx, count) {
		if err != nil {
			return trees, err
		}
		trees = append(trees, tree)
	}
	return trees, nil
}

func drawTrees(t testing.TB, s *Sampler, count int64) [][]graph.Edge {
	t.Helper()
	trees, err := collect(t.Context(), s, count)
	require.NoError(t, err)
	require.Len(t, trees, int(count))
	return trees
}

// pieces returns the number of components of a graph with these edges.
func pieces(t require.TestingT, n int, edges []graph.Edge) int {
	g, err := graph.FromEdges(n, edges)
	require.NoError(t, err)
	return g.Components().Count()
}

// requireForest fails unless the edges are g's own, in order, and span each component without a cycle.
func requireForest(t require.TestingT, g *graph.Graph, edges []graph.Edge) {
	for _, e := range edges {
		if !(e.U < e.V && e.W > 0 && e.W == g.Weight(e.U, e.V)) {
			require.Fail(t, "not an edge of the graph", "%v", e)
		}
	}
	require.True(t, slices.IsSortedFunc(edges, compareEdges))
	components := g.Components().Count()
	require.Len(t, edges, g.Nodes()-components)
	require.Equal(t, components, pieces(t, g.Nodes(), edges))
}

// An edgeSet has a bit for each pair of nodes of a graph of at most 11.
type edgeSet uint64

func pair(u, v int) edgeSet { return 1 << (max(u, v)*(max(u, v)-1)/2 + min(u, v)) }

func setOf(edges []graph.Edge) (set edgeSet) {
	for _, e := range edges {
		set |= pair(e.U, e.V)
	}
	return set
}

// A law gives each tree a probability.
type law map[edgeSet]float64

// trueLaw lists the spanning trees of a small, connected graph by trying every set of edges.
func trueLaw(t testing.TB, g *graph.Graph) law {
	all, trees, total := slices.Collect(g.All()), law{}, 0.0
	for subset := range uint(1) << len(all) {
		if bits.OnesCount(subset) != g.Nodes()-1 {
			continue
		}
		var edges []graph.Edge
		weight := 1.0
		for i, e := range all {
			if subset>>i&1 == 1 {
				edges, weight = append(edges, e), weight*e.W
			}
		}
		if pieces(t, g.Nodes(), edges) == 1 {
			trees[setOf(edges)], total = weight, total+weight
		}
	}
	for tree := range trees {
		trees[tree] /= total
	}
	return trees
}

// ratios returns the least and the greatest of l's probabilities relative to the truth's.
func (l law) ratios(truth law) (low, high float64) {
	low = math.Inf(1)
	for tree, p := range truth {
		low, high = min(low, l[tree]/p), max(high, l[tree]/p)
	}
	return low, high
}
