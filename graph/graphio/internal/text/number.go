package text

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Digits parses a run of 1 to 18 decimal digits.
func Digits(b []byte) (n int, ok bool) {
	for _, c := range b {
		if c-'0' > 9 {
			return 0, false
		}
		n = 10*n + int(c-'0')
	}
	return n, len(b) > 0 && len(b) <= 18
}

// respell turns a decimal comma, a Fortran exponent and a typographic minus into Go's.
var respell = strings.NewReplacer(",", ".", "D", "e", "d", "e", "\u2212", "-")

// Float parses a decimal number with a point or a comma, or one in hexadecimal with an
// exponent, as C's %a prints. NaN, infinities and
// numbers too large to hold are numbers too, for the caller to refuse.
func Float(b []byte) (x float64, ok bool) {
	if n, ok := Digits(b); ok {
		return float64(n), true
	}
	if len(b) == 0 || 'a' <= b[0]|0x20 && b[0]|0x20 <= 'z' && b[0]|0x20 != 'i' && b[0]|0x20 != 'n' {
		return 0, false // a word, and not inf or nan; strconv would allocate an error
	}
	if x, ok := shortDecimal(b); ok {
		return x, true
	}
	for _, c := range b {
		switch c {
		case '_': // strconv would take Go's own literals
			return 0, false
		case 'x', 'X': // after which d is a digit
			x, ok = parseFloat(string(b))
			return x, ok && bytes.IndexByte(b, '_') < 0
		case ',', 'D', 'd', "\u2212"[0]:
			return parseFloat(respell.Replace(string(b)))
		}
	}
	return parseFloat(string(b))
}

// shortDecimal parses a number such as 12.25 of at most 15 digits. Those and the power of ten
// are exact in a float64, so the one division rounds as strconv does.
func shortDecimal(b []byte) (float64, bool) {
	point := bytes.IndexByte(b, '.')
	if point < 0 || len(b) > 16 {
		return 0, false
	}
	whole, okWhole := Digits(b[:point])
	fraction, okFraction := Digits(b[point+1:])
	scale := math.Pow10(len(b) - point - 1)
	return (float64(whole)*scale + float64(fraction)) / scale, okWhole && okFraction
}

func parseFloat(s string) (float64, bool) {
	x, err := strconv.ParseFloat(s, 64)
	return x, err == nil || errors.Is(err, strconv.ErrRange)
}

// IsNumber reports whether [Float] accepts s.
func IsNumber(s string) bool {
	_, ok := Float(Trim([]byte(s)))
	return ok
}

var grouped = regexp.MustCompile(`^[+-]?\d{1,3}([.,' \x{a0}\x{202f}\x{2019}]\d{3})+([.,]\d+)?$`)

// couldBeThousands reports whether a number has the form of 1,234 or 1.234,
// whose meaning depends on the locale.
func couldBeThousands(number []byte) bool {
	number = bytes.TrimLeft(number, "+-\u2212")
	at := len(number) - len(",234")
	if at < 1 || at > 3 || number[0] == '0' || number[at] != ',' && number[at] != '.' {
		return false
	}
	_, ok := Digits(number[at+1:])
	return ok
}

// A Column parses the values of one file, which must agree on a decimal mark.
type Column struct {
	s            *Scanner
	what         string
	advice       string
	commaUsual   bool
	thousands    byte // the mark that the user says is not decimal, or 0
	point, comma mark
}

// A mark records the use of a point or a comma in a Column.
type mark struct {
	line    int // of the first use, or 0
	example string
	decimal bool // some use cannot have been a thousands separator
}

// NewColumn returns a parser whose errors call a value what, and end in advice if it is no
// finite number. Where decimal commas are usual, 1,234 is taken to have one and 1.234 is in
// doubt. Elsewhere it is the other way round.
func (s *Scanner) NewColumn(what, advice string, commaUsual bool) *Column {
	return &Column{s: s, what: what, advice: advice, commaUsual: commaUsual, thousands: s.file.packed.Thousands}
}

// Parse returns the finite number in a field of the current line.
func (c *Column) Parse(field []byte) (float64, error) {
	field = Trim(field)
	if c.thousands != 0 && bytes.IndexByte(field, c.thousands) >= 0 {
		if !grouped.Match(field) || field[0] == '0' {
			return 0, c.s.Errorf("the %s %s has another decimal mark than -decimal says", c.what, Quote(field))
		}
		field = bytes.ReplaceAll(field, []byte{c.thousands}, nil)
	}
	x, ok := Float(field)
	switch {
	case len(field) == 0:
		return 0, c.s.Errorf("the %s is missing; %s", c.what, c.advice)
	case !ok && grouped.Match(field):
		return 0, c.s.Errorf("the %s %s has thousands separators; save the numbers without them, or name the decimal mark with -decimal", c.what, Quote(field))
	case !ok:
		return 0, c.s.Errorf("the %s %s is not a number; %s", c.what, Quote(field), c.advice)
	case math.IsNaN(x) || math.IsInf(x, 0):
		return 0, c.s.Errorf("the %s %s is not finite; %s", c.what, Quote(field), c.advice)
	case bytes.IndexByte(field, '.') >= 0:
		return x, c.note(field, &c.point, &c.comma)
	case bytes.IndexByte(field, ',') >= 0:
		return x, c.note(field, &c.comma, &c.point)
	}
	return x, nil
}

func (c *Column) note(field []byte, used, other *mark) error {
	if other.line > 0 {
		return c.s.Errorf("the %s %s and %s on line %d mix points and commas; use one decimal mark, or name it with -decimal if the other separates thousands",
			c.what, Quote(field), other.example, other.line)
	}
	if used.line == 0 {
		used.line = c.s.Line()
		used.example = Quote(field)
	}
	used.decimal = used.decimal || !couldBeThousands(field)
	return nil
}

// Close asks about the unusual mark, if it was used and no value has shown it to be decimal.
func (c *Column) Close() {
	unusual := c.comma
	decimal := "-decimal comma"
	grouping := "-decimal point"
	if c.commaUsual {
		unusual, decimal, grouping = c.point, grouping, decimal
	}
	if unusual.line > 0 && !unusual.decimal && c.thousands == 0 {
		c.s.Ask(unusual.line, fmt.Sprintf("the mark in the %s %s could be decimal or separate thousands", c.what, unusual.example),
			If(decimal, "it is the decimal mark"),
			If(grouping, "it separates thousands"))
	}
}
