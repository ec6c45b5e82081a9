package exact_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestResistanceClosedForms(t *testing.T) {
	for _, n := range []int{4, 60, 3000} {
		size := float64(n)
		for name, want := range map[string]float64{"path": 2, "cycle": 2 * (size - 2) / size, "complete": 2 / size, "star": 2} {
			s := newSolver(t, generate(t, name, n, 0).Graph)
			assert.InEpsilon(t, want, resistance(t, s, 1, 3), 1e-9, "%s of %d", name, n)
		}
	}
	series := build(t, 4, edge(0, 1, 1), edge(1, 2, 0.1), edge(2, 3, 1))
	assert.InEpsilon(t, 12, resistance(t, newSolver(t, series), 0, 3), 1e-12)
	parallel := build(t, 4, edge(0, 1, 1), edge(1, 3, 1), edge(0, 2, 0.25), edge(2, 3, 0.5))
	assert.InEpsilon(t, 1.5, resistance(t, newSolver(t, parallel), 0, 3), 1e-12)
}

func TestFostersTheorem(t *testing.T) {
	for _, n := range []int{30, 200} {
		g := randomGraph(t, 7, n, 2*n, 6)
		s, total := newSolver(t, g), 0.0
		for e := range g.All() {
			total += e.W * resistance(t, s, e.U, e.V)
		}
		assert.InEpsilon(t, n-1, total, 1e-8)
	}
}

func TestMillionNodePath(t *testing.T) {
	if testing.Short() {
		t.Skip("large graph")
	}
	const n = 1_000_000
	s := newSolver(t, generate(t, "path", n, 0).Graph)
	assert.InEpsilon(t, n-1, resistance(t, s, 0, n-1), 1e-9)
	times, err := s.HittingTimes(t.Context(), 0)
	require.NoError(t, err)
	assert.Zero(t, times[0])
	for _, u := range []int{1, 2, 1000, n / 2, n - 1} {
		assert.InEpsilon(t, u*(2*(n-1)-u), times[u], 1e-8)
	}
}

func TestCompleteGraphNeverVisitsItsEdges(t *testing.T) {
	const n = 300_000
	s := newSolver(t, generate(t, "complete", n, 0).Graph)
	times, err := s.HittingTimes(t.Context(), 0)
	require.NoError(t, err)
	assert.InEpsilon(t, n-1, times[7], 1e-4)
	lambda2, lambdaMax, err := s.Spectrum(t.Context())
	require.NoError(t, err)
	assert.InEpsilonSlice(t, []float64{n, n}, []float64{lambda2, lambdaMax}, 1e-6)
}

// A commute takes 2·Σw·R steps, which ties two kinds of solve together on
// weights too wide for a dense oracle.
func TestCommuteTimeOnExtremeWeights(t *testing.T) {
	for seed := range uint64(20) {
		const n = 1000
		g := randomGraph(t, seed, n, int(seed)*n/4, 16)
		s, volume := newSolver(t, g), 0.0
		for u := range n {
			volume += g.Degree(u)
		}
		there, err := s.HittingTimes(t.Context(), n-1)
		require.NoError(t, err)
		back, err := s.HittingTimes(t.Context(), 0)
		require.NoError(t, err)
		assert.InEpsilon(t, volume*resistance(t, s, 0, n-1), there[0]+back[n-1], 1e-4)
	}
}
