package picture

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/layout"
)

// tail is the share of values at each end that a map may clip.
const tail = 0.005

// A field is a value at each point of a graph.
type field struct {
	placement
	graph  *graph.Graph
	values []float64
	scale  colourScale
	marks  marks
}

// potentialMap colours the nodes of g by their potentials.
func potentialMap(g *graph.Graph, at placement, potential []float64, m marks) *plot.Plot {
	s := spanOf(potential)
	quantity := "potential"
	if most := bulk(potential); most.size() > 0 && most.size() < 0.6*s.size() {
		s = most
		quantity = fmt.Sprintf("potential (top and bottom %g%% clipped)", 100*tail)
	}
	return field{at, g, potential, newColourScale(s), m}.panel("Map of the potential", quantity)
}

func (f field) panel(title, quantity string) *plot.Plot {
	return f.scale.panel(title, f.caption(quantity+f.marks.key()), f.draw)
}

// draw draws the whole map: the field, its marks and its ruler.
func (f field) draw(c draw.Canvas) {
	area := f.aboveRuler(draw.Crop(c, markRoom, -markRoom, markRoom, -markRoom))
	f.picture()(area)
	p := newPlane(f.points, area.Rectangle)
	f.marks.draw(area, &p, f.dotRadius(&p, 3)+2.5)
	f.drawRuler(c, &p)
}

// picture returns the way to draw the field that suits the size of its graph.
func (f field) picture() func(draw.Canvas) {
	switch {
	case f.graph.Nodes() <= maxDots && f.graph.Edges() <= maxLines/2:
		return f.drawNetwork
	case f.fills():
		return f.drawRegions
	}
	return f.drawPixels
}

// bulk returns the range of the values without their tails. The peaks at a source
// and a sink can otherwise take most of the colours and leave the rest of a map flat.
func bulk(values []float64) span {
	sorted := ascending(values)
	cut := int(tail * float64(len(sorted)))
	return spanOf(sorted[cut : len(sorted)-cut])
}

// drawNetwork draws each node as a dot, over the edges.
func (f field) drawNetwork(c draw.Canvas) {
	p := newPlane(f.points, c.Rectangle)
	p.stroke(c, slices.Collect(f.graph.All()), draw.LineStyle{Color: faint, Width: min(p.spacing/25, 0.8)})
	radius := f.dotRadius(&p, 1)
	for u, v := range f.values {
		if drawable(v) {
			dot(c, p.at(u), radius, f.scale.colours[f.scale.shade(v)])
		}
	}
}

// dotRadius returns the size of a node: as large as leaves most dots apart, but at least least.
func (f field) dotRadius(p *plane, least vg.Length) vg.Length {
	if f.laidOut { // which keeps neighbours apart, but not strangers
		return min(max(0.2*p.spacing, least), 6)
	}
	return min(max(0.36*p.crowding(f.graph), p.spacing/8, least), 8)
}

// drawPixels is drawNetwork on a raster. It leaves out the edges if they would be a blot.
func (f field) drawPixels(c draw.Canvas) {
	p := newPlane(f.points, c.Rectangle)
	r := newRaster(p.frame, 1)
	if f.graph.Edges() <= layout.MaxEdges {
		for e := range f.graph.All() {
			r.line(p.at(e.U), p.at(e.V), shades)
		}
	}
	radius := f.dotRadius(&p, 1.8*pixel)
	for u, v := range f.values {
		if drawable(v) {
			shade := f.scale.shade(v)
			r.disc(p.at(u), radius, func(cell int, _ float64) { r.paint(cell, shade) })
		}
	}
	r.draw(c, slices.Concat(f.scale.colours, []color.Color{faint})...)
}

// drawRegions gives each cell the colour of the nearest node, if one is near.
func (f field) drawRegions(c draw.Canvas) {
	p := newPlane(f.points, c.Rectangle)
	r := p.raster()
	nearest := slices.Repeat([]float64{math.Inf(1)}, len(r.cells))
	// Three spacings leave no holes among random points, even at the border.
	reach := max(3*p.spacing, r.side())
	for u, v := range f.values {
		if !drawable(v) {
			continue
		}
		shade := f.scale.shade(v)
		r.disc(p.at(u), reach, func(cell int, distance2 float64) {
			if distance2 < nearest[cell] {
				nearest[cell] = distance2
				r.paint(cell, shade)
			}
		})
	}
	r.draw(c, f.scale.colours...)
}
