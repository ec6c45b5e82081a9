package report

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/bench/internal/powerlaw"
	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/picture"
)

// invent returns a cell on a graph of degree 4, simulated at 10⁸ moves a core-second.
func invent(t table.Topology, s table.Solver, n int, seed uint64, rounds, messages float64) table.Cell {
	c := table.Cell{
		ID: table.ID{Topology: t, Solver: s, Size: n, Seed: seed}, Nodes: n, MaxDegree: 4, Seconds: messages / 1e8, Workers: 2,
		Measurement: table.Measurement{Rounds: int64(rounds), Messages: messages, ModelTime: 4 * rounds},
	}
	if s.Capacity() > 0 {
		c.Search = &table.Search{
			Beta: 0.25, Halvings: 1, GuaranteedRounds: c.Rounds, TotalRounds: 2 * c.Rounds, TotalMessages: 2 * messages,
			HittingTime: float64(n), TheoremRounds: 1e3 * rounds,
		}
	}
	return c
}

// example has rows that obey exact laws, and cells that would spoil the fits if they were let in.
func example() *Report {
	var cells []table.Cell
	for n := 100.0; n <= 1e4; n *= 10 {
		for _, t := range []table.Topology{table.Grid, table.Path} {
			cells = append(cells, invent(t, table.DRW, int(n), 1, 5*n, n*n), invent(t, table.DRW, int(n), 2, 20*n, n*n))
		}
		cells = append(cells, invent(table.Grid, table.Zouzias, int(n/10), 1, n*n/100, n))
		early := invent(table.Grid, table.Signed, int(n), 1, 32, 1e9)
		early.Search.Early = true
		cells = append(cells, early)
	}
	limited := table.Cell{ID: table.ID{Topology: table.Grid, Solver: table.DRW, Size: 1e5, Seed: 2}, Nodes: 1e5, Limited: true, MaxRounds: 777}
	repeat := invent(table.Path, table.DRW, 101, 1, 1, 1)
	repeat.Nodes = 100
	cells = append(cells, limited, repeat, invent(table.Grid, table.DRW, 1e5, 1, 1, 1), invent(table.Grid, table.DRW, table.Million, 1, 3e7, 1e12))
	slices.SortFunc(cells, func(a, b table.Cell) int { return a.Compare(b.ID) })
	return New(table.Params{Eps: 0.1, Kappa: 0.1}, cells)
}

func TestRows(t *testing.T) {
	rows := example().Rows
	require.Len(t, rows, 4)
	for i, want := range []float64{1, 0, 2, 1} {
		assert.InDelta(t, want, *rows[i].Exponent, 1e-9, "row %d", i)
		assert.True(t, *rows[i].Low < want && want < *rows[i].High, "row %d", i)
	}
	assert.Equal(t, []int{6, 1, 2}, []int{len(rows[0].Points), len(rows[0].Million), len(rows[0].Excluded)})
	assert.Nil(t, rows[1].Claimed)
	assert.Equal(t, powerlaw.Holds, rows[2].Verdict)
}

func TestComparison(t *testing.T) {
	comparisons := example().Comparisons
	require.Len(t, comparisons, 1, "the path has one solver")
	c := comparisons[0]
	assert.Equal(t, 1000, c.Nodes)
	assert.InDelta(t, 1e4, c.Rounds.Values[table.DRW], 1e-6)
	assert.Equal(t, []table.Solver{table.Signed}, c.ModelTime.Winners)
	assert.Equal(t, []table.Solver{table.DRW}, c.ModelTime.PaperWinners)
	assert.Equal(t, []table.Solver{table.Zouzias}, c.Messages.Winners)
	assert.Equal(t, []table.Solver{table.DRW}, c.Claimed)
}

// The exponents alone would make the paper's process a winner too.
func TestThePaperGivesRamanujanGraphsToGossip(t *testing.T) {
	cells := []table.Cell{withOwn(table.DRW, 64, 1, 100, 100), withOwn(table.Zouzias, 64, 1, 100, 100)}
	for i := range cells {
		cells[i].Topology = table.Ramanujan
	}
	assert.Equal(t, []table.Solver{table.Zouzias}, reportOf(cells...).Comparisons[0].Claimed)
}

func TestCloseCostsTieAtAnySize(t *testing.T) {
	for gossip, want := range map[float64][]table.Solver{113: {table.DRW, table.Zouzias}, 160: {table.DRW}} {
		r := reportOf(withOwn(table.DRW, 64, 1, 100, 100), withOwn(table.Zouzias, 64, 1, gossip, gossip), withOwn(table.Tutunov, 64, 1, 900, 900))
		assert.Equal(t, want, solversOf(r.Table, func(e Entry) bool { return e.Winner }))
		assert.Equal(t, want, r.Comparisons[0].OwnModelTime.Winners)
		assert.Equal(t, want, r.Comparisons[0].Rounds.PaperWinners)
	}
}

func TestDocuments(t *testing.T) {
	r := example()
	for _, line := range []string{
		`| grid | signed | 3 | 100–10000 | 0.00\* | `,
		"| grid | 1000 | 1e4 | ≤32 | 1e6 | signed | drw |\n|   range of the seeds |  | (5e3 to 2e4) |  |  |  |  |\n",
		"| grid.drw.100000.2 | met the work limit of 777 rounds |",
		"| path.drw.101.1 | has the same graph",
	} {
		assert.Contains(t, r.Markdown(), line)
	}
	assert.NotContains(t, strings.ToLower(r.Markdown()), "extrapolat")
	assert.Contains(t, r.LaTeX(), `grid & 1000 & 1${\times}10^{4}$ & `)
	assert.NotRegexp(t, `[^[:ascii:]]|[^\\{]%`, r.LaTeX(), "what LaTeX cannot read")
}

