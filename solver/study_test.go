package solver

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/internal/vec"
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

// BenchmarkCurrents measures the error of the currents: in the 2-norm, on the
// edge that carries most, and on the median edge.
func BenchmarkCurrents(b *testing.B) {
	for _, name := range []string{"grid", "rgg", "regular"} {
		instance := testkit.Topology(b, name, 1024, 0)
		g := instance.Graph
		demand := unit(b, g, instance.Source, instance.Sink)
		currents := func(r *Result) (all []float64) {
			for _, current := range r.Currents(g) {
				all = append(all, current)
			}
			return all
		}
		truth := currents(solve(b, g, demand, Options{Process: Exact}))
		for _, process := range simulated {
			b.Run(fmt.Sprintf("topology=%s/process=%s", name, process), func(b *testing.B) {
				study(b, g, demand, Options{Process: process}, func(r *Result) map[string]float64 {
					deviation := floats.SubTo(make([]float64, len(truth)), currents(r), truth)
					relative, largest := make([]float64, len(truth)), 0
					for i, current := range truth {
						relative[i] = ratio(deviation[i], current)
						if math.Abs(current) > math.Abs(truth[largest]) {
							largest = i
						}
					}
					return map[string]float64{
						"potentials": r.Check.L2, "currents": vec.Norm(deviation) / vec.Norm(truth),
						"largest-edge": relative[largest], "median-edge": median(relative),
					}
				})
			})
		}
	}
}
