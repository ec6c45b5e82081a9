package solver

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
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

// The paper's process is the noisier, and leaves some sums short of ε.
func TestNodesTakeOneRunEach(t *testing.T) {
	g, nodes := testkit.Topology(t, "regular", 60, 0).Graph, []int{50, 3, 17, 29, 8, 41, 33, 12}
	exact := amongNodes(t, g, Options{Process: Exact}, nodes)
	require.Len(t, exact, 28)
	for _, process := range simulated {
		results := amongNodes(t, g, Options{Process: process}, nodes)
		for i, r := range results {
			require.Equal(t, [2]int{exact[i].U, exact[i].V}, [2]int{r.U, r.V})
			assert.InEpsilon(t, exact[i].Value, r.Value, 0.1)
			assert.InDelta(t, math.Abs(r.Value/exact[i].Value-1), r.Error, 1e-6)
			assert.True(t, r.Converged && r.StdErr > 0 && r.Process == process)
		}
		runs, _ := spent(results)
		assert.True(t, 7 <= runs && runs <= map[Process]float64{Paper: 14, Signed: 7}[process], "%s: %g runs", process, runs)
	}
}

// twins returns a graph in which 1 and 2 are a thousand times nearer to each other than to the ground, which is 0.
func twins(t *testing.T) *graph.Graph {
	return testkit.Graph(t, 6, [3]float64{0, 5, 2000}, [3]float64{0, 1, 1}, [3]float64{1, 2, 1000}, [3]float64{0, 3, 1}, [3]float64{3, 4, 1})
}

func TestCloseNodesFarFromTheGroundGetARun(t *testing.T) {
	testkit.Slow(t)
	g, opts := twins(t), Options{Process: Signed, Eps: 0.4}
	list := planNodes(t, g, opts, []int{1, 2, 0, 3})
	assert.Equal(t, 4, wholeForecast(t, list.Forecast, Auto).Runs)
	results, err := list.Run(t.Context())
	require.NoError(t, err)
	assert.Equal(t, resistances(t, g, opts, [2]int{1, 2})[0], results[0])
}

// Neither graph can be factored.
func TestExactNodesAgreeWithPairs(t *testing.T) {
	for name, n := range map[string]int{"complete": 50, "regular": 1000} {
		g := testkit.Topology(t, name, n, 0).Graph
		s := newSolver(t, g, Options{Process: Exact})
		for _, r := range amongNodes(t, g, Options{Process: Exact}, []int{9, 1, 30, 22, 47}) {
			p, err := s.PlanResistance(t.Context(), r.U, r.V)
			require.NoError(t, err)
			want, err := p.Run(t.Context())
			require.NoError(t, err)
			assert.InEpsilon(t, want.Potential[r.U], r.Value, 1e-7)
		}
	}
}

func TestInterruptedNodesResume(t *testing.T) {
	testkit.Procs(t, 3)
	g, nodes := testkit.Topology(t, "cycle", 12, 0).Graph, []int{0, 3, 5, 6, 9}
	opts := Options{Process: Paper, Eps: 0.3}
	want := amongNodes(t, g, opts, nodes)
	opts.Checkpoint = filepath.Join(t.TempDir(), "nodes")
	for stops, finished := 0, 0; ; stops++ {
		opts.Workers = 1 + stops%3
		ctx, opts := stopAfter(t, 60, opts)
		got, err := planNodes(t, g, opts, nodes).Run(ctx)
		if err == nil {
			assert.Greater(t, stops, 2)
			assert.Equal(t, want, got)
			break
		}
		require.ErrorIs(t, err, context.Canceled)
		now := len(slices.DeleteFunc(got, func(r Resistance) bool { return !r.Converged }))
		require.GreaterOrEqual(t, now, finished)
		finished = now
	}
	var pairs [][2]int
	for _, r := range want {
		pairs = append(pairs, [2]int{r.U, r.V})
	}
	_, err := newSolver(t, g, opts).Resistances(t.Context(), pairs)
	assert.ErrorContains(t, err, "another choice of nodes or pairs")
}

// Each anchor is within a float64, and the sum of two is not. An infinite resistance would mean that no path joins them.
func TestASumThatOverflowsFails(t *testing.T) {
	g := testkit.Graph(t, 4, [3]float64{0, 1, 1e-308}, [3]float64{0, 2, 1e-308}, [3]float64{0, 3, 1e-308})
	results, err := planNodes(t, g, Options{SkipCheck: true}, []int{1, 2, 3, 0}).Run(t.Context())
	require.ErrorContains(t, err, "3 of 6 pairs failed")
	assert.True(t, math.IsNaN(results[0].Value) && !results[0].Converged)
	assert.Contains(t, results[0].Failure, "range of a float64")
}

func TestBadNodesAreRefused(t *testing.T) {
	many := make([]int, 1e6)
	for u := range many {
		many[u] = u
	}
	for want, nodes := range map[string][]int{"comes twice": {1, 2, 1}, "not in a graph of 6": {1, 6}, "1000000 nodes needs about": many} {
		_, err := newSolver(t, twins(t), Options{}).PlanNodes(t.Context(), nodes)
		assert.ErrorContains(t, err, want)
	}
}

// BenchmarkNodes compares all pairs among random nodes with a run for each, as a sample of those shows it.
func BenchmarkNodes(b *testing.B) {
	for _, name := range []string{"grid", "rgg", "binary-tree"} {
		g := testkit.Topology(b, name, 256, 0).Graph
		for _, k := range []int{5, 30} {
			for _, process := range simulated {
				b.Run(fmt.Sprintf("topology=%s/nodes=%d/process=%s", name, k, process), func(b *testing.B) {
					list := planNodes(b, g, Options{Process: process}, rand.New(rand.NewPCG(1, 1)).Perm(g.Nodes())[:k])
					forecast := wholeForecast(b, list.Forecast, Auto)
					results, err := list.Run(b.Context())
					require.NoError(b, err)
					var sample [][2]int
					worst := 0.0
					for i, r := range results {
						worst = math.Max(worst, r.Error)
						if i%(len(results)/10) == 0 {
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