func TestNamesStayAsTheyAre(t *testing.T) {
	c := withOwn(table.DRW, 4, 1, 10, 10)
	c.Topology, c.Graph, c.Source, c.Sink = "1e3-0123abcd", "[1e3] a---b.csv", "Zürich 1e3", "a--b"
	r := reportOf(c)
	assert.Contains(t, r.Text(), "\n[1e3] a---b.csv ")
	assert.Contains(t, r.PaperLaTeX(), `{[}1e3] a-{}-{}-b.csv & 4 &`)
	assert.Contains(t, r.LaTeX(), "\n1e3-0123abcd & 4 &")
	assert.Contains(t, r.Markdown(), "| Zürich 1e3 | a--b |")
	assert.Contains(t, r.LaTeX(), `& Zürich 1e3 & a-{}-b \\`)

	otherPair := c
	otherPair.Topology = "1e3-89abcdef"
	assert.Regexp(t, `\n1e3-0123abcd .*\n1e3-89abcdef `, reportOf(c, otherPair).Text())

	c.Graph = "-"
	assert.Contains(t, reportOf(c).Text(), "\n1e3-0123abcd ", "standard input has no name")
}

func TestOnlyTheYardstickThatWasMetAtOnceGivesABound(t *testing.T) {
	early := withOwn(table.Signed, 64, 1, 100, 32)
	early.Search.Early = true
	r := reportOf(withOwn(table.DRW, 64, 1, 900, 900), early)
	assert.Contains(t, r.Markdown(), "≤128")
	assert.NotContains(t, r.Markdown(), "≤400")
	assert.NotContains(t, r.Text(), "wins", "two solvers have no winner")
	assert.NotContains(t, r.Text(), "in bold")
}

func TestAPaperHasAtMostFourSolversAbreast(t *testing.T) {
	var cells []table.Cell
	for i, s := range table.Solvers {
		cells = append(cells, withOwn(s, 64, 1, 100, 100))
		assert.Equal(t, 1+i/4, strings.Count(reportOf(cells...).PaperLaTeX(), "Graph & Nodes"))
	}
}

func readCSV(t *testing.T, write func(io.Writer) error) [][]string {
	var text strings.Builder
	require.NoError(t, write(&text))
	records, err := csv.NewReader(strings.NewReader(text.String())).ReadAll() // it checks the widths
	require.NoError(t, err)
	return records
}

func TestCSV(t *testing.T) {
	r := example()
	assert.Equal(t, []string{"grid", "signed", "3", ""}, readCSV(t, r.WriteRows)[2][:4])
	cells := readCSV(t, r.WriteCells)
	for column, want := range map[string][]string{
		"in_fit": {"true", "false"}, "limited": {"false", "true"}, "rounds": {"500", ""}, "total_rounds": {"1000", ""}, "hitting_time": {"100", ""},
	} {
		i := slices.Index(cells[0], column)
		assert.Equal(t, want, []string{cells[1][i], cells[9][i]}, column)
	}
}

func TestPlot(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plot.svg")
	require.NoError(t, example().PlotModelTime(picture.Target{Path: path}))
	svg, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, 1, strings.Count(string(svg), ">DRW-LSolve<"), "one legend serves both panels")
	assert.Equal(t, 1, strings.Count(string(svg), "slope of the bound"))
}

func TestRowsTooSmallToFit(t *testing.T) {
	r := New(table.Params{}, []table.Cell{
		invent(table.Complete, table.DRW, table.Million, 1, 12345, 1),
		invent(table.Star, table.DRW, 16, 1, 1, 1),
		invent(table.Grid, table.DRW, 16, 1, 1, 1), invent(table.Grid, table.DRW, 64, 1, 4, 1),
		{ID: table.ID{Topology: table.Path, Solver: table.DRW, Size: 16}, Nodes: 16, Limited: true},
	})
	assert.Nil(t, r.Rows[1].Exponent)
	assert.InDelta(t, 1, *r.Rows[2].Exponent, 1e-12)
	assert.Nil(t, r.Rows[2].Low)
	assert.Contains(t, r.Markdown(), "1.23e4", "a million-node cell is shown without a fit too")
	assert.NotContains(t, r.Markdown()+r.PaperLaTeX(), "NaN")
	_, err := json.Marshal(r)
	assert.NoError(t, err)
	assert.NoError(t, r.PlotModelTime(picture.Target{Path: filepath.Join(t.TempDir(), "plot.svg")}))
}

func TestPublishedTableIsThatOfItsCells(t *testing.T) {
	dir := filepath.Join("..", "..", "..", "results", "table1")
	cells, err := table.Folder(dir).Load()
	require.NoError(t, err)
	require.NotEmpty(t, cells)
	published, err := os.ReadFile(filepath.Join(dir, "table.md"))
	require.NoError(t, err)
	assert.Equal(t, New(cells[0].Params, cells).Markdown(), string(published), "rebuild it with drwbench table -report")
}
