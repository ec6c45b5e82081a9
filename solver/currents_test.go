package solver

import (
	"maps"
	"math"
	"slices"
	"strings"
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

func TestARunThatADoubtfulRefereeContradictsIsNotPassed(t *testing.T) {
	g, warning := series(t, 1), ""
	p := plan(t, g, unit(t, g, 0, 3), Options{Process: Paper, Warn: func(m string) { warning = m }})
	mislead(t, p, exact.Circuit{X: denseDemand(4), Doubt: "a reason"})
	r, err := p.Run(t.Context())
	require.NoError(t, err)
	assert.False(t, r.Check.Passed)
	assert.Contains(t, warning, "the referee may be the one that is wrong: a reason")
}

func TestAnExactResultInDoubtClaimsNothing(t *testing.T) {
	g := testkit.Graph(t, 3, [3]float64{0, 1, 1e-200}, [3]float64{1, 2, 1e100})
	r, err := Solve(t.Context(), g, unit(t, g, 0, 2), Options{Process: Exact})
	require.ErrorIs(t, err, ErrDoubt)
	assert.False(t, r.Converged || slices.Contains(r.Guaranteed, true))
	assert.Equal(t, []float64{math.Inf(1), math.Inf(1)}, []float64{r.StdErr[0], r.DropStdErr(0, 1)})

	s, err := New(g, Options{Process: Exact})
	require.NoError(t, err)
	pairs, err := s.Resistances(t.Context(), [][2]int{{0, 2}})
	require.ErrorIs(t, err, ErrDoubt)
	assert.True(t, !pairs[0].Converged && math.IsInf(pairs[0].StdErr, 1) && pairs[0].Doubt != "")
}

// With exact thirds no current crosses the light edge.
func TestAnImbalanceIsRefusedWhereItMatters(t *testing.T) {
	b := []float64{1, -1, 1, -0.33333, -0.33333, -0.33333}
	for light, matters := range map[float64]bool{1: false, 0.1: false, 1e-4: true, 1e-6: true} {
		g := testkit.Graph(t, 6, [3]float64{0, 1, 1}, [3]float64{1, 2, light}, [3]float64{2, 3, 1}, [3]float64{3, 4, 1}, [3]float64{4, 5, 1})
		for _, process := range []Process{Exact, Signed} {
			s, err := New(g, Options{Process: process})
			require.NoError(t, err)
			_, err = s.Plan(t.Context(), b)
			assert.Equal(t, matters, err != nil && strings.Contains(err.Error(), "give b with more digits"), "%g: %v", light, err)
		}
		r := solve(t, g, []float64{3, -3, 3, -1, -1, -1}, Options{Process: Exact})
		assert.InDelta(t, r.Potential[1], r.Potential[2], 1e-6)
	}
}
