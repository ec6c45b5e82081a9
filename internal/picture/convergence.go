package picture

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/drw/drw/solver"
)

// guide is the style of a line to compare the data with.
var guide = draw.LineStyle{Color: ink, Width: 0.6, Dashes: []vg.Length{4, 2.5}}

// A measure is one of the errors that a sample records, and how to draw it.
type measure struct {
	name   string
	of     func(solver.Sample) float64
	colour color.Color
	shape  draw.GlyphDrawer
}

var measures = []measure{
	{"estimated", func(s solver.Sample) float64 { return s.EstimatedError }, blue, draw.CircleGlyph{}},
	{"true, 2-norm", func(s solver.Sample) float64 { return s.TrueError.L2 }, red, draw.BoxGlyph{}},
	{"true, worst guaranteed", func(s solver.Sample) float64 { return s.TrueError.MaxGuaranteed }, orange, draw.PyramidGlyph{}},
}

// convergence plots the errors of the first system against rounds. It returns nil
// if there is none that a log axis can show.
func convergence(history []solver.Sample, eps float64) *plot.Plot {
	levels := firstSystem(history)
	if len(levels) == 0 {
		return nil
	}
	last := levels[len(levels)-1]
	title := fmt.Sprintf("Convergence at β = %.3g", last[0].Beta)
	if history[len(history)-1].System > 0 {
		title += ", first system"
	}
	c := chart{Plot: NewPanel(title, "rounds", "relative error")}
	dropped := c.addDropped(levels[:len(levels)-1])
	c.addLevel(last)
	if len(c.points) == 0 {
		return nil
	}
	if dropped != nil {
		c.enter("dropped rates", dropped)
	}
	setLog(&c.X, decades(c.points, func(at plotter.XY) float64 { return at.X }))
	if loggable(eps) {
		c.enter(fmt.Sprintf("ε = %g", eps), c.addLine(plotter.XYs{{X: c.X.Min, Y: eps}, {X: c.X.Max, Y: eps}}, guide))
	}
	setLog(&c.Y, c.belowLegend())
	return c.Plot
}

// A chart is a plot that remembers what it holds, to fit its axes and legend to that.
type chart struct {
	*plot.Plot
	points  plotter.XYs
	entries int // in the legend
}

func (c *chart) addLine(points plotter.XYs, style draw.LineStyle) *plotter.Line {
	line := &plotter.Line{XYs: points, LineStyle: style}
	c.Add(line)
	c.points = append(c.points, points...)
	return line
}

func (c *chart) enter(name string, thumbnails ...plot.Thumbnailer) {
	c.Legend.Add(name, thumbnails...)
	c.entries++
}

// addDropped draws levels faintly, and returns one of their lines or nil.
func (c *chart) addDropped(levels [][]solver.Sample) (line *plotter.Line) {
	for _, level := range levels {
		for _, m := range measures {
			if points := m.curve(level); len(points) > 1 {
				line = c.addLine(points, draw.LineStyle{Color: faint, Width: 0.6})
			}
		}
	}
	return line
}

// addLevel draws a level in colour.
func (c *chart) addLevel(level []solver.Sample) {
	for _, m := range measures {
		if points := m.curve(level); len(points) > 0 {
			line := c.addLine(points, draw.LineStyle{Color: m.colour, Width: 1.1})
			marks := &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: m.colour, Radius: 1.7, Shape: m.shape}}
			c.Add(marks)
			c.enter(m.name, line, marks)
		}
	}
}

// firstSystem returns the samples of the first system, level by level.
func firstSystem(history []solver.Sample) (levels [][]solver.Sample) {
	for i, s := range history {
		if s.System != history[0].System {
			break
		}
		if i == 0 || s.Level != history[i-1].Level {
			levels = append(levels, nil)
		}
		levels[len(levels)-1] = append(levels[len(levels)-1], s)
	}
	return levels
}

// curve returns those errors of a level that a log axis can show.
func (m measure) curve(level []solver.Sample) (points plotter.XYs) {
	for _, s := range level {
		if v := m.of(s); s.Rounds > 0 && loggable(v) {
			points = append(points, plotter.XY{X: float64(s.Rounds), Y: v})
		}
	}
	return points
}

func loggable(v float64) bool { return v > 1e-100 && v < 1e100 }

// decades returns a range of exponents that covers one coordinate of some points,
// and at least two powers of ten, so that the axis has a scale to read.
func decades(points plotter.XYs, coordinate func(plotter.XY) float64) span {
	exponents := make([]float64, len(points))
	for i, at := range points {
		exponents[i] = math.Log10(coordinate(at))
	}
	s := spanOf(exponents)
	for math.Floor(s.hi) <= math.Ceil(s.lo) {
		if below, above := math.Ceil(s.lo)-1, math.Floor(s.hi)+1; s.lo-below < above-s.hi {
			s.lo = below
		} else {
			s.hi = above
		}
	}
	return s.padded()
}

// belowLegend returns the range of exponents for the errors, raised until the
// legend in the upper right corner covers none of them.
func (c *chart) belowLegend() span {
	const legendWidth, entryHeight = 0.6, 0.065 // as shares of the axes
	s := decades(c.points, func(at plotter.XY) float64 { return at.Y })
	clearance := 1 - entryHeight*(float64(c.entries)+0.5)
	for _, at := range c.points {
		if c.X.Norm(at.X) > 1-legendWidth {
			s.hi = max(s.hi, s.lo+(math.Log10(at.Y)-s.lo)/clearance)
		}
	}
	return s
}
