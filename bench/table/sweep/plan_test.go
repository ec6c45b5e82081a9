package sweep

import (
	"cmp"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/testkit"
)

// seedsBySize returns how many cells a plan has at each size of one row.
func seedsBySize(ids []table.ID, t table.Topology, s table.Solver) map[int]int {
	seeds := map[int]int{}
	for _, id := range ids {
		if id.Topology == t && id.Solver == s {
			seeds[id.Size]++
		}
	}
	return seeds
}

func sizesOf(p Plan, t table.Topology, s table.Solver) []int {
	return slices.Sorted(maps.Keys(seedsBySize(p.Cells(), t, s)))
}

func TestStandardPlan(t *testing.T) {
	s, ids := newSweep(t), Plan{}.Cells()
	tops := map[table.Topology]int{table.BinaryTree: 1 << 15, table.Path: 1 << 11, table.Ramanujan: 79464}
	for _, topology := range table.Topologies {
		assert.Contains(t, seedsBySize(ids, topology, table.DRW), cmp.Or(tops[topology], 1<<16), topology)
		for _, solver := range table.Solvers {
			row, want := seedsBySize(ids, topology, solver), 1
			if (table.ID{Topology: topology, Solver: solver}).Random() {
				want = 3
			}
			assert.GreaterOrEqual(t, len(row), 5, "%s %s", topology, solver)
			for size, seeds := range row {
				assert.Equal(t, want, seeds, "%s %s %d", topology, solver, size)
			}
		}
	}
	assert.True(t, slices.IsSortedFunc(ids, func(a, b table.ID) int { return cmp.Compare(s.Forecast(b).Seconds, s.Forecast(a).Seconds) }), "longest first")
}

func TestEverySweepHasASizeCommonToAllSolvers(t *testing.T) {
	for _, p := range []Plan{{}, {Quick: true}, {Extend: 3}, {MaxSize: MinSize}, {MaxSize: 5000}, {Quick: true, MaxSize: 300}} {
		ids := p.Cells()
		for _, topology := range table.Topologies {
			common := seedsBySize(ids, topology, table.DRW)
			for _, solver := range table.Solvers {
				row := seedsBySize(ids, topology, solver)
				maps.DeleteFunc(common, func(size, _ int) bool { return row[size] == 0 })
			}
			assert.NotEmpty(t, common, "%s in %+v", topology, p)
		}
	}
}

func TestLadder(t *testing.T) {
	assert.Equal(t, []int{64, 128, 256, 512, 1024}, sizesOf(Plan{Quick: true, MaxSize: 2000}, table.Grid, table.DRW))
	assert.Equal(t, []int{16, 32}, sizesOf(Plan{MaxSize: 32}, table.Grid, table.DRW))
	assert.Equal(t, []int{336}, sizesOf(Plan{MaxSize: 32}, table.Ramanujan, table.DRW))
	assert.Equal(t, append(sizesOf(Plan{}, table.Grid, table.DRW), 1<<17, 1<<18), sizesOf(Plan{Extend: 2}, table.Grid, table.DRW))
	assert.Len(t, sizesOf(Plan{Extend: MaxExtend}, table.Ramanujan, table.DRW), len(ramanujanSizes))
}

func TestRamanujanSizesExist(t *testing.T) {
	for _, size := range ramanujanSizes {
		if size < 1e4 || !testing.Short() {
			assert.Equal(t, size, testkit.Topology(t, "ramanujan", size, 0).Graph.Nodes())
		}
	}
}

func TestMillionPlan(t *testing.T) {
	var order []table.Topology
	for _, id := range (Plan{Million: true}).Cells() {
		require.Equal(t, table.ID{Topology: id.Topology, Solver: table.DRW, Size: table.Million, Seed: 1}, id)
		order = append(order, id.Topology)
	}
	assert.Equal(t, []table.Topology{table.Star, table.Complete, table.ErdosRenyi}, order[:3])
	assert.ElementsMatch(t, table.Topologies, append(order, table.Path))
}

func TestWholePlanHasEveryEntryAndItsChecks(t *testing.T) {
	ids := Plan{Whole: true}.Cells()
	computed := 0
	for _, topology := range table.Topologies {
		for _, s := range []table.Solver{table.DRW, table.Zouzias, table.Tutunov} {
			simulated, twins := seedsBySize(ids, topology, s), seedsBySize(ids, topology, s.Computed())
			assert.NotEqual(t, simulated[table.Million] > 0, twins[table.Million] > 0, "%s %s needs one method", topology, s)
			if twins[table.Million] > 0 {
				computed++
				delete(twins, table.Million)
				assert.ElementsMatch(t, slices.Collect(maps.Keys(simulated)), slices.Collect(maps.Keys(twins)))
				assert.GreaterOrEqual(t, len(twins), 3)
			}
		}
	}
	assert.Equal(t, 1+5+9, computed)
	for _, topology := range table.Topologies {
		assert.Equal(t, topology != table.Path, seedsBySize(ids, topology, table.Rotor)[table.Million] > 0, topology)
	}
}

func TestEveryGeneratorHasRows(t *testing.T) {
	for _, topology := range table.Generators {
		for _, s := range table.Solvers {
			assert.GreaterOrEqual(t, len(sizesOf(Plan{Topologies: []table.Topology{topology}}, topology, s)), 5, "%s %s", topology, s)
		}
	}
}
