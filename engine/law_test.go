package engine

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/plain"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

// A simulation advances by some rounds and returns every queue and send count.
type simulation func(rounds int64) (queues, sent []int64)

func onEngine(t *testing.T, e *Engine, p Process) simulation {
	require.NoError(t, e.Start(p))
	return func(rounds int64) (queues, sent []int64) {
		require.NoError(t, e.Run(t.Context(), rounds))
		s := stateOf(e)
		return s.Queues, s.Sent
	}
}

func onPlainLoop(g *graph.Graph, p Process) simulation {
	var sources []plain.Source
	for _, s := range p.Sources {
		sources = append(sources, plain.Source(s))
	}
	loop := plain.New(g, sources, p.Sink, p.Seed)
	return func(rounds int64) (queues, sent []int64) {
		for range rounds {
			loop.Round()
		}
		for u := range g.Nodes() {
			queues, sent = append(queues, int64(loop.Queues[u])), append(sent, int64(loop.Sent[u]))
		}
		return queues, sent
	}
}

// onSignedLoop is the definition of the signed process.
func onSignedLoop(g *graph.Graph, p Process) simulation {
	walk, random := plain.New(g, nil, NoSink, p.Seed), rand.New(rand.NewPCG(p.Seed, 1))
	queues, sent, phases := make([]int64, g.Nodes()), make([]int64, g.Nodes()), make([]float64, len(p.Sources))
	for i := range phases {
		phases[i] = random.Float64()
	}
	return func(rounds int64) (_, _ []int64) {
		for range rounds {
			for i, s := range p.Sources {
				whole := math.Floor(phases[i] + s.Rate)
				phases[i] += s.Rate - whole
				queues[s.Node] += int64(whole)
			}
			next := make([]int64, len(queues))
			for u, q := range queues {
				sign := min(max(q, -1), 1)
				next[u] += q - sign
				if sent[u] += sign; sign != 0 {
					next[walk.Neighbor(u)] += sign
				}
			}
			queues = next
		}
		return queues, sent
	}
}

// observe returns statistics of a run from its first rounds to its steady state.
func observe(run simulation) (statistics []float64) {
	for _, rounds := range []int64{1, 2, 7, 30, 160} {
		queues, sent := run(rounds)
		var total, busy, squares, sends float64
		for u, q := range queues {
			size := math.Abs(float64(q))
			total, busy, squares, sends = total+size, busy+min(size, 1), squares+size*size, sends+float64(sent[u])
		}
		statistics = append(statistics, total, busy, squares, sends)
		for _, u := range []int{1, 2, len(sent) / 2, len(sent) - 1} {
			statistics = append(statistics, float64(queues[u]), float64(sent[u]))
		}
	}
	return statistics
}

// requireSameLaw compares the means and the spreads of two samples.
func requireSameLaw(t *testing.T, a, b []float64, statistic int) {
	t.Helper()
	centre := (stat.Mean(a, nil) + stat.Mean(b, nil)) / 2
	for moment, f := range []func(float64) float64{
		func(x float64) float64 { return x },
		func(x float64) float64 { return math.Abs(x - centre) },
	} {
		var means, variances [2]float64
		for i, sample := range [][]float64{a, b} {
			values := make([]float64, len(sample))
			for j, x := range sample {
				values[j] = f(x)
			}
			means[i], variances[i] = stat.MeanVariance(values, nil)
		}
		limit := 4.5 * math.Sqrt((variances[0]+variances[1])/float64(len(a)))
		require.InDelta(t, means[0], means[1], limit, "moment %d of statistic %d", moment+1, statistic)
	}
}

