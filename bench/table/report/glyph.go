package report

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// glyphs has a mark for each of [table.Solvers]. The colours are Okabe and Ito's, and the
// shapes differ too, for print in grey. All are filled, since hollow means computed.
var glyphs = []draw.GlyphStyle{
	{Color: color.RGBA{0x00, 0x72, 0xb2, 0xff}, Radius: 2.3, Shape: polygon{}},
	{Color: color.RGBA{0x56, 0xb4, 0xe9, 0xff}, Radius: 2.8, Shape: polygon{sides: 4}},
	{Color: color.RGBA{0xcc, 0x79, 0xa7, 0xff}, Radius: 2.8, Shape: polygon{sides: 5}},
	{Color: color.RGBA{0x00, 0x9e, 0x73, 0xff}, Radius: 2.8, Shape: polygon{sides: 4, turned: true}},
	{Color: color.RGBA{0xd5, 0x5e, 0x00, 0xff}, Radius: 3.2, Shape: polygon{sides: 3}},
	{Color: color.RGBA{0xe6, 0x9f, 0x00, 0xff}, Radius: 3.2, Shape: polygon{sides: 3, turned: true}},
}

// A polygon is a regular one, or a circle if it has no sides.
type polygon struct {
	sides  int
	turned bool // so that a side is on top, and not a corner
	hollow bool
	arrow  bool // points down from it
}

// hollow returns the mark of a computed value, or of a computed upper bound.
func hollow(style draw.GlyphStyle, bound bool) draw.GlyphStyle {
	shape := style.Shape.(polygon)
	shape.hollow, shape.arrow = true, bound
	return draw.GlyphStyle{Color: style.Color, Radius: 1.4 * style.Radius, Shape: shape}
}

// DrawGlyph implements [draw.GlyphDrawer].
func (p polygon) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	r := style.Radius
	var outline vg.Path
	if p.sides == 0 {
		outline.Move(at.Add(vg.Point{X: r}))
		outline.Arc(at, r, 0, 2*math.Pi)
	}
	for i := range p.sides {
		turns := float64(i)
		if p.turned {
			turns += 0.5
		}
		sin, cos := math.Sincos(2 * math.Pi * turns / float64(p.sides))
		corner := at.Add(vg.Point{X: r * vg.Length(sin), Y: r * vg.Length(cos)})
		if i == 0 {
			outline.Move(corner)
		} else {
			outline.Line(corner)
		}
	}
	outline.Close()
	if !p.hollow {
		c.Fill(outline)
		return
	}
	pen := draw.LineStyle{Color: style.Color, Width: 1}
	c.SetLineStyle(pen)
	c.Stroke(outline)
	if p.arrow {
		below := func(x, y vg.Length) vg.Point { return at.Add(vg.Point{X: x, Y: -r - y}) }
		c.StrokeLines(pen, []vg.Point{below(0, -1), below(0, 6)}, []vg.Point{below(-2, 3), below(0, 6), below(2, 3)})
	}
}
