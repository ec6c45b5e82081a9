package engine

import (
	"math"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/shard"
)

// With no limit the packets are independent walkers, so the mean queues obey
// q' = Pᵀ(q + rates), with the sink's at 0.
func TestUnlimitedMeansFollowTheLinearRecurrence(t *testing.T) {
	const rounds, seeds, sink = 25, 300, 3
	sources := []Source{{0, 40.25}, {7, 0.5}}
	for way, decades := range map[Way]float64{Frontier: 1, Sweep: 1, Tables: 0} {
		g := testkit.Topology(t, "barbell", 12, decades).Graph
		mean := make([]float64, g.Nodes())
		for range rounds {
			for _, s := range sources {
				mean[s.Node] += s.Rate
			}
			next := make([]float64, len(mean))
			for u, q := range mean {
				for v, w := range g.Arcs(u) {
					next[v] += q * w / g.Degree(u)
				}
			}
			mean, next[sink] = next, 0
		}
		e, queues := pinned(t, g, Options{}, way), make([][]float64, g.Nodes())
		for seed := range uint64(seeds) {
			require.NoError(t, e.Start(Process{Sources: sources, Sink: sink, Capacity: Unlimited, Seed: seed}))
			require.NoError(t, e.Run(t.Context(), rounds))
			for u := range queues {
				queues[u] = append(queues[u], float64(e.Queue(u)))
			}
		}
		for u, sample := range queues {
			got, deviation := stat.MeanStdDev(sample, nil)
			require.InDelta(t, mean[u], got, 4*deviation/math.Sqrt(seeds), "%s, node %d", way, u)
		}
	}
}

// The queues are far longer than a byte holds, and than a batch.
func TestANodeSendsItsCapacityOrItsQueue(t *testing.T) {
	g := testkit.Topology(t, "cycle", 9, 0).Graph
	for _, way := range []Way{Frontier, Sweep, Tables} {
		for _, capacity := range []int64{1, 2, 3, 64, 65, 200, 10_000, Unlimited} {
			for _, queue := range []int64{1, 2, 3, 127, -128, 129, -200, 20_000} {
				e := pinned(t, g, Options{}, way)
				require.NoError(t, e.Start(Process{Signed: true, Capacity: capacity}))
				require.NoError(t, e.Add(4, queue))
				require.NoError(t, e.Run(t.Context(), 1))
				want := min(max(queue, -capacity), capacity)
				require.Equal(t, []int64{want, queue - want, want, max(want, -want), max(want, -want)},
					[]int64{e.Sent(4), e.Queue(4), e.Queue(3) + e.Queue(5), e.MostSent(), e.Totals().Moves}, "%s, capacity %d", way, capacity)
			}
		}
	}
}

// Millions of packets enter and change lanes in each round.
func TestMemoryDoesNotGrowWithThePacketsOfARound(t *testing.T) {
	pretendCores(t, 3)
	defer func(actual int) { mailRoom = actual }(mailRoom)
	mailRoom = 0
	g := testkit.Topology(t, "regular", 3*shard.Size, 1).Graph
	p := Process{Sources: []Source{{0, 3e5}, {9000, -2e5}}, Signed: true, Capacity: Unlimited}
	run := func(workers int) state {
		var before, after runtime.MemStats
		e := started(t, g, Options{Workers: workers}, Process{})
		runtime.ReadMemStats(&before)
		require.NoError(t, e.Start(p))
		require.NoError(t, e.Run(t.Context(), 8))
		runtime.ReadMemStats(&after)
		require.Equal(t, workers, lanesOf(e))
		require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(3e6))
		return stateOf(e)
	}
	require.True(t, assert.ObjectsAreEqual(run(1), run(3)))
}
