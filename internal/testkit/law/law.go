// Package law holds every way to run a round to the law of the plain loop. It has
// one table of cases and one comparison, for the engine and for whatever else moves packets.
package law

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/plain"
)

// A Process is the engine's, which this package cannot import.
type Process struct {
	Sources  []plain.Source
	Sink     int
	Signed   bool
	Capacity int64
	Seed     uint64
}

const noSink, unlimited = -1, math.MaxInt64

// A Simulation advances by some rounds and returns every queue and send count.
type Simulation func(rounds int64) (queues, sent []int64)

// A Network is a process that has been started with empty queues.
type Network interface {
	Add(node int, packets int64) error
	Run(ctx context.Context, rounds int64) error
	Queue(node int) int64
	Sent(node int) int64
}

// On gives a network the case's initial queues, and returns it as a simulation.
func (c Case) On(t *testing.T, n Network) Simulation {
	for u, q := range c.Initial {
		if u != c.Process.Sink {
			require.NoError(t, n.Add(u, q))
		}
	}
	return func(rounds int64) (queues, sent []int64) {
		require.NoError(t, n.Run(t.Context(), rounds))
		for u := range c.Graph.Nodes() {
			queues, sent = append(queues, n.Queue(u)), append(sent, n.Sent(u))
		}
		return queues, sent
	}
}

// Require fails unless the simulations that start returns have the law of the case.
// Each must begin with the case's initial queues.
func (c Case) Require(t *testing.T, start func(Process) Simulation) {
	oracle := onPlainLoop
	seeds := min(500, 130_000/c.Graph.Nodes())
	if c.Process.Signed || c.Process.Capacity > 1 {
		oracle = onGeneralLoop
	}
	if c.Process.Capacity > 1 {
		seeds = 150
	}
	if testing.Short() {
		seeds = max(seeds/10, 20)
	}
	var got, want [70][]float64
	for seed := range seeds {
		c.Process.Seed = uint64(seed)
		ours, theirs := observe(c.Graph, start(c.Process)), observe(c.Graph, oracle(c.Graph, c.Process, c.Initial))
		for i := range got {
			got[i] = append(got[i], ours[i])
			want[i] = append(want[i], theirs[i])
		}
	}
	for i := range got {
		requireSameLaw(t, got[i], want[i], i)
	}
}

// observe returns statistics of a run from its first rounds to its steady state.
func observe(g *graph.Graph, run Simulation) (statistics []float64) {
	for _, rounds := range []int64{1, 2, 7, 30, 160} {
		queues, sent := run(rounds)
		var total, busy, squares, sends, perDegree, drift float64
		for u, q := range queues {
			size := math.Abs(float64(q))
			total += size
			busy += min(size, 1)
			squares += size * size
			sends += float64(sent[u])
			perDegree += float64(sent[u]) / max(g.Degree(u), 1)
			drift += float64(q) * float64(u)
		}
		statistics = append(statistics, total, busy, squares, sends, perDegree, drift)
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
