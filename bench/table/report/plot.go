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
	"github.com/drw/drw/picture"
)

// The colours are Okabe and Ito's, and the shapes differ too, for print in grey.
var glyphs = []draw.GlyphStyle{
	{Color: color.RGBA{0x00, 0x72, 0xb2, 0xff}, Radius: 2.5, Shape: draw.CircleGlyph{}},
	{Color: color.RGBA{0x56, 0xb4, 0xe9, 0xff}, Radius: 2.5, Shape: draw.RingGlyph{}},
	{Color: color.RGBA{0x00, 0x9e, 0x73, 0xff}, Radius: 2.5, Shape: draw.CrossGlyph{}},
	{Color: color.RGBA{0xd5, 0x5e, 0x00, 0xff}, Radius: 3, Shape: draw.PyramidGlyph{}},
	{Color: color.RGBA{0xe6, 0x9f, 0x00, 0xff}, Radius: 3, Shape: draw.TriangleGlyph{}},
}

// PlotModelTime draws model time against n, with a log-log panel for each topology.
func (r *Report) PlotModelTime(path string) error { return r.plot(path, "model time", modelTime) }

// PlotMessages is [Report.PlotModelTime] for messages.
func (r *Report) PlotMessages(path string) error { return r.plot(path, "messages", messages) }

func (r *Report) plot(path, label string, q quantity) error {
	var panels []*plot.Plot
	for _, rows := range r.byTopology() {
		p := picture.NewPanel(string(rows[0].Topology), "nodes", label)
		p.Legend.Left = true
		for _, row := range rows {
			row.draw(p, q)
		}
		if p.Y.Min <= p.Y.Max {
			p.Y.Max *= math.Pow(p.Y.Max/p.Y.Min, 0.35) // room for the legend
		}
		picture.Logarithmic(&p.X)
		picture.Logarithmic(&p.Y)
		panels = append(panels, p)
	}
	return picture.Save(path, slices.Collect(slices.Chunk(panels, 3)))
}

// draw adds a mark for each measured cell and a line for the fit, which is dashed
// where it is extrapolated to meet a million-node cell.
func (r Row) draw(p *plot.Plot, q quantity) {
	marks := &plotter.Scatter{GlyphStyle: glyphs[slices.Index(table.Solvers, r.Solver)]}
	for _, c := range slices.Concat(r.Points, r.Million) {
		marks.XYs = append(marks.XYs, plotter.XY{X: nodes(c), Y: q(c)})
	}
	if marks.XYs == nil {
		return
	}
	p.Add(marks)
	if r.Exponent == nil {
		p.Legend.Add(string(r.Solver), marks)
		return
	}
	law := r.fit(q)
	line := func(from, to group, dashes ...vg.Length) *plotter.Line {
		l := &plotter.Line{LineStyle: draw.LineStyle{Color: marks.Color, Width: 1, Dashes: dashes}}
		for _, n := range []float64{from.mean(nodes), to.mean(nodes)} {
			l.XYs = append(l.XYs, plotter.XY{X: n, Y: law.at(n)})
		}
		p.Add(l)
		return l
	}
	p.Legend.Add(string(r.Solver)+", slope "+decimal(&law.slope), marks, line(r.sizes[0], r.largest()))
	if r.Million != nil {
		p.Legend.Add("extrapolated", line(r.largest(), r.Million, 3, 3))
	}
}
