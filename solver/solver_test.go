package solver

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/solver/exact"
)

var simulated = []Process{Paper, Signed}

// series is conductances of 1, 0.1 and 1 in a row, times scale, beside a separate edge and an isolated node.
func series(t *testing.T, scale float64) *graph.Graph {
	return testkit.Graph(t, 7, [3]float64{0, 1, scale}, [3]float64{1, 2, 0.1 * scale}, [3]float64{2, 3, scale}, [3]float64{4, 5, scale})
}

func publicGraph(t testing.TB, name string) *graph.Graph {
	var opts graphio.Options
	if name == "5pt_10x10.mtx" {
		opts.Diagonal = graphio.IgnoreDiagonal
	}
	g, err := graphio.ReadFile(t.Context(), testkit.PublicGraph(t, name), opts)
	require.NoError(t, err)
	return g
}

// denseDemand returns normal random values that sum to zero.
func denseDemand(n int) []float64 {
	b, random := make([]float64, n), rand.New(rand.NewPCG(1, 2))
	for u := range b {
		b[u] = random.NormFloat64()
	}
	vec.Center(b)
	return b
}

func requirePassed(t *testing.T, r *Result) {
	t.Helper()
	require.True(t, r.Converged)
	require.True(t, r.Conserved)
	require.True(t, r.Check.Passed, "%+v", r.Check.Accuracy)
}

func TestSeriesAtAnyScale(t *testing.T) {
	for _, process := range []Process{Paper, Signed, Exact} {
		for _, scale := range [][2]float64{{1, 1}, {1e-150, 1e100}, {1e150, 1e-100}} {
			weight, current := scale[0], scale[1]
			r := solve(t, series(t, weight), []float64{current, 0, 0, -current, 0, 0, 0}, Options{Process: process})
			assert.True(t, r.Converged)
			assert.InEpsilon(t, 12*current/weight, r.Potential[0], 0.1)
			assert.InEpsilon(t, 11*current/weight, r.Potential[1], 0.1)
			assert.Equal(t, make([]float64, 4), r.Potential[3:], "the sink and the untouched nodes")
			assert.Equal(t, make([]float64, 4), r.StdErr[3:])
			assert.True(t, r.StdErr[0] < 0.1*r.Potential[0])
		}
	}
}

func TestPublicGraphs(t *testing.T) {
	testkit.Slow(t)
	for name, resistance := range map[string]float64{"lesmis.graph": 0.279680434, "karate.mtx": 0.253802298, "airfoil1.graph": 1.84802935} {
		g := publicGraph(t, name)
		r := solve(t, g, unit(t, g, 0, g.Nodes()-1), Options{Process: Paper})
		requirePassed(t, r)
		assert.InEpsilon(t, resistance, r.Potential[0], 0.1, name)
		requirePassed(t, solve(t, g, denseDemand(g.Nodes()), Options{}))
	}
}

func TestDenseDemandOnABipartiteGraph(t *testing.T) {
	g := testkit.Topology(t, "grid", 144, 0).Graph
	r := solve(t, g, denseDemand(g.Nodes()), Options{})
	requirePassed(t, r)
	assert.Equal(t, Signed, r.Process)
	assert.InDelta(t, 0, floats.Sum(r.Potential), 1e-9)
	assert.NotContains(t, r.Guaranteed, true)
}

func TestPaperSplitsSinksAndSharesTime(t *testing.T) {
	g := testkit.Topology(t, "regular", 64, 0).Graph
	b := make([]float64, 64)
	b[0], b[1], b[30], b[40], b[50] = 4, 2, -1, -2, -3
	r := solve(t, g, b, Options{Process: Paper, Eps: 0.05})
	assert.True(t, r.Check.L2 < 0.1, "%g", r.Check.L2)
	assert.InDelta(t, 0, floats.Sum(r.Potential), 1e-9)

	var rounds [3]int64 // of each system: the sum of its levels' last samples
	for i, s := range r.History {
		if i+1 == len(r.History) || r.History[i+1].Rounds <= s.Rounds {
			rounds[s.System] += s.Rounds
		}
	}
	assert.Equal(t, 3*slices.Max(rounds[:]), r.Rounds)
	assert.Equal(t, 6*float64(r.Rounds), r.ModelTime)
	problems, err := plan(t, g, b, Options{Kappa: 0.3}).equation.problems(Paper)
	require.NoError(t, err)
	require.Len(t, problems[0], 3)
	for _, p := range problems[0] {
		assert.InDelta(t, 0.1, p.System.Kappa, 1e-15)
	}
}

