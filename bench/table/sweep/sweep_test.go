package sweep

import (
	"cmp"
	"context"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/testkit"
)

func newSweep(t *testing.T) *Sweep {
	return &Sweep{Folder: table.Folder(t.TempDir()), Params: table.Params{Eps: 0.1, Kappa: 0.1}, MaxRounds: 1e9}
}

func parse(t *testing.T, names ...string) (ids []table.ID) {
	for _, name := range names {
		id, err := table.ParseID(name)
		require.NoError(t, err)
		ids = append(ids, id)
	}
	return ids
}

// run measures cells and returns the folder's, without what depends on the machine.
func run(t *testing.T, s *Sweep, names ...string) []table.Cell {
	t.Helper()
	require.NoError(t, s.Run(t.Context(), parse(t, names...)))
	cells, err := s.Folder.Load()
	require.NoError(t, err)
	for i := range cells {
		cells[i].Seconds, cells[i].Workers = 0, 0
	}
	return cells
}

func share(p job.Progress) float64 { return float64(p.Done) / float64(p.Total) }

var oneOfEach = []string{"rgg.drw.64.2", "rgg.signed.64.2", "rgg.zouzias.64.2", "rgg.tutunov.64.2", "rgg.tutunov-spectrum.64.2"}

func TestWorkersChangeNoCell(t *testing.T) {
	one, many := newSweep(t), newSweep(t)
	one.Workers, many.Workers = 1, 16
	var shares []float64
	many.Progress = func(p job.Progress) { shares = append(shares, share(p)) }
	cells := run(t, one, oneOfEach...)
	require.Len(t, cells, len(oneOfEach))
	assert.Equal(t, cells, run(t, many, oneOfEach...))
	for _, c := range cells {
		assert.True(t, c.Error <= 0.1 && c.ModelTime == float64(c.Rounds)*c.MaxDegree, "%+v", c)
	}
	assert.True(t, slices.IsSorted(shares))
	assert.InDelta(t, 1, shares[len(shares)-1], 1e-9)
}

func TestInterruptedCellsResume(t *testing.T) {
	for _, name := range []string{"grid.drw.64.1", "grid.signed.64.1", "grid.tutunov.64.1"} {
		s, id := newSweep(t), parse(t, name)
		ctx, cancel := context.WithCancel(t.Context())
		var shares []float64
		s.Progress = func(p job.Progress) {
			shares = append(shares, share(p))
			if len(shares) == 20 {
				cancel()
			}
		}
		require.ErrorIs(t, s.Run(ctx, id), context.Canceled, name)
		require.FileExists(t, s.Folder.Checkpoint(id[0]))
		require.NoFileExists(t, s.Folder.Path(id[0]))

		reached := shares[19]
		shares = nil
		assert.Equal(t, run(t, newSweep(t), name), run(t, s, name))
		assert.GreaterOrEqual(t, shares[0], reached, "%s began again", name)
		assert.NoFileExists(t, s.Folder.Checkpoint(id[0]))
	}
}

// The failure must also stop the long cell beside it, and not be hidden by that.
func TestDamagedCheckpointIsRefused(t *testing.T) {
	testkit.Procs(t, 2)
	for _, id := range parse(t, "grid.drw.64.1", "grid.zouzias.64.1") {
		s := newSweep(t)
		s.Workers = 2
		require.NoError(t, s.Folder.Create())
		require.NoError(t, os.WriteFile(s.Folder.Checkpoint(id), []byte("drw checkpoint\n"), 0o666))
		assert.ErrorContains(t, s.Run(t.Context(), append(parse(t, "path.drw.4096.1"), id)), s.Folder.Checkpoint(id))
		assert.NoFileExists(t, s.Folder.Path(id))
	}
}

func TestWorkLimitIsExact(t *testing.T) {
	for _, name := range []string{"complete.drw.2048.1", "grid.zouzias.64.1"} {
		free := run(t, newSweep(t), name)[0]
		needed := free.Rounds
		if free.Search != nil {
			needed = free.Search.LevelRounds
		}
		s := newSweep(t)
		s.MaxRounds = max(needed, cmp.Or(free.Search, &table.Search{}).TotalRounds-needed)
		assert.Equal(t, free.Measurement, run(t, s, name)[0].Measurement, name)

		s = newSweep(t)
		s.MaxRounds = needed - 1
		limited := run(t, s, name)[0]
		assert.True(t, limited.Limited, name)
		assert.Zero(t, limited.Measurement, name)
	}
}

func TestMissing(t *testing.T) {
	s, ids := newSweep(t), parse(t, "path.drw.32.1", "star.zouzias.16.1", "path.drw.16.1")
	s.MaxRounds = 1000
	run(t, s, "star.zouzias.16.1", "path.drw.32.1")
	missing, err := s.Missing(ids)
	require.NoError(t, err)
	assert.Equal(t, ids[2:], missing)

	s.MaxRounds++
	_, err = s.Missing(ids)
	assert.ErrorContains(t, err, "path.drw.32.1.json stopped at -max-rounds 1000")
	_, err = s.Missing(ids[1:])
	assert.NoError(t, err, "a finished cell is good under any limit")

	s.Eps = 0.2
	_, err = s.Missing(ids[2:])
	assert.ErrorContains(t, err, "star.zouzias.16.1.json was made with -eps 0.1 -kappa 0.1, not -eps 0.2")
}

func TestACellUnderWayIsNotMeasuredTwice(t *testing.T) {
	s, ids := newSweep(t), parse(t, "grid.drw.64.1")
	require.NoError(t, s.Folder.Create())
	unlock, ok := output.LockFile(s.Folder.Path(ids[0]))
	require.True(t, ok)
	assert.ErrorContains(t, s.Run(t.Context(), ids), "in use by another run")
	unlock()
	assert.NoError(t, s.Run(t.Context(), ids))
}
