package queues

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/testkit"
)

// The figures are those of a plain loop, to three digits.
func TestKarateAtHalfLoad(t *testing.T) {
	testkit.Slow(t)
	for _, delays := range []bool{false, true} {
		_, rates := public(t, "karate.mtx").run(t, Options{Loads: []float64{0.5}, Delays: delays, Seeds: 8})
		r := rates[0]
		assertMeasures(t, 2.70, r.Queued, "queued")
		assert.InEpsilon(t, 22.0, r.Delay.Mean, 0.015)
		if delays {
			assert.InDelta(t, 16, r.DelayP50.Mean, 0.5)
			assert.InDelta(t, 94, r.DelayP99.Mean, 1.5)
		}
	}
}

func TestPacketsAreCarriedOrPileUp(t *testing.T) {
	testkit.Slow(t)
	for _, opts := range []Options{{}, {Capacity: 3}, {Delays: true}} {
		opts.Loads, opts.Rounds, opts.Seeds = []float64{0.6, 1.5}, 80_000, 8
		exact, rates := generated(t, "barbell", 6, 0.3).fromAll().run(t, opts)
		below, above := rates[0], rates[1]
		assert.True(t, below.Stable && !above.Stable && below.Complete && below.NeedsBurnIn+above.NeedsBurnIn == 0)
		assertMeasures(t, below.Beta, below.Throughput, "throughput")
		assert.InEpsilon(t, above.Beta, above.Throughput.Mean+above.Growth.Mean, 0.03)
		assert.Greater(t, above.Growth.Low, 0.1*above.Beta)
		assert.True(t, math.IsNaN(above.Delay.Mean) && math.IsNaN(above.DelayP50.Mean) && above.Delays == nil)
		assert.InDelta(t, 0.6, below.Eta[exact.Bottleneck], 0.02)
		assert.Equal(t, exact.Bottleneck, floats.MaxIdx(below.MeanQueue))
		assert.Less(t, below.PotentialError.High, 0.08)
	}
}

// The source's queue is sampled after the injection, so it is busy exactly when it sends.
func TestQueuesAreSampledBeforeTheSends(t *testing.T) {
	for _, delays := range []bool{false, true} {
		_, rates := generated(t, "path", 3, 0).run(t, Options{Loads: []float64{0.7}, Rounds: 3000, SampleEvery: 1, Seeds: 2, Delays: delays})
		r, samples, queued := rates[0], 2*3000.0, 0.0
		assert.InDelta(t, floats.Sum(r.Eta), 2-float64(r.Lengths[0].Count)/samples, 1e-12)
		for _, bin := range r.Lengths {
			queued += float64(bin.Value*bin.Count) / samples
		}
		assert.InDeltaSlice(t, []float64{queued, queued}, []float64{r.Queued.Mean, floats.Sum(r.MeanQueue)}, 1e-9)
		assert.Equal(t, r.Lengths[len(r.Lengths)-1].Value, max(r.MaxQueue[0], r.MaxQueue[1], r.MaxQueue[2]))
	}
}

// A packet that never waits has a delay of 1 for each hop.
func TestAnUnlimitedCapacityDelaysNoPacket(t *testing.T) {
	for _, delays := range []bool{false, true} {
		exact, rates := generated(t, "grid", 9, 1).run(t, Options{Capacity: engine.Unlimited, Betas: []float64{2.5}, Rounds: 1500, Seeds: 8, Delays: delays})
		assert.True(t, math.IsInf(exact.BetaStar, 1) && rates[0].Stable)
		assertMeasures(t, exact.HittingTime, rates[0].Delay, "delay")
		if delays {
			assert.Equal(t, rates[0].Hops, rates[0].Delay)
		}
	}
}

