package queues

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

func TestExactFiguresOfPublicGraphs(t *testing.T) {
	for name, want := range map[string]struct {
		bottleneck                      string
		betaStar, bound, hitting, ofAll float64
	}{
		"karate.mtx":   {"1", 0.246254665, 0.0137801537, 18.9880812, 0.488072231},
		"lesmis.graph": {"12", 0.0362992551, 0.00175430468, 269.646405, 0.0383974834},
		"power.graph":  {"2554", 0.0177138561, 1.99792687e-05, 38726.5185, 0.0158543862},
	} {
		s := public(t, name)
		e := s.study(t, Options{}).Exact()
		assert.Equal(t, want.bottleneck, s.graph.Name(e.Bottleneck))
		assert.InEpsilonSlice(t, []float64{want.betaStar, want.bound, want.hitting, want.ofAll},
			[]float64{e.BetaStar, e.BetaBound, e.HittingTime, s.fromAll().study(t, Options{}).Exact().BetaStar}, 1e-8, name)
	}
	assert.InDelta(t, 0.7141, public(t, "karate.mtx").study(t, Options{Loss: 0.02}).Exact().Delivered, 5e-5)
}

// The path 1-2-3-4 has the potentials 3, 2, 1 and 0. Nodes 0 and 5 are joined to each other only.
func TestExactFiguresOfAPathInALargerGraph(t *testing.T) {
	s := between(testkit.Graph(t, 6, [3]float64{1, 2, 1}, [3]float64{2, 3, 1}, [3]float64{3, 4, 1}, [3]float64{0, 5, 9}), 1, 4)
	e, rates := s.run(t, Options{Capacity: 3, Awake: 0.5, Loads: []float64{0.5}, Rounds: 100})
	assert.Equal(t, []int{2, 4}, []int{e.Bottleneck, e.Sink})
	assert.InDeltaSlice(t, []float64{0, 3, 4, 2, 0, 0}, e.Visits, 1e-7)
	assert.InEpsilonSlice(t, []float64{1.5 / 4, 1.5 * (2 - math.Sqrt2) / 4, 9}, []float64{e.BetaStar, e.BetaBound, e.HittingTime}, 1e-6)
	assert.Zero(t, rates[0].Eta[0]+rates[0].Eta[4]+rates[0].MeanQueue[5])
	assert.Positive(t, rates[0].Eta[3])
}

func TestLossOnACompleteGraphNeedsNoEdges(t *testing.T) {
	implicit := generated(t, "complete", 7, 0)
	implicit.sources[(implicit.sink+3)%7] += 2
	stored, edges := implicit, []graph.Edge(nil)
	for e := range implicit.graph.All() {
		edges = append(edges, e)
	}
	var err error
	stored.graph, err = graph.FromEdges(7, edges)
	require.NoError(t, err)
	want, got := stored.study(t, Options{Loss: 0.1}).Exact(), implicit.study(t, Options{Loss: 0.1}).Exact()
	assert.InDeltaSlice(t, want.Visits, got.Visits, 1e-7)
	assert.InDelta(t, want.Delivered, got.Delivered, 1e-7)
}

func TestTheDefaultLoadsAreThoseThatCanBeInjected(t *testing.T) {
	plans := between(testkit.Graph(t, 2, [3]float64{0, 1, 1}), 0, 1).study(t, Options{}).plans
	assert.Equal(t, 0.9, plans[len(plans)-1].Load)
}

func TestBadStudiesAreRefused(t *testing.T) {
	g := testkit.Graph(t, 4, [3]float64{0, 1, 1}, [3]float64{1, 2, 1})
	good := between(g, 0, 2)
	for cause, c := range map[string]struct {
		setting
		Options
	}{
		"source 3 cannot reach the sink 2": {setting: between(g, 3, 2)},
		"both a source and a sink":         {setting: between(g, 2, 2)},
		"the sink 4 is not":                {setting: between(g, 0, 4)},
		"there is no source":               {setting: setting{g, make([]float64, 4), 2}},
		"1 values for 4 nodes":             {setting: setting{g, []float64{1}, 2}},
		"source 1 has the rate NaN":        {setting: setting{g, []float64{1, math.NaN(), 0, 0}, 2}},
		"load 2.5: at β = 1.25 source 0":   {good, Options{Loads: []float64{0.5, 2.5}}},
		"β can be at most 1":               {good, Options{Betas: []float64{1.01}}},
		"could overflow":                   {good, Options{Betas: []float64{1e9}, Capacity: 2}},
		"not both":                         {good, Options{Loads: []float64{1}, Betas: []float64{1}}},
		"is NaN and must be positive":      {good, Options{Loads: []float64{math.NaN()}}},
		"is 0 and must be positive":        {good, Options{Betas: []float64{0}}},
		"unlimited capacity has no β*":     {good, Options{Capacity: engine.Unlimited}},
		"rounds cannot be negative":        {good, Options{BurnIn: -2}},
		"loss is NaN":                      {good, Options{Loss: math.NaN()}},
	} {
		_, err := New(t.Context(), c.graph, c.sources, c.sink, c.Options)
		assert.ErrorContains(t, err, cause)
	}
}

func TestFiguresOutsideAFloat64AreRefused(t *testing.T) {
	for _, weights := range [][2]float64{{1e-308, 1e-308}, {1e300, 1e-300}} {
		s := between(testkit.Graph(t, 3, [3]float64{0, 1, weights[0]}, [3]float64{1, 2, weights[1]}), 0, 2)
		_, err := New(t.Context(), s.graph, s.sources, s.sink, Options{})
		assert.ErrorContains(t, err, "range of a float64")
	}
	s := generated(t, "path", 5, 0)
	_, err := New(t.Context(), s.graph, s.sources, s.sink, Options{Loads: []float64{math.SmallestNonzeroFloat64}})
	assert.ErrorContains(t, err, "range of a float64")
}
