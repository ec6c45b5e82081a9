package solver

import (
	"context"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

func planPairs(t testing.TB, g *graph.Graph, opts Options, pairs ...[2]int) *List {
	t.Helper()
	list, err := newSolver(t, g, opts).PlanPairs(t.Context(), pairs)
	require.NoError(t, err)
	return list
}

// wholeForecast asks until every run has been costed.
func wholeForecast(t testing.TB, forecast func(context.Context, Process) (Forecast, error), process Process) Forecast {
	t.Helper()
	for {
		f, err := forecast(t.Context(), process)
		require.NoError(t, err)
		if f.Costed == f.Runs {
			return f
		}
	}
}

func edgesOf(g *graph.Graph) (pairs [][2]int) {
	for e := range g.All() {
		pairs = append(pairs, [2]int{e.U, e.V})
	}
	return pairs
}

// bytesPerPair runs a list, and returns what that allocated for each pair.
func bytesPerPair(t *testing.T, list *List) (results []Resistance, bytes float64) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	results, err := list.Run(t.Context())
	runtime.ReadMemStats(&after)
	require.NoError(t, err)
	return results, float64(after.TotalAlloc-before.TotalAlloc) / float64(len(results))
}

// A vector of the whole graph would take 2.4 MB.
func TestPairCostsAsMuchAsItsComponent(t *testing.T) {
	g := testkit.Graph(t, 300_000, [3]float64{5, 6, 1}, [3]float64{6, 7, 1}, [3]float64{8, 9, 1e-70}, [3]float64{9, 10, 1e70})
	for _, process := range []Process{Exact, Paper, Signed} {
		pairs := [][2]int{{5, 7}, {7, 5}}
		if process == Exact {
			pairs = append(pairs, [2]int{9, 10}, [2]int{8, 9}) // of which the factor cannot answer for both
		}
		results, bytes := bytesPerPair(t, planPairs(t, g, Options{Process: process}, pairs...))
		assert.InEpsilon(t, 2, results[0].Value, 0.1)
		assert.Less(t, bytes, 500e3, process)
	}
}

// A solve by iteration would take several vectors of 40 kB.
func TestExactPairsShareOneFactor(t *testing.T) {
	testkit.Slow(t)
	g := publicGraph(t, "power.graph")
	results, bytes := bytesPerPair(t, planPairs(t, g, Options{Process: Exact}, edgesOf(g)...))
	assert.Less(t, bytes, 4000.0)
	sum := 0.0
	for _, r := range results {
		sum += r.Value
	}
	assert.InEpsilon(t, g.Nodes()-1, sum, 1e-12)
}

func TestExactPairsOnExtremeWeights(t *testing.T) {
	g := testkit.Graph(t, 4, [3]float64{0, 1, 1e30}, [3]float64{1, 2, 1e-30}, [3]float64{2, 3, 1e30}, [3]float64{3, 0, 1e-30})
	for _, r := range resistances(t, g, Options{Process: Exact}, edgesOf(g)...) {
		assert.InEpsilon(t, min(1/g.Weight(r.U, r.V), 5e29), r.Value, 1e-9)
	}
}

func TestForecastAddsUpEveryPair(t *testing.T) {
	grid := testkit.Topology(t, "grid", 36, 0).Graph
	g, err := graph.FromEdges(39, append(slices.Collect(grid.All()), graph.Edge{U: 7, V: 36, W: 1e-4}, graph.Edge{U: 37, V: 38, W: 1}))
	require.NoError(t, err)
	pairs := [][2]int{{37, 38}, {0, 35}, {3, 36}, {0, 35}, {5, 4}}
	for _, process := range simulated {
		want := 0.0
		for _, pair := range pairs {
			p, err := newSolver(t, g, Options{}).PlanResistance(t.Context(), pair[0], pair[1])
			require.NoError(t, err)
			want += wholeForecast(t, p.Forecast, process).Moves
		}
		got := wholeForecast(t, planPairs(t, g, Options{}, append(pairs, [2]int{1, 1}, [2]int{0, 38})...).Forecast, process)
		assert.InEpsilon(t, want, got.Moves, 1e-3)
		assert.Equal(t, []any{process, len(pairs)}, []any{got.Process, got.Runs})
	}
}

func TestForecastAddsUpEverySystem(t *testing.T) {
	for _, process := range simulated {
		want := 0.0
		for _, length := range []int{20, 4, 9} {
			g, b := paths(t, length)
			want += wholeForecast(t, plan(t, g, b, Options{}).Forecast, process).Rounds
		}
		g, b := paths(t, 20, 4, 9)
		assert.InEpsilon(t, want, wholeForecast(t, plan(t, g, b, Options{}).Forecast, process).Rounds, 1e-9)
	}
}

// The grid is forecast by its factor. The expander has none, and its run takes over the forecast's figures.
func TestForecastChangesNoResult(t *testing.T) {
	testkit.Slow(t)
	for _, name := range []string{"grid", "regular"} {
		g, opts := testkit.Topology(t, name, 900, 0).Graph, Options{Eps: 0.45}
		pairs := [][2]int{{0, 1}, {5, 40}}
		list := planPairs(t, g, opts, pairs...)
		wholeForecast(t, list.Forecast, Auto)
		wholeForecast(t, list.Forecast, Signed)
		got, err := list.Run(t.Context())
		require.NoError(t, err)
		assert.Equal(t, append(resistances(t, g, opts, pairs[0]), resistances(t, g, opts, pairs[1])...), got)
	}
}
