package main

import (
	"fmt"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/drw/drw/bench/internal/powerlaw"
)

// The hues are Okabe and Ito's, as in package picture.
var hues = []color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0xcc, 0x79, 0xa7, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
}

func addLine(p *plot.Plot, points plotter.XYs, hue int) *plotter.Line {
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: hues[hue], Width: 1.1}}
	p.Add(line)
	return line
}

func addDots(p *plot.Plot, points plotter.XYs, hue int) {
	p.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: hues[hue], Radius: 2, Shape: draw.CircleGlyph{}}})
}

func addGuide(p *plot.Plot, from, to plotter.XY) *plotter.Line {
	line := &plotter.Line{XYs: plotter.XYs{from, to}, LineStyle: draw.LineStyle{Color: color.Black, Width: 0.6, Dashes: []vg.Length{4, 2.5}}}
	p.Add(line)
	return line
}

// exponent writes a fit's with its 95% interval.
func exponent(f powerlaw.Fit) string {
	return strings.Replace(fmt.Sprintf("%.2f ± %.2f", f.Slope, f.Margin()), "-", "−", 1)
}

// sampleOf returns the values that some seeds gave at one size.
func sampleOf(size float64, values []float64) (s powerlaw.Sample) {
	for _, y := range values {
		s.LogN, s.LogY = append(s.LogN, math.Log(size)), append(s.LogY, math.Log(y))
	}
	return s
}
