package queues

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/kernels"
)

// text writes every digit of some rates. As text, NaN equals itself.
func text(rates ...Rate) string { return fmt.Sprintf("%+v", rates) }

// everyWay has studies on the engine, and some that follow their packets.
var everyWay = []Options{
	{Loads: []float64{0.5, 1.2}, BurnIn: 700, Rounds: 1300, SampleEvery: 7, Seeds: 2, Frames: true},
	{Loads: []float64{0.5, 1.2}, BurnIn: 700, Rounds: 1300, SampleEvery: 7, Seeds: 2, Frames: true, Loss: 0.001, Awake: 0.8, Buffer: 6},
	{Loads: []float64{0.5, 1.2}, BurnIn: 700, Rounds: 1300, Seeds: 2, MoreSinks: []int{5, 3}, Routing: engine.Rotor},
	{Loads: []float64{0.5, 1.2}, BurnIn: 700, Rounds: 1300, Seeds: 2, MoreSinks: []int{5, 3}, Routing: engine.Rotor, Service: FIFO, Links: Retry},
	{Loads: []float64{0.5, 1.2}, BurnIn: 700, Rounds: 1300, Seeds: 2, MoreSinks: []int{5, 3}, Service: LIFO, Links: Lossy, Capacity: 2},
}

// fieldFor returns a geometric graph in which every node but the sinks injects. With links its weights are chances.
func fieldFor(t *testing.T, opts Options) setting {
	s := generated(t, "rgg", 200, 0)
	if opts.Links != "" {
		edges := slices.Collect(s.graph.All())
		for i := range edges {
			edges[i].W = 1 - float64(i%7)/1000
		}
		var err error
		s.graph, err = graph.FromEdges(s.graph.Nodes(), edges)
		require.NoError(t, err)
	}
	s.sources = Reachable(s.graph, append([]int{s.sink}, opts.MoreSinks...)...)
	return s
}

func TestASeedGivesTheSameResultsOnAnyKernelAndWorkers(t *testing.T) {
	testkit.Procs(t, 5)
	for _, opts := range everyWay {
		s := fieldFor(t, opts)
		opts.Workers, opts.Kernel = 1, kernels.Go
		_, want := s.run(t, opts)
		opts.Workers, opts.Kernel = 5, kernels.Auto
		_, got := s.run(t, opts)
		assert.Equal(t, text(want...), text(got...))

		opts.Loads = opts.Loads[1:]
		_, alone := s.run(t, opts)
		assert.Equal(t, text(want[1]), text(alone...), "a rate does not depend on the others")
		opts.Seed++
		_, other := s.run(t, opts)
		assert.NotEqual(t, text(alone...), text(other...))
	}
}

func TestAResumedStudyGivesTheSameResults(t *testing.T) {
	usual := heartbeat
	heartbeat = 200 * time.Microsecond
	t.Cleanup(func() { heartbeat = usual })
	for _, opts := range everyWay {
		s := fieldFor(t, opts)
		_, want := s.run(t, opts)
		opts.Checkpoint = filepath.Join(t.TempDir(), "study")
		calls := 0
		for until := int64(300); ; until += 1100 {
			ctx, cancel := context.WithCancel(t.Context())
			opts.Workers, opts.Progress = 1+calls%2, func(p Progress) {
				if p.Done >= until {
					cancel()
				}
			}
			got, err := s.study(t, opts).Run(ctx)
			cancel()
			calls++
			if err == nil {
				assert.Equal(t, text(want...), text(got...))
				break
			}
			require.ErrorIs(t, err, context.Canceled)
			require.False(t, got[0].Complete && got[1].Complete)
		}
		assert.Greater(t, calls, 2)

		release, err := job.Claim(opts.Checkpoint)
		require.NoError(t, err)
		_, err = s.study(t, opts).Run(t.Context())
		assert.ErrorContains(t, err, "in use by another run")
		release()

		before, err := os.ReadFile(opts.Checkpoint)
		require.NoError(t, err)
		opts.Rounds++
		_, err = s.study(t, opts).Run(t.Context())
		assert.ErrorContains(t, err, "another number of rounds")
		after, _ := os.ReadFile(opts.Checkpoint)
		assert.Equal(t, before, after)
	}
}

func TestAnUnusableSnapshotLeavesTheCheckpointAsItIs(t *testing.T) {
	study := generated(t, "path", 3, 0).study(t, Options{Loads: []float64{0.5}, Seeds: 2, Workers: 1, Checkpoint: filepath.Join(t.TempDir(), "study")})
	store, err := study.open()
	require.NoError(t, err)
	require.NoError(t, store.Slot(runID{Seed: 1}.number()).Save(func() (*record, error) { return &record{Network: []byte("no snapshot")}, nil }))
	require.NoError(t, store.Close())
	before, err := os.ReadFile(study.opts.Checkpoint)
	require.NoError(t, err)

	_, err = study.Run(t.Context())
	assert.ErrorContains(t, err, "the file is untouched")
	after, _ := os.ReadFile(study.opts.Checkpoint)
	assert.True(t, bytes.Equal(before, after))
}

