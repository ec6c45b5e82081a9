package queues

import (
	"flag"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

var thorough = flag.Bool("thorough", false, "measure how often the intervals hold the truth, as for docs/simulate.md")

// threeNodes is a source, a relay and a sink in a row.
func threeNodes(t *testing.T) setting { return between(testkit.Topology(t, "path", 3, 0).Graph, 0, 2) }

// delayOfThree is the mean delay there at each load, from the exact Markov chain of the two queues.
var delayOfThree = map[float64]float64{0.9: 12.6897, 0.99: 102.67, 0.997: 336.0}

// requireCoverage fails unless a measure's interval holds the truth in 90% of 200 studies.
func requireCoverage(t *testing.T, s setting, opts Options, truth float64, of func(Rate) Interval) (covered int) {
	t.Helper()
	for seed := range uint64(200) {
		opts.Seed = seed
		_, rates := s.run(t, opts)
		require.True(t, rates[0].Settled())
		if i := of(rates[0]); i.Low <= truth && truth <= i.High {
			covered++
		}
	}
	t.Logf("%g is within %d of 200 intervals", truth, covered)
	assert.GreaterOrEqual(t, covered, 180)
	return covered
}

func TestIntervalsCoverTheThroughput(t *testing.T) {
	testkit.Slow(t)
	s := generated(t, "grid", 9, 0)
	opts := Options{Betas: []float64{0.1}, Rounds: 1500, SampleEvery: 500, Seeds: 3}
	assert.Less(t, requireCoverage(t, s, opts, 0.1, func(r Rate) Interval { return r.Throughput }), 200, "they are too wide")
}

func TestIntervalsCoverTheDelayAtDefaultSettings(t *testing.T) {
	if !*thorough {
		t.Skip("it takes a quarter of an hour")
	}
	for load, truth := range delayOfThree {
		requireCoverage(t, threeNodes(t), Options{Loads: []float64{load}}, truth, func(r Rate) Interval { return r.Delay })
	}
}

// One packet in a thousand enters a dead end and stays for 2,000 hops, which makes two thirds of the mean.
func TestRareLongJourneysAreSeen(t *testing.T) {
	g, err := graph.FromEdges(4, []graph.Edge{{U: 0, V: 1, W: 1}, {U: 0, V: 2, W: 0.001}, {U: 2, V: 3, W: 1}})
	require.NoError(t, err)
	study := between(g, 0, 1).study(t, Options{Loads: []float64{0.001}})
	assert.InEpsilon(t, 8e3/9, study.scatter, 0.01, "a geometric stay has twice its mean's square as its mean square")
	p := study.Plans()[0]
	assert.Greater(t, 0.001*p.Beta*float64(p.Rounds)*float64(p.Seeds), 80.0)
}

// The dead end makes 4% of the mean, and these runs seldom see a packet enter it.
func TestIntervalsAllowForJourneysTooRareToSee(t *testing.T) {
	g, err := graph.FromEdges(4, []graph.Edge{{U: 0, V: 1, W: 1}, {U: 0, V: 2, W: 1e-4}, {U: 2, V: 3, W: 0.02}})
	require.NoError(t, err)
	opts := Options{Loads: []float64{0.2}, Rounds: 10_000, Seeds: 3, Delays: true}
	requireCoverage(t, between(g, 0, 1), opts, 1.0402, func(r Rate) Interval { return r.Hops })
}

func TestARateNearLoadOneIsRunUntilItHasSettled(t *testing.T) {
	testkit.Slow(t)
	_, rates := threeNodes(t).run(t, Options{Loads: []float64{0.997}})
	r := rates[0]
	assert.True(t, r.Settled())
	assert.True(t, r.Delay.Low < delayOfThree[0.997] && delayOfThree[0.997] < r.Delay.High && r.Delay.High < 2*r.Delay.Low, "%v", r.Delay)
}

func TestIntervalsCoverARareLoss(t *testing.T) {
	testkit.Slow(t)
	const beta, hops = 0.25, 4
	opts := Options{Betas: []float64{beta}, Rounds: 1000, SampleEvery: 500, Seeds: 4}
	for _, inARun := range []float64{0.1, 1, 10} {
		opts.Loss = inARun / (beta * hops * float64(opts.Rounds))
		truth := 1 - threeNodes(t).study(t, opts).Exact().Delivered
		requireCoverage(t, threeNodes(t), opts, truth, func(r Rate) Interval { return r.Lost })
		requireCoverage(t, threeNodes(t), opts, 1-truth, func(r Rate) Interval { return r.Delivered })
	}
}

// The true shares are 4×10⁻⁷ and 1.8×10⁻⁶.
func TestAnEventThatWasNeverSeenIsNotRuledOut(t *testing.T) {
	_, rates := threeNodes(t).run(t, Options{Loads: []float64{0.5}, Loss: 1e-7, Rounds: 2000, Seeds: 4})
	lost := rates[0].Lost
	assert.True(t, lost.Mean == 0 && lost.Low == 0 && 4e-7 < lost.High && lost.High < 0.003, "%v", lost)
	assert.Less(t, rates[0].Delivered.Low, 1-4e-7)
	assert.Zero(t, rates[0].Dropped.High, "there is no buffer")

	_, rates = threeNodes(t).run(t, Options{Betas: []float64{0.15}, Buffer: 7, Rounds: 2000, Seeds: 4})
	dropped := rates[0].Dropped
	assert.True(t, dropped.Mean == 0 && 1.8e-6 < dropped.High && dropped.High < 0.01, "%v", dropped)

	_, rates = threeNodes(t).run(t, Options{Betas: []float64{1e-9}, Rounds: 2000, Seeds: 4})
	assert.True(t, rates[0].Throughput.Mean == 0 && rates[0].Throughput.High > 1e-9)
}

// A packet seldom strays into the heavy pair, and then stays for two million hops. The mean hitting time is only 201.
func TestAUsersBurnInIsJudgedByTheLongestJourney(t *testing.T) {
	s := between(testkit.Graph(t, 4, [3]float64{0, 1, 1}, [3]float64{0, 2, 1e-4}, [3]float64{2, 3, 100}), 0, 1)
	opts := Options{Loads: []float64{0.5}, BurnIn: 150_000, Rounds: 1e5, Seeds: 2}
	_, rates := s.run(t, opts)
	opts.BurnIn = 0
	assert.False(t, rates[0].Settled())
	assert.Equal(t, s.study(t, opts).Plans()[0].BurnIn, rates[0].NeedsBurnIn)
}

func TestARateThatTheModelMisjudgesIsRunAgainForLonger(t *testing.T) {
	testkit.Slow(t)
	study := between(testkit.Topology(t, "path", 100, 0).Graph, 1, 0).study(t, Options{Loads: []float64{0.5}, Seeds: 16, Rounds: 2000})
	study.plans[0].BurnIn, study.longest = 100, 1
	rates, err := study.Run(t.Context())
	require.NoError(t, err)
	assert.True(t, rates[0].Settled())
	assert.GreaterOrEqual(t, rates[0].BurnIn, int64(extension*2100))
}
