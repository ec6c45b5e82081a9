package report

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/picture"
)

// PlotOwnModelTime draws the model time to each solver's own guarantee against n, with a log-log
// panel for each topology. Marks are cells, lines are fits, and hollow marks are computed.
func (r *Report) PlotOwnModelTime(t picture.Target) error {
	return r.plot(t, figure{label: "model time, own guarantee", of: ownModelTime, own: true, cost: func(e Entry) Cost { return e.Cost }})
}

// PlotModelTime is [Report.PlotOwnModelTime] by the common yardstick.
func (r *Report) PlotModelTime(t picture.Target) error {
	return r.plot(t, figure{label: "model time, common yardstick", of: modelTime, cost: func(e Entry) Cost { return e.Common }})
}

// PlotMessages is [Report.PlotModelTime] for messages, of which none are computed and none are bounded by the paper.
func (r *Report) PlotMessages(t picture.Target) error {
	return r.plot(t, figure{label: "messages, common yardstick", of: messages})
}

// A figure is what a plot shows, and the legend that it has earned so far.
type figure struct {
	label string
	of    quantity
	own   bool             // whether only the cells with their own guarantee have it
	cost  func(Entry) Cost // nil unless it is model time

	solvers                    []table.Solver
	claimed, computed, bounded bool
}

func (r *Report) plot(target picture.Target, f figure) error {
	var topologies []table.Topology
	for _, row := range r.Rows {
		topologies = append(topologies, row.Topology)
	}
	for _, e := range r.Million {
		if !slices.Contains(topologies, e.Topology) {
			topologies = append(topologies, e.Topology)
		}
	}
	var panels []picture.Panel
	for _, t := range slices.Compact(topologies) {
		p := picture.NewPanel(r.rowNames[t], "nodes", f.label)
		for _, row := range r.Rows {
			if row.Topology == t {
				f.drawRow(p, row, r.mostNodes(t))
			}
		}
		for _, e := range r.Million {
			if e.Topology == t && e.Method == computed && f.cost != nil {
				f.drawComputed(p, e)
			}
		}
		picture.Logarithmic(&p.X)
		picture.Logarithmic(&p.Y)
		panels = append(panels, picture.Panel{Name: string(t), Plot: p})
	}
	return picture.Figure{Panels: panels, Legend: f.legend()}.Save(target)
}

// mostNodes returns the size of the largest graph of a topology.
func (r *Report) mostNodes(t table.Topology) (most float64) {
	for _, row := range r.Rows {
		if row.Topology == t && row.largest() != nil {
			most = max(most, row.largest().mean(nodes))
		}
	}
	for _, e := range r.Million {
		if e.Topology == t {
			most = max(most, float64(e.Nodes))
		}
	}
	return most
}

func glyphOf(s table.Solver) draw.GlyphStyle { return glyphs[slices.Index(table.Solvers, s)] }

func line(c color.Color, dashed bool) *plotter.Line {
	l := &plotter.Line{LineStyle: draw.LineStyle{Color: c, Width: 1}}
	if dashed {
		l.Dashes = []vg.Length{3, 3}
	}
	return l
}

// drawRow adds a mark for each simulated cell and a line for the fit. A dashed line, from
// the fit's first point to the right of the panel, has the slope of the paper's bound.
func (f *figure) drawRow(p *plot.Plot, row Row, mostNodes float64) {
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
	first, last := row.sizes[0].mean(nodes), row.largest().mean(nodes)
	start := plotter.XY{X: first, Y: law.At(first)}
	fitted := line(marks.Color, false)
	fitted.XYs = plotter.XYs{start, {X: last, Y: law.At(last)}}
	p.Add(fitted)
	if row.Claimed != nil && f.cost != nil {
		bound := line(marks.Color, true)
		bound.XYs = plotter.XYs{start, {X: mostNodes, Y: start.Y * math.Pow(mostNodes/first, *row.Claimed)}}
		p.Add(bound)
		f.claimed = true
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
	for _, s := range columns {
		add(slices.Contains(f.solvers, s), solverNames[s], &plotter.Scatter{GlyphStyle: glyphOf(s)}, line(glyphOf(s).Color, false))
	}
	neutral := glyphOf(table.DRW)
	neutral.Color = color.Black
	add(f.claimed, "slope of the bound", line(color.Black, true))
	add(f.computed, "computed", &plotter.Scatter{GlyphStyle: hollow(neutral, false)})
	add(f.bounded, "computed upper bound", &plotter.Scatter{GlyphStyle: hollow(neutral, true)})
	return keys
}
