package sweep

import (
	"context"
	"fmt"
	"math"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/testkit"
)

// both returns a simulated cell, and the computation for the same graph.
func both(t *testing.T, topology, solver string, size int) (table.Cell, table.Computation) {
	cells := run(t, newSweep(t), fmt.Sprintf("%s.%s.%d.1", topology, solver, size), fmt.Sprintf("%s.%s-computed.%d.1", topology, solver, size))
	require.Zero(t, cells[1].Measurement, "a computed cell must not pass for a measured one")
	return cells[0], *cells[1].Computed
}

// A simulation is read at the first mark after the computed round, and marks are 1.19 apart.
func TestComputedGossipIsTheMarkBeforeTheSimulated(t *testing.T) {
	for topology, size := range map[string]int{"path": 64, "grid": 400, "binary-tree": 256, "rgg": 512} {
		c, computed := both(t, topology, "zouzias", size)
		assert.InDelta(t, 1.095, float64(c.OwnRounds())/computed.Own.High, 0.12, topology)
		assert.InDelta(t, 1.095, float64(c.Rounds)/computed.Common.High, 0.12, topology)
	}
}

// A star's solution is one eigenvector, of eigenvalue 1, so the Krylov space ends at once.
func TestComputedGossipOnOneEigenvector(t *testing.T) {
	const n = 1000
	computed := run(t, newSweep(t), "star.zouzias-computed.1000.1")[0].Computed
	a, rounds := 1.0/(2*(n-1)), computed.Own.High
	assert.InEpsilon(t, 0.1, math.Pow(1-a, rounds)*(1+rounds*a), 0.005)
}

func TestSimulatedChebyshevLiesInItsComputedRange(t *testing.T) {
	for _, topology := range []string{"star", "path", "grid", "erdos-renyi"} {
		c, computed := both(t, topology, "tutunov", 128)
		own, common := float64(c.OwnRounds()), float64(c.Rounds)
		assert.True(t, computed.Own.Low <= own && own <= computed.Own.High, "%s: %g is not in %v", topology, own, computed.Own)
		assert.True(t, computed.Common.Low <= common && common <= computed.Common.High, "%s: %g is not in %v", topology, common, computed.Common)
		assert.InDelta(t, 0.88, computed.Own.Low/computed.Own.High, 0.01)
	}
}

// The fluid limit is for long paths, which take minutes. The published cells are such runs.
func TestFluidLimitMeetsTheSimulatedPaths(t *testing.T) {
	computed := run(t, newSweep(t), "path.drw-computed.8192.1")[0].Computed
	for seed := range uint64(3) {
		c, err := table.Folder("../../../results/table1").Read(table.ID{Topology: table.Path, Solver: table.DRW, Size: 8192, Seed: seed + 1})
		require.NoError(t, err)
		assert.InDelta(t, 1.095, float64(c.OwnRounds())/computed.Own.High, 0.12)
		assert.InDelta(t, 1.095, float64(c.Rounds)/computed.Common.High, 0.12)
	}
}

// Even a short path is near the limit, in the mean over seeds.
func TestFluidLimitMeetsAFreshSimulation(t *testing.T) {
	testkit.Slow(t)
	cells := run(t, newSweep(t), "path.drw.512.1", "path.drw.512.2", "path.drw.512.3", "path.drw.512.4", "path.drw-computed.512.1")
	ratio := 1.0
	for _, c := range cells[:4] {
		ratio *= math.Pow(float64(c.Rounds)/cells[4].Computed.Common.High, 0.25)
	}
	assert.True(t, 0.8 <= ratio && ratio <= 1.4, "simulated ÷ computed is %g", ratio)
}

func TestComputedCellsResumeAtEveryStep(t *testing.T) {
	for _, name := range []string{"path.drw-computed.64.1", "grid.zouzias-computed.400.1"} {
		s, id := newSweep(t), parse(t, name)
		var shares []float64
		for {
			ctx, cancel := context.WithCancel(t.Context())
			s.Progress = func(p job.Progress) {
				shares = append(shares, share(p))
				cancel()
			}
			if err := s.Run(ctx, id); err == nil {
				break
			} else {
				require.ErrorIs(t, err, context.Canceled)
				require.Less(t, len(shares), 100)
			}
		}
		assert.Greater(t, len(shares), 10, name)
		assert.IsIncreasing(t, shares, name)
		assert.Equal(t, run(t, newSweep(t), name), run(t, s, name)[:1], name)
	}
}

func TestOnlyRivalsWithoutTheirOwnMeasureRunAgain(t *testing.T) {
	s := newSweep(t)
	require.NoError(t, os.CopyFS(string(s.Folder), os.DirFS("../../../testdata/release/da53b22/sweep")))
	ids := parse(t, "grid.zouzias.64.1", "grid.tutunov.64.1", "grid.tutunov-spectrum.64.1", "grid.drw.64.1", "rgg.signed.64.2")
	missing, err := s.Missing(ids)
	require.NoError(t, err)
	require.Equal(t, ids[:3], missing)

	ctx, cancel := context.WithCancel(t.Context())
	s.Progress = func(job.Progress) { cancel() }
	require.ErrorIs(t, s.Run(ctx, ids[:1]), context.Canceled)
	require.NoError(t, s.Folder.Create())
	assert.FileExists(t, s.Folder.Checkpoint(ids[0]), "the old cell is no reason to drop the new run")

	for _, id := range missing {
		old, err := s.Folder.Read(id)
		require.NoError(t, err)
		require.NoError(t, s.Run(t.Context(), []table.ID{id}))
		c, err := s.Folder.Read(id)
		require.NoError(t, err)
		assert.Equal(t, []float64{old.ModelTime, old.Messages}, []float64{c.ModelTime, c.Messages})
		assert.Positive(t, c.OwnRounds())
	}
	missing, err = s.Missing(ids)
	require.NoError(t, err)
	assert.Empty(t, missing)
}

func TestAWorkLimitBetweenTheYardsticksKeepsTheFirst(t *testing.T) {
	const name = "binary-tree.zouzias.64.1"
	free := run(t, newSweep(t), name)[0]
	require.Greater(t, free.OwnRounds(), free.Rounds)
	s := newSweep(t)
	s.MaxRounds = free.Rounds
	c := run(t, s, name)[0]
	assert.Equal(t, free.Measurement, c.Measurement)
	assert.Zero(t, c.OwnRounds())
	for more, want := range []int{0, 1} {
		s.MaxRounds += int64(more)
		missing, err := s.Missing(parse(t, name))
		require.NoError(t, err)
		assert.Len(t, missing, want)
	}
}