// The source's samples add up to 1.5 times 2⁶³ in each run.
func TestHugeQueuesHaveTheirTrueMean(t *testing.T) {
	const beta, rounds = 1.6e7, 1.3e6
	_, rates := generated(t, "path", 2, 0).run(t, Options{Betas: []float64{beta}, Capacity: 2, BurnIn: NoBurnIn, Rounds: rounds, SampleEvery: 1, Seeds: 2})
	assert.InEpsilon(t, beta*rounds/2, rates[0].Queued.Mean, 1e-5)
	assert.InEpsilon(t, beta*rounds/2, slices.Max(rates[0].MeanQueue), 1e-5)
}

func TestARunThatWouldOutgrowTheMemoryStopsAlone(t *testing.T) {
	testkit.Slow(t)
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(100e6))
	for _, burnIn := range []int64{10, 1e6} {
		opts := Options{Loads: []float64{1e-5, 50}, Capacity: 2, Delays: true, BurnIn: burnIn, Rounds: 1e5, Seeds: 1}
		rates, err := generated(t, "path", 3, 0).study(t, opts).Run(t.Context())
		require.ErrorIs(t, err, ErrMemory)
		assert.True(t, rates[0].Complete && !rates[1].Complete)
		assert.InDelta(t, new(Study).packetLimit(), rates[1].Packets.Queued, 50)
		assert.InEpsilon(t, 49, rates[1].Growth.Mean, 0.01)
	}
}

func TestARunThatFilledTheMemoryGoesOnWhenThereIsRoom(t *testing.T) {
	testkit.Slow(t)
	s, opts := generated(t, "path", 3, 0), Options{Loads: []float64{20}, Capacity: 2, Delays: true, BurnIn: NoBurnIn, Rounds: 40_000, Seeds: 2}
	_, want := s.run(t, opts)

	opts.Checkpoint = filepath.Join(t.TempDir(), "study")
	usual := debug.SetMemoryLimit(100e6)
	defer debug.SetMemoryLimit(usual)
	for range 2 {
		rates, err := s.study(t, opts).Run(t.Context())
		require.ErrorIs(t, err, ErrMemory)
		require.False(t, rates[0].Complete)
	}
	debug.SetMemoryLimit(usual)
	left, err := s.study(t, opts).Forecast(t.Context())
	require.NoError(t, err)
	assert.Less(t, left.Rounds, 2*40_000*0.9, "the packets are kept")
	_, got := s.run(t, opts)
	assert.Equal(t, text(want...), text(got...))
}

func TestARateThatTheReleaseGaveUpOnBeginsAgain(t *testing.T) {
	old := v1Pool{Plan: Plan{Seeds: 2, Rounds: 100}, Tally: tally{Rounds: 150}}
	old.Outcomes = slices.Grow(old.Outcomes, 2)[:2]
	old.Outcomes[0].Ended, old.Outcomes[0].Measures = true, &Measures[float64]{Throughput: 0.3, Delivered: 0.75, Lost: 0.25}
	kept := old.migrated()
	assert.Equal(t, tally{Rounds: 150, Delivered: 30, Lost: 10}, kept.Tally)

	old.Outcomes[1].Ended, old.Outcomes[1].Full = true, true
	assert.Equal(t, newPool(old.Plan), old.migrated())
}

func TestOnlyALongStudyIsTimed(t *testing.T) {
	s := generated(t, "grid", 100, 0)
	for _, delays := range []bool{false, true} {
		short, err := s.study(t, Options{Loads: []float64{0.5}, Rounds: 20_000, Seeds: 2, Delays: delays}).Forecast(t.Context())
		require.NoError(t, err)
		exact, rates := s.run(t, Options{Loads: []float64{0.5}, Rounds: 20_000, Seeds: 2})
		assert.Zero(t, short.Seconds)
		assert.EqualValues(t, 2*rates[0].length(), short.Rounds)
		assert.InEpsilon(t, float64(rates[0].Packets.Delivered)*exact.HittingTime, short.Moves, 0.1)

		long, err := s.study(t, Options{Rounds: 1e15, Delays: delays}).Forecast(t.Context())
		require.NoError(t, err)
		assert.Positive(t, long.Seconds)
	}
}

func TestAMeasureThatAStoredStudyLacksHasNoInterval(t *testing.T) {
	p := &pool{Outcomes: []outcome{{Measures: &Measures[float64]{Throughput: 2}}}}
	got := p.intervals([]string{"throughput"})
	assert.Equal(t, 2.0, got.Throughput.Mean)
	assert.True(t, math.IsNaN(got.Lost.Mean))
}
