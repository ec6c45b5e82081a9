// Package picture draws solutions, queues and spanning trees as SVG, PNG or PDF.
//
// A few marks are drawn as shapes. Many are drawn as one image among the axes and
// text, so the size of a file does not grow with the graph. The same input always
// gives the same bytes.
package picture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/drw/drw/internal/output"
)

const (
	// dpi is the resolution of a PNG, and of the images within an SVG or a PDF.
	dpi   = 216
	pixel = vg.Inch / dpi

	margin = 8 * vg.Inch / 72
)

// panelSize is the room for each panel of a grid.
var panelSize = vg.Point{X: 3.75 * vg.Inch, Y: 3.5 * vg.Inch}

// Check reports whether a picture could be written to path, whose extension must
// be .svg, .png or .pdf, in any case.
func Check(path string) error {
	if _, err := formatOf(path); err != nil {
		return err
	}
	return output.CheckFile(path)
}

// Save replaces the file at path with a grid of panels, their axes aligned. A nil
// panel, or the end of a short row, is left blank.
func Save(path string, rows [][]*plot.Plot) error { return save(path, rows, panelSize) }

func save(path string, rows [][]*plot.Plot, panel vg.Point) error {
	return saveGrid(path, rows, panel, nil)
}

func saveGrid(path string, rows [][]*plot.Plot, panel vg.Point, legend []Key) error {
	newCanvas, err := formatOf(path)
	if err != nil {
		return err
	}
	columns := 0
	for _, row := range rows {
		columns = max(columns, len(row))
	}
	if columns == 0 {
		return cannotDraw(path, errors.New("there are no panels"))
	}
	width := vg.Length(columns) * panel.X
	foot := vg.Length(0)
	keys := legendRows(legend, width)
	if keys != nil {
		foot = vg.Length(len(keys))*keySize.Y + margin
	}
	c := newCanvas(width, vg.Length(len(rows))*panel.Y+foot)
	whole := draw.New(c)
	whole.SetColor(paper)
	whole.Fill(whole.Path())
	if err := drawGrid(draw.Crop(whole, 0, 0, foot, 0), rows, columns); err != nil {
		return cannotDraw(path, err)
	}
	drawLegend(whole, keys)
	return output.WriteFile(path, func(w io.Writer) error {
		_, err := c.WriteTo(w)
		return err
	})
}

func cannotDraw(path string, cause error) error {
	return fmt.Errorf("cannot draw %s: %w", path, cause)
}

func drawGrid(c draw.Canvas, rows [][]*plot.Plot, columns int) (err error) {
	// Package plot panics at data it cannot place, such as 0 on a log axis.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	grid := make([][]*plot.Plot, len(rows))
	for i, row := range rows {
		grid[i] = make([]*plot.Plot, columns)
		for j, p := range row {
			if p != nil {
				panel := *p
				panel.Y.Label.TextStyle.Handler = widthless{p.Y.Label.TextStyle.Handler, p.Y.Label.Text}
				grid[i][j] = &panel
			}
		}
	}
	tiles := plot.Align(grid, draw.Tiles{
		Rows: len(rows), Cols: columns, PadX: 2 * margin, PadY: 2 * margin,
		PadLeft: margin, PadRight: margin, PadTop: margin, PadBottom: margin,
	}, c)
	for i, row := range grid {
		for j, p := range row {
			if p != nil {
				p.Draw(tiles[i][j])
			}
		}
	}
	return nil
}

// A format makes a blank canvas that writes one type of file.
type format func(width, height vg.Length) vg.CanvasWriterTo

func formatOf(path string) (format, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".png":
		return func(w, h vg.Length) vg.CanvasWriterTo {
			return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(w, h), vgimg.UseDPI(dpi))}
		}, nil
	case ".pdf":
		return newPDF, nil
	case ".svg":
		return func(w, h vg.Length) vg.CanvasWriterTo { return svgCanvas{vgsvg.New(w, h)} }, nil
	}
	return nil, cannotDraw(path, errors.New("the name must end in .svg, .png or .pdf"))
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
