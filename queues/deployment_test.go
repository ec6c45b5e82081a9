package queues

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/testkit"
)

// requireAgreement fails unless a stable rate's runs carried what the exact figures say.
func requireAgreement(t *testing.T, e Exact, r Rate) {
	t.Helper()
	assertMeasures(t, r.Beta*e.Delivered, r.Throughput, "throughput")
	require.Len(t, r.Shares, len(e.Shares))
	for i, share := range e.Shares {
		assertMeasures(t, share, r.Shares[i], "share")
	}
}

// The figures were found apart from this package, with SciPy.
func TestARealDeploymentWithTwoGateways(t *testing.T) {
	testkit.Slow(t)
	path := testkit.PublicGraph(t, "graph_sensor_locations.csv")
	for name, want := range map[string]struct {
		quality    float64
		links      Links
		bottleneck string
		figures    []float64 // β*, the sends, and the two shares
	}{
		"equal":   {0, "", "767350", []float64{1.03585193, 104.790934, 0.473627, 0.526373}},
		"unequal": {0.5, "", "767053", []float64{0.869384576, 116.319598, 0.476283, 0.523717}},
		"lossy":   {0.5, Lossy, "767053", []float64{25.2289574, 5.58898222, 0.019721, 0.022492}},
		"retry":   {0.5, Retry, "767053", []float64{0.632048655, 155.351977, 0.480470, 0.519530}},
	} {
		t.Run(name, func(t *testing.T) {
			g, err := graphio.ReadPointsFile(t.Context(), path, graphio.Radio{Range: 4000, EdgeQuality: want.quality}, graphio.Options{})
			require.NoError(t, err)
			node := func(name string) int {
				u, ok := g.Lookup(name)
				require.True(t, ok)
				return u
			}
			first, second := node("773869"), node("767541")
			s := setting{g, Reachable(g, first, second), first}
			require.Equal(t, 204.0, floats.Sum(s.sources))

			e, rates := s.run(t, Options{MoreSinks: []int{second}, Links: want.links, Loads: []float64{0.5}, Rounds: 8000, Seeds: 8})
			assert.InEpsilonSlice(t, want.figures[:2], []float64{e.BetaStar, e.Sends}, 1e-8)
			assert.InDeltaSlice(t, want.figures[2:], e.Shares, 5e-7)
			assert.Equal(t, want.bottleneck, g.Name(e.Bottleneck))
			assert.Equal(t, 1, e.CutOff)
			if want.quality == 0 {
				assert.InEpsilon(t, e.Visits[e.Bottleneck], e.Visits[node("767351")], 1e-9, "two sensors tie")
			}
			requireAgreement(t, e, rates[0])
		})
	}
}

// Node 1 lies between two sinks, on links of quality 0.8 and 0.2. A send arrives at them with the chances 0.64 and 0.04.
func TestLinksBetweenTwoSinks(t *testing.T) {
	s := between(testkit.Graph(t, 3, [3]float64{0, 1, 0.8}, [3]float64{1, 2, 0.2}), 1, 0)
	for _, c := range []struct {
		opts  Options
		sends float64
		share float64 // of the first sink
	}{
		{Options{}, 1, 0.8},
		{Options{Routing: engine.Rotor}, 1, 0.8},
		{Options{Links: Lossy}, 1, 0.64},
		{Options{Links: Retry}, 1 / 0.68, 0.64 / 0.68},
		{Options{Links: Retry, Routing: engine.Rotor, Service: LIFO}, 1 / 0.68, 0.64 / 0.68},
		{Options{Links: Retry, Loss: 0.5, Awake: 0.5, Capacity: 2, Service: FIFO}, 1 / 0.68, 0.32 / 0.68},
	} {
		c.opts.MoreSinks, c.opts.Loads, c.opts.Rounds, c.opts.Seeds = []int{2}, []float64{0.6}, 30_000, 8
		e, rates := s.run(t, c.opts)
		assert.InEpsilonSlice(t, []float64{1 / c.sends, c.sends, c.share}, []float64{e.BetaStar, e.Sends, e.Shares[0]}, 1e-8, "%+v", c.opts)
		requireAgreement(t, e, rates[0])
		assert.InEpsilon(t, rates[0].Beta*c.sends, rates[0].Eta[1]*float64(max(c.opts.Capacity, 1)), 0.02, "a failed hop is a send")
	}
}

