package picture

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A pdfCanvas draws one page of PDF. Package vgpdf will not do: its text is
// Windows-1252, which lacks β, ε and the minus sign, and its bytes follow the clock.
//
// PDF measures upward, as a canvas does, but package fpdf measures downward from
// the top of the page.
type pdfCanvas struct {
	doc    *fpdf.Fpdf
	size   vg.Point
	widths []vg.Length // of lines: the last is in force, and the others were pushed
	fonts  map[string]bool
	images map[int]bool // by width in pixels
}

func newPDF(width, height vg.Length) vg.CanvasWriterTo {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.AddPage()
	doc.SetLineJoinStyle("round") // or a closed circle has a spike
	c := &pdfCanvas{doc, vg.Point{X: width, Y: height}, []vg.Length{0}, map[string]bool{}, map[int]bool{}}
	c.Push() // fpdf takes no transformation outside one
	vg.Initialize(c)
	return c
}

func (c *pdfCanvas) Size() (width, height vg.Length) { return c.size.X, c.size.Y }

func (c *pdfCanvas) WriteTo(w io.Writer) (int64, error) {
	c.Pop()
	var pdf bytes.Buffer
	if err := c.doc.Output(&pdf); err != nil {
		return 0, err
	}
	return pdf.WriteTo(w)
}

func (c *pdfCanvas) Push() {
	c.widths = append(c.widths, c.widths[len(c.widths)-1])
	c.doc.TransformBegin()
}

func (c *pdfCanvas) Pop() {
	c.widths = c.widths[:len(c.widths)-1]
	c.doc.TransformEnd()
}

func (c *pdfCanvas) Scale(x, y float64) { c.doc.Transform(fpdf.TransformMatrix{A: x, D: y}) }

func (c *pdfCanvas) Translate(by vg.Point) {
	c.doc.Transform(fpdf.TransformMatrix{A: 1, D: 1, E: by.X.Points(), F: by.Y.Points()})
}

func (c *pdfCanvas) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	c.doc.Transform(fpdf.TransformMatrix{A: cos, B: sin, C: -sin, D: cos})
}

func (c *pdfCanvas) SetLineWidth(width vg.Length) {
	c.widths[len(c.widths)-1] = width
	c.doc.SetLineWidth(max(width.Points(), 0))
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	dashes := make([]float64, len(pattern))
	for i, length := range pattern {
		dashes[i] = length.Points()
	}
	c.doc.SetDashPattern(dashes, offset.Points())
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	plain := color.NRGBAModel.Convert(colour).(color.NRGBA)
	r, g, b := int(plain.R), int(plain.G), int(plain.B)
	c.doc.SetDrawColor(r, g, b)
	c.doc.SetFillColor(r, g, b)
	c.doc.SetTextColor(r, g, b)
	c.doc.SetAlpha(float64(plain.A)/math.MaxUint8, "Normal")
}

func (c *pdfCanvas) Fill(path vg.Path) { c.trace(path, "F") }

func (c *pdfCanvas) Stroke(path vg.Path) {
	if c.widths[len(c.widths)-1] > 0 { // in PDF, 0 means a hairline
		c.trace(path, "D")
	}
}

func (c *pdfCanvas) at(p vg.Point) (x, y float64) { return p.X.Points(), (c.size.Y - p.Y).Points() }

func (c *pdfCanvas) trace(path vg.Path, style string) {
	const degrees = 180 / math.Pi
	for i, step := range path {
		x, y := c.at(step.Pos)
		switch step.Type {
		case vg.MoveComp:
			c.doc.MoveTo(x, y)
		case vg.LineComp:
			c.doc.LineTo(x, y)
		case vg.ArcComp:
			r := step.Radius.Points()
			if i == 0 {
				c.doc.MoveTo(x+r*math.Cos(step.Start), y-r*math.Sin(step.Start))
			}
			c.doc.ArcTo(x, y, r, r, 0, step.Start*degrees, (step.Start+step.Angle)*degrees)
		case vg.CurveComp:
			x1, y1 := c.at(step.Control[0])
			if len(step.Control) == 1 {
				c.doc.CurveTo(x1, y1, x, y)
			} else {
				x2, y2 := c.at(step.Control[1])
				c.doc.CurveBezierCubicTo(x1, y1, x2, y2, x, y)
			}
		case vg.CloseComp:
			c.doc.ClosePath()
		}
	}
	if len(path) > 0 {
		c.doc.DrawPath(style)
	}
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	if !c.fonts[face.Name()] {
		var source bytes.Buffer
		_, err := face.Face.WriteSourceTo(nil, &source)
		c.doc.SetError(err)
		c.doc.AddUTF8FontFromBytes(face.Name(), "", source.Bytes())
		c.fonts[face.Name()] = true
	}
	c.doc.SetFont(face.Name(), "", face.Font.Size.Points())
	x, y := c.at(at)
	c.doc.Text(x, y, strings.Map(func(r rune) rune {
		if r > 0xffff { // which fpdf cannot encode, and the font does not have
			return '?'
		}
		return r
	}, text))
}

// DrawImage gives each image a width of its own, by a clear margin. Package fpdf
// writes images in the order of their widths, and those of one width at random.
func (c *pdfCanvas) DrawImage(area vg.Rectangle, img image.Image) {
	bounds := img.Bounds()
	for c.images[bounds.Dx()] {
		bounds.Max.X++
	}
	c.images[bounds.Dx()] = true
	padded := image.NewNRGBA(bounds)
	draw.Draw(padded, img.Bounds(), img, bounds.Min, draw.Src)

	var encoded bytes.Buffer
	c.doc.SetError(png.Encode(&encoded, padded))
	name := strconv.Itoa(bounds.Dx())
	options := fpdf.ImageOptions{ImageType: "png", AllowNegativePosition: true}
	c.doc.RegisterImageOptionsReader(name, options, &encoded)
	x, y := c.at(vg.Point{X: area.Min.X, Y: area.Max.Y})
	width := area.Size().X.Points() * float64(bounds.Dx()) / float64(img.Bounds().Dx())
	c.doc.ImageOptions(name, x, y, width, area.Size().Y.Points(), false, options, 0, "")
}
