package exact_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/solver/exact"
)

// BenchmarkMillion times set-up and one solve for a unit current.
func BenchmarkMillion(b *testing.B) {
	for _, name := range topology.Names() {
		for _, decades := range []float64{0, 6} {
			if name == "complete" && decades > 0 {
				continue // its weights would take terabytes
			}
			b.Run(fmt.Sprintf("%s/decades=%g", name, decades), func(b *testing.B) {
				benchmarkSolve(b, generate(b, name, 1e6, decades))
			})
		}
	}
}

func BenchmarkTiny(b *testing.B) {
	for _, n := range []int{4, 25, 100} {
		b.Run(fmt.Sprint("grid/n=", n), func(b *testing.B) { benchmarkSolve(b, generate(b, "grid", n, 0)) })
	}
}

func benchmarkSolve(b *testing.B, instance topology.Instance) {
	current := unitCurrent(instance)
	var solution exact.Solution
	b.ReportAllocs()
	for b.Loop() {
		var err error
		solution, err = newSolver(b, instance.Graph).Solve(b.Context(), current)
		require.NoError(b, err)
	}
	b.ReportMetric(float64(solution.Iterations), "iterations")
	b.ReportMetric(solution.Residual/1e-8, "residual/tolerance")
}

// BenchmarkWalkTimes includes set-up in each figure.
func BenchmarkWalkTimes(b *testing.B) {
	for _, name := range topology.Names() {
		b.Run(name, func(b *testing.B) {
			instance := generate(b, name, 1e6, 0)
			b.Run("hitting", func(b *testing.B) {
				for b.Loop() {
					_, err := newSolver(b, instance.Graph).HittingTimes(b.Context(), instance.Sink)
					require.NoError(b, err)
				}
			})
			b.Run("relaxation", func(b *testing.B) {
				for b.Loop() {
					_, err := newSolver(b, instance.Graph).RelaxationTime(b.Context())
					require.NoError(b, err)
				}
			})
		})
	}
}
