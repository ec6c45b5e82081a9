package solver

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

func planNodes(t testing.TB, g *graph.Graph, opts Options, nodes []int) *List {
	t.Helper()
	list, err := newSolver(t, g, opts).PlanNodes(t.Context(), nodes)
	require.NoError(t, err)
	return list
}

func amongNodes(t testing.TB, g *graph.Graph, opts Options, nodes []int) []Resistance {
	t.Helper()
	results, err := planNodes(t, g, opts, nodes).Run(t.Context())
	require.NoError(t, err)
	return results
}

// spent counts the pairs that had runs, and their messages.
func spent(results []Resistance) (runs, messages float64) {
	for _, r := range results {
		if r.Rounds > 0 {
			runs, messages = runs+1, messages+float64(r.Messages)
		}
	}
	return runs, messages
}

// BenchmarkNodes compares all pairs among random nodes with a run for each, as a sample of those shows it.
func BenchmarkNodes(b *testing.B) {
	for _, name := range []string{"grid", "rgg", "binary-tree"} {
		g := testkit.Topology(b, name, 256, 0).Graph
		for _, k := range []int{5, 30} {
			for _, process := range simulated {
				b.Run(fmt.Sprintf("topology=%s/nodes=%d/process=%s", name, k, process), func(b *testing.B) {
					list := planNodes(b, g, Options{Process: process}, rand.New(rand.NewPCG(1, 1)).Perm(g.Nodes())[:k])
					forecast, err := list.Forecast(b.Context(), Auto)
					for err == nil && forecast.Costed < forecast.Runs {
						forecast, err = list.Forecast(b.Context(), Auto)
					}
					require.NoError(b, err)
					results, err := list.Run(b.Context())
					require.NoError(b, err)
					var sample [][2]int
					worst := 0.0
					for i, r := range results {
						if worst = math.Max(worst, r.Error); i%(len(results)/10) == 0 {
							sample = append(sample, [2]int{r.U, r.V})
						}
					}
					alone, err := newSolver(b, g, Options{Process: process}).Resistances(b.Context(), sample)
					require.NoError(b, err)
					runs, messages := spent(results)
					sampled, theirs := spent(alone)
					b.ReportMetric(runs, "runs")
					b.ReportMetric(float64(forecast.Runs), "forecast-runs")
					b.ReportMetric(theirs/sampled*float64(len(results))/messages, "saving")
					b.ReportMetric(worst, "worst-error")
				})
			}
		}
	}
}
