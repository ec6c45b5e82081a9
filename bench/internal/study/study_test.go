package main

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot/plotter"

	"github.com/drw/drw/bench/internal/page"
	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver"
	"github.com/drw/drw/solver/spanning"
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

func TestASumIsJudgedUpToAConstant(t *testing.T) {
	assert.InDelta(t, 0.25, sum{estimate: []float64{12.5, 10}, truth: []float64{1, -1}}.centredError(), 1e-12)
}

// Two sinks take twice the time of one as Theorem 6 states it, and eight times that if each has half of κ.
func TestSinkBySinkTakesTheStatedTime(t *testing.T) {
	n, err := generate(t.Context(), "complete", 5)
	require.NoError(t, err)
	b := []float64{3, 1, 0, -1, -3}
	opts := solver.Options{Process: solver.Paper, Stop: solver.StopTheorem, Seed: 1, Workers: 1}
	stated, err := sinkBySink(t.Context(), n.Graph, b, opts)
	require.NoError(t, err)
	printed, err := allSinks(t.Context(), n.Graph, b, opts)
	require.NoError(t, err)

	assert.InEpsilon(t, 4, float64(printed.rounds)/float64(stated.rounds), 0.01)
	assert.Less(t, sum{estimate: stated.truth, truth: printed.truth}.centredError(), 1e-6)
	assert.Less(t, stated.centredError(), eps)
	assert.Greater(t, stated.centredError(), 1e-6, "a simulation has an error")
}

func TestTheModelledTimeHasASolveForEachCutEdge(t *testing.T) {
	c := costsOf([]spanning.Stats{
		{Clusters: 1, Distributed: spanning.Distributed{Clusters: 50}},
		{Clusters: 2, CutEdges: 3, Distributed: spanning.Distributed{Clusters: 10}},
	}, 4)
	assert.Equal(t, treeCosts{modelTimes: []float64{200, 40}, edgeByEdge: []float64{200, 120}, inClusters: []float64{1, 1}, single: 1}, c)
}
