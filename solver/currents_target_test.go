package solver

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

// currentsError works out the relative error of a result's currents edge by edge, apart from the check.
func currentsError(t *testing.T, g *graph.Graph, b []float64, r *Result) float64 {
	truth := solve(t, g, b, Options{Process: Exact}).Potential
	var miss, size float64
	for e, current := range r.Currents(g) {
		exact := e.W * (truth[e.U] - truth[e.V])
		miss = math.Hypot(miss, current-exact)
		size = math.Hypot(size, exact)
	}
	return miss / size
}

func TestCurrentsMeetTheirTargetOnAnyRouting(t *testing.T) {
	testkit.Slow(t)
	for _, c := range []honestyCase{
		{name: "grid", n: 49}, {name: "rgg", n: 60, decades: 2}, {name: "complete", n: 30}, {name: "path", n: 6, demand: "alternating signs"},
	} {
		g, b := c.build(t)
		for _, process := range simulated {
			for _, routing := range []Routing{RoutingRandom, RoutingRotor} {
				t.Run(fmt.Sprint(c, " ", process, " ", routing), func(t *testing.T) {
					r := solve(t, g, b, Options{Process: process, Routing: routing, Eps: 0.3, CurrentsEps: 0.05})
					requirePassed(t, r)
					assert.True(t, r.Check.Currents <= 0.05)
					assert.InDelta(t, currentsError(t, g, b, r), r.Check.Currents, 1e-6)
				})
			}
		}
	}
}

func TestCurrentsOfAPowerGridAreWithinEpsByDefault(t *testing.T) {
	g, b := honestyCase{name: "power.graph", pair: [2]string{"1", "4941"}}.build(t)
	r := solve(t, g, b, Options{Currents: true})
	requirePassed(t, r)
	assert.True(t, currentsError(t, g, b, r) <= 0.1)
}

func TestPoorCurrentsFailTheCheck(t *testing.T) {
	g := testkit.Topology(t, "grid", 400, 0).Graph
	opts := Options{Process: Signed, Beta: 0.02, Rounds: 200_000}
	assert.True(t, solve(t, g, unit(t, g, 0, 399), opts).Check.Passed)
	opts.CurrentsEps = 0.01
	assert.False(t, solve(t, g, unit(t, g, 0, 399), opts).Check.Passed)
}

func TestTheTheoremGivesTheCurrentsNoTarget(t *testing.T) {
	g := testkit.Topology(t, "path", 4, 0).Graph
	r := solve(t, g, unit(t, g, 0, 3), Options{Stop: StopTheorem, Eps: 0.45, Currents: true})
	assert.True(t, math.IsInf(r.CurrentsEps, 1))
	assert.ErrorContains(t, Options{Stop: StopTheorem, CurrentsEps: 0.1}.Validate(), "theorem")
}
