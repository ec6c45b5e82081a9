package engine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/engine/internal/lattice"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

// Senders with no neighbour in common show in one round where each packet went.
// The graphs span several shards and strips, which the tests of the law cannot afford.
func TestEveryArcIsEquallyLikely(t *testing.T) {
	const n = 40_000
	for name, c := range map[string]struct {
		way   Way
		graph *graph.Graph
	}{
		"sweep":            {Sweep, testkit.Topology(t, "rgg-knn", n/4, 0).Graph},
		"table of steps":   {Tables, testkit.Topology(t, "rgg-knn", n/4, 0).Graph},
		"table of targets": {Tables, testkit.Topology(t, "regular", 2*n, 0).Graph},
		"planes grid":      {Planes, testkit.Topology(t, "grid", n, 0).Graph},
		"planes path":      {Planes, testkit.Topology(t, "path", n, 0).Graph},
		"planes tree":      {Planes, testkit.Topology(t, "binary-tree", n, 0).Graph},
		"planes torus":     {Planes, mesh(t, 97, 200, true, 0)},
		"planes holes":     {Planes, mesh(t, 131, 150, false, 0.3)},
	} {
		t.Run(name, func(t *testing.T) {
			g, random := c.graph, rand.New(rand.NewPCG(1, 2))
			e, counts := pinned(t, g, Options{}, c.way), map[int][]float64{}
			require.Equal(t, name == "table of targets", c.way == Tables && e.layout.Rows().Targets != nil)
			for seed := range uint64(12) {
				require.NoError(t, e.Start(Process{Sink: NoSink, Seed: seed}))
				senders := apart(g, random)
				for _, u := range senders {
					require.NoError(t, e.Add(u, 1))
				}
				require.NoError(t, e.Run(t.Context(), 1))
				for _, u := range senders {
					row := g.Neighbors(u)
					arc := slices.IndexFunc(row, func(v int32) bool { return e.Queue(int(v)) == 1 })
					if arc < 0 || e.Sent(u) != 1 {
						t.Fatalf("the packet of node %d is at none of its neighbours", u)
					}
					if counts[len(row)] == nil {
						counts[len(row)] = make([]float64, len(row))
					}
					counts[len(row)][arc]++
				}
			}
			for degree, chosen := range counts {
				if degree > 1 && slices.Max(chosen) > 20 {
					testkit.RequireFit(t, chosen, slices.Repeat([]float64{1}, degree))
				}
			}
		})
	}
}

// apart returns a random set of nodes that have neighbours, but none in common.
func apart(g *graph.Graph, random *rand.Rand) (nodes []int) {
	taken := make([]bool, g.Nodes())
	for _, u := range random.Perm(g.Nodes()) {
		if row := g.Neighbors(u); len(row) > 0 && !slices.ContainsFunc(row, func(v int32) bool { return taken[v] }) {
			for _, v := range row {
				taken[v] = true
			}
			nodes = append(nodes, u)
		}
	}
	return nodes
}

// Packets at the hub of a star go out one in each round and come straight back,
// so the leaves' send counts are the hub's choices.
func TestNeighbourChoiceFollowsTheWeights(t *testing.T) {
	testkit.Slow(t)
	for _, decades := range []float64{0, 2} {
		for _, leaves := range []int{3, 7, 1000} {
			for _, way := range []Way{Frontier, Sweep, Tables} {
				if way == Tables && decades == 0 {
					continue // an unweighted star stores no rows
				}
				star := testkit.Topology(t, "star", leaves+1, decades).Graph
				e := pinned(t, star, Options{}, way)
				require.NoError(t, e.Start(Process{Sink: NoSink, Seed: 5}))
				require.NoError(t, e.Add(0, 10))
				require.NoError(t, e.Run(t.Context(), 100_000))
				var counts, weights []float64
				for v, w := range star.Arcs(0) {
					counts, weights = append(counts, float64(e.Sent(v))), append(weights, w)
				}
				testkit.RequireFit(t, counts, weights)
			}
		}
	}
}

// Two shards or strips in the same state must not make the same choices.
func TestShardsChooseIndependently(t *testing.T) {
	for way, size := range map[Way]int{Sweep: shard.Size, Tables: shard.Size, Planes: lattice.StripSize} {
		g := testkit.Topology(t, "cycle", 2*size, 0).Graph
		e, counts := pinned(t, g, Options{}, way), make([]float64, 4)
		for seed := range uint64(8) {
			require.NoError(t, e.Start(Process{Sink: NoSink, Seed: seed}))
			for u := 1; u < g.Nodes(); u += 4 {
				require.NoError(t, e.Add(u, 1))
			}
			require.NoError(t, e.Run(t.Context(), 1))
			for u := 0; u < size; u += 4 {
				counts[2*e.Queue(u)+e.Queue(u+size)]++
			}
		}
		testkit.RequireFit(t, counts, []float64{1, 1, 1, 1})
	}
}

func TestNoStreamIsShared(t *testing.T) {
	e := started(t, testkit.Topology(t, "regular", 3*shard.Size, 0).Graph, Options{}, Process{Sink: NoSink, Seed: 1})
	increments := map[uint64]bool{e.injector.save().Stream.Increment: true, e.frontier.stream.Increment: true}
	for _, s := range e.sweep.shards {
		increments[s.stream.Increment] = true
	}
	assert.Len(t, increments, 2+3)
}

func TestCoinsAreIndependentAndFair(t *testing.T) {
	testkit.Slow(t)
	sources := []Source{{0, 0.03}, {1, 0.02}, {2, 0.5}}
	c := newCoins(sources, kernels.NewPCG(1, 0))
	counts, chances := make([]float64, 8), []float64{1, 1, 1, 1, 1, 1, 1, 1}
	var fresh packets
	for round := range int64(8_000_000) {
		fresh[plus] = fresh[plus][:0]
		c.inject(&fresh, round)
		outcome := 0
		for _, slot := range fresh[plus] {
			outcome += 1 << slot
		}
		counts[outcome]++
	}
	for outcome := range chances {
		for i, s := range sources {
			chances[outcome] *= []float64{1 - s.Rate, s.Rate}[outcome>>i&1]
		}
	}
	testkit.RequireFit(t, counts, chances)
}
