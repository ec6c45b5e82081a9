package solver

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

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
