package exact_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/solver/exact"
)

func TestAgreesWithDenseAlgebra(outer *testing.T) {
	ctx := outer.Context()
	rapid.Check(outer, func(t *rapid.T) {
		n := rapid.OneOf(rapid.IntRange(2, 100), rapid.IntRange(101, 300)).Draw(t, "n")
		extra := n * rapid.IntRange(0, 16).Draw(t, "density") / 2
		g := randomGraph(t, rapid.Uint64().Draw(t, "seed"), n, extra, float64(rapid.IntRange(0, 6).Draw(t, "decades")))
		s, b := newSolver(outer, g), randomCurrents(n)

		solution, err := s.Solve(ctx, b)
		require.NoError(t, err)
		require.Less(t, relativeError(centred(denseSolve(t, g, b)), solution.X), 1e-6)

		degrees := make([]float64, n)
		for u := range n {
			degrees[u] = g.Degree(u)
		}
		times, err := s.HittingTimes(ctx, n-1)
		require.NoError(t, err)
		require.InEpsilonSlice(t, denseSolve(t, g, degrees)[:n-1], times[:n-1], 1e-4)

		relaxation, err := s.RelaxationTime(ctx)
		require.NoError(t, err)
		require.InEpsilon(t, 1/denseEigenvalues(t, g, g.Degree)[1], relaxation, 0.15)

		lambda2, lambdaMax, err := s.Spectrum(ctx)
		require.NoError(t, err)
		want := denseEigenvalues(t, g, unitMass)
		require.InEpsilon(t, want[1], lambda2, 1e-3)
		require.InEpsilon(t, want[n-1], lambdaMax, 1e-3)
	})
}

func TestEveryTopologyConvergesInFewIterations(t *testing.T) {
	for _, name := range topology.Names() {
		for _, decades := range []float64{0, 6} {
			t.Run(fmt.Sprint(name, "/", decades), func(t *testing.T) {
				n := 5000
				if name == "complete" || name == "barbell" {
					n = 600
				}
				g := generate(t, name, n, decades).Graph
				b := randomCurrents(g.Nodes())
				solution, err := newSolver(t, g).Solve(t.Context(), b)
				require.NoError(t, err)
				limit := 45
				if decades > 0 && (name == "erdos-renyi" || name == "hypercube") {
					limit = 90 // steps of Jacobi's method, which cost a fraction of a multigrid cycle
				}
				assert.LessOrEqual(t, solution.Iterations, limit)
				assert.InDelta(t, residual(g, solution.X, b), solution.Residual, 1e-12+solution.Residual/100)
				assert.Equal(t, solution.Residual > 1e-8, solution.RoundingLimited)
				assert.True(t, solution.Residual <= 1e-8 || solution.BackwardError < 1e-15, "%g", solution.BackwardError)
				assert.InDelta(t, 0, floats.Sum(solution.X)/floats.Norm(solution.X, 1), 1e-12)
			})
		}
	}
}

// On a path the current through each edge is a prefix sum of b.
func TestRoundingLimitedSolutionIsAccurate(t *testing.T) {
	const n = 100_000
	g, b := generate(t, "path", n, 6).Graph, randomCurrents(n)
	want, current := make([]float64, n), 0.0
	for u := 1; u < n; u++ {
		current += b[u-1]
		want[u] = want[u-1] - current/g.Weight(u-1, u)
	}
	solution, err := newSolver(t, g).Solve(t.Context(), b)
	require.NoError(t, err)
	assert.True(t, solution.RoundingLimited)
	assert.Greater(t, solution.Residual, 1e-8)
	assert.Less(t, solution.BackwardError, 1e-15)
	assert.Less(t, relativeError(centred(want), solution.X), 1e-9)
}

// No current enters a dead end, so a wrong potential there leaves almost no residual.
func TestPotentialBehindALightEdge(t *testing.T) {
	g := withDeadEnd(t, generate(t, "regular", 2000, 0).Graph, 1e-12)
	solution, err := newSolver(t, g).Solve(t.Context(), unitCurrent(topology.Instance{Graph: g, Source: 0, Sink: 1}))
	require.NoError(t, err)
	assert.InEpsilon(t, solution.X[0], solution.X[g.Nodes()-1], 1e-3)
}

func TestScaleInvariance(t *testing.T) {
	for _, name := range []string{"grid", "regular", "cycle"} {
		g := generate(t, name, 400, 1).Graph
		want := centred(denseSolve(t, g, randomCurrents(400)))
		wantTime := 1 / denseEigenvalues(t, g, g.Degree)[1]
		for _, weightScale := range []float64{1e-150, 1, 1e150} {
			edges := slices.Collect(g.All())
			for i := range edges {
				edges[i].W *= weightScale
			}
			s := newSolver(t, build(t, 400, edges...))
			for _, currentScale := range []float64{1e-150, 1, 1e150} {
				b := randomCurrents(400)
				floats.Scale(currentScale, b)
				solution, err := s.Solve(t.Context(), b)
				require.NoError(t, err)
				floats.Scale(weightScale/currentScale, solution.X)
				assert.Less(t, relativeError(want, solution.X), 1e-6)
			}
			relaxation, err := s.RelaxationTime(t.Context())
			require.NoError(t, err)
			assert.InEpsilon(t, wantTime, relaxation, 0.15)
		}
	}
}

