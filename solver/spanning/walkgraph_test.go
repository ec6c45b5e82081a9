package spanning

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

// barbell is two triangles joined by up to three edges of the given weight.
func barbell(t testing.TB, weight float64, links int) *graph.Graph {
	edges := [][3]float64{{0, 1, 1}, {1, 2, 1}, {0, 2, 1}, {3, 4, 1}, {4, 5, 1}, {3, 5, 1}, {0, 3, weight}, {1, 4, weight}, {2, 5, weight}}
	return testkit.Graph(t, 6, edges[:6+links]...)
}

func TestBridgesAreTheEdgesThatDisconnect(t *testing.T) {
	check(t, func(t *rapid.T) {
		g := anyGraph(t)
		all := slices.Collect(g.All())
		var want []graph.Edge
		for i, e := range all {
			if pieces(t, g.Nodes(), slices.Concat(all[:i], all[i+1:])) > g.Components().Count() {
				want = append(want, graph.Edge{U: e.U, V: e.V})
			}
		}
		require.Equal(t, want, findBridges(g))
	})
}

func TestALightBridgeCostsNoWalk(t *testing.T) {
	g := barbell(t, 1e-200, 1)
	for _, method := range methods {
		s := newSampler(t, g, Options{Method: method})
		requireForest(t, g, drawTrees(t, s, 1)[0])
		require.Equal(t, 1, s.Stats().Bridges)
	}
}

func TestABottleneckIsRefused(t *testing.T) {
	for _, method := range methods {
		_, err := New(barbell(t, 1e-15, 2), Options{Method: method})
		require.ErrorIs(t, err, ErrTooLong)
	}
}

// From a light root, Wilson's walk would stay on the heavy edge for 10¹⁵ steps.
func TestWilsonIsRootedAtAHeavyNode(t *testing.T) {
	s := newSampler(t, testkit.Graph(t, 3, [][3]float64{{0, 1, 1}, {0, 2, 1}, {1, 2, 1e15}}...), Options{Method: Wilson})
	drawTrees(t, s, 10)
	require.EqualValues(t, 20, s.Stats().WalkSteps)
}

func TestTheEstimateOfAWalkIsLowButNotFarOff(t *testing.T) {
	remote, err := graph.FromEdges(101, append(slices.Collect(grid(t, 10, 10).All()), graph.Edge{U: 44, V: 100, W: 0.01}, graph.Edge{U: 45, V: 100, W: 0.01}))
	require.NoError(t, err)
	for name, g := range map[string]*graph.Graph{
		"cycle":    testkit.Topology(t, "cycle", 100, 0).Graph,
		"grid":     grid(t, 10, 10),
		"weighted": testkit.Topology(t, "grid", 36, 4).Graph,
		"barbell":  barbell(t, 1e-3, 3),
		"remote":   remote,
	} {
		for _, method := range []Method{Wilson, Shortcut} {
			s := newSampler(t, g, Options{Method: method, Phi: 1e-9})
			drawTrees(t, s, 80)
			ratio := float64(s.Stats().WalkSteps) / 80 / s.walkGraph.steps
			require.True(t, 0.7 < ratio && ratio < 30, "%s on %s takes %g times the estimate", method, name, ratio)
		}
	}
}
