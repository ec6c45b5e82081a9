package picture

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/drw/drw/solver"
)

// maxDots is the most nodes to draw as shapes, at about 150 bytes of SVG each.
const maxDots = 1200

// agreement plots each node's estimate against its exact potential.
func agreement(r *solver.Result) *plot.Plot {
	p := NewPanel("Estimate against exact", "exact potential", "estimated potential")
	radius := dotRadius(len(r.Potential))
	sure, rest := cloud{colour: blue, radius: radius}, cloud{colour: orange, radius: radius}
	for u, estimate := range r.Potential {
		if r.Guaranteed[u] {
			sure.add(r.Check.Exact[u], estimate)
		} else {
			rest.add(r.Check.Exact[u], estimate)
		}
	}
	s := spanOf(r.Potential, r.Check.Exact).padded()
	diagonal := &plotter.Line{XYs: plotter.XYs{{X: s.lo, Y: s.lo}, {X: s.hi, Y: s.hi}}, LineStyle: guide}
	p.Legend.Left, p.Legend.XOffs = true, 8
	if len(sure.points) == 0 {
		rest.colour = blue
		p.Legend.Add("nodes (none guaranteed)", rest)
	} else {
		p.Legend.Add("guaranteed", sure)
		if len(rest.points) > 0 {
			p.Legend.Add("not guaranteed", rest)
		}
	}
	p.Legend.Add("estimate = exact", diagonal)
	p.Add(rest, sure, diagonal)
	setLinear(&p.X, s)
	setLinear(&p.Y, s)
	return p
}

// ranking plots the potentials in increasing order.
func ranking(potential []float64) *plot.Plot {
	p := NewPanel("Sorted potentials", "share of nodes", "potential")
	sorted := ascending(potential)
	dots := cloud{colour: blue, radius: dotRadius(len(sorted))}
	for i, v := range sorted {
		dots.add(float64(i+1)/float64(len(sorted)), v)
	}
	p.Add(dots)
	setLinear(&p.X, span{0, 1}.padded())
	setLinear(&p.Y, spanOf(sorted).padded())
	return p
}

func dotRadius(dots int) vg.Length {
	switch {
	case dots <= 100:
		return 2.2
	case dots <= maxDots:
		return 1.4
	}
	return 0.9
}

// A cloud is a scatter plot of any size.
type cloud struct {
	points plotter.XYs
	colour color.Color
	radius vg.Length
}

func (d *cloud) add(x, y float64) {
	if drawable(x) && drawable(y) {
		d.points = append(d.points, plotter.XY{X: x, Y: y})
	}
}

// Plot implements [plot.Plotter].
func (d cloud) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	if len(d.points) <= maxDots {
		for _, at := range d.points {
			dot(c, vg.Point{X: x(at.X), Y: y(at.Y)}, d.radius, d.colour)
		}
		return
	}
	r := newRaster(c.Rectangle, 1)
	for _, at := range d.points {
		r.disc(vg.Point{X: x(at.X), Y: y(at.Y)}, d.radius, func(cell int, _ float64) { r.paint(cell, 0) })
	}
	r.draw(c, d.colour)
}

// Thumbnail implements [plot.Thumbnailer].
func (d cloud) Thumbnail(c *draw.Canvas) { dot(*c, c.Center(), dotRadius(1), d.colour) }

func dot(c draw.Canvas, at vg.Point, radius vg.Length, colour color.Color) {
	c.DrawGlyphNoClip(draw.GlyphStyle{Color: colour, Radius: radius, Shape: draw.CircleGlyph{}}, at)
}
