package picture

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver"
)

func TestAMapSaysWhatIsNotAPosition(t *testing.T) {
	const laidOut = "a computed layout, not real positions"
	path, nowhere := generate(t, "path", 3), graph.Point{X: math.NaN(), Y: math.NaN()}
	r := &solver.Result{Potential: []float64{2, 1, 0}}
	assert.Contains(t, solution(path, r).words(t), laidOut)
	assert.Contains(t, tree(path, slices.Collect(path.All())).words(t), laidOut)
	assert.Contains(t, solution(placed(t, nowhere, nowhere, graph.Point{}), r).words(t), laidOut)
	assert.NotContains(t, solution(placed(t, graph.Point{}, graph.Point{X: 1}, graph.Point{Y: 1}), r).words(t), laidOut)
	patchy := placed(t, graph.Point{}, nowhere, graph.Point{X: 1})
	assert.Contains(t, solution(patchy, r).words(t), "no position for 1 of 3 nodes: their places are guessed")
	assert.True(t, math.IsNaN(patchy.Points()[1].X), "the graph is left as it was")
}

func TestAGlobeIsTrueAtItsMiddleLatitude(t *testing.T) {
	for _, longitudes := range [][2]float64{{10, 14}, {178, -178}, {358, 2}} {
		g, err := generate(t, "path", 2).WithGeographicPoints([]graph.Point{{X: longitudes[0], Y: 59}, {X: longitudes[1], Y: 61}})
		require.NoError(t, err)
		at, err := place(g)
		require.NoError(t, err)
		assert.InDelta(t, 2, at.points[1].X-at.points[0].X, 1e-9, "%v", longitudes)
	}
}

func TestOnlyEvenPointsAreDrawnAsRegions(t *testing.T) {
	g := generate(t, "rgg", 3000)
	assert.True(t, placement{points: g.Points()}.fills())
	assert.False(t, placement{points: append([]graph.Point{{X: 3, Y: 3}}, g.Points()...)}.fills())
}
