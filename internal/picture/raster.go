package picture

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A raster is a grid of square cells over part of a canvas, for marks too many to
// draw as shapes. It lies on whole pixels, so a PNG takes it without blurring.
type raster struct {
	origin        vg.Point // the lower left corner
	zoom          int      // pixels to the side of a cell
	width, height int
	cells         []uint8 // by rows from the bottom: 0 if clear, or 1 + an index into the colours
}

func newRaster(area vg.Rectangle, zoom int) *raster {
	snap := func(v vg.Length) vg.Length { return vg.Length(math.Floor(float64(v/pixel))) * pixel }
	r := &raster{origin: vg.Point{X: snap(area.Min.X), Y: snap(area.Min.Y)}, zoom: zoom}
	x, y := r.locate(area.Max)
	r.width, r.height = int(x)+1, int(y)+1
	r.cells = make([]uint8, r.width*r.height)
	return r
}

// side returns the length of a cell.
func (r *raster) side() vg.Length { return vg.Length(r.zoom) * pixel }

// locate returns the position of p, in cells.
func (r *raster) locate(p vg.Point) (x, y float64) {
	return float64((p.X - r.origin.X) / r.side()), float64((p.Y - r.origin.Y) / r.side())
}

// disc visits each cell whose centre is within radius of p, with the square of
// that distance in cells.
func (r *raster) disc(p vg.Point, radius vg.Length, visit func(cell int, distance2 float64)) {
	px, py := r.locate(p)
	reach := float64(radius / r.side())
	for y := max(int(py-reach), 0); y <= min(int(py+reach), r.height-1); y++ {
		for x := max(int(px-reach), 0); x <= min(int(px+reach), r.width-1); x++ {
			dx, dy := float64(x)+0.5-px, float64(y)+0.5-py
			if d2 := dx*dx + dy*dy; d2 <= reach*reach {
				visit(y*r.width+x, d2)
			}
		}
	}
}

// line paints the cells from p to q, which must both lie on the raster.
func (r *raster) line(p, q vg.Point, shade uint8) {
	px, py := r.locate(p)
	qx, qy := r.locate(q)
	steps := math.Floor(max(math.Abs(qx-px), math.Abs(qy-py))) + 1
	for i := 0.0; i <= steps; i++ {
		r.paint(int(py+(qy-py)*i/steps)*r.width+int(px+(qx-px)*i/steps), shade)
	}
}

func (r *raster) paint(cell int, shade uint8) { r.cells[cell] = shade + 1 }

// draw puts the raster on c, with colours for its shades.
func (r *raster) draw(c draw.Canvas, colours ...color.Color) {
	width, height := r.width*r.zoom, r.height*r.zoom
	img := image.NewPaletted(image.Rect(0, 0, width, height), append(color.Palette{color.Transparent}, colours...))
	for y := range height {
		row := r.cells[(height-1-y)/r.zoom*r.width:]
		for x := range width {
			img.Pix[y*img.Stride+x] = row[x/r.zoom]
		}
	}
	size := vg.Point{X: vg.Length(width) * pixel, Y: vg.Length(height) * pixel}
	c.DrawImage(vg.Rectangle{Min: r.origin, Max: r.origin.Add(size)}, img)
}
