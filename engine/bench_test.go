package engine

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/kernels"
)

func benchmarkRounds(b *testing.B, e *Engine, warmUp int64) {
	require.NoError(b, e.Run(b.Context(), warmUp))
	before := e.Totals().Moves
	b.ReportAllocs()
	b.ResetTimer()
	require.NoError(b, e.Run(b.Context(), int64(b.N)))
	b.ReportMetric(float64(e.Totals().Moves-before)/b.Elapsed().Seconds(), "moves/s")
}

// BenchmarkBusy times a round on a million nodes, about 30% of them busy.
func BenchmarkBusy(b *testing.B) {
	for _, name := range []string{"rgg", "erdos-renyi", "regular", "grid", "binary-tree", "complete"} {
		b.Run("topology="+name, func(b *testing.B) {
			g := testkit.Topology(b, name, 1e6, 0).Graph
			base := started(b, g, Options{}, Process{Sink: NoSink})
			for _, kind := range kernels.Available() {
				for _, workers := range slices.Compact([]int{1, runtime.GOMAXPROCS(0)}) {
					b.Run(fmt.Sprintf("kernel=%s/workers=%d", kind, workers), func(b *testing.B) {
						e, err := base.Fork(Options{Workers: workers, Kernel: kind})
						require.NoError(b, err)
						scatter(b, e, 0.365)
						benchmarkRounds(b, e, 20)
					})
				}
			}
		})
	}
}

// BenchmarkSparse times a round on a million nodes of which few are busy.
func BenchmarkSparse(b *testing.B) {
	for _, c := range []struct {
		topology string
		signed   bool
	}{{"star", false}, {"erdos-renyi", true}, {"rgg", true}} {
		b.Run(fmt.Sprintf("topology=%s/signed=%t", c.topology, c.signed), func(b *testing.B) {
			instance := testkit.Topology(b, c.topology, 1e6, 0)
			p := Process{Sources: []Source{{instance.Source, 0.5}}, Sink: instance.Sink, Signed: c.signed}
			if c.signed {
				p.Sources = append(p.Sources, Source{instance.Sink, -0.5})
			}
			e := started(b, instance.Graph, Options{}, p)
			b.Run("round", func(b *testing.B) { benchmarkRounds(b, e, max(0, 20_000-e.Totals().Rounds)) })
		})
	}
}

// BenchmarkWays times the sweep and the tables on the same queues, to find the load from which tables pay.
func BenchmarkWays(b *testing.B) {
	for _, decades := range []float64{0, 2} {
		b.Run(fmt.Sprint("decades=", decades), func(b *testing.B) { benchmarkWays(b, decades) })
	}
}

func benchmarkWays(b *testing.B, decades float64) {
	for _, name := range []string{"rgg", "rgg-knn", "erdos-renyi", "ramanujan", "hypercube"} {
		for _, n := range []int{1e3, 1e4, 1e5, 1e6} {
			b.Run(fmt.Sprintf("topology=%s/n=%d", name, n), func(b *testing.B) {
				g := testkit.Topology(b, name, n, decades).Graph
				for _, load := range []float64{0.05, 0.1, 0.2, 0.4} {
					for _, way := range []Way{Sweep, Tables} {
						b.Run(fmt.Sprintf("load=%g/way=%s", load, way), func(b *testing.B) {
							e := pinned(b, g, Options{Workers: 1}, way)
							require.NoError(b, e.Start(Process{Sink: NoSink}))
							scatter(b, e.Engine, load)
							benchmarkRounds(b, e.Engine, kernels.TableRounds)
						})
					}
				}
			})
		}
	}
}

// scatter adds the given number of packets for each node, at random.
func scatter(t testing.TB, e *Engine, load float64) {
	n, random := e.graph.Nodes(), rand.New(rand.NewPCG(1, 2))
	for range int(load * float64(n)) {
		require.NoError(t, e.Add(random.IntN(n), 1))
	}
}

// BenchmarkRoutings times rotors beside random hops, on the two ways that run both.
func BenchmarkRoutings(b *testing.B) {
	for _, decades := range []float64{0, 2} {
		g := testkit.Topology(b, "rgg", 1e5, decades).Graph
		for _, c := range []struct {
			way  Way
			busy float64
		}{{Frontier, 0.003}, {Sweep, 0.1}} {
			for _, routing := range []Routing{Random, Rotor} {
				b.Run(fmt.Sprintf("decades=%g/way=%s/routing=%s", decades, c.way, routing), func(b *testing.B) {
					e := pinned(b, g, Options{Workers: 1}, c.way)
					require.NoError(b, e.Start(Process{Sink: NoSink, Routing: routing}))
					scatter(b, e.Engine, c.busy)
					benchmarkRounds(b, e.Engine, 20)
				})
			}
		}
	}
}
