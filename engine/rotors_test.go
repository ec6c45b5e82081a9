package engine

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

// A plainRotors is rotor routing as anyone would first write it, without sources.
type plainRotors struct {
	graph        *graph.Graph
	layout       *shard.Layout // for the alias tables alone
	sink         int
	starts       []uint64
	queues, sent []int64
	along        map[[2]int]int64 // the net packets of each arc
}

func newPlainRotors(e *Engine, p Process) *plainRotors {
	n := e.graph.Nodes()
	r := &plainRotors{graph: e.graph, layout: e.layout, sink: p.Sink, queues: make([]int64, n), sent: make([]int64, n), along: map[[2]int]int64{}}
	stream := kernels.NewPCG(p.Seed, rotorStream)
	for range n {
		r.starts = append(r.starts, stream.Uint64())
	}
	return r
}

// neighbour returns where u sends when its count is s.
func (r *plainRotors) neighbour(u int, s int64) int {
	if r.graph.Weighted() {
		const golden = 0x9e3779b97f4a7c15
		return r.layout.Node(r.layout.Rows().Pick(r.layout.Slot(u), r.starts[u]+uint64(s)*golden))
	}
	row := r.graph.Neighbors(u)
	if r.graph.Implicit() {
		row = slices.Sorted(slices.Values(row))
	}
	d := int64(len(row))
	first, _ := bits.Mul64(r.starts[u], uint64(d))
	return int(row[((int64(first)+s)%d+d)%d])
}

func (r *plainRotors) round() {
	for u, q := range slices.Clone(r.queues) {
		if q == 0 {
			continue
		}
		sign := min(max(q, -1), 1)
		v := r.neighbour(u, min(r.sent[u], r.sent[u]+sign))
		r.sent[u] += sign
		r.along[[2]int{u, v}] += sign
		r.queues[u] -= sign
		if v != r.sink {
			r.queues[v] += sign
		}
	}
}

// worstArc returns the most by which an arc is off its share of its node's count, in units of the given bound.
func (r *plainRotors) worstArc(bound func(u, v int) float64) (worst float64) {
	for u := range r.graph.Nodes() {
		for v, weight := range r.graph.Arcs(u) {
			off := float64(r.along[[2]int{u, v}]) - float64(r.sent[u])*weight/r.graph.Degree(u)
			worst = max(worst, math.Abs(off)/bound(u, v))
		}
	}
	return worst
}

// bound is what the manual promises of an arc.
func (r *plainRotors) bound(u, v int) float64 {
	if !r.graph.Weighted() {
		return 1
	}
	rows, slot, pieces := r.layout.Rows(), r.layout.Slot(u), 0.0
	for _, column := range rows.Aliases[rows.Offsets[slot]:rows.Offsets[slot+1]] {
		if to := r.layout.Slot(v); column.Own == to || column.Other == to {
			pieces++
		}
	}
	return 2 * pieces * (1 + math.Log(max(math.Abs(float64(r.sent[u])), 1))/math.Log(math.Phi*math.Phi))
}

func rotorGraphs(t *testing.T) map[string]*graph.Graph {
	return map[string]*graph.Graph{
		"rgg": testkit.Topology(t, "rgg", 150, 0).Graph, "weighted": testkit.Topology(t, "rgg", 150, 2).Graph,
		"star": testkit.Topology(t, "star", 40, 0).Graph, "complete": testkit.Topology(t, "complete", 30, 0).Graph,
		"grid": testkit.Topology(t, "grid", 100, 0).Graph,
	}
}

func TestRotorsKeepEveryArcToItsShareAfterEveryRound(t *testing.T) {
	for name, g := range rotorGraphs(t) {
		for _, way := range []Way{Frontier, Sweep} {
			for _, p := range []Process{{Sink: 1}, {Sink: NoSink, Signed: true}} {
				t.Run(fmt.Sprint(name, " ", way, " ", p.Signed), func(t *testing.T) {
					p.Routing, p.Seed = Rotor, 7
					e := pinned(t, g, Options{}, way)
					require.NoError(t, e.Start(p))
					loop := newPlainRotors(e.Engine, p)
					add := func(u int, packets int64) {
						require.NoError(t, e.Add(u, packets))
						loop.queues[u] += packets
					}
					for round := range 400 {
						if round%200 == 100 || round == 0 { // a trickle, and then more than a byte holds
							add(0, int64(1+round))
							if p.Signed {
								add(g.Nodes()-1, int64(-1-round))
							}
						}
						require.NoError(t, e.Run(t.Context(), 1))
						loop.round()
						now := stateOf(e.Engine)
						require.True(t, slices.Equal(loop.queues, now.Queues) && slices.Equal(loop.sent, now.Sent), "round %d", round)
						require.Less(t, loop.worstArc(loop.bound), 1.0, "round %d", round)
					}
				})
			}
		}
	}
}

// Rotors draw nothing as they run, so here even the way cannot change a count.
func TestRotorsGiveTheSameBytesHoweverTheyAreRun(t *testing.T) {
	pretendCores(t, 3)
	for _, g := range []*graph.Graph{
		testkit.Topology(t, "rgg", 3*shard.Size, 0).Graph, testkit.Topology(t, "rgg-knn", 3*shard.Size, 2).Graph,
		testkit.Topology(t, "regular", 9*shard.Size, 0).Graph,
	} {
		p := Process{Signed: true, Routing: Rotor, Seed: 3}
		for u := range g.Nodes() / 4 {
			p.Sources = append(p.Sources, Source{4 * u, math.Copysign(0.3, float64(g.Nodes()/8-u))})
		}
		whole := started(t, g, Options{Workers: 1, Kernel: kernels.Go}, p)
		require.NoError(t, whole.Run(t.Context(), 15))
		saved, err := whole.MarshalBinary()
		require.NoError(t, err)
		require.NoError(t, whole.Run(t.Context(), 15))
		want := stateOf(whole)

		for _, way := range []Way{Frontier, Sweep} {
			e := pinned(t, g, Options{Workers: 3}, way)
			require.NoError(t, e.Start(p))
			require.NoError(t, e.Run(t.Context(), 30))
			assert.True(t, assert.ObjectsAreEqual(want, stateOf(e.Engine)), way)
		}
		resumed := started(t, g, Options{Workers: 2}, p)
		require.NoError(t, resumed.UnmarshalBinary(saved))
		require.NoError(t, resumed.Run(t.Context(), 15))
		assert.True(t, assert.ObjectsAreEqual(want, stateOf(resumed)), "resumed")
	}
}

func TestSpacedSourcesStayWithinAPacketOfTheirRate(t *testing.T) {
	e := started(t, testkit.Topology(t, "path", 5, 0).Graph, Options{}, Process{Sources: []Source{{0, 0.03}}, Sink: 4, Spaced: true})
	for round := 1.0; round < 3000; round++ {
		require.NoError(t, e.Run(t.Context(), 1))
		require.InDelta(t, 0.03*round, float64(e.Totals().Injected), 1)
	}
	assert.Positive(t, e.Totals().Absorbed)
}

func TestBadRoutingIsRefused(t *testing.T) {
	e := started(t, testkit.Topology(t, "path", 5, 0).Graph, Options{}, Process{})
	assert.ErrorContains(t, e.Start(Process{Routing: Rotor, Capacity: 2}), "capacity")
	assert.ErrorContains(t, e.Start(Process{Routing: "rotors"}), `no routing "rotors"`)
}
