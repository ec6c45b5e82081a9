package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/kernels"
)

// stopAfter returns options and a context that ends at the given report of progress.
func stopAfter(t *testing.T, reports int, opts Options) (context.Context, Options) {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	opts.Progress = func(Progress) {
		reports--
		if reports == 0 {
			cancel()
		}
	}
	return ctx, opts
}

// text prints what a resumed run must reproduce. NaN equals NaN in it.
func text(r *Result) string {
	same := *r
	same.Seconds, same.RoundSeconds, same.Kernel, same.Check = 0, 0, 0, nil
	return fmt.Sprint(same, *r.Check)
}

func TestResumedRunGivesTheSameResult(t *testing.T) {
	g := testkit.Topology(t, "regular", 400, 0.5).Graph
	several := make([]float64, 400)
	several[0], several[7], several[9] = 2, -1, -1
	for name, c := range map[string]struct {
		b    []float64
		opts Options
	}{
		"paper":  {unit(t, g, 0, 9), Options{Process: Paper, Canonical: true}},
		"split":  {several, Options{Process: Paper, ZeroUnguaranteed: true}},
		"signed": {denseDemand(400), Options{Process: Signed}},
		"raw":    {unit(t, g, 0, 9), Options{Beta: 0.25, Rounds: 5000, Trace: true}},
	} {
		t.Run(name, func(t *testing.T) {
			c.opts.Eps = 0.25
			unbroken := solve(t, g, c.b, c.opts)
			want := text(unbroken)
			c.opts.Checkpoint = filepath.Join(t.TempDir(), "run")
			for stops := 0; ; stops++ {
				kinds := kernels.Available()
				c.opts.Kernel = kinds[stops%len(kinds)]
				ctx, opts := stopAfter(t, 11, c.opts)
				r, err := Solve(ctx, g, c.b, opts)
				if err == nil {
					assert.Greater(t, stops, 2)
					assert.Equal(t, want, text(r))
					break
				}
				require.ErrorIs(t, err, context.Canceled)
				require.False(t, slices.ContainsFunc(slices.Concat(r.Potential, r.StdErr), math.IsNaN))
				if r.Converged { // the context ended with the last round, and cut short only the check
					require.Nil(t, r.Check)
					require.Equal(t, unbroken.Potential, r.Potential)
				}
			}
			assert.Equal(t, want, text(solve(t, g, c.b, c.opts)), "a finished checkpoint gives its result again")
		})
	}
}

func TestResumedResistancesAreTheSame(t *testing.T) {
	g := testkit.Topology(t, "grid", 25, 0).Graph
	pairs := [][2]int{{0, 24}, {3, 3}, {1, 2}, {5, 9}, {7, 8}, {6, 20}}
	for workers := range 2 { // pairs in parallel, and one at a time
		want := resistances(t, g, Options{}, pairs...)
		opts := Options{Checkpoint: filepath.Join(t.TempDir(), "pairs"), Workers: workers}
		for stops := 0; ; stops++ {
			ctx, opts := stopAfter(t, 30, opts)
			got, err := newSolver(t, g, opts).Resistances(ctx, pairs)
			if err == nil {
				assert.Positive(t, stops)
				assert.Equal(t, want, got)
				break
			}
			require.ErrorIs(t, err, context.Canceled)
			if stops == 0 {
				assert.True(t, math.IsNaN(got[5].Value), "a pair that has not begun has no value")
			}
		}
	}
}

func TestCheckpointIsSavedPeriodically(t *testing.T) {
	g, path := series(t, 1), filepath.Join(t.TempDir(), "run")
	b, opts := unit(t, g, 0, 3), Options{Beta: 0.01, Rounds: 40}
	want := text(solve(t, g, b, opts))
	var midway []byte
	opts.Checkpoint, opts.CheckpointEvery = path, time.Nanosecond
	opts.Progress = func(p Progress) {
		if p.Done < 30 {
			midway, _ = os.ReadFile(path)
		}
	}
	solve(t, g, b, opts)
	require.NoError(t, os.WriteFile(path, midway, 0o600)) // as a kill would have left it
	first := int64(0)
	opts.Progress = func(p Progress) {
		if first == 0 {
			first = p.Done
		}
	}
	assert.Equal(t, want, text(solve(t, g, b, opts)))
	assert.Greater(t, first, int64(20))
}

