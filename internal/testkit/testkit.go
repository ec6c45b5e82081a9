// Package testkit holds what the tests of several packages share.
package testkit

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/topology"
)

// Topology generates a graph with seed 1. Decades, if positive, is the span of its random weights.
func Topology(t testing.TB, name string, n int, decades float64) topology.Instance {
	t.Helper()
	instance, err := topology.New(t.Context(), name, n, topology.Options{Seed: 1, WeightDecades: decades})
	require.NoError(t, err)
	return instance
}

// Graph builds a graph from rows of two nodes and a weight.
func Graph(t testing.TB, n int, rows ...[3]float64) *graph.Graph {
	t.Helper()
	edges := make([]graph.Edge, len(rows))
	for i, row := range rows {
		edges[i] = graph.Edge{U: int(row[0]), V: int(row[1]), W: row[2]}
	}
	g, err := graph.FromEdges(n, edges)
	require.NoError(t, err)
	return g
}

// PublicGraph returns the path of a file in the folder of public graphs beside
// the repository, and skips the test if it is not there.
func PublicGraph(t testing.TB, name string) string {
	t.Helper()
	_, here, _, _ := runtime.Caller(0)
	path := filepath.Join(filepath.Dir(here), "..", "..", "..", "shared", "graphs", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("no public graph %s", name)
	}
	return path
}

// Slow skips a test under -short, which is how the race detector is run.
func Slow(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
}

// Procs sets GOMAXPROCS until the test ends, so that it can have more workers than cores.
func Procs(t testing.TB, n int) {
	previous := runtime.GOMAXPROCS(n)
	t.Cleanup(func() { runtime.GOMAXPROCS(previous) })
}

// RequireFit fails unless a chi-squared test finds the counts consistent with
// the weights, at the 0.01% level on either side: a fit can be too good.
func RequireFit(t testing.TB, counts, weights []float64) {
	t.Helper()
	total, mass := 0.0, 0.0
	for i := range counts {
		total += counts[i]
		mass += weights[i]
	}
	expected := make([]float64, len(weights))
	for i, w := range weights {
		expected[i] = total * w / mass
	}
	p := distuv.ChiSquared{K: float64(len(counts) - 1)}.Survival(stat.ChiSquare(counts, expected))
	require.True(t, 1e-4 < p && p < 1-1e-4, "chi-squared p-value %g", p)
}
