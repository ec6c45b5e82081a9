package queues_test

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/internal/testkit/law"
	"github.com/drw/drw/queues"
)

// walk is the random walk, as a user would write it.
type walk struct{}

func (walk) Next(h *queues.Hop) int {
	if h.Weights == nil {
		return int(h.Neighbors[h.Random.IntN(len(h.Neighbors))])
	}
	left := h.Random.Float64() * floats.Sum(h.Weights)
	for i, w := range h.Weights {
		if left -= w; left < 0 {
			return int(h.Neighbors[i])
		}
	}
	return int(h.Neighbors[len(h.Neighbors)-1])
}

func always(rule queues.Rule) func() queues.Rule { return func() queues.Rule { return rule } }

func TestAUsersRandomWalkHasTheLawOfThePlainLoop(t *testing.T) {
	cases := law.Cases(t)
	for _, name := range []string{"frontier at rest", "frontier congested", "sweep congested", "sweep complete", "planes cycle", "frontier capacity 2", "sweep unlimited"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			queues.RequireLaw(t, cases[name], walk{})
		})
	}
}

// line is the path 2-3-4-5, whose last node is the sink, beside an edge that takes no part.
func line(t *testing.T) *graph.Graph {
	return testkit.Graph(t, 6, [3]float64{0, 1, 1}, [3]float64{2, 3, 1}, [3]float64{3, 4, 1}, [3]float64{4, 5, 1})
}

func runOnLine(ctx context.Context, t *testing.T, opts queues.Options) ([]queues.Rate, error) {
	study, err := queues.New(ctx, line(t), []float64{0, 0, 1, 0, 0, 0}, 5, opts)
	if err != nil {
		return nil, err
	}
	if e := study.Exact(); opts.Rule != nil {
		assert.True(t, math.IsNaN(e.BetaStar) && math.IsNaN(e.HittingTime) && e.Visits == nil, "they are the random walk's")
	}
	return study.Run(ctx)
}

func TestARuleSeesThePacketAndTheQueues(t *testing.T) {
	forward := queues.RuleFunc(func(h *queues.Hop) int {
		assert.Equal(t, map[int]int{2: queues.Nowhere, 3: 2, 4: 3}[h.Node], h.Last)
		assert.Contains(t, h.Neighbors, int32(h.Node+1))
		assert.Zero(t, h.Queue(5)+h.Queue(0)+h.Queue(-1))
		if h.Node == 4 && h.Age < 3 { // so it spends two rounds there
			return queues.Wait
		}
		assert.Positive(t, h.Queue(h.Node))
		return h.Node + 1
	})
	rates, err := runOnLine(t.Context(), t, queues.Options{Rule: always(forward), Betas: []float64{0.3}, Capacity: engine.Unlimited, Rounds: 500, Seeds: 2})
	require.NoError(t, err)
	r := rates[0]
	assert.Equal(t, []float64{4, 3}, []float64{r.Delay.Mean, r.Hops.Mean})
	assert.True(t, r.Settled() && r.Load == 0 && math.IsNaN(r.PotentialError.Mean))
}

// All the nodes send at once. So a node that waits for an empty neighbour sends in every other round at best.
func TestARuleIsStableOrNotByItsOwnRuns(t *testing.T) {
	testkit.Slow(t)
	polite := queues.RuleFunc(func(h *queues.Hop) int {
		if h.Queue(h.Node+1) > 0 {
			return queues.Wait
		}
		return h.Node + 1
	})
	rates, err := runOnLine(t.Context(), t, queues.Options{Rule: always(polite), Betas: []float64{0.4, 0.6}, Seeds: 4})
	require.NoError(t, err)
	assert.True(t, rates[0].Settled(), "the random walk carries only 0.25")
	assert.InEpsilon(t, 0.4, rates[0].Throughput.Mean, 0.02)
	assert.True(t, !rates[1].Stable && math.IsNaN(rates[1].Delay.Mean))
	assert.InEpsilon(t, 0.5, rates[1].Throughput.Mean, 1e-3)
}

func TestARuleThatHoardsPacketsNeverPassesForSettled(t *testing.T) {
	testkit.Slow(t)
	seldom := queues.RuleFunc(func(h *queues.Hop) int { // loses its way for good with one packet in a hundred
		switch {
		case h.Node == 3 && h.Random.IntN(100) == 0:
			return 2
		case h.Node == 2 && h.Last == 3:
			return queues.Wait
		}
		return h.Node + 1
	})
	never := queues.RuleFunc(func(*queues.Hop) int { return queues.Wait })
	for _, rule := range []queues.Rule{never, seldom, walk{}} {
		for _, opts := range []queues.Options{{Seeds: 1}, {Seeds: 2}, {Seeds: 4, Rounds: 1000}, {Seeds: 4, BurnIn: 30_000, Rounds: 1000}} {
			opts.Rule, opts.Betas = always(rule), []float64{0.3}
			rates, err := runOnLine(t.Context(), t, opts)
			require.NoError(t, err)
			assert.False(t, rates[0].Stable, "%T, %+v", rule, opts)
		}
	}
	rates, err := runOnLine(t.Context(), t, queues.Options{Rule: always(never), Betas: []float64{0.01}, Buffer: 200, Seeds: 2, Rounds: 1000})
	require.NoError(t, err)
	assert.True(t, rates[0].Settled() && rates[0].Dropped.Mean == 1, "it is run until the buffer is full")
}