func TestSinksMayLieInSeveralComponents(t *testing.T) {
	g := testkit.Graph(t, 7, [3]float64{0, 1, 1}, [3]float64{2, 3, 1}, [3]float64{4, 5, 1}, [3]float64{5, 6, 1})
	s := setting{g, Reachable(g, 6, 0), 6}
	require.Equal(t, []float64{0, 1, 0, 0, 1, 1, 0}, s.sources)
	for _, delays := range []bool{false, true} {
		e, rates := s.run(t, Options{MoreSinks: []int{0}, Loads: []float64{0.5}, Delays: delays, Rounds: 10_000, Seeds: 8})
		assert.Equal(t, []int{6, 0}, e.Sinks)
		assert.Equal(t, 2, e.CutOff)
		assert.InDeltaSlice(t, []float64{2.0 / 3, 1.0 / 3}, e.Shares, 1e-9)
		requireAgreement(t, e, rates[0])
	}
}

func TestASinkWithNoEdgeGetsNothingAndSpoilsNoMeasure(t *testing.T) {
	e, rates := between(testkit.Graph(t, 3, [3]float64{0, 1, 1}), 0, 1).run(t, Options{MoreSinks: []int{2}, Loads: []float64{0.5}, Rounds: 1000})
	assert.Equal(t, []float64{1, 0}, e.Shares)
	assert.Less(t, rates[0].PotentialError.High, 0.1)
}

func TestSeveralSinksOnACompleteGraphNeedNoEdges(t *testing.T) {
	e, rates := between(generated(t, "complete", 7, 0).graph, 0, 1).run(t, Options{MoreSinks: []int{2, 3}, Loads: []float64{0.5}, Rounds: 10_000, Seeds: 8})
	assert.InEpsilon(t, 2, e.HittingTime, 1e-12, "half of the hops end at a sink")
	requireAgreement(t, e, rates[0])
}

// On the path 0-1-2-3 at an unlimited capacity, the delays are the hitting times 9, 8 and 5.
func TestEachSourceHasItsOwnDelayAndShareDelivered(t *testing.T) {
	s := between(testkit.Topology(t, "path", 4, 0).Graph, 0, 3).fromAll()
	opts := Options{Capacity: engine.Unlimited, Betas: []float64{3}, Delays: true, Rounds: 5000, Seeds: 4}
	_, rates := s.run(t, opts)
	assert.InEpsilonSlice(t, []float64{9, 8, 5}, rates[0].SourceDelay[:3], 0.02)
	assert.True(t, math.IsNaN(rates[0].SourceDelay[3]))

	// With a chance of 0.8 for each hop, the shares solve a = 0.8b, b = 0.4(a + c) and c = 0.4(b + 1).
	opts.Loss = 0.2
	_, rates = s.run(t, opts)
	const b = 0.16 / 0.52
	assert.InDeltaSlice(t, []float64{0.8 * b, b, 0.4 * (b + 1)}, rates[0].SourceDelivered[:3], 0.01)
}

func TestBadDeploymentsAreRefused(t *testing.T) {
	s := between(testkit.Graph(t, 4, [3]float64{0, 1, 0.5}, [3]float64{1, 2, 1.5}), 0, 2)
	for cause, opts := range map[string]Options{
		"from 1 to 2 has the weight 1.5":     {Links: Retry},
		"node 0 is both a source and a sink": {MoreSinks: []int{0}},
		"sink 2 is listed twice":             {MoreSinks: []int{2}},
		"the sink 9 is not":                  {MoreSinks: []int{9}},
		`no links "good"`:                    {Links: "good"},
		`no service "best"`:                  {Service: "best"},
		`no routing "greedy"`:                {Routing: "greedy"},
		"do not go with a capacity":          {Routing: engine.Rotor, Capacity: 2},
		"a study counts at most":             {Betas: []float64{1e6}, Capacity: 2, Rounds: 1e15},
	} {
		_, err := New(t.Context(), s.graph, s.sources, s.sink, opts)
		assert.ErrorContains(t, err, cause)
	}
}
