package solver

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver/exact"
	"github.com/drw/drw/solver/internal/estimate"
)

func unit(t testing.TB, g *graph.Graph, source, sink int) []float64 {
	t.Helper()
	b, err := UnitCurrent(g, source, sink)
	require.NoError(t, err)
	return b
}

func newSolver(t testing.TB, g *graph.Graph, opts Options) *Solver {
	t.Helper()
	s, err := New(g, opts)
	require.NoError(t, err)
	return s
}

func plan(t testing.TB, g *graph.Graph, b []float64, opts Options) *Plan {
	t.Helper()
	p, err := newSolver(t, g, opts).Plan(t.Context(), b)
	require.NoError(t, err)
	return p
}

func solve(t testing.TB, g *graph.Graph, b []float64, opts Options) *Result {
	t.Helper()
	r, err := Solve(t.Context(), g, b, opts)
	require.NoError(t, err)
	return r
}

// mislead puts a wrong solution in place of the referee's.
func mislead(t testing.TB, p *Plan, wrong exact.Circuit) {
	t.Helper()
	kept, err := p.equation.b[0].Solve(t.Context())
	require.NoError(t, err)
	*kept = wrong
}

func lastSample(r *Result) Sample { return r.History[len(r.History)-1] }

// ratio returns the size of a deviation relative to x, and 0 if there is none.
func ratio(deviation, x float64) float64 {
	return estimate.MeasureAt(0, []float64{deviation}, []float64{x}).L2
}