func TestWrongCheckpointIsRefusedAndKept(t *testing.T) {
	g, path := series(t, 1), filepath.Join(t.TempDir(), "run")
	b, opts := unit(t, g, 0, 3), Options{Checkpoint: path, Process: Paper}
	solve(t, g, b, opts)
	good, err := os.ReadFile(path)
	require.NoError(t, err)
	flipped := slices.Clone(good)
	flipped[len(good)/2] ^= 1

	refused := func(want string, file []byte, g *graph.Graph, b []float64, change func(*Options)) {
		require.NoError(t, os.WriteFile(path, file, 0o600))
		opts := opts
		change(&opts)
		_, err := Solve(t.Context(), g, b, opts)
		assert.ErrorContains(t, err, path)
		assert.ErrorContains(t, err, want)
		after, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Equal(t, file, after)
	}
	same := func(*Options) {}
	refused("truncated or corrupted", good[:len(good)-1], g, b, same)
	refused("truncated or corrupted", []byte{}, g, b, same)
	refused("truncated or corrupted", flipped, g, b, same)
	refused("not a drw checkpoint", []byte("node,potential\n"), g, b, same)
	refused("another graph", good, series(t, 2), b, same)
	refused("another right-hand side", good, g, unit(t, g, 3, 0), same)
	refused("another seed (0 there, 5 here)", good, g, b, func(o *Options) { o.Seed = 5 })
	refused("another eps", good, g, b, func(o *Options) { o.Eps = 0.2 })
	refused("another process", good, g, b, func(o *Options) { o.Process = Signed })
}

// Files that a release wrote must open in every later one. Never rewrite them.
// The figures are those that the release itself reads from them.
func TestVersion1CheckpointsOpen(t *testing.T) {
	g := testkit.Topology(t, "regular", 300, 0).Graph
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for process, c := range map[Process]struct {
		b         []float64
		want      string
		potential float64
	}{
		Paper:  {unit(t, g, 0, 299), "0.25 760 38720 54 30", 0.272},
		Signed: {slices.Repeat([]float64{3, -1, -2}, 100), "16 2112 259503 120 27", 0.702},
	} {
		opts := Options{Process: process, Checkpoint: storedCheckpoint(t, string(process))}
		r, err := plan(t, g, c.b, opts).Run(ended)
		require.ErrorIs(t, err, context.Canceled)
		assert.Equal(t, c.want, fmt.Sprintf("%g %d %d %d %d", r.Beta, r.Rounds, r.Messages, r.Queued, len(r.History)))
		assert.InEpsilon(t, c.potential, r.Potential[0], 0.06, "from the stored counts, over a window that may be wider")
		requirePassed(t, solve(t, g, c.b, opts))
	}

	var first *Progress
	opts := Options{Checkpoint: storedCheckpoint(t, "pairs"), Progress: func(p Progress) { first = cmp.Or(first, &p) }}
	assert.True(t, resistances(t, g, opts, [2]int{0, 299})[0].Error <= 0.1)
	assert.Equal(t, "β=0.25 348", fmt.Sprint(first.Phase, " ", first.Done))
}

// On these paths the release chose signed packets, where Auto now takes the paper's process.
func TestAutoKeepsTheProcessOfACheckpoint(t *testing.T) {
	briefly := func(name string) (context.Context, Options) {
		ctx, cancel := context.WithCancel(t.Context())
		t.Cleanup(cancel)
		return ctx, Options{Seed: 1, Checkpoint: name, Progress: func(p Progress) {
			if p.Unit == "rounds" {
				cancel()
			}
		}}
	}
	short, long := testkit.Topology(t, "path", 1100, 0).Graph, testkit.Topology(t, "path", 1300, 0).Graph
	for process, files := range map[Process][2]string{
		Paper:  {filepath.Join(t.TempDir(), "run"), filepath.Join(t.TempDir(), "pair")},
		Signed: {storedCheckpoint(t, "auto"), storedCheckpoint(t, "auto-pair")},
	} {
		for range 2 {
			ctx, opts := briefly(files[0])
			r, err := Solve(ctx, short, unit(t, short, 0, 1099), opts)
			require.ErrorIs(t, err, context.Canceled)
			ctx, opts = briefly(files[1])
			pairs, err := newSolver(t, long, opts).Resistances(ctx, [][2]int{{0, 1299}})
			require.ErrorIs(t, err, context.Canceled)
			assert.Equal(t, []Process{process, process}, []Process{r.Process, pairs[0].Process})
		}
	}
}

// storedCheckpoint returns the path of a copy of a release's checkpoint.
func storedCheckpoint(t *testing.T, name string) string {
	data, err := os.ReadFile(filepath.Join("..", "testdata", "checkpoints", "v1-"+name+".ckpt"))
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, data, 0o600))
	return path
}
