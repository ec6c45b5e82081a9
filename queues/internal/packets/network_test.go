package packets

import (
	"context"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/internal/testkit/law"
	"github.com/drw/drw/shard"
)

func layOut(t testing.TB, g *graph.Graph) *shard.Layout {
	layout, err := shard.New(g)
	require.NoError(t, err)
	return layout
}

func started(t testing.TB, g *graph.Graph, p engine.Process, opts Options) *Network {
	n, err := New(g, layOut(t, g), p, opts)
	require.NoError(t, err)
	return n
}

func TestItHasTheLawOfThePlainLoop(t *testing.T) {
	for name, c := range law.Cases(t) {
		if c.Process.Signed {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			layout := layOut(t, c.Graph)
			c.Require(t, func(p law.Process) law.Simulation {
				process := engine.Process{Sink: p.Sink, Capacity: p.Capacity, Seed: p.Seed}
				for _, s := range p.Sources {
					process.Sources = append(process.Sources, engine.Source(s))
				}
				n, err := New(c.Graph, layout, process, Options{})
				require.NoError(t, err)
				return c.On(t, n)
			})
		})
	}
}

// Of k packets that wait together next to the sink, the oldest leaves in each of the
// next k rounds with the same chance. First come, first served would send it at once.
func TestServiceIsUniform(t *testing.T) {
	const k = 5
	g, turns := testkit.Graph(t, 2, [3]float64{0, 1, 1}), make([]float64, k)
	for seed := range uint64(2000) {
		n := started(t, g, engine.Process{Sink: 1, Seed: seed}, Options{})
		n.Delivered = func(_ int, delay, hops int64) {
			if hops > 1 {
				turns[delay-1]++
			}
		}
		require.NoError(t, n.Add(0, k))
		n.at(n.layout.Slot(0), 0).hops = 1 // a mark
		require.NoError(t, n.Run(t.Context(), k))
	}
	testkit.RequireFit(t, turns, []float64{1, 1, 1, 1, 1})
}

// Two leaves send to a hub with room for one packet. Either may be the one dropped.
func TestArrivalsComeInRandomOrder(t *testing.T) {
	g, kept := testkit.Graph(t, 3, [3]float64{0, 1, 1}, [3]float64{0, 2, 1}), make([]float64, 2)
	for seed := range uint64(1000) {
		n := started(t, g, engine.Process{Sink: engine.NoSink, Seed: seed}, Options{Faults: Faults{Buffer: 1}})
		require.NoError(t, n.Add(1, 1))
		require.NoError(t, n.Add(2, 1))
		n.at(n.layout.Slot(2), 0).hops = 1 // a mark
		require.NoError(t, n.Run(t.Context(), 1))
		kept[n.at(n.layout.Slot(0), 0).hops-1]++
	}
	testkit.RequireFit(t, kept, []float64{1, 1})
}

func TestASnapshotResumesExactly(t *testing.T) {
	g := testkit.Topology(t, "rgg", 300, 1).Graph
	p := engine.Process{Sources: law.Spread[engine.Source](g, 40, 1.3, false), Capacity: 2, Seed: 4}
	var journeys [2][][2]int64
	var networks [2]*Network
	for i := range networks {
		record := func(_ int, delay, hops int64) { journeys[i] = append(journeys[i], [2]int64{delay, hops}) }
		networks[i] = started(t, g, p, Options{Faults: Faults{Loss: 0.01, Awake: 0.7, Buffer: 5}, Delivered: record})
	}
	require.NoError(t, networks[0].Run(t.Context(), 100))
	data, err := networks[0].MarshalBinary()
	require.NoError(t, err)
	require.NoError(t, networks[1].UnmarshalBinary(data))
	journeys[0] = nil
	for _, n := range networks {
		require.NoError(t, n.Run(t.Context(), 100))
	}
	assert.NotEmpty(t, journeys[0])
	assert.Equal(t, journeys[0], journeys[1])
	assert.Equal(t, networks[0].Totals(), networks[1].Totals())

	assert.ErrorContains(t, networks[1].UnmarshalBinary(data[:len(data)/2]), "damaged")
	assert.ErrorContains(t, started(t, g, engine.Process{}, Options{}).UnmarshalBinary(data), "other sources")
}

func TestItStopsAtItsLimitOrItsContext(t *testing.T) {
	p := engine.Process{Sources: []engine.Source{{Node: 1, Rate: 0.9}}, Sink: 9}
	n := started(t, testkit.Topology(t, "path", 10, 0).Graph, p, Options{Limit: 500})
	require.ErrorIs(t, n.Run(t.Context(), 1e6), ErrFull)
	assert.EqualValues(t, 500, n.Totals().Held())

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, n.Run(ended, 1), context.Canceled)
}

// The births of these rounds would take half an hour one by one, and those of one round are over the limit.
func TestAFullBufferDropsBirthsAtNoCost(t *testing.T) {
	const rate, rounds, buffer, capacity = 1e7, 100_000, 5, 2
	p := engine.Process{Sources: []engine.Source{{Rate: rate}}, Sink: 1, Capacity: capacity}
	n := started(t, testkit.Graph(t, 2, [3]float64{0, 1, 1}), p, Options{Faults: Faults{Buffer: buffer}, Limit: 100})
	require.NoError(t, n.Run(t.Context(), rounds))
	const sent = capacity * rounds
	assert.Equal(t, Totals{Rounds: rounds, Moves: sent, Born: rate * rounds, Delivered: sent, Dropped: rate*rounds - sent - (buffer - capacity)}, n.Totals())
}

func TestMemoryFollowsThePacketsHeld(t *testing.T) {
	n := started(t, testkit.Graph(t, 2, [3]float64{0, 1, 1}), engine.Process{Sources: []engine.Source{{Rate: 0.5}}, Sink: 1}, Options{})
	require.NoError(t, n.Add(0, 10_000))
	require.NoError(t, n.Run(t.Context(), 30_000))
	assert.LessOrEqual(t, cap(n.rest[n.layout.Slot(0)]), keptRoom)

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	require.NoError(t, n.Run(t.Context(), 200_000))
	runtime.ReadMemStats(&after)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(50_000), "100,000 packets have come and gone")
}

func TestWhatItCannotRunIsRefused(t *testing.T) {
	g := testkit.Graph(t, 3, [3]float64{0, 1, 1})
	for cause, c := range map[string]struct {
		engine.Process
		Faults
	}{
		"signed packets": {Process: engine.Process{Signed: true}},
		"the sink 3":     {Process: engine.Process{Sink: 3}},
		"node 2 cannot":  {Process: engine.Process{Sources: []engine.Source{{Node: 2, Rate: 0.1}}}},
		"loss is 1":      {Faults: Faults{Loss: 1}},
		"awake is 1.5":   {Faults: Faults{Awake: 1.5}},
		"buffer is -1":   {Faults: Faults{Buffer: -1}},
	} {
		_, err := New(g, layOut(t, g), c.Process, Options{Faults: c.Faults})
		assert.ErrorContains(t, err, cause)
	}
}
