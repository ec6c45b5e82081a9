package picture

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/drw/drw/graph"
)

const (
	shades = 128
	tail   = 0.005 // the share of values at each end that a map may clip

	barHeight, barGap vg.Length = 7, 7
)

// A colourScale turns values into colours that grow steadily lighter, and so
// survive printing in grey.
type colourScale struct {
	span
	colours []color.Color
}

func newColourScale(s span) colourScale {
	ramp, err := moreland.NewLuminance([]color.Color{ // five stops of viridis
		color.RGBA{R: 0x44, G: 0x01, B: 0x54, A: 0xff},
		color.RGBA{R: 0x3b, G: 0x52, B: 0x8b, A: 0xff},
		color.RGBA{R: 0x21, G: 0x91, B: 0x8c, A: 0xff},
		color.RGBA{R: 0x5e, G: 0xc9, B: 0x62, A: 0xff},
		color.RGBA{R: 0xfd, G: 0xe7, B: 0x25, A: 0xff},
	})
	if err != nil {
		panic(err) // the stops are in order of lightness
	}
	return colourScale{s.open(), ramp.Palette(shades).Colors()}
}

// shade returns the index of the colour of v, or of the nearer end of the scale.
func (s colourScale) shade(v float64) uint8 {
	return uint8(min(max((v-s.lo)/s.size()*shades, 0), shades-1))
}

// panel returns a plot whose horizontal axis is the colour bar, with a picture above it.
func (s colourScale) panel(title, quantity string, picture func(draw.Canvas)) *plot.Plot {
	p := NewPanel(title, quantity, "")
	p.HideY()
	setLinear(&p.X, s.span)
	p.Add(freehand(func(c draw.Canvas) {
		bar := newRaster(vg.Rectangle{Min: c.Min, Max: vg.Point{X: c.Max.X, Y: c.Min.Y + barHeight}}, 1)
		for cell := range bar.cells {
			bar.paint(cell, uint8(cell%bar.width*shades/bar.width))
		}
		bar.draw(c, s.colours...)
		picture(draw.Crop(c, 0, 0, barHeight+barGap, 0))
	}))
	return p
}

// A freehand is a plotter that has no use for the axes.
type freehand func(draw.Canvas)

// Plot implements [plot.Plotter].
func (f freehand) Plot(c draw.Canvas, _ *plot.Plot) { f(c) }

// A field is a value at each point of a graph.
type field struct {
	graph  *graph.Graph
	values []float64
	scale  colourScale
}

// potentialMap colours the points of g by their potentials.
func potentialMap(g *graph.Graph, potential []float64) *plot.Plot {
	s, quantity := spanOf(potential), "potential"
	if most := bulk(potential); most.size() > 0 && most.size() < 0.6*s.size() {
		s, quantity = most, fmt.Sprintf("potential (top and bottom %g%% clipped)", 100*tail)
	}
	f := field{g, potential, newColourScale(s)}
	picture := f.drawRegions
	if g.Nodes() <= maxDots && g.Edges() <= maxLines/2 {
		picture = f.drawNetwork
	}
	return f.scale.panel("Map of the potential", quantity, picture)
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
	p := newPlane(f.graph.Points(), c.Rectangle)
	p.stroke(c, slices.Collect(f.graph.All()), draw.LineStyle{Color: faint, Width: min(p.spacing/25, 0.8)})
	for u, v := range f.values {
		if drawable(v) {
			dot(c, p.at(u), min(max(0.36*p.spacing, 1), 8), f.scale.colours[f.scale.shade(v)])
		}
	}
}

// drawRegions gives each cell the colour of the nearest node, if one is near.
func (f field) drawRegions(c draw.Canvas) {
	p := newPlane(f.graph.Points(), c.Rectangle)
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
