package engine

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/drw/drw/engine/internal/lattice"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

// crowded returns an engine in the given way, with a packet at every other node.
func crowded(t *testing.T, base *Engine, way Way, opts Options, p Process) *Engine {
	fork, err := base.Fork(opts)
	require.NoError(t, err)
	e := pinnedEngine{fork, way}
	require.NoError(t, e.Start(p))
	for u := 0; u < e.graph.Nodes(); u += 2 {
		e.add(e.layout.Slot(u), int64(1+u%1000/998*500))
	}
	return e.Engine
}

// Under the race detector this is also the test of the barrier, with real lanes.
func TestAnyNumberOfLanesGivesTheSameBytes(t *testing.T) {
	pretendCores(t, 64)
	defer func(actual int) { minBandWork = actual }(minBandWork)
	minBandWork = 1
	counts := []int{1, 64, 3, 17}
	if testing.Short() {
		counts = counts[:2]
	}
	for i, c := range []struct {
		way    Way
		graph  func() *graph.Graph
		signed bool
	}{
		{Tables, func() *graph.Graph { return testkit.Topology(t, "regular", 64*shard.Size, 30).Graph }, true},
		{Planes, func() *graph.Graph { return mesh(t, 64*lattice.StripSize/1000+1, 1000, true, 0) }, false},
		{Tables, func() *graph.Graph { return testkit.Topology(t, "grid", 512*512, 2).Graph }, false},
		{Sweep, func() *graph.Graph { return testkit.Topology(t, "complete", 64*shard.Size, 0).Graph }, false},
	} {
		t.Run(string(c.way), func(t *testing.T) {
			if i > 1 {
				testkit.Slow(t)
			}
			g := c.graph()
			base, kinds := pinned(t, g, Options{}, c.way).Engine, kernels.Available()
			p := Process{Sources: spread(g, 997, 0.5, c.signed), Signed: c.signed, Seed: 7}
			var want state
			for i, workers := range counts {
				e := crowded(t, base, c.way, Options{Workers: workers, Kernel: kinds[(len(kinds)-1+i)%len(kinds)]}, p)
				require.NoError(t, e.Run(t.Context(), kernels.TableRounds+4))
				require.Equal(t, workers, lanesOf(e), "the workers must all be used")
				if i == 0 {
					want = stateOf(e)
				}
				got := stateOf(e)
				require.True(t, want.Totals == got.Totals && slices.Equal(want.Queues, got.Queues) && slices.Equal(want.Sent, got.Sent), "%d workers", workers)
			}
		})
	}
}

func TestALaneReadsOnlyItsNeighboursMailboxes(t *testing.T) {
	pretendCores(t, 8)
	g := testkit.Topology(t, "grid", 180*180, 0).Graph
	e := crowded(t, pinned(t, g, Options{}, Sweep).Engine, Sweep, Options{}, Process{Sink: NoSink})
	open := func() (counts []int) {
		for _, l := range e.sweep.lanes {
			counts = append(counts, bits.OnesCount64(l.mail[0].senders[0].Load()|l.mail[1].senders[0].Load()))
		}
		return counts
	}
	require.NoError(t, e.Run(t.Context(), 10))
	assert.Equal(t, []int{1, 2, 2, 2, 2, 2, 2, 1}, open())

	e.settle()
	clear(e.state.queues) // so that no more mail comes
	for _, l := range e.sweep.lanes {
		l.spilled = nil
	}
	require.NoError(t, e.Run(t.Context(), 2*mailboxLife))
	assert.Equal(t, make([]int, 8), open())
}

func TestShareIsAsEvenAsItCanBe(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		work, workers := rapid.SliceOfN(rapid.IntRange(2, 40), 1, 12).Draw(t, "work"), rapid.IntRange(1, 4).Draw(t, "workers")
		bounds := share(nil, len(work), func(i int) int { return work[i] }, workers, 1)
		require.Len(t, bounds, min(workers, len(work))+1)
		require.IsIncreasing(t, bounds)
		require.Equal(t, []int{0, len(work)}, []int{bounds[0], bounds[len(bounds)-1]})

		sum := func(from, to int) (total int) {
			for _, w := range work[from:to] {
				total += w
			}
			return total
		}
		var best func(from, runs int) int
		best = func(from, runs int) int {
			least := sum(from, len(work))
			for to := from + 1; runs > 1 && to < len(work); to++ {
				least = min(least, max(sum(from, to), best(to, runs-1)))
			}
			return least
		}
		for i, to := range bounds[1:] {
			require.LessOrEqual(t, sum(bounds[i], to), best(0, workers)*257/256)
		}
	})
}
