package picture

import (
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// marks point out some nodes of a map: the sinks with squares, and others with rings.
type marks struct {
	sinks, rings []int
	ringed       string // what those others are
}

const (
	mostMarks = 50 // of one kind: more would hide the map
	markRoom  = 4  // for a mark at the edge of a map
)

func few(nodes []int) []int {
	if len(nodes) > mostMarks {
		return nil
	}
	return nodes
}

// key returns a line for a caption that explains the marks, or nothing.
func (m marks) key() string {
	var keys []string
	if few(m.rings) != nil {
		keys = append(keys, "○ "+m.ringed)
	}
	if few(m.sinks) != nil {
		keys = append(keys, "□ sink")
	}
	if keys == nil {
		return ""
	}
	return "\n" + strings.Join(keys, ", ")
}

func (m marks) draw(c draw.Canvas, p *plane, radius vg.Length) {
	var outlines vg.Path
	corner := vg.Point{X: radius, Y: radius}
	for _, u := range few(m.sinks) {
		outlines = append(outlines, vg.Rectangle{Min: p.at(u).Sub(corner), Max: p.at(u).Add(corner)}.Path()...)
	}
	for _, u := range few(m.rings) {
		outlines.Move(p.at(u).Add(vg.Point{X: radius}))
		outlines.Arc(p.at(u), radius, 0, 2*math.Pi)
	}
	if outlines == nil {
		return
	}
	for _, style := range []draw.LineStyle{{Color: paper, Width: 2.6}, {Color: red, Width: 1.3}} {
		c.SetLineStyle(style)
		c.Stroke(outlines)
	}
}

const (
	rulerHeight = 9
	kmPerDegree = 111.195 // of latitude
)

// aboveRuler returns the part of a canvas that is left for the map. A computed layout has no scale, and so no ruler.
func (p placement) aboveRuler(c draw.Canvas) draw.Canvas {
	if p.laidOut {
		return c
	}
	return draw.Crop(c, 0, 0, rulerHeight, 0)
}

// drawRuler draws a round length at the foot of the canvas, of at most a third of its width.
func (p placement) drawRuler(c draw.Canvas, drawn *plane) {
	if p.laidOut {
		return
	}
	scale, unit := drawn.scale, ""
	if p.onEarth {
		scale, unit = drawn.scale/kmPerDegree, " km"
	}
	length := roundBelow(float64(c.Size().X) / 3 / scale)
	from := vg.Point{X: c.Min.X, Y: c.Min.Y + rulerHeight/2}
	to := from.Add(vg.Point{X: vg.Length(length * scale)})
	pen, tick := draw.LineStyle{Color: ink, Width: 0.7}, vg.Point{Y: 2}
	c.StrokeLines(pen, []vg.Point{from, to}, []vg.Point{from.Sub(tick), from.Add(tick)}, []vg.Point{to.Sub(tick), to.Add(tick)})
	style := plot.NewLegend().TextStyle
	style.Font.Size, style.YAlign, style.Handler = 9, draw.YCenter, superscripts{style.Handler}
	scientific := length < 1e-3 || length >= 1e5
	c.FillText(style, to.Add(vg.Point{X: 4}), "a distance of "+label(length, scientific && unit == "")+unit)
}

// roundBelow returns the greatest of 1, 2 or 5 times a power of ten that is at most x.
func roundBelow(x float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, factor := range []float64{5, 2} {
		if factor*unit <= x {
			return factor * unit
		}
	}
	return unit
}
