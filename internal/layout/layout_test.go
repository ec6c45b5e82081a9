package layout_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/layout"
	"github.com/drw/drw/internal/testkit"
)

func distance(p, q graph.Point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }

// One size has every node for a pivot, and the other does not.
func TestALayoutFindsTheShapeOfAMesh(t *testing.T) {
	for _, n := range []int{100, 1600} {
		g := testkit.Topology(t, "grid", n, 0).Graph
		points := layout.Of(g)
		var drawn, real []float64
		for u := range n {
			v := (37*u + 11) % n
			drawn, real = append(drawn, distance(points[u], points[v])), append(real, distance(g.Points()[u], g.Points()[v]))
		}
		assert.Greater(t, stat.Correlation(drawn, real, nil), 0.98)
	}
}

func TestNoTwoNodesShareAPlace(t *testing.T) {
	for _, name := range []string{"star", "complete", "path", "binary-tree", "barbell"} {
		g := testkit.Topology(t, name, 60, 0).Graph
		points := layout.Of(g)
		require.Equal(t, points, layout.Of(g))
		for u, p := range points {
			for _, q := range points[:u] {
				require.Greater(t, distance(p, q), 0.05, name)
			}
		}
	}
}

func TestComponentsStandApart(t *testing.T) {
	g := testkit.Graph(t, 9, [3]float64{0, 2, 1}, [3]float64{2, 4, 1}, [3]float64{4, 0, 1}, [3]float64{1, 3, 1}, [3]float64{5, 6, 1}, [3]float64{6, 7, 1})
	points, components := layout.Of(g), g.Components()
	for u, p := range points {
		for v, q := range points[:u] {
			assert.True(t, components.Of(u) == components.Of(v) || distance(p, q) > 0.999, "%d and %d", u, v)
		}
	}
}

func TestComplete(t *testing.T) {
	g := testkit.Graph(t, 6, [3]float64{0, 1, 1}, [3]float64{1, 2, 1}, [3]float64{4, 5, 1})
	points := slices.Repeat([]graph.Point{{X: math.NaN(), Y: math.NaN()}}, 6)
	points[0], points[2], points[3] = graph.Point{}, graph.Point{X: 100}, graph.Point{Y: 100}
	layout.Complete(g, points)
	assert.Equal(t, graph.Point{X: 100}, points[2])
	assert.Less(t, distance(points[1], graph.Point{X: 50}), 5.0)
	assert.Less(t, max(points[4].Y, points[5].Y), 0.0)
}