func TestEachComponentIsCentred(t *testing.T) {
	for _, process := range simulated {
		r := solve(t, series(t, 1), []float64{1, 0, 0, -1, -4, 4, 0}, Options{Process: process})
		requirePassed(t, r)
		assert.InDeltaSlice(t, []float64{6, 5, -5, -6, -2, 2, 0}, r.Potential, 0.6)
		assert.InDeltaSlice(t, []float64{6, 5, -5, -6, -2, 2, 0}, r.Check.Exact, 1e-6)
	}
}

func TestCanonicalAndZeroUnguaranteed(t *testing.T) {
	g := testkit.Topology(t, "path", 12, 0).Graph
	b := unit(t, g, 0, 11)
	for _, process := range simulated {
		opts := Options{Process: process, Kappa: 0.2}
		grounded := solve(t, g, b, opts)
		require.True(t, grounded.Guaranteed[1] && !grounded.Guaranteed[10])

		opts.Canonical = true
		want := slices.Clone(grounded.Potential)
		vec.Center(want)
		canonical := solve(t, g, b, opts)
		assert.InDeltaSlice(t, want, canonical.Potential, 1e-12)
		assert.Positive(t, canonical.StdErr[11])

		opts.Canonical, opts.ZeroUnguaranteed = false, true
		zeroed := solve(t, g, b, opts)
		for u, x := range grounded.Potential {
			if !grounded.Guaranteed[u] {
				x = 0
			}
			assert.Equal(t, x, zeroed.Potential[u])
		}
		assert.Equal(t, grounded.Check, zeroed.Check)
	}
}

func TestTheoremRunsItsBudgetAtEveryLevel(t *testing.T) {
	g := testkit.Topology(t, "path", 5, 0).Graph // t_hit = 16, and η = 6β at node 1
	r := solve(t, g, unit(t, g, 0, 4), Options{Stop: StopTheorem, Eps: 0.2, Kappa: 0.2})
	assert.Equal(t, 4, r.Levels)
	assert.Equal(t, 1.0/16, r.Beta)
	assert.InDelta(t, 4*(64*16*math.Log(20)+4*math.Log(5)/(0.03*0.03)), r.Rounds, 8)
}

func TestOracleStopsWhenTheTargetIsFirstMet(t *testing.T) {
	instance := testkit.Topology(t, "grid", 100, 0)
	for _, process := range simulated {
		r := solve(t, instance.Graph, unit(t, instance.Graph, 0, 99), Options{Process: process, Stop: StopOracle, SkipCheck: true})
		assert.Nil(t, r.Check)
		for _, s := range r.History {
			if s.Level == r.Levels-1 {
				assert.Equal(t, s.Rounds == lastSample(r).Rounds, s.TrueError.Within(0.1))
			}
		}
	}
}

func TestOnlyTheSeedChangesTheResult(t *testing.T) {
	testkit.Slow(t)
	testkit.Procs(t, 5)
	instance := testkit.Topology(t, "regular", 20_000, 0)
	for _, b := range [][]float64{unit(t, instance.Graph, 0, 1), denseDemand(20_000)} {
		run := func(opts Options) []float64 {
			opts.Process, opts.Eps = Signed, 0.3
			r := solve(t, instance.Graph, b, opts)
			return append(slices.Concat(r.Potential, r.StdErr), float64(r.Rounds), float64(r.Messages))
		}
		want := run(Options{Workers: 1, Kernel: kernels.Go})
		assert.True(t, slices.Equal(want, run(Options{Workers: 5, SkipCheck: true, Trace: true, Progress: func(Progress) {}})))
		assert.False(t, slices.Equal(want, run(Options{Seed: 1})))
	}
}

func TestWorkersShareTheErrorsOfALargeGraph(t *testing.T) {
	testkit.Procs(t, 3)
	g := testkit.Topology(t, "complete", 200_001, 0).Graph
	run := func(workers int) []float64 {
		return solve(t, g, denseDemand(g.Nodes()), Options{Process: Signed, Beta: 1000, Rounds: 40, Workers: workers, SkipCheck: true}).StdErr
	}
	assert.True(t, slices.Equal(run(1), run(3)))
}

// A referee with the wrong solution must change the check, and nothing else.
func TestDefaultRuleNeverReadsTheSolution(t *testing.T) {
	g := testkit.Topology(t, "grid", 36, 0).Graph
	for _, process := range simulated {
		misled := plan(t, g, unit(t, g, 0, 35), Options{Process: process})
		_, err := misled.Forecast(t.Context(), process) // which plans the time scales
		require.NoError(t, err)
		mislead(t, misled, exact.Circuit{X: denseDemand(36)})
		r, err := misled.Run(t.Context())
		require.NoError(t, err)
		want := solve(t, g, unit(t, g, 0, 35), Options{Process: process})
		assert.Equal(t, [][]float64{want.Potential, want.StdErr}, [][]float64{r.Potential, r.StdErr})
		assert.False(t, r.Check.Passed)
	}
}

