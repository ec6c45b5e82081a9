package picture

import (
	"strconv"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// The size and the rise of an exponent, as shares of the size of its base.
const exponentSize, exponentRise = 0.72, 0.42

// number writes v without rounding noise, and with a true minus sign.
func number(v float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 12, 64), 64) // cannot fail
	return strings.Replace(strconv.FormatFloat(rounded, 'f', -1, 64), "-", "−", 1)
}

// power writes a power of ten, for a [superscripts] handler to draw.
func power(exponent int) string { return "10^" + number(float64(exponent)) }

// superscripts draws level text in which whatever follows a caret is raised.
// Unicode's superscripts will not do: the font has no minus among them, and would
// draw 10⁻³ as 10³.
type superscripts struct{ text.Handler }

// Box implements [text.Handler].
func (h superscripts) Box(s string, f font.Font) (width, height, depth vg.Length) {
	base, exponent, _ := strings.Cut(s, "^")
	width, height, depth = h.Handler.Box(base, f)
	more, _, _ := h.Handler.Box(exponent, f)
	return width + exponentSize*more, height, depth
}

// Draw implements [text.Handler].
func (h superscripts) Draw(c vg.Canvas, s string, style text.Style, at vg.Point) {
	base, exponent, _ := strings.Cut(s, "^")
	width, height, depth := h.Box(s, style.Font)
	face := h.Cache().Lookup(style.Font, style.Font.Size)
	at.X += vg.Length(style.XAlign) * width
	at.Y += vg.Length(style.YAlign)*(height+depth) + depth/5 // centres a digit on its tick
	c.SetColor(style.Color)
	c.FillString(face, at, base)
	if exponent != "" {
		raised := at.Add(vg.Point{X: face.Width(base), Y: exponentRise * style.Font.Size})
		c.FillString(h.Cache().Lookup(style.Font, exponentSize*style.Font.Size), raised, exponent)
	}
}

// widthless draws text as usual but claims no length for label. Package plot makes
// room for the label of a vertical axis at the mean of its limits, which on a log
// scale is near the top, and so would lift that panel's title above the others.
type widthless struct {
	text.Handler
	label string
}

// Box implements [text.Handler].
func (h widthless) Box(s string, f font.Font) (width, height, depth vg.Length) {
	width, height, depth = h.Handler.Box(s, f)
	if s == h.label {
		width = 0
	}
	return width, height, depth
}
