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

// measures are the errors that a sample records.
var measures = []struct {
	name   string
	of     func(solver.Sample) float64
	colour color.Color
	shape  draw.GlyphDrawer
}{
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
	p := newPanel(title, "rounds", "relative error")

	var all plotter.XYs
	var dropped *plotter.Line
	for _, level := range levels[:len(levels)-1] {
		for _, m := range measures {
			if points := curve(level, m.of); len(points) > 1 {
				dropped = &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: faint, Width: 0.6}}
				p.Add(dropped)
				all = append(all, points...)
			}
		}
	}
	entries := 0
	enter := func(name string, thumbnails ...plot.Thumbnailer) {
		p.Legend.Add(name, thumbnails...)
		entries++
	}
	for _, m := range measures {
		if points := curve(last, m.of); len(points) > 0 {
			line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: m.colour, Width: 1.1}}
			marks := &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: m.colour, Radius: 1.7, Shape: m.shape}}
			p.Add(line, marks)
			enter(m.name, line, marks)
			all = append(all, points...)
		}
	}
	if len(all) == 0 {
		return nil
	}
	if dropped != nil {
		enter("dropped rates", dropped)
	}
	setLog(&p.X, decades(all, func(at plotter.XY) float64 { return at.X }))
	if loggable(eps) {
		target := &plotter.Line{XYs: plotter.XYs{{X: p.X.Min, Y: eps}, {X: p.X.Max, Y: eps}}, LineStyle: guide}
		p.Add(target)
		enter(fmt.Sprintf("ε = %g", eps), target)
		all = append(all, target.XYs...)
	}
	setLog(&p.Y, belowLegend(all, p.X, entries))
	return p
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
func curve(level []solver.Sample, measure func(solver.Sample) float64) (points plotter.XYs) {
	for _, s := range level {
		if v := measure(s); s.Rounds > 0 && loggable(v) {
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
func belowLegend(points plotter.XYs, x plot.Axis, entries int) span {
	const legendWidth, entryHeight = 0.6, 0.06 // as shares of the axes
	s := decades(points, func(at plotter.XY) float64 { return at.Y })
	clearance := 1 - entryHeight*(float64(entries)+0.5)
	for _, at := range points {
		if x.Norm(at.X) > 1-legendWidth {
			s.hi = max(s.hi, s.lo+(math.Log10(at.Y)-s.lo)/clearance)
		}
	}
	return s
}
