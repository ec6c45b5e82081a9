package picture

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Key is one entry of a legend: a label, and the marks or lines that it explains.
type Key struct {
	Label string
	Marks []plot.Thumbnailer
}

// keySize is the room for each key.
var keySize = vg.Point{X: 1.75 * vg.Inch, Y: 15}

// legendRows cuts a legend into rows that fit in a width.
func legendRows(legend []Key, width vg.Length) [][]Key {
	return slices.Collect(slices.Chunk(legend, max(int(width/keySize.X), 1)))
}

// drawLegend fills the foot of c with rows of keys, centred.
func drawLegend(c draw.Canvas, rows [][]Key) {
	for i, row := range rows {
		left := c.Center().X - vg.Length(len(rows[0]))*keySize.X/2
		for j, key := range row {
			corner := vg.Point{X: left + vg.Length(j)*keySize.X, Y: c.Min.Y + margin + vg.Length(len(rows)-1-i)*keySize.Y}
			l := plot.NewLegend()
			l.Left, l.TextStyle.Font.Size = true, 10
			l.Add(key.Label, key.Marks...)
			l.Draw(draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: corner, Max: corner.Add(keySize)}})
		}
	}
}

// drawCaption centres a line under the given height.
func drawCaption(c draw.Canvas, caption string, top vg.Length) {
	if caption == "" {
		return
	}
	style := plot.NewLegend().TextStyle
	style.Font.Size, style.XAlign, style.YAlign = 10, draw.XCenter, draw.YTop
	c.FillText(style, vg.Point{X: c.Center().X, Y: top}, caption)
}