func TestComponentsLoopsAndZeroWeights(t *testing.T) {
	g := build(t, 6, edge(0, 3, 2), edge(1, 4, 1), edge(4, 5, 1), edge(2, 2, 7), edge(3, 3, 1), edge(0, 1, 0))
	s := newSolver(t, g)
	solution, err := s.Solve(t.Context(), []float64{4, 1, 0, -4, 0, -1})
	require.NoError(t, err)
	assert.InDeltaSlice(t, []float64{1, 1, 0, -1, 0, -1}, solution.X, 1e-14)
	assert.Equal(t, math.Inf(1), resistance(t, s, 0, 1))
	assert.Zero(t, resistance(t, s, 2, 2))

	inf := math.Inf(1)
	for sink, want := range map[int][]float64{5: {inf, 4, inf, inf, 3, 0}, 2: {inf, inf, 0, inf, inf, inf}} {
		times, err := s.HittingTimes(t.Context(), sink)
		require.NoError(t, err)
		assert.True(t, floats.EqualApprox(want, times, 1e-12), "%v", times)
	}
}

func TestZeroCurrent(t *testing.T) {
	for _, g := range []*graph.Graph{build(t, 0), build(t, 1), build(t, 2), build(t, 2, edge(0, 1, 1))} {
		zero := make([]float64, g.Nodes())
		solution, err := newSolver(t, g).Solve(t.Context(), zero)
		require.NoError(t, err)
		assert.Equal(t, exact.Solution{X: zero}, solution)
	}
}

func TestBadInput(t *testing.T) {
	g := build(t, 4, edge(0, 1, 1), edge(2, 3, 1e-300))
	s := newSolver(t, g)
	for want, b := range map[string][]float64{
		"2 entries for 4 nodes": {1, -1},
		"NaN at node 1":         {0, math.NaN(), 0, 0},
		"+Inf at node 0":        {math.Inf(1), 0, 0, 0},
		"sums to 0.5, not 0, on the component of node 2":   {1, -1, 1, -0.5},
		"component of node 1, which has no path to node 3": {0, 1, 0, -1},
		"outside the range of float64":                     {0, 0, 1e300, -1e300},
	} {
		_, err := s.Solve(t.Context(), b)
		assert.ErrorContains(t, err, want)
	}
	_, err := s.Solve(t.Context(), []float64{1, -1 + 1e-15, 0, 0})
	assert.NoError(t, err, "an imbalance from rounding")
	_, err = s.Resistance(t.Context(), 0, 4)
	assert.ErrorContains(t, err, "no node 4")
	_, err = s.HittingTimes(t.Context(), -1)
	assert.ErrorContains(t, err, "no node -1")
	_, err = s.RelaxationTime(t.Context())
	assert.ErrorContains(t, err, "no path joins nodes 0 and 2")
	_, _, err = newSolver(t, build(t, 1)).Spectrum(t.Context())
	assert.ErrorContains(t, err, "takes two nodes")
	for _, options := range []exact.Options{{Tolerance: -1}, {Tolerance: 1}, {Tolerance: math.NaN()}, {Workers: -1}} {
		_, err = exact.New(t.Context(), g, options)
		assert.Error(t, err, "%+v", options)
	}
}

func TestUnreachableToleranceIsAnError(t *testing.T) {
	for _, n := range []int{25, 400} {
		s, err := exact.New(t.Context(), generate(t, "grid", n, 2).Graph, exact.Options{Tolerance: 1e-20})
		require.NoError(t, err)
		_, err = s.Solve(t.Context(), randomCurrents(n))
		assert.ErrorContains(t, err, "cannot reach tolerance 1e-20")
	}
}

func TestCancellation(t *testing.T) {
	instance := generate(t, "grid", 2500, 0)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	last := 0
	s, err := exact.New(ctx, instance.Graph, exact.Options{Progress: func(p exact.Progress) {
		last = int(p.Done)
		if last == 3 {
			cancel()
		}
	}})
	require.NoError(t, err)
	_, err = s.Solve(ctx, unitCurrent(instance))
	assert.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, 3, last)
	_, err = s.HittingTimes(ctx, 0)
	assert.ErrorIs(t, err, context.Canceled)
	_, _, err = s.Spectrum(ctx)
	assert.ErrorIs(t, err, context.Canceled)

	solution, err := s.Solve(t.Context(), unitCurrent(instance))
	require.NoError(t, err, "a cancelled call leaves the solver usable")
	assert.Equal(t, solution.Iterations, last)
}

func TestSameBitsForAnyWorkersAndOrderOfCalls(t *testing.T) {
	testkit.Procs(t, 5)
	instance := generate(t, "rgg", 16_000, 0) // large enough to be split among workers
	calls := []func(*exact.Solver) ([]float64, error){
		func(s *exact.Solver) ([]float64, error) {
			solution, err := s.Solve(t.Context(), unitCurrent(instance))
			return solution.X, err
		},
		func(s *exact.Solver) ([]float64, error) { return s.HittingTimes(t.Context(), instance.Sink) },
		func(s *exact.Solver) ([]float64, error) {
			relaxation, err := s.RelaxationTime(t.Context())
			return []float64{relaxation}, err
		},
	}
	shared, err := exact.New(t.Context(), instance.Graph, exact.Options{Workers: 5})
	require.NoError(t, err)
	var group errgroup.Group
	got := make([][]float64, len(calls))
	for i, call := range calls {
		group.Go(func() (err error) {
			got[i], err = call(shared)
			return err
		})
	}
	require.NoError(t, group.Wait())
	for i, call := range calls {
		alone, err := exact.New(t.Context(), instance.Graph, exact.Options{Workers: 1})
		require.NoError(t, err)
		want, err := call(alone)
		require.NoError(t, err)
		assert.True(t, floats.Equal(want, got[i]), "call %d", i)
	}
}
