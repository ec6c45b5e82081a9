package solver

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

// These benchmarks measure accuracy, not time, for docs/accuracy.md. Each metric
// is the median over a few seeds.

const studySeeds = 5

// study runs a system with each seed and reports the medians of what is measured.
func study(b *testing.B, g *graph.Graph, demand []float64, opts Options, metrics func(*Result) map[string]float64) {
	samples := map[string][]float64{}
	for b.Loop() {
		for opts.Seed = 1; opts.Seed <= studySeeds; opts.Seed++ {
			for name, value := range metrics(solve(b, g, demand, opts)) {
				samples[name] = append(samples[name], value)
			}
		}
	}
	for name, values := range samples {
		b.ReportMetric(median(values), name)
	}
}

// BenchmarkSinks compares signed packets with the paper's split, from 32 random sources.
func BenchmarkSinks(b *testing.B) {
	const sources = 32
	g := testkit.Topology(b, "rgg", 512, 0).Graph
	for _, sinks := range []int{2, 8} {
		demand := make([]float64, g.Nodes())
		for i, u := range rand.New(rand.NewPCG(1, 2)).Perm(g.Nodes())[:sources+sinks] {
			demand[u] = 1
			if i >= sources {
				demand[u] = -sources / float64(sinks)
			}
		}
		for _, process := range simulated {
			b.Run(fmt.Sprintf("sinks=%d/process=%s", sinks, process), func(b *testing.B) {
				study(b, g, demand, Options{Process: process}, func(r *Result) map[string]float64 {
					return map[string]float64{"error": r.Check.L2, "rounds": float64(r.Rounds), "messages": float64(r.Messages)}
				})
			})
		}
	}
}
