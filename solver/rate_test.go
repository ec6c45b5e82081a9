package solver

import (
	"context"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

func TestManySourcesRaiseTheRate(t *testing.T) {
	g := testkit.Topology(t, "star", 41, 0).Graph
	b := slices.Repeat([]float64{1}, 41)
	b[0] = -40
	r := solve(t, g, b, Options{Process: Paper})
	requirePassed(t, r)
	assert.Equal(t, 16.0, r.Beta) // η = β/40, and 32/40 is over the threshold
	assert.NotContains(t, r.Guaranteed[1:], false)
	assert.Equal(t, 0.5, solve(t, g, b, Options{Process: Paper, Stop: StopTheorem}).Beta)
}

// The oracle drops a rate only once the busiest node is over the threshold.
func TestEarlyVerdictDropsNoRateThatHolds(t *testing.T) {
	in := testkit.Topology(t, "grid", 1024, 0)
	b := unit(t, in.Graph, in.Source, in.Sink)
	dropped := map[Stop]int64{}
	for seed := range uint64(5) {
		for _, stop := range []Stop{StopAuto, StopOracle} {
			r := solve(t, in.Graph, b, Options{Process: Paper, Stop: stop, Seed: seed, Eps: 0.2})
			assert.Equal(t, 1.0/32, r.Beta) // η is 0.48 at the busiest node, and the threshold 0.6
			dropped[stop] += r.Rounds - lastSample(r).Rounds
		}
	}
	assert.Less(t, dropped[StopAuto], dropped[StopOracle]*3/4)
}

func TestSignedPacketsTakeALowRateOnAGraphThatIsSlow(t *testing.T) {
	in := testkit.Topology(t, "rgg-knn", 16384, 0)
	b := unit(t, in.Graph, in.Source, in.Sink)
	thrifty, highest := solve(t, in.Graph, b, Options{Process: Signed}), solve(t, in.Graph, b, Options{Process: Signed, Stop: StopOracle})
	requirePassed(t, thrifty)
	assert.Equal(t, 1, thrifty.Levels)
	assert.True(t, thrifty.Beta <= highest.Beta/2, "%g against %g", thrifty.Beta, highest.Beta)
}

func TestManySourcesCostNoMoreWithoutALimit(t *testing.T) {
	g := testkit.Topology(t, "regular", 200, 0).Graph
	b := slices.Repeat([]float64{1}, 200)
	b[0] = -199
	free := solve(t, g, b, Options{Process: Paper, Capacity: Unlimited})
	requirePassed(t, free)
	assert.Less(t, free.Messages, 3*solve(t, g, b, Options{Process: Paper}).Messages)
}

func TestForecastOfAHugeCapacityIsCheap(t *testing.T) {
	g := testkit.Topology(t, "grid", 100, 0).Graph
	p := plan(t, g, unit(t, g, 0, 99), Options{Process: Paper, Capacity: 1 << 20})
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f, err := p.Forecast(t.Context(), Paper)
	runtime.ReadMemStats(&after)
	require.NoError(t, err)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(200e6))
	assert.True(t, f.Moves/f.Rounds > 1e7 && f.Seconds > 0, "%+v", f)
}

// A time limit starts at the first report, which must not wait for several long rounds.
func TestHugeCapacityReportsAfterOneRound(t *testing.T) {
	g := testkit.Topology(t, "grid", 100, 0).Graph
	for _, opts := range []Options{{Capacity: 1 << 21}, {Capacity: Unlimited, Beta: 1e6, Rounds: 100}} {
		ctx, opts := stopAfter(t, 1, opts)
		r, err := Solve(ctx, g, unit(t, g, 0, 99), opts)
		require.ErrorIs(t, err, context.Canceled)
		assert.EqualValues(t, 1, r.Rounds)
	}
}
