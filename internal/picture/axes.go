package picture

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
)

// The hues are Okabe and Ito's, which colour-blind readers can tell apart.
var (
	paper  = color.White
	ink    = color.Gray{Y: 0x22}
	faint  = color.Gray{Y: 0xc4}
	blue   = color.RGBA{R: 0x00, G: 0x72, B: 0xb2, A: 0xff}
	orange = color.RGBA{R: 0xe6, G: 0x9f, B: 0x00, A: 0xff}
	red    = color.RGBA{R: 0xd5, G: 0x5e, B: 0x00, A: 0xff}
)

// NewPanel returns an empty plot in the style that all panels share.
func NewPanel(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	p.Title.Padding = 6
	p.Legend.TextStyle.Font.Size = 9
	p.Legend.Top, p.Legend.Padding = true, 2
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Padding, axis.Label.Padding, axis.Tick.Length = 0, 4, 4
		axis.Label.TextStyle.Font.Size = 11
		axis.Tick.Marker = plot.TickerFunc(roundTicks)
		axis.Tick.Label.Handler = superscripts{axis.Tick.Label.Handler}
	}
	return p
}

// drawable reports whether v is a number that an axis can hold without overflow.
func drawable(v float64) bool { return math.Abs(v) < 1e300 }

// ascending returns the drawable values in increasing order.
func ascending(values []float64) []float64 {
	sorted := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !drawable(v) })
	slices.Sort(sorted)
	return sorted
}

// A span is the range of some values.
type span struct{ lo, hi float64 }

// spanOf returns the range of the drawable values, or [0, 0] if there are none.
func spanOf(lists ...[]float64) span {
	s := span{math.Inf(1), math.Inf(-1)}
	for _, values := range lists {
		for _, v := range values {
			if drawable(v) {
				s = span{min(s.lo, v), max(s.hi, v)}
			}
		}
	}
	if s.lo > s.hi {
		return span{}
	}
	return s
}

func (s span) size() float64 { return s.hi - s.lo }

// open returns s, or a range around it if its ends are too close to tell apart.
func (s span) open() span {
	magnitude := max(-s.lo, s.hi)
	switch {
	case magnitude < 1e-300:
		return span{-1, 1}
	case s.size() < 1e-9*magnitude:
		return span{s.lo - magnitude/2, s.hi + magnitude/2}
	}
	return s
}

// padded returns s with room at each end for the marks that lie there.
func (s span) padded() span {
	s = s.open()
	return span{s.lo - 0.04*s.size(), s.hi + 0.04*s.size()}
}

// setLinear makes axis cover s.
func setLinear(axis *plot.Axis, s span) {
	axis.Min = s.lo
	axis.Max = s.hi
	axis.Tick.Marker = plot.TickerFunc(roundTicks)
}

// setLog makes axis logarithmic, from 10^lo to 10^hi.
func setLog(axis *plot.Axis, exponents span) {
	axis.Min, axis.Max = math.Pow(10, exponents.lo), math.Pow(10, exponents.hi)
	axis.Scale = plot.LogScale{}
	axis.Tick.Marker = plot.TickerFunc(decadeTicks)
}

// Logarithmic makes an axis logarithmic, once its data are added. It widens it to hold two powers of ten.
func Logarithmic(axis *plot.Axis) {
	exponents := span{math.Log10(axis.Min) - 0.1, math.Log10(axis.Max) + 0.1}
	if !(axis.Min <= axis.Max) { // there are no data
		exponents = span{0, 1}
	} else if math.Floor(exponents.hi) <= math.Ceil(exponents.lo) {
		exponents = span{math.Floor(exponents.lo), math.Ceil(exponents.hi)}
	}
	setLog(axis, exponents)
}

// roundTicks labels two to seven multiples of 1, 2 or 5 times a power of ten.
func roundTicks(lo, hi float64) (ticks []plot.Tick) {
	unit := math.Pow10(int(math.Floor(math.Log10((hi - lo) / 6.5))))
	step := 10 * unit
	for _, factor := range []float64{5, 2} {
		if (hi-lo)/(factor*unit) < 6.5 {
			step = factor * unit
		}
	}
	magnitude := max(-lo, hi)
	for i := math.Ceil(lo / step); i*step <= hi; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: label(i*step, magnitude < 1e-3 || magnitude >= 1e5)})
	}
	return ticks
}

// label writes v, if need be as a multiple of a power of ten.
func label(v float64, scientific bool) string {
	if v == 0 {
		return "0"
	}
	if !scientific {
		return number(v)
	}
	exponent := int(math.Floor(math.Log10(math.Abs(v)) + 1e-12))
	return number(v/math.Pow10(exponent)) + "×" + power(exponent)
}

// decadeTicks labels at most seven powers of ten and marks the steps between them.
func decadeTicks(lo, hi float64) (ticks []plot.Tick) {
	first, last := int(math.Floor(math.Log10(lo))), int(math.Floor(math.Log10(hi)))
	stride := (last-first)/7 + 1
	for exponent := first; exponent <= last; exponent++ {
		tick := plot.Tick{Value: math.Pow10(exponent)}
		if exponent%stride == 0 {
			tick.Label = power(exponent)
		}
		ticks = append(ticks, tick)
		for multiple := 2.0; multiple < 10 && stride == 1; multiple++ {
			ticks = append(ticks, plot.Tick{Value: multiple * tick.Value})
		}
	}
	return ticks
}
