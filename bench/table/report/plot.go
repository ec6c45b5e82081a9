package report

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/picture"
)

// PlotModelTime draws model time by the common yardstick against n, with a log-log
// panel for each topology. Marks are cells, lines are fits, and hollow marks are computed.
func (r *Report) PlotModelTime(path string) error {
	return r.plot(path, figure{label: "model time, common yardstick", of: modelTime, cost: func(e Entry) Cost { return e.Common }})
}

// PlotOwnModelTime is [Report.PlotModelTime] by each solver's own guarantee.
func (r *Report) PlotOwnModelTime(path string) error {
	return r.plot(path, figure{label: "model time, own guarantee", of: ownModelTime, own: true, cost: func(e Entry) Cost { return e.Cost }})
}

// PlotMessages is [Report.PlotModelTime] for messages, of which none are computed.
func (r *Report) PlotMessages(path string) error {
	return r.plot(path, figure{label: "messages, common yardstick", of: messages})
}

// A figure is what a plot shows, and the legend that it has earned so far.
type figure struct {
	label string
	of    quantity
	own   bool             // whether only the cells with their own guarantee have it
	cost  func(Entry) Cost // nil if computed entries lack it

	solvers                         []table.Solver
	extrapolated, computed, bounded bool
}

func (r *Report) plot(path string, f figure) error {
	var topologies []table.Topology
	for _, row := range r.Rows {
		topologies = append(topologies, row.Topology)
	}
	for _, e := range r.Million {
		if !slices.Contains(topologies, e.Topology) {
			topologies = append(topologies, e.Topology)
		}
	}
	var panels []*plot.Plot
	for _, t := range slices.Compact(topologies) {
		p := picture.NewPanel(string(t), "nodes", f.label)
		for _, row := range r.Rows {
			if row.Topology == t {
				f.drawRow(p, row)
			}
		}
		for _, e := range r.Million {
			if e.Topology == t && e.Method == computed && f.cost != nil {
				f.drawComputed(p, e)
			}
		}
		picture.Logarithmic(&p.X)
		picture.Logarithmic(&p.Y)
		panels = append(panels, p)
	}
	return picture.SaveWithLegend(path, slices.Collect(slices.Chunk(panels, 3)), f.legend())
}

func glyphOf(s table.Solver) draw.GlyphStyle { return glyphs[slices.Index(table.Solvers, s)] }

func line(c color.Color, dashed bool) *plotter.Line {
	l := &plotter.Line{LineStyle: draw.LineStyle{Color: c, Width: 1}}
	if dashed {
		l.Dashes = []vg.Length{3, 3}
	}
	return l
}

// drawRow adds a mark for each simulated cell and a line for the fit, which is dashed
// where it is extrapolated to meet a million-node cell.
func (f *figure) drawRow(p *plot.Plot, row Row) {
	if f.own {
		row = row.withOwn()
	}
	marks := &plotter.Scatter{GlyphStyle: glyphOf(row.Solver)}
	for _, c := range slices.Concat(row.Points, row.Million) {
		marks.XYs = append(marks.XYs, plotter.XY{X: nodes(c), Y: f.of(c)})
	}
	if marks.XYs == nil {
		return
	}
	p.Add(marks)
	f.solvers = append(f.solvers, row.Solver)
	if row.exponent(f.of) == nil {
		return
	}
	law := row.fit(f.of)
	join := func(from, to group, dashed bool) {
		l := line(marks.Color, dashed)
		for _, n := range []float64{from.mean(nodes), to.mean(nodes)} {
			l.XYs = append(l.XYs, plotter.XY{X: n, Y: law.at(n)})
		}
		p.Add(l)
	}
	join(row.sizes[0], row.largest(), false)
	if row.Million != nil {
		join(row.largest(), row.Million, true)
		f.extrapolated = true
	}
}

// drawComputed adds a hollow mark at the upper end of a computed entry.
func (f *figure) drawComputed(p *plot.Plot, e Entry) {
	cost := f.cost(e)
	bound := cost.LeastRounds == 0
	p.Add(&plotter.Scatter{GlyphStyle: hollow(glyphOf(e.Solver), bound), XYs: plotter.XYs{{X: float64(e.Nodes), Y: cost.ModelTime}}})
	f.solvers = append(f.solvers, e.Solver)
	f.computed = f.computed || !bound
	f.bounded = f.bounded || bound
}

func (f *figure) legend() (keys []picture.Key) {
	add := func(shown bool, label string, marks ...plot.Thumbnailer) {
		if shown {
			keys = append(keys, picture.Key{Label: label, Marks: marks})
		}
	}
	for _, s := range table.Solvers {
		add(slices.Contains(f.solvers, s), string(s), &plotter.Scatter{GlyphStyle: glyphOf(s)}, line(glyphOf(s).Color, false))
	}
	neutral := glyphOf(table.DRW)
	neutral.Color = color.Black
	add(f.extrapolated, "fit, extrapolated", line(color.Black, true))
	add(f.computed, "computed", &plotter.Scatter{GlyphStyle: hollow(neutral, false)})
	add(f.bounded, "computed upper bound", &plotter.Scatter{GlyphStyle: hollow(neutral, true)})
	return keys
}
