package solver

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

func TestRotorsErrorFallsAsTheLength(t *testing.T) {
	g := testkit.Topology(t, "grid", 100, 0).Graph
	for _, process := range simulated {
		messages := func(eps float64) float64 {
			r := solve(t, g, unit(t, g, 0, 99), Options{Process: process, Routing: RoutingRotor, Eps: eps})
			requirePassed(t, r)
			assert.True(t, r.Conserved)
			return float64(r.Messages)
		}
		assert.Less(t, messages(0.001)/messages(0.01), 20.0, "%s: with random hops it is 100", process)
	}
}

func TestRotorsHaveHonestErrors(t *testing.T) {
	testkit.Slow(t)
	for _, c := range []honestyCase{
		{name: "regular", n: 128}, {name: "grid", n: 64, decades: 1}, {name: "complete", n: 40},
		{name: "regular", n: 16, deadEnd: 48, sparse: true}, {name: "grid", n: 64, demand: "every node a source"},
	} {
		for _, process := range simulated {
			t.Run(fmt.Sprint(c, " ", process), func(t *testing.T) {
				g, b := c.build(t)
				tryRule(t, g, b, Options{Process: process, Routing: RoutingRotor}, 20).check(t, 0.9, 0.5)
			})
		}
	}
}

func TestRotorsFindResistances(t *testing.T) {
	g := testkit.Topology(t, "rgg", 200, 1).Graph
	for _, process := range simulated {
		list, err := newSolver(t, g, Options{Process: process, Routing: RoutingRotor, Eps: 0.02}).PlanNodes(t.Context(), []int{0, 50, 120, 199})
		require.NoError(t, err)
		pairs, err := list.Run(t.Context())
		require.NoError(t, err)
		for _, r := range pairs {
			assert.True(t, r.Routing == RoutingRotor && r.Error <= 0.02 && r.Error*r.Value <= 5*r.StdErr, "%+v", r)
		}
	}
}

func TestOnlyAutosSignedPacketsTakeRotorsUnasked(t *testing.T) {
	short, long := testkit.Topology(t, "path", 10, 0).Graph, testkit.Topology(t, "path", 3000, 0).Graph
	for _, c := range []struct {
		plan    *Plan
		process Process
		routing Routing
	}{
		{plan(t, short, unit(t, short, 0, 9), Options{}), Paper, RoutingRandom},
		{plan(t, long, unit(t, long, 0, 2999), Options{}), Signed, RoutingRotor},
		{plan(t, short, denseDemandOf(10), Options{}), Signed, RoutingRotor},
		{plan(t, short, denseDemandOf(10), Options{Routing: RoutingRandom}), Signed, RoutingRandom},
		{plan(t, long, unit(t, long, 0, 2999), Options{Process: Signed}), Signed, RoutingRandom},
		{plan(t, short, unit(t, short, 0, 9), Options{Routing: RoutingRotor}), Paper, RoutingRotor},
		{plan(t, short, unit(t, short, 0, 9), Options{Process: Exact}), Exact, ""},
	} {
		process, reason := c.plan.Process()
		assert.Equal(t, fmt.Sprint(c.process, c.routing), fmt.Sprint(process, c.plan.Routing()), reason)
	}
}

func denseDemandOf(nodes int) []float64 {
	b := make([]float64, nodes)
	demands["alternating signs"](b, nil, 0)
	return b
}

func TestWhatRotorsCannotDoIsRefused(t *testing.T) {
	for cause, opts := range map[string]Options{"capacity": {Capacity: 2}, "theorem": {Stop: StopTheorem}, "exact": {Process: Exact}} {
		opts.Routing = RoutingRotor
		assert.ErrorContains(t, opts.Validate(), cause)
	}
	assert.ErrorContains(t, Options{Routing: "rotors"}.Validate(), "unknown routing")
}

func TestAStoredRunKeepsItsRoutingAndItsTarget(t *testing.T) {
	g := testkit.Topology(t, "grid", 144, 1).Graph
	b := unit(t, g, 0, 143)
	for _, process := range simulated {
		opts := Options{Process: process, Routing: RoutingRotor, CurrentsEps: 0.05}
		whole := solve(t, g, b, opts)

		opts.Checkpoint = filepath.Join(t.TempDir(), "run")
		ctx, brief := stopAfter(t, 12, opts)
		_, err := Solve(ctx, g, b, brief)
		require.ErrorIs(t, err, context.Canceled)

		_, err = Solve(t.Context(), g, b, Options{Process: process, Routing: RoutingRandom, Checkpoint: opts.Checkpoint})
		assert.ErrorContains(t, err, "another routing")
		_, err = Solve(t.Context(), g, b, Options{Process: process, CurrentsEps: math.Inf(1), Checkpoint: opts.Checkpoint})
		assert.ErrorContains(t, err, "another currents-eps")
		assert.Equal(t, text(whole), text(solve(t, g, b, Options{Process: process, Currents: true, Checkpoint: opts.Checkpoint})))
	}
}

// With the floor of an unweighted graph, about one run in fifty misses.
func TestRotorsMeetTheTargetOnASmallWeightedTree(t *testing.T) {
	g := testkit.Graph(t, 8,
		[3]float64{0, 1, 5.175}, [3]float64{1, 2, 3.2}, [3]float64{3, 4, 1.108}, [3]float64{1, 5, 5.767},
		[3]float64{2, 3, 1.481}, [3]float64{5, 6, 2.69}, [3]float64{4, 7, 1.846})
	missed := 0
	for seed := range uint64(400) {
		if !solve(t, g, []float64{0, 1, 0, -1, 2, -1, 0, -1}, Options{Seed: seed}).Check.Passed {
			missed++
		}
	}
	assert.LessOrEqual(t, missed, 2)
}

func TestRotorsAllowForTheSlowestMode(t *testing.T) {
	testkit.Slow(t)
	for _, c := range slowModeCases(RoutingRotor) {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			g, b := c.build(t)
			r := tryRule(t, g, b, Options{Process: Signed, Routing: RoutingRotor}, 50)
			assert.True(t, r.met == 1 && r.covered >= 0.9 && r.wild < 0.005, "%+v", r)
		})
	}
}