func TestAutoChoosesFromTheInput(t *testing.T) {
	testkit.Slow(t)
	for _, c := range []struct {
		topology string
		n        int
		want     Process
	}{{"path", 100, Paper}, {"path", 5000, Signed}, {"star", 1000, Paper}, {"star", 300_000, Signed}} {
		instance := testkit.Topology(t, c.topology, c.n, 0)
		got, reason := plan(t, instance.Graph, unit(t, instance.Graph, instance.Source, instance.Sink), Options{}).Process()
		assert.Equal(t, c.want, got, "%v", c)
		assert.Contains(t, reason, "moves")
	}
}

func TestRawRunHasNoTarget(t *testing.T) {
	g := series(t, 1)
	for _, rounds := range []int64{1, 2, 7, 1000} {
		r := solve(t, g, unit(t, g, 0, 3), Options{Beta: 1, Rounds: rounds})
		assert.Equal(t, [3]int64{rounds, rounds, 1}, [3]int64{r.Rounds, r.Injected, int64(r.Levels)})
		assert.Equal(t, 1.0, r.Potential[0], "the source is always busy")
		assert.False(t, floats.HasNaN(r.StdErr) || r.Converged)
		assert.True(t, r.Conserved)
	}
}

func TestRunWithoutAPacketClaimsNothing(t *testing.T) {
	g := series(t, 1)
	for _, process := range simulated {
		r := solve(t, g, unit(t, g, 0, 3), Options{Process: process, Beta: 1e-320, Rounds: 100})
		assert.Equal(t, [2]float64{0, math.Inf(1)}, [2]float64{r.Potential[0], r.StdErr[0]})
	}
}

func TestZeroDemand(t *testing.T) {
	for n := range 3 {
		r := solve(t, testkit.Graph(t, n), make([]float64, n), Options{})
		assert.Equal(t, make([]float64, n), r.Potential)
		requirePassed(t, r)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	fine := []float64{1, 0, 0, -1, 0, 0, 0}
	for want, c := range map[string]struct {
		b    []float64
		opts Options
	}{
		"6 values for 7 nodes":        {b: fine[1:]},
		"NaN at node 1":               {b: []float64{1, math.NaN(), 0, -1, 0, 0, 0}},
		"b sums to 0.01":              {b: []float64{1.01, 0, 0, -1, 0, 0, 0}},
		"no path joins nodes 0 and 5": {b: []float64{1, 0, 0, 0, 0, -1, 0}},
		"no path joins nodes 2 and 6": {b: []float64{0, 0, -1, 0, 0, 0, 1}},
		"eps is 0.5":                  {fine, Options{Eps: 0.5}},
		"eps is NaN":                  {fine, Options{Eps: math.NaN()}},
		"kappa is -1":                 {fine, Options{Kappa: -1}},
		"needs both":                  {fine, Options{Beta: 0.1}},
		"at most 1 here":              {fine, Options{Beta: 2, Rounds: 10}},
		"not signed packets":          {fine, Options{Process: Signed, Stop: StopTheorem}},
		"unknown process":             {fine, Options{Process: "quick"}},
		"lacks the":                   {fine, Options{Kernel: 9}},
		"scale b down":                {b: []float64{1e308, 1e308, -1e308, -1e308, 0, 0, 0}},
		"range of a float64":          {[]float64{5e307, 0, 0, -5e307, 0, 0, 0}, Options{Process: Exact}},
		"would leave nothing":         {[]float64{2, 0, -1, -1, 0, 0, 0}, Options{ZeroUnguaranteed: true}},
	} {
		_, err := Solve(t.Context(), series(t, 1), c.b, c.opts)
		assert.ErrorContains(t, err, want)
	}
	requirePassed(t, solve(t, series(t, 1), []float64{0.33333, 0.33333, 0.33333, -1, 0, 0, 0}, Options{}))
}

func TestCurrentsFollowOhmsLaw(t *testing.T) {
	g := series(t, 1)
	var currents []float64
	for _, current := range solve(t, g, unit(t, g, 3, 0), Options{Process: Exact}).Currents(g) {
		currents = append(currents, current)
	}
	assert.InDeltaSlice(t, []float64{-1, -1, -1, 0}, currents, 1e-7)
}
