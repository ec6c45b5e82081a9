// Package report fits the cells of the table and presents them as text,
// Markdown, LaTeX, CSV, JSON and plots. It reads nothing but cells.
package report

import (
	"math"
	"slices"

	"github.com/drw/drw/bench/internal/powerlaw"
	"github.com/drw/drw/bench/table"
)

// A Report is the table. Its values are measured or fitted, except for the entries that say they are computed.
type Report struct {
	table.Params
	Table       []Entry      `json:"table"` // for each topology, at the largest size that its solvers share
	Million     []Entry      `json:"million"`
	Rows        []Row        `json:"rows"`
	Comparisons []Comparison `json:"comparisons"`

	rowNames map[table.Topology]string
}

// A Row is one solver on one topology. A number that cannot be had is nil.
type Row struct {
	Topology table.Topology `json:"topology"`
	Solver   table.Solver   `json:"solver"`

	Claimed   *float64         `json:"claimed_exponent"`
	Exponent  *float64         `json:"exponent"` // of model time
	Low       *float64         `json:"low"`      // the 95% confidence interval
	High      *float64         `json:"high"`
	Allowance *float64         `json:"log_allowance"`
	Verdict   powerlaw.Verdict `json:"verdict,omitempty"`
	// Own is the same by the solver's own guarantee, over the sizes that have it.
	Own *Exponent `json:"own_guarantee"`

	// Points are the cells in the fit, and Million those that lie too far from them to join it.
	Points  []table.Cell `json:"points"`
	Million []table.Cell `json:"million,omitempty"`
	// Excluded holds the cells that met their work limit, and the other seeds of
	// their sizes: to keep only the lucky ones would bias the fit.
	Excluded []table.Cell `json:"excluded,omitempty"`

	sizes []group // the Points
}

// An Exponent is a fitted exponent of model time, with its 95% confidence interval.
type Exponent struct {
	Value   float64          `json:"exponent"`
	Low     *float64         `json:"low"`
	High    *float64         `json:"high"`
	Verdict powerlaw.Verdict `json:"verdict,omitempty"`

	allowance *float64
}

// New makes the report of some cells, which must be as [table.Folder.Load] returns them.
func New(p table.Params, cells []table.Cell) *Report {
	r := &Report{Params: p, Table: []Entry{}, Million: []Entry{}, Rows: []Row{}, Comparisons: []Comparison{}, rowNames: nameRows(cells)}
	for _, cells := range runs(group(cells), sameTopology) {
		r.Table = append(r.Table, sharedEntries(cells)...)
		if !cells[0].Topology.IsOneGraph() {
			r.Million = append(r.Million, entriesAt(cells, table.Million)...)
		}
	}
	measured := group(cells).where(func(c table.Cell) bool { return c.Computed == nil })
	for _, cells := range runs(measured, func(a, b table.Cell) bool { return sameTopology(a, b) && a.Solver == b.Solver }) {
		r.Rows = append(r.Rows, newRow(cells))
	}
	for _, rows := range r.byTopology() {
		if c, ok := compare(rows); ok {
			r.Comparisons = append(r.Comparisons, c)
		}
	}
	return r
}

func (r *Report) byTopology() [][]Row {
	return runs(r.Rows, func(a, b Row) bool { return a.Topology == b.Topology })
}

func newRow(cells group) Row {
	row := Row{Topology: cells[0].Topology, Solver: cells[0].Solver, Points: []table.Cell{}}
	for _, seeds := range runs(cells, sameSize) {
		switch {
		case slices.ContainsFunc(seeds, func(c table.Cell) bool { return c.Limited }):
			row.Excluded = append(row.Excluded, seeds...)
		case seeds[0].Size == table.Million && !row.Topology.IsOneGraph():
			row.Million = seeds
		case len(row.sizes) > 0 && row.largest().mean(nodes) == seeds.mean(nodes):
			row.Excluded = append(row.Excluded, seeds...) // two requests gave one graph
		default:
			row.Points = append(row.Points, seeds...)
			row.sizes = append(row.sizes, seeds)
		}
	}
	if claim, ok := table.Claim(row.Topology, row.Solver); ok {
		row.Claimed = &claim
	}
	if e := row.exponent(modelTime); e != nil {
		row.Exponent, row.Low, row.High, row.Allowance, row.Verdict = &e.Value, e.Low, e.High, e.allowance, e.Verdict
	}
	row.Own = row.withOwn().exponent(ownModelTime)
	return row
}

// exponent fits a quantity. It returns nil if there are not two sizes, or no power law.
func (r Row) exponent(q quantity) *Exponent {
	if len(r.sizes) < 2 || r.collapses(q) {
		return nil
	}
	f := r.fit(q)
	e := &Exponent{Value: f.Slope, Low: known(f.Slope - f.Margin()), High: known(f.Slope + f.Margin())}
	if r.Claimed != nil {
		e.allowance = known(f.Allowance())
		e.Verdict = f.Verdict(*r.Claimed)
	}
	return e
}

// withOwn returns the row without the sizes at which a cell lacks its own guarantee.
func (r Row) withOwn() Row {
	r.sizes = slices.DeleteFunc(slices.Clone(r.sizes), func(g group) bool { return !g.hasOwn() })
	r.Points = slices.Concat(r.sizes...)
	if !group(r.Million).hasOwn() {
		r.Million = nil
	}
	return r
}

// collapses reports whether a quantity falls more than tenfold from one size to the
// next, so that no power law describes it.
func (r Row) collapses(q quantity) bool {
	for i := 1; i < len(r.sizes); i++ {
		if r.sizes[i].mean(q) < r.sizes[i-1].mean(q)/10 {
			return true
		}
	}
	return false
}

// largest returns the seeds of the largest size in the fit, or nil.
func (r Row) largest() group {
	if len(r.sizes) == 0 {
		return nil
	}
	return r.sizes[len(r.sizes)-1]
}

// fit returns the power law of a quantity, for a row of two sizes or more.
func (r Row) fit(q quantity) powerlaw.Fit {
	samples := make([]powerlaw.Sample, len(r.sizes))
	for i, seeds := range r.sizes {
		samples[i] = powerlaw.Sample{LogN: seeds.logs(nodes), LogY: seeds.logs(q)}
	}
	if r.Solver.Random() {
		return powerlaw.New(samples, powerlaw.MarkVariance)
	}
	return powerlaw.New(samples, 0) // Chebyshev iteration is judged at every round
}

// cells returns every cell of the row.
func (r Row) cells() []table.Cell { return slices.Concat(r.Points, r.Million, r.Excluded) }

// known returns nil for NaN, which JSON lacks.
func known(x float64) *float64 {
	if math.IsNaN(x) {
		return nil
	}
	return &x
}

// runs cuts a list into its longest stretches of items that are alike.
func runs[S ~[]E, E any](list S, alike func(a, b E) bool) []S {
	var all []S
	for start, end := 0, 1; start < len(list); end++ {
		if end == len(list) || !alike(list[start], list[end]) {
			all = append(all, list[start:end])
			start = end
		}
	}
	return all
}
