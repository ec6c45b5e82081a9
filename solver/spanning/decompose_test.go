package spanning

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

// hops returns the distance from u to every node, or +Inf.
func hops(g *graph.Graph, u int) []float64 {
	distance := slices.Repeat([]float64{math.Inf(1)}, g.Nodes())
	distance[u] = 0
	for range g.Nodes() {
		for e := range g.All() {
			distance[e.U], distance[e.V] = min(distance[e.U], distance[e.V]+1), min(distance[e.V], distance[e.U]+1)
		}
	}
	return distance
}

func TestEachNodeJoinsTheLeaderThatReachesItFirst(t *testing.T) {
	check(t, func(t *rapid.T) {
		g := anyGraph(t)
		land := survey(g, Shortcut)
		wake := wakingTimes(land, rapid.Float64Range(0.3, 1).Draw(t, "phi"), rand.New(newStream(rapid.Uint64().Draw(t, "seed"), 0, 0)))
		d := grow(land, wake)
		radius, last := 0.0, 0.0
		for u := range g.Nodes() {
			distance, first := hops(g, u), u
			for v := range g.Nodes() {
				if wake[v]+distance[v] < wake[first]+distance[first] {
					first = v
				}
			}
			require.EqualValues(t, first, d.leaders[d.of[u]])
			radius, last = max(radius, distance[first]), max(last, wake[first]+distance[first])
		}
		require.EqualValues(t, radius, d.radius)
		require.EqualValues(t, math.Floor(last)+1, d.rounds)
	})
}

// An edge is cut with probability at most 1 - e^(-2φ), and the radius is at most the
// longest shift, whose mean is under (ln n + 1)/φ.
func TestCutFractionAndRadius(t *testing.T) {
	for _, name := range []string{"grid", "cycle"} {
		land := survey(testkit.Topology(t, name, 10_000, 0).Graph, Shortcut)
		n, seeds := float64(land.graph.Nodes()), effort(10)
		for _, phi := range []float64{0.01, 0.03, 0.1, 0.3} {
			var sums tally
			for seed := range seeds {
				_, stats := decompose(land, phi, newStream(uint64(seed), forShifts, 0)).clusters(land.graph)
				sums.add(stats)
			}
			mean := func(sum int64) float64 { return float64(sum) / float64(seeds) }
			cut := mean(sums.total.CutEdges) / float64(land.graph.Edges()) / phi
			radius := mean(sums.total.Radius) * phi / math.Log(n)
			t.Logf("%s, φ = %g: %.1f clusters, cut %.2f·φ, radius %.2f·ln(n)/φ, %.0f rounds",
				name, phi, mean(sums.total.Clusters), cut, radius, mean(sums.total.DecompositionRounds))
			require.True(t, 0.05 < cut && cut < 1, "%s at %g: cut %g·φ", name, phi, cut)
			require.True(t, radius < 1.2, "%s at %g: radius %g·ln(n)/φ", name, phi, radius)
		}
	}
}
