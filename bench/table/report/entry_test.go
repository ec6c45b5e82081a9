package report

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/picture"
)

// withOwn returns a simulated cell on the grid, with its rounds by each yardstick.
func withOwn(s table.Solver, n int, seed uint64, own, common float64) table.Cell {
	c := invent(table.Grid, s, n, seed, common, 1)
	if c.Search != nil {
		c.Search.LevelRounds = int64(own)
	} else {
		c.Centred = &table.Measurement{Rounds: int64(own)}
	}
	return c
}

func computedCell(s table.Solver, n int, own, common [2]float64) table.Cell {
	return table.Cell{
		ID: table.ID{Topology: table.Grid, Solver: s.Computed(), Size: n, Seed: 1}, Nodes: n, MaxDegree: 4,
		Computed: &table.Computation{Method: "a method", Own: table.Span{Low: own[0], High: own[1]}, Common: table.Span{Low: common[0], High: common[1]}},
	}
}

func reportOf(cells ...table.Cell) *Report {
	slices.SortFunc(cells, func(a, b table.Cell) int { return a.Compare(b.ID) })
	return New(table.Params{Eps: 0.1}, cells)
}

func wholeRow() *Report {
	return reportOf(
		withOwn(table.DRW, table.Million, 1, 1e6, 1e6),
		withOwn(table.Zouzias, 100, 1, 100, 50), withOwn(table.Zouzias, 100, 2, 400, 50), withOwn(table.Zouzias, 1000, 1, 2000, 500),
		computedCell(table.Zouzias, 100, [2]float64{160, 160}, [2]float64{100, 100}),
		computedCell(table.Zouzias, table.Million, [2]float64{1.4e6, 1.4e6}, [2]float64{5e5, 5e5}),
		computedCell(table.Tutunov, table.Million, [2]float64{1.6e6, 2e6}, [2]float64{0, 3e6}))
}

func TestMillionEntries(t *testing.T) {
	r := wholeRow()
	require.Len(t, r.Million, 3)
	drw, gossip, chebyshev := r.Million[0], r.Million[1], r.Million[2]
	assert.Equal(t, []string{"simulated", "computed", "computed"}, []string{drw.Method, gossip.Method, chebyshev.Method})
	assert.Equal(t, []Cost{{1e6, 4e6, 1e6, nil, true, false}, {1.4e6, 5.6e6, 1.4e6, nil, true, false}, {2e6, 8e6, 1.6e6, nil, false, false}}, []Cost{drw.Cost, gossip.Cost, chebyshev.Cost})
	assert.Equal(t, []bool{false, true, false, true}, []bool{drw.Common.Winner, gossip.Common.Winner, chebyshev.Common.Winner, chebyshev.Common.Undecided})

	require.Len(t, gossip.Checks, 1)
	assert.InDelta(t, 200.0/160, gossip.Checks[0].Own, 1e-12)
	assert.InDelta(t, 0.5, *gossip.Checks[0].Common, 1e-12)

	require.Len(t, r.Rows, 2, "a computed cell is in no row")
	assert.InDelta(t, 1, r.Rows[1].Own.Value, 1e-12, "nor in any fit")
}

func TestComputedEntriesAreMarkedEverywhere(t *testing.T) {
	r := wholeRow()
	assert.Regexp(t, `^## Model time to meet each solver's own guarantee`, r.Markdown())
	assert.Contains(t, r.Markdown(), "| Grid | 1,000,000 | **4e6** | **5.6e6 †** | 6.4e6 to 8e6 † |")
	assert.Contains(t, r.Markdown(), "| Grid | 1,000,000 | 4e6 | **2e6 †** | ≤1.2e7 † |")
	assert.Contains(t, r.Markdown(), "| grid | drw, zouzias | zouzias; perhaps tutunov | drw |")
	assert.Contains(t, r.Markdown(), "name different winners on grid")
	assert.Contains(t, r.PaperLaTeX(), `& 6.40--8.00 & ${}\times10^{6}$\,$^\dagger$ \\`)
	assert.Contains(t, r.PaperLaTeX(), "\n$^\\dagger$Computed from")
	assert.NotRegexp(t, `[^[:ascii:]]`, r.LaTeX())

	path := filepath.Join(t.TempDir(), "plot.svg")
	require.NoError(t, r.PlotModelTime(picture.Target{Path: path}))
	svg, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Contains(t, string(svg), ">computed<")
	assert.Contains(t, string(svg), ">computed upper bound<")
}

func TestTheTableIsAtTheLargestSizeThatTheSolversShare(t *testing.T) {
	r := reportOf(
		withOwn(table.DRW, 64, 1, 10, 10), withOwn(table.Zouzias, 64, 1, 10, 10),
		withOwn(table.DRW, 256, 1, 100, 10), withOwn(table.DRW, 256, 2, 1600, 10), withOwn(table.Zouzias, 256, 1, 50, 10),
		withOwn(table.DRW, 1024, 1, 10, 10), withOwn(table.DRW, table.Million, 1, 10, 10))
	assert.Regexp(t, `Grid +256 +1\.6e3 +200\n  range of the seeds +\(400 to 6\.4e3\)`, r.Text())
	assert.NotContains(t, r.Text(), "exponent")
	assert.Contains(t, r.PaperLaTeX(), `{\scriptsize (0.40--6.40)} & {\scriptsize ${}\times10^{3}$}`)
	assert.Contains(t, r.PaperLaTeX(), `\label{`)
	assert.NotContains(t, r.PaperLaTeX(), "Table 1")
}

func TestRotorsAreMarkedAndNeverWin(t *testing.T) {
	at := func(s table.Solver, rounds float64) table.Cell { return withOwn(s, table.Million, 1, rounds, rounds) }
	r := reportOf(at(table.DRW, 1e3), at(table.Rotor, 1), at(table.Zouzias, 1e4), at(table.Tutunov, 1e5))
	assert.Regexp(t, `Chebyshev +Rotors ‡\nGrid +1,000,000 +\*\*4e3\*\* +4e4 +4e5 +4\n`, r.Text())
	assert.Contains(t, r.Text(), "outside the choice of winners")
}

func TestARowHasNoWinnerUntilItIsWhole(t *testing.T) {
	r := reportOf(withOwn(table.DRW, table.Million, 1, 1, 1), invent(table.Grid, table.Zouzias, table.Million, 1, 9, 9))
	require.Len(t, r.Million, 1, "the gossip cell lacks its own guarantee")
	assert.False(t, r.Million[0].Winner)
}

func TestARowThatCollapsesHasNoExponent(t *testing.T) {
	r := reportOf(withOwn(table.Tutunov, 10, 1, 100, 100), withOwn(table.Tutunov, 100, 1, 1000, 1000), withOwn(table.Tutunov, 1000, 1, 1e4, 13))
	assert.Nil(t, r.Rows[0].Exponent)
	assert.InDelta(t, 1, r.Rows[0].Own.Value, 1e-12)
	assert.Contains(t, r.Markdown(), "falls more than tenfold")
}
