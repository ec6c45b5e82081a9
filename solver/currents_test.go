package solver

import (
	"maps"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/solver/exact"
)

func TestZeroingChangesNoCurrent(t *testing.T) {
	g := testkit.Topology(t, "grid", 9, 0).Graph
	plain := solve(t, g, unit(t, g, 0, 8), Options{Kappa: 0.3})
	zeroed := solve(t, g, unit(t, g, 0, 8), Options{Kappa: 0.3, ZeroUnguaranteed: true})
	require.NotEqual(t, plain.Potential, zeroed.Potential)
	assert.Equal(t, maps.Collect(plain.Currents(g)), maps.Collect(zeroed.Currents(g)))
}

func TestExactCurrentsOnExtremeWeights(t *testing.T) {
	for _, w := range []float64{1e8, 1e12} {
		g := testkit.Graph(t, 5, [3]float64{0, 2, 1 / w}, [3]float64{1, 3, 4}, [3]float64{2, 4, w})
		for _, sign := range []float64{1, -1} {
			r := solve(t, g, []float64{3 * sign, 2, 0, -2, -3 * sign}, Options{Process: Exact, Warn: func(m string) { t.Error(m) }})
			want := map[graph.Edge]float64{{U: 0, V: 2, W: 1 / w}: 3 * sign, {U: 1, V: 3, W: 4}: 2, {U: 2, V: 4, W: w}: 3 * sign}
			assert.InDeltaMapValues(t, want, maps.Collect(r.Currents(g)), 1e-12)
			assert.InEpsilon(t, 2*sign*w, r.Potential[0], 1e-12, "centred")
		}
	}
}

func TestRefereePassesCorrectRunsOnExtremeWeights(t *testing.T) {
	for _, w := range []float64{1e8, 1e12, 1e15} {
		g := testkit.Graph(t, 3, [3]float64{0, 1, 1 / w}, [3]float64{1, 2, w})
		r := solve(t, g, unit(t, g, 0, 2), Options{Process: Paper})
		require.True(t, r.Guaranteed[1])
		assert.InEpsilon(t, 1/w, r.Potential[1], 0.1)
		requirePassed(t, r)
	}
}

func TestRefereeInDoubtFailsNoRun(t *testing.T) {
	g, warning := series(t, 1), ""
	p := plan(t, g, unit(t, g, 0, 3), Options{Process: Paper, Warn: func(m string) { warning = m }})
	mislead(t, p, exact.Circuit{X: denseDemand(4), Doubt: "a reason"})
	r, err := p.Run(t.Context())
	require.NoError(t, err)
	assert.Nil(t, r.Check)
	assert.Contains(t, warning, "not checked: a reason")
}
