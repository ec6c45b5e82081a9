package solver

import (
	"context"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

// paths returns paths of the given lengths in nodes, and a current from the first node of each to its last two.
func paths(t testing.TB, lengths ...int) (*graph.Graph, []float64) {
	var edges []graph.Edge
	var b []float64
	for _, length := range lengths {
		for u := len(b); u < len(b)+length-1; u++ {
			edges = append(edges, graph.Edge{U: u, V: u + 1, W: 1})
		}
		b = append(append(append(b, 2), make([]float64, length-3)...), -1, -1)
	}
	g, err := graph.FromEdges(len(b), edges)
	require.NoError(t, err)
	return g, b
}

func TestComponentsGiveOneResultInAnyOrder(t *testing.T) {
	testkit.Procs(t, 4)
	g, b := paths(t, 9, 3, 5, 3, 7)
	for _, process := range simulated {
		opts := Options{Process: process, Eps: 0.3, Workers: 1, Trace: process == Paper}
		want := text(solve(t, g, b, opts))
		opts.Workers = 4
		assert.Equal(t, want, text(solve(t, g, b, opts)))

		opts.Checkpoint = filepath.Join(t.TempDir(), "run")
		for stops, sent := 0, int64(0); ; stops++ {
			opts.Workers = 4 - stops%4
			ctx, opts := stopAfter(t, 40, opts)
			r, err := Solve(ctx, g, b, opts)
			require.GreaterOrEqual(t, r.Messages, sent, "every component that has begun stays in the estimate")
			sent = r.Messages
			if err == nil {
				assert.Greater(t, stops, 1)
				assert.Equal(t, want, text(r))
				break
			}
			require.ErrorIs(t, err, context.Canceled)
		}
	}
}

func TestComponentNotBegunHasNoErrorBar(t *testing.T) {
	g, b := paths(t, 3, 3, 3)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := Solve(ctx, g, b, Options{Workers: 1, Progress: func(p Progress) {
		if p.Unit == "components" && p.Done == 1 {
			cancel()
		}
	}})
	require.ErrorIs(t, err, context.Canceled)
	assert.True(t, r.StdErr[0] < 1 && r.DropStdErr(0, 1) < 1)
	assert.Equal(t, []float64{math.Inf(1), math.Inf(1)}, []float64{r.StdErr[6], r.DropStdErr(6, 7)})
}

// Release da53b22 kept the systems of all components in one row. It saved this in the second system of the second.
func TestStoredComponentsGoOn(t *testing.T) {
	g, b := paths(t, 4, 12, 5)
	opts := Options{Process: Paper, Seed: 1, Checkpoint: storedCheckpoint(t, "components")}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	stored, err := plan(t, g, b, opts).Run(ended)
	require.ErrorIs(t, err, context.Canceled)
	assert.EqualValues(t, 398969, stored.Messages)
	r := solve(t, g, b, opts)
	requirePassed(t, r)
	assert.Equal(t, stored.Potential[:4], r.Potential[:4])
	assert.Positive(t, r.DropStdErr(0, 1))
}

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func TestFinishedRunKeepsNoEngine(t *testing.T) {
	const count = 300
	g, b := paths(t, slices.Repeat([]int{3}, count)...)
	var pairs [][2]int
	for i := range count {
		pairs = append(pairs, [2]int{3 * i, 3*i + 2})
	}
	for _, process := range simulated {
		before, s := liveBytes(), newSolver(t, g, Options{Process: process, Beta: 0.25, Rounds: 20})
		p, err := s.Plan(t.Context(), b)
		require.NoError(t, err)
		_, err = p.Run(t.Context())
		require.NoError(t, err)
		_, err = s.Resistances(t.Context(), pairs)
		require.NoError(t, err)
		assert.Less(t, (liveBytes()-before)/count, 5000.0)
		runtime.KeepAlive(p)
	}
}
