package graphio

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// BenchmarkLoad reads random graphs with ten edges to a node, in random order.
// Beside the time it reports the peak resident memory beyond the graph's own.
func BenchmarkLoad(b *testing.B) {
	for _, form := range []struct{ name, row string }{
		{"ids", "%d %d\n"},
		{"weighted-both-ways", "%d %d %.4[3]f\n%[2]d %[1]d %.4[3]f\n"},
		{"names", "node%d,node%d\n"},
	} {
		for _, edges := range []int{2_500_000, 25_000_000} {
			b.Run(fmt.Sprint(form.name, "/", edges), func(b *testing.B) { benchmarkLoad(b, form.row, edges) })
		}
	}
}

func benchmarkLoad(b *testing.B, row string, edges int) {
	file := randomEdgeFile(b, row, edges)
	debug.FreeOSMemory()
	require.NoError(b, os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)) // resets the peak
	memory, cpu := peakMemory(b), cpuTime(b)
	var own int
	for b.Loop() {
		g, err := ReadFile(b.Context(), file, Options{Directions: MaxDirections})
		require.NoError(b, err)
		own = 8*g.Nodes() + 8*g.Edges()
		if g.Weighted() {
			own += 8*g.Nodes() + 16*g.Edges()
		}
	}
	b.ReportMetric((cpuTime(b)-cpu).Seconds()/float64(b.N), "cpu-s/op")
	b.ReportMetric(float64(peakMemory(b)-memory-own)/float64(edges), "extra-B/edge")
}

// randomEdgeFile gives no pair twice, so that unit weights stay so.
func randomEdgeFile(b *testing.B, row string, edges int) string {
	file, err := os.Create(filepath.Join(b.TempDir(), "edges"))
	require.NoError(b, err)
	w, rng, n := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2)), edges/10
	ids := rng.Perm(n)
	for _, e := range rng.Perm(edges) {
		u, band := e/10, n/25
		args := []any{ids[u], ids[(u+1+e%10*band+rng.IntN(band))%n], 0.5 + rng.Float64()}
		fmt.Fprintf(w, row, args[:min(3, strings.Count(row, "%"))]...)
	}
	require.NoError(b, w.Flush())
	require.NoError(b, file.Close())
	return file.Name()
}

func peakMemory(b *testing.B) int {
	status, err := os.ReadFile("/proc/self/status")
	require.NoError(b, err)
	kB, err := strconv.Atoi(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]))
	require.NoError(b, err)
	return kB << 10
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
