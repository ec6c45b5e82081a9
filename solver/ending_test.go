package solver

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

func TestFailedSaveCostsNoResult(t *testing.T) {
	g, dir := series(t, 1), filepath.Join(t.TempDir(), "gone")
	b, pairs := unit(t, g, 0, 3), [][2]int{{0, 3}, {1, 2}}
	warnings := 0
	opts := Options{
		Checkpoint: filepath.Join(dir, "run"), CheckpointEvery: time.Nanosecond, Workers: 1,
		Progress: func(Progress) { require.NoError(t, os.RemoveAll(dir)) }, Warn: func(string) { warnings++ },
	}
	require.NoError(t, os.Mkdir(dir, 0o700))
	r, err := Solve(t.Context(), g, b, opts)
	require.ErrorIs(t, err, ErrNotSaved)
	assert.Equal(t, text(solve(t, g, b, Options{})), text(r))

	require.NoError(t, os.Mkdir(dir, 0o700))
	results, err := newSolver(t, g, opts).Resistances(t.Context(), pairs)
	require.ErrorIs(t, err, ErrNotSaved)
	assert.Equal(t, resistances(t, g, Options{}, pairs...), results)
	assert.Equal(t, 2, warnings, "one for each run")
}

func TestRunCutShortGuaranteesNoNode(t *testing.T) {
	g := testkit.Topology(t, "grid", 36, 0).Graph
	ctx, opts := stopAfter(t, 40, Options{Process: Paper})
	r, err := Solve(ctx, g, unit(t, g, 0, 35), opts)
	require.Equal(t, context.Canceled, err)
	assert.Positive(t, r.Potential[0])
	assert.NotContains(t, r.Guaranteed, true)
}

// Each call ends at its first report, long before any pair does.
func TestEveryCallAdvancesTheList(t *testing.T) {
	testkit.Procs(t, 3)
	g, pairs := testkit.Topology(t, "complete", 4, 0).Graph, [][2]int{{0, 1}, {1, 2}, {2, 3}}
	opts := Options{Beta: 0.25, Rounds: 200}
	want := resistances(t, g, opts, pairs...)
	opts.Checkpoint = filepath.Join(t.TempDir(), "pairs")
	for calls := 1; ; calls++ {
		require.Less(t, calls, 100)
		opts.Workers = 1 + calls%3
		ctx, opts := stopAfter(t, 1, opts)
		if got, err := newSolver(t, g, opts).Resistances(ctx, pairs); err == nil {
			assert.Greater(t, calls, 2*len(pairs))
			assert.Equal(t, want, got)
			return
		}
	}
}

func TestFailedPairLeavesTheOthers(t *testing.T) {
	g := testkit.Graph(t, 5, [3]float64{0, 1, 1e-200}, [3]float64{1, 2, 1}, [3]float64{3, 4, 2})
	results, err := newSolver(t, g, Options{}).Resistances(t.Context(), [][2]int{{0, 2}, {3, 4}})
	require.ErrorContains(t, err, "1 of 2 pairs failed, first 0 to 2: the weighted degrees")
	assert.Contains(t, results[0].Failure, "too wide a range")
	assert.True(t, math.IsNaN(results[0].Value) && !results[0].Converged)
	assert.Equal(t, resistances(t, g, Options{}, [2]int{3, 4})[0], results[1])
}

func TestResumedListIsChecked(t *testing.T) {
	g, pairs := series(t, 1), [][2]int{{0, 3}, {2, 2}, {1, 2}}
	opts := Options{Checkpoint: filepath.Join(t.TempDir(), "pairs"), SkipCheck: true}
	require.True(t, math.IsNaN(resistances(t, g, opts, pairs...)[0].Error))
	opts.SkipCheck = false
	assert.Equal(t, resistances(t, g, Options{}, pairs...), resistances(t, g, opts, pairs...))
}
