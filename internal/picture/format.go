package picture

import (
	"bytes"
	"errors"
	"io"
	"math"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	// dpi is the resolution of a PNG, and of the images within an SVG or a PDF.
	dpi   = 216
	pixel = vg.Inch / dpi

	// printDPI is that of a PNG whose width on the page is known.
	printDPI = 600
)

// ErrFormat is the error of a path whose extension is that of no format.
var ErrFormat = errors.New("the name must end in .svg, .png or .pdf")

// A format makes a blank canvas that writes one type of file. It takes a drawing of the given size, which it scales for the page.
type format func(size vg.Point, p page) vg.CanvasWriterTo

func formatOf(path string) (format, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".png":
		return newPNG, nil
	case ".pdf":
		return scaled(newPDF), nil
	case ".svg":
		return scaled(func(w, h vg.Length) vg.CanvasWriterTo { return svgCanvas{vgsvg.New(w, h)} }), nil
	}
	return nil, cannotDraw(path, ErrFormat)
}

// newPNG scales by its resolution, since package vgimg would blur scaled text.
func newPNG(size vg.Point, p page) vg.CanvasWriterTo {
	resolution := dpi
	if p.printed {
		resolution = int(math.Round(printDPI * p.scale))
	}
	return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(size.X, size.Y), vgimg.UseDPI(resolution))}
}

func scaled(newCanvas func(width, height vg.Length) vg.CanvasWriterTo) format {
	return func(size vg.Point, p page) vg.CanvasWriterTo {
		size = size.Scale(vg.Length(p.scale))
		c := newCanvas(size.X, size.Y)
		if p.scale != 1 {
			c.Scale(p.scale, p.scale)
		}
		return c
	}
}

// An svgCanvas mends the output of package vgsvg, which declares its PNG images
// to be JPEG and names a font that few readers have. Times has the same metrics.
type svgCanvas struct{ *vgsvg.Canvas }

func (c svgCanvas) WriteTo(w io.Writer) (int64, error) {
	var svg bytes.Buffer
	if _, err := c.Canvas.WriteTo(&svg); err != nil {
		return 0, err
	}
	n, err := strings.NewReplacer(
		`"data:image/jpg;`, `"data:image/png;`,
		`"font-family:Liberation Serif;`, `"font-family:Liberation Serif,Times New Roman,Times,serif;`,
	).WriteString(w, svg.String())
	return int64(n), err
}
