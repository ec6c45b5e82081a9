package picture

import (
	"image"
	"image/color"
	"image/gif"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/drw/drw/internal/output"
)

func isAnimation(path string) bool { return strings.EqualFold(filepath.Ext(path), ".gif") }

// animate replaces the file at path with a GIF. Each of its frames is one row of panels.
func animate(path string, frames int, panels func(frame int) []*plot.Plot) error {
	const shown, held = 15, 200 // hundredths of a second, for a frame and for the last
	film := &gif.GIF{Delay: append(slices.Repeat([]int{shown}, frames-1), held)}
	colours := newPalette()
	for i := range frames {
		row := panels(i)
		c := vgimg.NewWith(vgimg.UseWH(vg.Length(len(row))*panelSize.X, panelSize.Y), vgimg.UseDPI(dpi/2))
		if err := drawGrid(draw.New(c), [][]*plot.Plot{row}); err != nil {
			return cannotDraw(path, err)
		}
		film.Image = append(film.Image, colours.reduce(c.Image()))
	}
	return output.WriteFile(path, func(w io.Writer) error { return gif.EncodeAll(w, film) })
}

// A palette holds the colours of the maps, and those of lines as they fade into the paper.
type palette struct {
	color.Palette
	nearest map[color.Color]uint8
}

func newPalette() palette {
	const tints = 32
	p := palette{newColourScale(span{0, 1}).colours, map[color.Color]uint8{}}
	for _, full := range []color.RGBA{{A: 0xff}, blue, red} {
		for i := range tints {
			fade := func(v uint8) uint8 { return v + uint8(int(0xff-v)*i/(tints-1)) }
			p.Palette = append(p.Palette, color.RGBA{R: fade(full.R), G: fade(full.G), B: fade(full.B), A: 0xff})
		}
	}
	return p
}

// reduce gives each pixel its nearest colour. Dithering would flicker.
func (p palette) reduce(img image.Image) *image.Paletted {
	bounds := img.Bounds()
	reduced := image.NewPaletted(bounds, p.Palette)
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			colour := img.At(x, y)
			index, known := p.nearest[colour]
			if !known {
				index = uint8(p.Index(colour))
				p.nearest[colour] = index
			}
			reduced.SetColorIndex(x, y, index)
		}
	}
	return reduced
}
