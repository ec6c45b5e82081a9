package engine

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/engine/internal/lattice"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

func lanesOf(e *Engine) int {
	if e.Way() == Planes {
		return len(e.planes.bands)
	}
	return len(e.sweep.lanes)
}

func TestSeedGivesTheSameBytes(t *testing.T) {
	pretendCores(t, 5)
	defer func(actual int) { minBandWork = actual }(minBandWork)
	minBandWork = 1
	for i, c := range []struct {
		way      Way
		topology string
		decades  float64
		signed   bool
		capacity int64
	}{
		{Sweep, "regular", 3, true, 3}, {Planes, "binary-tree", 0, false, 1}, {Tables, "grid", 0, true, 1},
		{Tables, "rgg-knn", 0, false, 4}, {Sweep, "regular", 3, false, 1}, {Sweep, "complete", 0, false, Unlimited},
		{Planes, "grid", 0, false, 1}, {Planes, "cycle", 0, false, 1},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			if i > 1 {
				testkit.Slow(t)
			}
			size := 9*shard.Size + 100
			if c.way == Planes {
				size = 5*lattice.StripSize + 100
			}
			g := testkit.Topology(t, c.topology, size, c.decades).Graph
			p := Process{Sources: spread(g, 7, 0.01, c.signed), Signed: c.signed, Capacity: c.capacity, Seed: 7}
			p.Sources[0].Rate = 1
			run := func(opts Options, chunk int64) (state, int) {
				e, lanes := started(t, g, opts, p), 0
				for range 420 / chunk {
					require.NoError(t, e.Run(t.Context(), chunk))
					lanes = max(lanes, lanesOf(e))
					if e.Totals().Rounds == 140 {
						for u := 0; u < g.Nodes(); u += 2 { // load every lane, and overflow some bytes
							require.NoError(t, e.Add(u, int64(3+u%1000/998*500)))
						}
					}
				}
				require.Equal(t, c.way, e.Way())
				return stateOf(e), lanes
			}
			want, _ := run(Options{Workers: 1, Kernel: kernels.Go}, 140)
			for _, kind := range kernels.Available() {
				for workers, chunk := range map[int]int64{1: 7, 2: 1, 5: 70} {
					got, lanes := run(Options{Workers: workers, Kernel: kind}, chunk)
					require.True(t, assert.ObjectsAreEqual(want, got), "%s with %d workers", kind, workers)
					require.Equal(t, workers, lanes, "the workers must all be used")
				}
			}
			p.Seed++
			other, _ := run(Options{}, 140)
			require.False(t, assert.ObjectsAreEqual(want, other))
		})
	}
}

// A crowd of signed packets annihilates, so the run passes from the frontier to
// the sweep and back. It is saved and resumed elsewhere at every stage.
func TestSnapshotResumesExactly(t *testing.T) {
	pretendCores(t, 5)
	g := testkit.Topology(t, "regular", 6*shard.Size, 1).Graph
	for _, signed := range []bool{true, false} {
		if !signed && testing.Short() {
			continue
		}
		p := Process{Sources: spread(g, 3100, 0.003, signed), Signed: signed, Seed: 3}
		if !signed {
			p.Sources[0].Rate = 0.1 // a frequent source among the rare
		}
		whole, broken := started(t, g, Options{Workers: 1}, p), started(t, g, Options{}, p)
		var regimes []bool
		for stage, rounds := range []int64{50, 3, 70, 3000, 100} {
			for _, e := range []*Engine{whole, broken} {
				if stage == 1 {
					for _, s := range spread(g, 2, 2, signed) {
						require.NoError(t, e.Add(s.Node, int64(s.Rate)))
					}
				}
				require.NoError(t, e.Run(t.Context(), rounds))
			}
			saved, err := broken.MarshalBinary()
			require.NoError(t, err)
			kinds := kernels.Available()
			broken = started(t, g, Options{Workers: 5 - stage, Kernel: kinds[stage%len(kinds)]}, p)
			require.NoError(t, broken.UnmarshalBinary(saved))
			require.True(t, assert.ObjectsAreEqual(stateOf(whole), stateOf(broken)), "stage %d", stage)
			regimes = append(regimes, whole.Way() == Sweep)
		}
		assert.Equal(t, []bool{false, true, true, !signed, !signed}, regimes)
	}
}

func TestBadSnapshotIsRefused(t *testing.T) {
	path := testkit.Topology(t, "path", 10, 0).Graph
	e := started(t, path, Options{}, Process{Sources: []Source{{9, -1}}, Signed: true})
	require.NoError(t, e.Run(t.Context(), 20))
	saved, err := e.MarshalBinary()
	require.NoError(t, err)
	before := stateOf(e)
	assert.ErrorContains(t, e.UnmarshalBinary(saved[:len(saved)-3]), "damaged")
	assert.Equal(t, before, stateOf(e))
	assert.ErrorContains(t, started(t, path, Options{}, Process{}).UnmarshalBinary(saved), "negative packets")
	longer := testkit.Topology(t, "path", 11, 0).Graph
	assert.ErrorContains(t, started(t, longer, Options{}, Process{}).UnmarshalBinary(saved), "10 nodes")
}

