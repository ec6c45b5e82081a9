package sweep

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/bench/baseline"
	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/solver"
)

func TestReadHistory(t *testing.T) {
	sample := func(level int, rounds int64, l2, guaranteed float64) solver.Sample {
		return solver.Sample{Level: level, Rounds: rounds, Messages: 2 * rounds, TrueError: solver.Accuracy{L2: l2, MaxGuaranteed: guaranteed}}
	}
	result := &solver.Result{Beta: 0.25, Levels: 2, Rounds: 92, Messages: 184, History: []solver.Sample{
		sample(0, 32, 0.01, 0.01), // a level that was dropped
		sample(1, 20, 0.9, 0),     // no node is guaranteed yet
		sample(1, 30, math.NaN(), 0.5),
		sample(1, 40, 0.09, 0.3),
		sample(1, 50, 0.2, 0.08),
		sample(1, 60, 0.05, 0.05),
	}}
	assert.Equal(t, table.Measurement{Rounds: 40, Messages: 80, Error: 0.09, Search: &table.Search{
		Beta: 0.25, Halvings: 1, GuaranteedRounds: 50, LevelRounds: 60, TotalRounds: 92, TotalMessages: 184,
	}}, readHistory(result, 0.1))
	assert.True(t, readHistory(result, 0.95).Search.Early)
}

func system(t *testing.T, name string, n int) (in topology.Instance, b []float64) {
	in = testkit.Topology(t, name, n, 0)
	b, err := solver.UnitCurrent(in.Graph, in.Source, in.Sink)
	require.NoError(t, err)
	return in, b
}

func TestTheoremBudgetIsWhatThatRuleRuns(t *testing.T) {
	s := newSweep(t)
	s.Params = table.Params{Eps: 0.3, Kappa: 0.2}
	search := run(t, s, "path.drw.9.1")[0].Search
	assert.InDelta(t, 8*8, search.HittingTime, 0.01)

	in, b := system(t, "path", 9)
	result, err := solver.Solve(t.Context(), in.Graph, b, solver.Options{Process: solver.Paper, Stop: solver.StopTheorem, Eps: 0.3, Kappa: 0.2})
	require.NoError(t, err)
	assert.InEpsilon(t, float64(result.Rounds)/float64(result.Levels), search.TheoremRounds/float64(search.Halvings+1), 1e-3)
}

// errorsOf returns a rival's error after each round, from round 0: with the sink grounded, and centred.
func errorsOf(t *testing.T, rival baseline.Solver, in topology.Instance, b []float64, rounds int64) (errs, centred []float64) {
	exact, err := solver.Solve(t.Context(), in.Graph, b, solver.Options{Process: solver.Exact})
	require.NoError(t, err)
	truth := slices.Clone(exact.Potential)
	floats.AddConst(-floats.Sum(truth)/float64(len(truth)), truth)
	for range rounds + 1 {
		x := rival.Potentials()
		centred = append(centred, floats.Distance(x, truth, 2)/floats.Norm(truth, 2))
		floats.AddConst(-x[in.Sink], x)
		errs = append(errs, floats.Distance(x, exact.Potential, 2)/floats.Norm(exact.Potential, 2))
		require.NoError(t, rival.Step(t.Context(), 1))
	}
	return errs, centred
}

func TestChebyshevCountsFromWhereItStays(t *testing.T) {
	for _, name := range []string{"complete", "binary-tree", "path"} {
		c := run(t, newSweep(t), name+".tutunov.32.1")[0]
		in, b := system(t, name, 32)
		rival, err := baseline.NewChebyshev(in.Graph, b, baseline.APriori(in.Graph))
		require.NoError(t, err)
		errs, centred := errorsOf(t, rival, in, b, 10*c.Rounds)
		assert.Greater(t, centred[c.OwnRounds()-1], 0.1, name)
		assert.LessOrEqual(t, floats.Max(centred[c.OwnRounds():]), 0.1, name)
		assert.Greater(t, errs[c.Rounds-1], 0.1, name)
		assert.LessOrEqual(t, floats.Max(errs[c.Rounds:]), 0.1, name)
		assert.Less(t, floats.Min(errs[:c.Rounds]), 0.1, "%s: the test needs an earlier dip", name)
		assert.InDelta(t, float64(2*c.Edges*c.Rounds), c.Messages, 0)
	}
}

func TestGossipCountsItsFirstMark(t *testing.T) {
	c := run(t, newSweep(t), "grid.zouzias.36.7")[0]
	in, b := system(t, "grid", 36)
	rival, err := baseline.NewKaczmarz(in.Graph, b, 7)
	require.NoError(t, err)
	require.NotEqual(t, c.Rounds, c.OwnRounds())
	grounded, centred := errorsOf(t, rival, in, b, max(c.Rounds, c.OwnRounds()))
	for m, errs := range map[*table.Measurement][]float64{&c.Measurement: grounded, c.Centred: centred} {
		assert.InDelta(t, errs[m.Rounds], m.Error, 1e-6)
		assert.LessOrEqual(t, m.Error, 0.1)
		for mark := 1.0; ; mark *= math.Sqrt(math.Sqrt2) {
			if round := int64(math.Round(mark)); round >= m.Rounds || errs[round] <= 0.1 {
				assert.Equal(t, round, m.Rounds)
				break
			}
		}
	}
}

// impatient is a context that ends once it has been asked often enough.
type impatient struct {
	context.Context
	left   int
	cancel context.CancelFunc
}

func (c *impatient) Err() error {
	c.left--
	if c.left < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestGossipResumesBetweenMarks(t *testing.T) {
	const name = "path.zouzias.64.1"
	s := newSweep(t)
	require.NoError(t, s.Folder.Create())
	r := cellRun{Sweep: s, id: parse(t, name)[0], workers: 1, advanced: func(float64) {}}
	for stops := 0; stops < 100; stops++ {
		ctx, cancel := context.WithCancel(t.Context())
		c, err := r.measure(&impatient{ctx, 200, cancel})
		cancel()
		if err == nil {
			assert.Greater(t, stops, 1)
			assert.Equal(t, run(t, newSweep(t), name)[0].Measurement, c.Measurement)
			return
		}
		require.ErrorIs(t, err, context.Canceled)
	}
	t.Fatal("it makes no progress")
}

func TestRotorCellsAreSignedPacketsWithRotors(t *testing.T) {
	search := run(t, newSweep(t), "grid.rotor.256.3")[0].Search
	in, b := system(t, "grid", 256)
	messages := func(routing solver.Routing) float64 {
		result, err := solver.Solve(t.Context(), in.Graph, b, solver.Options{Process: solver.Signed, Routing: routing, Stop: solver.StopOracle, Seed: 3})
		require.NoError(t, err)
		return float64(result.Messages)
	}
	assert.Equal(t, messages(solver.RoutingRotor), search.TotalMessages)
	assert.NotEqual(t, messages(solver.RoutingRandom), search.TotalMessages)
}
