package picture

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	shades = 128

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