func TestPacketsAreConserved(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		names := []string{"star", "binary-tree", "cycle", "rgg-knn", "barbell"}
		g := testkit.Topology(t, names[seed%5], 20+random.IntN(500), float64(random.IntN(3))).Graph
		p := Process{Signed: seed%2 == 1, Capacity: []int64{1, 1, 3, Unlimited}[seed/2%4], Seed: seed}
		p.Sources = spread(g, 1+random.IntN(20), math.Pow(random.Float64(), 3), p.Signed)
		sends := int64(0)
		e := started(t, g, Options{Observer: func(e *Engine) {
			totals := e.Totals()
			_, charge := e.Queued()
			require.Equal(t, totals.Charge, totals.Absorbed+charge, "seed %d", seed)
			if p.Signed {
				require.InDelta(t, float64(totals.Rounds)*p.Sources[0].Rate*float64(len(p.Sources)%2), charge, float64(len(p.Sources)))
			}
		}}, p)
		require.NoError(t, e.Run(t.Context(), 400))
		for u := range g.Nodes() {
			sends += e.Sent(u)
		}
		if !p.Signed {
			require.Equal(t, e.Totals().Moves, sends)
			require.Zero(t, e.Sent(p.Sink))
		}
	}
}

func TestNothingWrapsAtAHub(t *testing.T) {
	testkit.Slow(t)
	const leaves = 1_000_000
	g := testkit.Topology(t, "star", leaves+1, 0).Graph
	for _, c := range []struct {
		process       Process
		sign          int64
		held, settled int64
	}{
		{Process{Sink: NoSink}, 1, 3*leaves - 2, 0},
		{Process{Signed: true}, -1, -3*leaves + 2, 0},
		{Process{Sink: 0}, 1, 0, 3 * leaves},
	} {
		e := started(t, g, Options{}, c.process)
		for u := 1; u <= leaves; u++ {
			require.NoError(t, e.Add(u, 3*c.sign))
		}
		require.NoError(t, e.Run(t.Context(), 3))
		assert.Equal(t, c.held, e.Queue(0))
		assert.Equal(t, c.settled, e.Totals().Absorbed)
	}
}

func TestNothingWrapsInALongUnstableRun(t *testing.T) {
	testkit.Slow(t)
	const rounds, start = 70_000, 1<<32 - 100
	for _, leaves := range []int{3, 200} { // on the frontier, and swept
		g := testkit.Topology(t, "star", leaves+1, 0).Graph
		e := started(t, g, Options{}, Process{Sources: spread(g, 1, 1, false), Sink: NoSink})
		require.NoError(t, e.Add(0, start))
		e.totals.Rounds, e.state.sends[0] = start, start
		require.NoError(t, e.Run(t.Context(), rounds))
		assert.Equal(t, leaves > 100, e.Way() == Sweep)
		assert.EqualValues(t, start+rounds*(leaves-1), e.Queue(0))
		assert.EqualValues(t, start+rounds, e.Sent(0))
		assert.EqualValues(t, start+rounds, e.Totals().Rounds)
	}
}

func TestRoundsDoNotAllocate(t *testing.T) {
	testkit.Slow(t)
	for way, name := range map[Way]string{Frontier: "regular", Sweep: "regular", Tables: "regular", Planes: "binary-tree"} {
		e := pinned(t, testkit.Topology(t, name, 8*shard.Size, 0).Graph, Options{}, way)
		require.NoError(t, e.Start(Process{Sink: NoSink}))
		for u := range 2 * shard.Size {
			require.NoError(t, e.Add(u, 1))
		}
		run := func() { require.NoError(t, e.Run(t.Context(), 300)) }
		assert.Less(t, testing.AllocsPerRun(2, run), 10.0, way)
	}
}

func TestObserverCanStopTheRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	e := started(t, testkit.Topology(t, "path", 5, 0).Graph, Options{Observer: func(e *Engine) {
		if e.Totals().Rounds == 12 {
			cancel()
		}
	}}, Process{})
	assert.ErrorIs(t, e.Run(ctx, 100), context.Canceled)
	assert.EqualValues(t, 12, e.Totals().Rounds)
}

func TestBadProcessIsRefused(t *testing.T) {
	e := started(t, testkit.Graph(t, 3, [3]float64{0, 1, 1}), Options{}, Process{})
	for want, p := range map[string]Process{
		"not in a graph":   {Sink: 3},
		"no edge":          {Sources: []Source{{2, 0.5}}},
		"has rate 1.5":     {Sources: []Source{{1, 1.5}}},
		"has rate NaN":     {Sources: []Source{{1, math.NaN()}}},
		"negative packets": {Sources: []Source{{1, -0.5}}},
		"and a sink":       {Sources: []Source{{0, 0.5}}},
		"capacity is -1":   {Capacity: -1},
		"overflow":         {Sources: []Source{{1, 1e18}}, Capacity: Unlimited},
		"twice":            {Sources: []Source{{1, 0.5}, {1, 0.5}}},
	} {
		assert.ErrorContains(t, e.Start(p), want)
	}
	assert.ErrorContains(t, e.Add(2, 1), "no edge")
	_, err := e.Fork(Options{Workers: -1})
	assert.ErrorContains(t, err, "negative")
	for n := range 2 {
		assert.NoError(t, started(t, testkit.Graph(t, n), Options{}, Process{Sink: NoSink}).Run(t.Context(), 3))
	}
}
