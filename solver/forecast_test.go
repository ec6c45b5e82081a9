package solver

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

// Each pair is far slower than the ends of its graph would be.
func TestSignedForecastFollowsThePair(t *testing.T) {
	testkit.Slow(t)
	for _, c := range []honestyCase{
		{name: "complete", n: 20, tail: 12, pair: [2]string{"31", "30"}}, {name: "cycle", n: 31, pair: [2]string{"3", "0"}},
		{name: "power-law", n: 300, pair: [2]string{"0", "1"}},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			g, b := c.build(t)
			forecast, err := plan(t, g, b, Options{Process: Signed}).Forecast(t.Context(), Signed)
			require.NoError(t, err)
			longest := 0.0 // since with some phases the two ends cancel each other at once
			for seed := range uint64(4) {
				longest = max(longest, float64(solve(t, g, b, Options{Process: Signed, Seed: seed}).Rounds))
			}
			assert.InDelta(t, 0, math.Log(longest/forecast.Rounds), math.Log(3))
		})
	}
}

func TestLowForecastIsCorrected(t *testing.T) {
	g := testkit.Topology(t, "regular", 64, 0).Graph
	var reports []Progress
	p := plan(t, g, unit(t, g, 0, 63), Options{Process: Signed, Eps: 0.3, Progress: func(p Progress) { reports = append(reports, p) }})
	low, err := p.Forecast(t.Context(), Signed)
	require.NoError(t, err)
	p.problems[0][0].System.Eps = 0.02 // the problem keeps its forecast
	r, err := p.Run(t.Context())
	require.NoError(t, err)
	require.Greater(t, float64(r.Rounds), 20*low.Rounds)
	for _, at := range reports {
		if float64(at.Done) > 2*low.Rounds {
			assert.True(t, at.Corrected && at.Total > at.Done, "%+v", at)
		}
		if at.Done > r.Rounds/4 {
			assert.InDelta(t, 0, math.Log(float64(at.Total)/float64(r.Rounds)), math.Log(3), "%+v", at)
		}
	}
}

// No packet will ever reach the leaf. That is within ε of a large graph's potentials, and not of a small one's.
func TestForecastKnowsWhetherAnUnvisitedLeafMatters(t *testing.T) {
	for _, process := range simulated {
		for _, n := range []int{100, 1024} {
			grid := testkit.Topology(t, "grid", n, 0).Graph
			g, err := graph.FromEdges(n+1, append(slices.Collect(grid.All()), graph.Edge{U: n / 2, V: n, W: 1e-13}))
			require.NoError(t, err)
			p := plan(t, g, unit(t, g, 0, n-1), Options{Process: process})
			forecast, err := p.Forecast(t.Context(), process)
			require.NoError(t, err)
			if n == 100 {
				raw := solve(t, g, unit(t, g, 0, n-1), Options{Process: process, Beta: 1.0 / 32, Rounds: 1e6, Trace: true})
				assert.True(t, lastSample(raw).EstimatedError > 0.1 && forecast.Rounds > 1e12, "%s: %g rounds", process, forecast.Rounds)
				continue
			}
			require.Less(t, forecast.Rounds, 1e7, process)
			r, err := p.Run(t.Context())
			require.NoError(t, err)
			assert.True(t, r.Check.Passed, process)
			assert.InDelta(t, 0, math.Log(float64(r.Rounds)/forecast.Rounds), math.Log(3), process)
		}
	}
}