func TestEngineHasTheLawOfThePlainLoop(t *testing.T) {
	small, grid := testkit.Topology(t, "barbell", 12, 1).Graph, testkit.Topology(t, "grid", 256, 0).Graph
	weighted, complete := testkit.Topology(t, "regular", 200, 2).Graph, testkit.Topology(t, "complete", 150, 0).Graph
	for name, c := range map[string]struct {
		graph   *graph.Graph
		process Process
		swept   bool
	}{
		"frontier at rest":   {small, Process{Sources: spread(small, 2, 0.004, false)}, false},
		"frontier congested": {small, Process{Sources: spread(small, 1, 0.9, false)}, false},
		"frontier signed":    {small, Process{Sources: spread(small, 3, 0.3, true), Signed: true}, false},
		"sweep rare sources": {grid, Process{Sources: spread(grid, 1, 0.02, false)}, true},
		"sweep congested":    {weighted, Process{Sources: spread(weighted, 2, 0.7, false)}, true},
		"sweep complete":     {complete, Process{Sources: spread(complete, 50, 0.3, false)}, true},
		"sweep signed":       {weighted, Process{Sources: spread(weighted, 1, 0.45, true), Signed: true}, true},
	} {
		t.Run(name, func(t *testing.T) {
			oracle, seeds := onPlainLoop, 500
			if c.process.Signed {
				oracle = onSignedLoop
			}
			if testing.Short() {
				seeds = 50
			}
			e := started(t, c.graph, Options{}, c.process)
			var got, want [60][]float64
			for seed := range seeds {
				c.process.Seed = uint64(seed)
				ours, theirs := observe(onEngine(t, e, c.process)), observe(oracle(c.graph, c.process))
				for i := range got {
					got[i], want[i] = append(got[i], ours[i]), append(want[i], theirs[i])
				}
			}
			assert.Equal(t, c.swept, e.sweep.count > 0)
			for i := range got {
				requireSameLaw(t, got[i], want[i], i)
			}
		})
	}
}

// Packets at the hub of a star go out one in each round and come straight back,
// so the leaves' send counts are the hub's choices.
func TestNeighbourChoiceFollowsTheWeights(t *testing.T) {
	testkit.Slow(t)
	for _, decades := range []float64{0, 2} {
		for _, leaves := range []int{3, 7, 1000} {
			for _, crowd := range []int{0, 200} {
				star := testkit.Topology(t, "star", leaves+1, decades).Graph
				e := started(t, withBusyPairs(t, star, crowd), Options{}, Process{Sink: NoSink, Seed: 5})
				require.NoError(t, e.Add(0, 10))
				for u := range 2 * crowd {
					require.NoError(t, e.Add(leaves+1+u, 1))
				}
				require.NoError(t, e.Run(t.Context(), 100_000))
				require.Equal(t, crowd > 0, e.Way() == Sweep)
				var counts, weights []float64
				for v, w := range star.Arcs(0) {
					counts, weights = append(counts, float64(e.Sent(v))), append(weights, w)
				}
				testkit.RequireFit(t, counts, weights)
			}
		}
	}
}

// withBusyPairs adds disjoint edges to a graph, to hold enough packets for a sweep.
func withBusyPairs(t *testing.T, g *graph.Graph, pairs int) *graph.Graph {
	var rows [][3]float64
	for e := range g.All() {
		rows = append(rows, [3]float64{float64(e.U), float64(e.V), e.W})
	}
	for u := g.Nodes(); u < g.Nodes()+2*pairs; u += 2 {
		rows = append(rows, [3]float64{float64(u), float64(u + 1), 1})
	}
	return testkit.Graph(t, g.Nodes()+2*pairs, rows...)
}

// Two shards in the same state must not make the same choices.
func TestShardsChooseIndependently(t *testing.T) {
	g := testkit.Topology(t, "cycle", 2*shard.Size, 0).Graph
	e := started(t, g, Options{}, Process{Sink: NoSink})
	counts := make([]float64, 4)
	for seed := range uint64(8) {
		require.NoError(t, e.Start(Process{Sink: NoSink, Seed: seed}))
		for u := 1; u < g.Nodes(); u += 4 {
			require.NoError(t, e.Add(u, 1))
		}
		e.climb(1)
		require.NoError(t, e.Run(t.Context(), 1))
		for u := 0; u < shard.Size; u += 4 {
			counts[2*e.Queue(u)+e.Queue(u+shard.Size)]++
		}
	}
	testkit.RequireFit(t, counts, []float64{1, 1, 1, 1})
}

func TestNoStreamIsShared(t *testing.T) {
	e := started(t, testkit.Topology(t, "cycle", 3*shard.Size, 0).Graph, Options{}, Process{Sink: NoSink, Seed: 1})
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
