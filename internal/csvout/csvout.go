// Package csvout writes the program's CSV: UTF-8, commas, LF line ends, and
// node names that a spreadsheet cannot mistake for formulas.
package csvout

import (
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const flushSize = 64 << 10

// A Writer builds rows one field at a time. It keeps the first write error,
// discards what follows, and returns the error from [Writer.Flush].
type Writer struct {
	w      io.Writer
	buf    []byte
	midRow bool
	err    error
}

// New returns a Writer whose first row is the header, if one is given.
func New(w io.Writer, header ...string) *Writer {
	out := &Writer{w: w}
	for _, title := range header {
		out.Text(title)
	}
	if len(header) > 0 {
		out.EndRow()
	}
	return out
}

// Name adds a node's name, in the form of [Guard].
func (w *Writer) Name(name string) { w.Text(Guard(name)) }

// Text adds s as it is, in quotes if it needs them.
func (w *Writer) Text(s string) {
	if NeedsQuotes(s) {
		s = Quote(s)
	}
	w.buf = append(w.field(), s...)
}

// Float adds x in the form of [AppendFloat].
func (w *Writer) Float(x float64) { w.buf = AppendFloat(w.field(), x) }

// Int adds i in decimal.
func (w *Writer) Int(i int64) { w.buf = strconv.AppendInt(w.field(), i, 10) }

// Bool adds "true" or "false".
func (w *Writer) Bool(b bool) { w.buf = strconv.AppendBool(w.field(), b) }

// EndRow ends the current row.
func (w *Writer) EndRow() {
	w.buf, w.midRow = append(w.buf, '\n'), false
	if len(w.buf) >= flushSize {
		w.drain()
	}
}

// Err returns the first write error so far, so that a long loop can stop early.
func (w *Writer) Err() error { return w.err }

// Flush writes what is buffered and returns the first error met.
func (w *Writer) Flush() error {
	w.drain()
	return w.err
}

func (w *Writer) drain() {
	if w.err == nil && len(w.buf) > 0 {
		_, w.err = w.w.Write(w.buf)
	}
	w.buf = w.buf[:0]
}

// field returns the buffer, ready for the next field.
func (w *Writer) field() []byte {
	if w.midRow {
		return append(w.buf, ',')
	}
	w.midRow = true
	return w.buf
}

// AppendFloat appends the fewest digits that read back as x, with an exponent
// only below 1e-4 and from 1e15, or else "inf", "-inf" or "nan".
func AppendFloat(dst []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return append(dst, "nan"...)
	case math.IsInf(x, 1):
		return append(dst, "inf"...)
	case math.IsInf(x, -1):
		return append(dst, "-inf"...)
	case x == 0:
		return append(dst, '0') // for -0 too
	case size < 1e-4 || size >= 1e15:
		return strconv.AppendFloat(dst, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(dst, x, 'f', -1, 64)
}

// Quote returns s in double quotes, with its own doubled.
func Quote(s string) string { return `"` + strings.ReplaceAll(s, `"`, `""`) + `"` }

// NeedsQuotes reports whether a field must be quoted. It goes beyond RFC 4180 to
// other separators, a comment mark in front, and space at either end.
func NeedsQuotes(s string) bool {
	if s == "" {
		return false
	}
	first, _ := utf8.DecodeRuneInString(s)
	last, _ := utf8.DecodeLastRuneInString(s)
	return first == '#' || first == '%' || IsPadding(first) || IsPadding(last) ||
		strings.ContainsAny(s, ",\"\n\r\t;|")
}

// IsPadding reports whether readers trim r from the ends of an unquoted field:
// white space, a zero-width space or a stray byte-order mark.
func IsPadding(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

var number = regexp.MustCompile(`^[+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)

// needsGuard looks past leading apostrophes, so that a name which already looks
// guarded is guarded again and every name has one reading.
func needsGuard(name string) bool {
	name = strings.TrimLeft(name, "'")
	return name != "" && strings.IndexByte("=+-@\t\r", name[0]) >= 0 && !number.MatchString(name)
}

// Guard puts an apostrophe before a name that a spreadsheet would evaluate.
func Guard(name string) string {
	if needsGuard(name) {
		return "'" + name
	}
	return name
}

// Unguard is the inverse of [Guard].
func Unguard(field []byte) []byte {
	if len(field) > 1 && field[0] == '\'' && needsGuard(string(field)) {
		return field[1:]
	}
	return field
}