func TestHopsAreTheHittingTimeAndDelayObeysLittlesLaw(t *testing.T) {
	exact, rates := generated(t, "grid", 9, 1).fromAll().run(t, Options{Loads: []float64{0.2, 0.8}, Delays: true, Rounds: 30_000, Seeds: 8})
	for _, r := range rates {
		assertMeasures(t, exact.HittingTime, r.Hops, "hops")
		assert.InEpsilon(t, r.Queued.Mean/r.Throughput.Mean, r.Delay.Mean, 0.01)
	}
	assert.Greater(t, rates[1].Delay.Low, 1.5*exact.HittingTime)
}

func TestLossFollowsTheLeakySystem(t *testing.T) {
	s := generated(t, "grid", 9, 1)
	exact, rates := s.run(t, Options{Loads: []float64{0.7}, Loss: 0.03, Rounds: 30_000, Seeds: 8})
	r := rates[0]
	assertMeasures(t, exact.Delivered, r.Delivered, "delivered")
	assertMeasures(t, 1-exact.Delivered, r.Lost, "lost")
	assert.InDeltaSlice(t, floats.ScaleTo(make([]float64, 9), r.Beta, exact.Visits), r.Eta, 0.015)
	assert.Greater(t, exact.BetaStar, 1.2*s.study(t, Options{}).Exact().BetaStar)
	assert.Greater(t, r.PotentialError.Low, 0.2)
}

func TestSleepScalesTheCriticalRateAndKeepsThePotentials(t *testing.T) {
	s := generated(t, "star", 4, 0)
	whole := s.study(t, Options{}).Exact().BetaStar
	exact, rates := s.run(t, Options{Betas: []float64{0.8 * 0.4 * whole, 1.3 * 0.4 * whole}, Awake: 0.4, Rounds: 30_000, Seeds: 8})
	assert.InEpsilon(t, 0.4*whole, exact.BetaStar, 1e-12)
	assert.True(t, rates[0].Stable && !rates[1].Stable)
	assert.Less(t, rates[0].PotentialError.High, 0.05)
	assertMeasures(t, rates[0].Beta, rates[0].Throughput, "below")
	assertMeasures(t, 0.4*whole, rates[1].Throughput, "above")
}

func TestBuffersMakeEveryRateStable(t *testing.T) {
	exact, rates := generated(t, "path", 4, 0).run(t, Options{Loads: []float64{2}, Buffer: 3, Rounds: 5000, Seeds: 4})
	r := rates[0]
	assert.True(t, r.Stable && r.NeedsBurnIn == 0 && math.IsNaN(exact.Delivered))
	assert.EqualValues(t, 3, r.Lengths[len(r.Lengths)-1].Value)
	assert.Greater(t, r.Dropped.Low, 0.45)
	assert.InDelta(t, 1, r.Dropped.Mean+r.Delivered.Mean, 1e-12)
}

func TestAnUnsettledRateNamesABurnInThatMendsIt(t *testing.T) {
	s, opts := generated(t, "path", 5, 0), Options{Loads: []float64{0.97}, BurnIn: NoBurnIn, Rounds: 2000}
	_, early := s.run(t, opts)
	require.Positive(t, early[0].NeedsBurnIn)
	opts.BurnIn = early[0].NeedsBurnIn
	_, late := s.run(t, opts)
	assert.Zero(t, late[0].NeedsBurnIn)
	assert.Greater(t, late[0].Queued.Mean, early[0].Queued.High)
}

// The source is next to the sink, so its hitting time says little of how long the path takes to fill.
func TestASlowFillingIsNoticedByTheModelOrElseByItsGrowth(t *testing.T) {
	testkit.Slow(t)
	s := between(testkit.Topology(t, "path", 300, 0).Graph, 1, 0)
	for _, misled := range []bool{false, true} {
		study := s.study(t, Options{Loads: []float64{0.5}, BurnIn: 1000, Rounds: 9000, Seeds: 8})
		if misled {
			study.longest = 1
		}
		rates, err := study.Run(t.Context())
		require.NoError(t, err)
		assert.GreaterOrEqual(t, rates[0].NeedsBurnIn, int64(40_000))
	}
}
