package spanning

import (
	"context"
	"errors"
	"flag"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/solver"
)

// check tests a property on the same cases every time.
func check(t *testing.T, property func(*rapid.T)) {
	checks := "200"
	if testing.Short() {
		checks = "500" // of which rapid then runs a fifth
	}
	require.NoError(t, errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", checks), flag.Set("rapid.nofailfile", "true")))
	rapid.Check(t, property)
}

// anyGraph draws a small graph, often with bridges, several components, and weights
// up to 24 decades apart.
func anyGraph(t *rapid.T) *graph.Graph {
	n, decades := rapid.IntRange(1, 12).Draw(t, "nodes"), rapid.SampledFrom([]int{0, 1, 12}).Draw(t, "decades")
	node := rapid.IntRange(0, n-1)
	edges := make([]graph.Edge, n*rapid.IntRange(0, 3).Draw(t, "density"))
	for i := range edges {
		edges[i] = graph.Edge{U: i % n, V: node.Draw(t, "v"), W: math.Pow10(rapid.IntRange(-decades, decades).Draw(t, "exponent"))}
	}
	g, err := graph.FromEdges(n, edges)
	require.NoError(t, err)
	return g
}

func TestEveryOutputIsASpanningForest(t *testing.T) {
	for _, method := range methods {
		t.Run(string(method), func(t *testing.T) {
			covered := map[string]int{}
			check(t, func(t *rapid.T) {
				g := anyGraph(t)
				s, err := New(g, Options{
					Method: method, Seed: rapid.Uint64().Draw(t, "seed"), Eps: 0.4, MaxSteps: 1e3,
					Phi:     rapid.SampledFrom([]float64{0.6, 1, 0, 1e-300}).Draw(t, "phi"),
					Process: rapid.SampledFrom([]solver.Process{solver.Paper, solver.Signed, solver.Exact}).Draw(t, "process"),
				})
				var trees [][]graph.Edge
				if err == nil {
					trees, err = collect(t.Context(), s, 5)
				}
				if errors.Is(err, ErrTooLong) && g.Weighted() {
					return
				}
				require.NoError(t, err)
				require.Len(t, trees, 5)
				for _, tree := range trees {
					requireForest(t, g, tree)
				}
				unequal := slices.ContainsFunc(slices.Collect(g.All()), func(e graph.Edge) bool { return e.W < 1e-6*g.MaxDegree() })
				for kind, is := range map[string]bool{
					"one node": g.Nodes() == 1, "two nodes": g.Nodes() == 2, "bridges": len(findBridges(g)) > 0,
					"forest": g.Components().Count() > 1, "unequal": unequal, "solved": s.Stats().Solves > 0 || method == Wilson,
				} {
					if is {
						covered[kind]++
					}
				}
			})
			require.Len(t, covered, 6, "%v", covered)
		})
	}
}

func TestNoNodes(t *testing.T) {
	for _, method := range methods {
		require.Empty(t, drawTrees(t, newSampler(t, testkit.Graph(t, 0), Options{Method: method}), 1)[0])
	}
}

func TestOnlyTheSeedChangesTheTrees(t *testing.T) {
	testkit.Procs(t, 5)
	for _, method := range methods {
		for _, g := range []*graph.Graph{grid(t, 2, 5), testkit.Topology(t, "grid", 81, 0.5).Graph} {
			opts, count := Options{Method: method, Phi: 0.6, Eps: 0.4, Seed: 3, Workers: 1, Kernel: kernels.Go}, int64(200/g.Nodes()+2)
			alone := newSampler(t, g, opts)
			want := drawTrees(t, alone, count)
			require.Equal(t, method != Wilson, alone.Stats().Solves > 0)

			opts.Workers, opts.Kernel = 5, kernels.Auto
			together := newSampler(t, g, opts)
			require.Equal(t, want, append(drawTrees(t, together, 1), drawTrees(t, together, count-1)...))
			require.Equal(t, alone.Stats(), together.Stats())

			opts.Seed++
			require.NotEqual(t, want[0], drawTrees(t, newSampler(t, g, opts), 1)[0])
		}
	}
}

func TestCancellationKeepsWholeTreesAndTheSamplerUsable(t *testing.T) {
	g := grid(t, 4, 4)
	for _, method := range methods {
		opts := Options{Method: method, Phi: 0.6, Eps: 0.4}
		s := newSampler(t, g, opts)
		ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		trees, err := collect(ctx, s, math.MaxInt64)
		cancel()
		require.Equal(t, context.DeadlineExceeded, err)
		trees = append(trees, drawTrees(t, s, 2)...)
		require.Equal(t, drawTrees(t, newSampler(t, g, opts), int64(len(trees))), trees)
	}
}

func TestCancellationEndsALongWalk(t *testing.T) {
	for _, method := range methods {
		s := newSampler(t, barbell(t, 1e-15, 2), Options{Method: method, Phi: 1e-9, MaxSteps: math.Inf(1)})
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		trees, err := collect(ctx, s, 1)
		cancel()
		require.ErrorIs(t, err, context.DeadlineExceeded)
		require.Empty(t, trees)
	}
}

func TestBreakingOffCountsOnlyTheTreesDelivered(t *testing.T) {
	s := newSampler(t, grid(t, 3, 3), Options{Method: Wilson})
	for range s.Trees(t.Context(), math.MaxInt64) {
		break
	}
	require.EqualValues(t, 1, s.Stats().Samples)
}

func TestCompleteGraph(t *testing.T) {
	huge, err := graph.Complete(100_000)
	require.NoError(t, err)
	requireForest(t, huge, drawTrees(t, newSampler(t, huge, Options{Method: Wilson}), 1)[0])

	small, err := graph.Complete(8)
	require.NoError(t, err)
	for _, method := range methods {
		for _, tree := range drawTrees(t, newSampler(t, small, Options{Method: method, Phi: 1, Eps: 0.4}), 10) {
			requireForest(t, small, tree)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for message, opts := range map[string]Options{
		"unknown method":  {Method: "kruskal"},
		"phi is 2":        {Phi: 2},
		"phi is NaN":      {Phi: math.NaN()},
		"eps is 0.5":      {Eps: 0.5},
		"unknown process": {Process: "guess"},
		"workers is -1":   {Workers: -1},
		"steps is -1":     {MaxSteps: -1},
	} {
		_, err := New(grid(t, 2, 2), opts)
		require.ErrorContains(t, err, message)
	}
}

func TestForecastIsOfTheRightOrder(t *testing.T) {
	g := grid(t, 8, 8)
	for method, count := range map[Method]int64{Wilson: 100, Shortcut: 20} {
		s := newSampler(t, g, Options{Method: method, Phi: 0.6, Eps: 0.3, Seed: 1})
		f, err := s.Forecast(t.Context(), count)
		require.NoError(t, err)
		drawTrees(t, s, count)
		stats := s.Stats()
		require.Equal(t, method == Shortcut, stats.Solves > 0)
		require.EqualValues(t, stats.Solves, f.Solves)
		require.InDelta(t, 0, math.Log10(f.WalkSteps/float64(stats.WalkSteps)), 1)
		require.InDelta(t, 0, math.Log10((1+f.Moves)/float64(1+stats.Messages)), 1)
	}
}

func BenchmarkWilson(b *testing.B) {
	s := newSampler(b, grid(b, 1000, 1000), Options{Method: Wilson})
	for b.Loop() {
		drawTrees(b, s, 1)
	}
	b.ReportMetric(float64(s.Stats().WalkSteps)/b.Elapsed().Seconds(), "steps/s")
}
