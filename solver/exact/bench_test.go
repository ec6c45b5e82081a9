//go:build unix

package exact_test

import (
	"fmt"
	"syscall"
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

// BenchmarkWalk times set-up and each of the random walk's figures.
func BenchmarkWalk(b *testing.B) {
	for _, name := range topology.Names() {
		b.Run(name, func(b *testing.B) {
			instance := generate(b, name, 1e6, 0)
			b.Run("hitting", func(b *testing.B) {
				measure(b, func() error {
					_, err := newSolver(b, instance.Graph).HittingTimes(b.Context(), instance.Sink)
					return err
				})
			})
			b.Run("relaxation", func(b *testing.B) {
				measure(b, func() error {
					_, err := newSolver(b, instance.Graph).RelaxationTime(b.Context())
					return err
				})
			})
		})
	}
}

func benchmarkSolve(b *testing.B, instance topology.Instance) {
	current := unitCurrent(instance)
	var solution exact.Solution
	measure(b, func() (err error) {
		solution, err = newSolver(b, instance.Graph).Solve(b.Context(), current)
		return err
	})
	b.ReportMetric(float64(solution.Iterations), "iterations")
	b.ReportMetric(solution.Residual/1e-8, "residual/tolerance")
}

// measure also reports processor time, which a busy machine distorts less than
// the clock.
func measure(b *testing.B, work func() error) {
	used := func() float64 {
		var usage syscall.Rusage
		require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
		return float64(usage.Utime.Nano() + usage.Stime.Nano())
	}
	b.ReportAllocs()
	start := used()
	for b.Loop() {
		require.NoError(b, work())
	}
	b.ReportMetric((used()-start)/float64(b.N), "cpu-ns/op")
}
