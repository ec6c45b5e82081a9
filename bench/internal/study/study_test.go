package main

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot/plotter"

	"github.com/drw/drw/bench/internal/page"
	"github.com/drw/drw/engine"
)

func TestCrossing(t *testing.T) {
	assert.InDelta(t, 2.75, crossing(plotter.XYs{{X: 1, Y: 0.9}, {X: 2, Y: 0.25}, {X: 3, Y: 0.05}}), 1e-12)
	assert.True(t, math.IsNaN(crossing(plotter.XYs{{X: 1, Y: 0.9}, {X: 2, Y: math.NaN()}})))
}

// On a path of three nodes the visits are 2 and 2, and the longest walk takes 4 hops.
func TestClaimsHoldOnlyWhereTheyShould(t *testing.T) {
	n, err := generate(t.Context(), "path", 3)
	require.NoError(t, err)
	worst, err := worstHittingTime(t.Context(), n.Graph)
	require.NoError(t, err)
	assert.InDelta(t, 4, worst, 1e-3)

	from := func(beta float64, holds claim) float64 {
		round, err := holdsFrom(t.Context(), n.Graph, engine.Process{Sources: []engine.Source{{Node: 0, Rate: beta}}, Sink: 2}, 50_000, holds)
		require.NoError(t, err)
		return round
	}
	assert.Less(t, from(0.25, lemma2([]float64{0.5, 0.5, 0.05})), 10_000.0)
	assert.Greater(t, from(0.25, lemma2([]float64{0.5, 0.6, 0})), 50_000.0)
	assert.Less(t, from(0.6, lemma3), 10_000.0)
	assert.Greater(t, from(0.4, lemma3), 50_000.0)
}

func TestTheQueuesAreFarFromSteadyOnlyNearLoadOne(t *testing.T) {
	n, err := generate(t.Context(), "path", 3)
	require.NoError(t, err)
	for load, within := range map[float64]bool{0.5: true, 0.97: false} {
		distance, err := n.distanceFromSteady(t.Context(), load, 100, 200)
		require.NoError(t, err)
		assert.Equal(t, within, distance < 0.2, "%g at load %g", distance, load)
	}
}

func TestATrialWithNoErrorHasMissed(t *testing.T) {
	missed, spare := summarise([]trial{{0.05, 2}, {0.11, 4}, {math.NaN(), 8}})
	assert.Equal(t, 2, missed)
	assert.InDelta(t, 4, spare, 1e-12)
	assert.Equal(t, "1.0×10¹⁰", page.Scientific(9.97e9))
}

// At a potential of 1 the theorem allows an error of 0.21.
func TestTheorem6AllowsARelativeAndAnAbsoluteError(t *testing.T) {
	truth := []float64{0.5, -0.5}
	assert.True(t, withinTheorem6([]float64{8.2, 7}, truth))
	assert.False(t, withinTheorem6([]float64{8.22, 7}, truth))
	assert.False(t, withinTheorem6([]float64{math.NaN(), 7}, truth))
}