func TestARuleIsRunForAsLongAsItNeeds(t *testing.T) {
	testkit.Slow(t)
	path := testkit.Topology(t, "path", 30, 0)
	sources := slices.Concat([]float64{1}, make([]float64, 29))
	run := func(opts queues.Options) queues.Rate {
		opts.Seeds, opts.Rounds = 4, 20_000
		study, err := queues.New(t.Context(), path.Graph, sources, 29, opts)
		require.NoError(t, err)
		rates, err := study.Run(t.Context())
		require.NoError(t, err)
		require.True(t, rates[0].Settled(), "%+v", rates[0].Plan)
		return rates[0]
	}
	forward := run(queues.Options{Rule: always(queues.RuleFunc(func(h *queues.Hop) int { return h.Node + 1 })), Betas: []float64{0.5}})
	assert.Less(t, forward.BurnIn, int64(2000))
	for _, capacity := range []int64{10, engine.Unlimited} {
		slow := run(queues.Options{Rule: always(walk{}), Betas: []float64{0.05}, Capacity: capacity})
		assert.InEpsilon(t, 29*29, slow.Delay.Mean, 0.06)
	}
}

// A counter is a rule with state: it sends every third packet that it sees back.
type counter struct{ seen uint64 }

func (c *counter) Next(h *queues.Hop) int {
	c.seen++
	if c.seen%3 == 0 || h.Random.IntN(10) == 0 {
		return int(slices.Min(h.Neighbors))
	}
	return int(slices.Max(h.Neighbors))
}

// A savedCounter can go into a checkpoint.
type savedCounter struct{ counter }

func (c *savedCounter) MarshalBinary() ([]byte, error) {
	return binary.LittleEndian.AppendUint64(nil, c.seen), nil
}

func (c *savedCounter) UnmarshalBinary(data []byte) error {
	_, err := binary.Decode(data, binary.LittleEndian, &c.seen)
	return err
}

func TestARuleWithStateGivesTheSameResultsOnAnyWorkersAndWhenResumed(t *testing.T) {
	testkit.Procs(t, 3)
	opts := queues.Options{Rule: func() queues.Rule { return new(savedCounter) }, Betas: []float64{0.2}, BurnIn: 500, Rounds: 5000, SampleEvery: 5, Seeds: 3, Workers: 3}
	want, err := runOnLine(t.Context(), t, opts)
	require.NoError(t, err)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	opts.Workers, opts.Checkpoint = 1, filepath.Join(t.TempDir(), "study")
	opts.Rule = func() queues.Rule { return &stopper{stop: cancel} }
	_, err = runOnLine(ctx, t, opts)
	require.ErrorIs(t, err, context.Canceled)
	got, err := runOnLine(t.Context(), t, opts)
	require.NoError(t, err)
	assert.Equal(t, fmt.Sprint(want), fmt.Sprint(got))

	for _, other := range []queues.Rule{walk{}, &stopper{savedCounter: savedCounter{counter{seen: 1}}}} {
		opts.Rule = always(other)
		_, err = runOnLine(t.Context(), t, opts)
		assert.ErrorContains(t, err, "another rule")
	}
}

// A stopper is a savedCounter that stops the study in the middle of a run.
type stopper struct {
	savedCounter
	stop func()
}

func (s *stopper) Next(h *queues.Hop) int {
	if s.seen == 3000 {
		s.stop()
	}
	return s.counter.Next(h)
}

func TestBadRulesAreRefused(t *testing.T) {
	to := func(v int) func() queues.Rule { return always(queues.RuleFunc(func(*queues.Hop) int { return v })) }
	rate, checkpoint := []float64{0.1}, filepath.Join(t.TempDir(), "study")
	for cause, opts := range map[string]queues.Options{
		"from node 2 to node 4, which is not its neighbour": {Rule: to(4), Betas: rate},
		"from node 2 to node 0, which is not its neighbour": {Rule: to(0), Betas: rate},
		"from node 2 to node 2, which is not its neighbour": {Rule: to(2), Betas: rate},
		"to -1, which is no node":                           {Rule: to(queues.Nowhere), Betas: rate},
		"panicked: runtime error":                           {Rule: always(queues.RuleFunc(func(h *queues.Hop) int { return int(h.Weights[0]) })), Betas: rate},
		"to 6, which is no node":                            {Rule: to(6), Betas: rate},
		"give the rates as values of β":                     {Rule: to(3)},
		"takes the place of the routing":                    {Rule: to(3), Betas: rate, Routing: engine.Rotor},
		"returned nil":                                      {Rule: always(nil), Betas: rate},
		"state of the rule *queues_test.counter":            {Rule: always(new(counter)), Betas: rate, Checkpoint: checkpoint},
		"state of the rule queues.RuleFunc":                 {Rule: to(3), Betas: rate, Checkpoint: checkpoint},
	} {
		_, err := runOnLine(t.Context(), t, opts)
		assert.ErrorContains(t, err, cause)
	}
	assert.NoFileExists(t, checkpoint)
}

// The random walk runs as it is built in, and as a rule, in turns.
func BenchmarkARuleBesideTheBuiltInWalk(b *testing.B) {
	in := testkit.Topology(b, "rgg", 1000, 0)
	seconds := func(rule func() queues.Rule) float64 {
		opts := queues.Options{Rule: rule, Delays: true, Betas: []float64{0.1}, BurnIn: queues.NoBurnIn, Rounds: 100_000, Seeds: 1}
		study, err := queues.New(b.Context(), in.Graph, queues.Reachable(in.Graph, in.Sink), in.Sink, opts)
		require.NoError(b, err)
		began := time.Now()
		_, err = study.Run(b.Context())
		require.NoError(b, err)
		return time.Since(began).Seconds()
	}
	var builtIn, ruled float64
	for b.Loop() {
		builtIn += seconds(nil)
		ruled += seconds(always(walk{}))
	}
	b.ReportMetric(ruled/builtIn, "×time")
}
