package output

import (
	"bufio"
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"
)

// A CSV writes a table one field at a time, as UTF-8 with commas and LF line ends.
// It keeps the first write error, discards what follows, and returns the error from [CSV.Flush].
type CSV struct {
	buffer  *bufio.Writer
	rows    *csv.Writer // which shares the buffer
	row     []string
	fragile bool // whether the row has a field for which [NeedsQuotes] holds
	err     error
}

// NewCSV returns a CSV whose first row is the header, if one is given.
func NewCSV(w io.Writer, header ...string) *CSV {
	buffer := bufio.NewWriterSize(w, 64<<10)
	out := &CSV{buffer: buffer, rows: csv.NewWriter(buffer), row: header}
	if len(header) > 0 {
		out.EndRow()
	}
	out.row = nil
	return out
}

// Name adds a node's name, in the form of [Guard].
func (w *CSV) Name(name string) { w.Text(Guard(name)) }

// Text adds s as it is.
func (w *CSV) Text(s string) {
	w.row = append(w.row, s)
	w.fragile = w.fragile || NeedsQuotes(s)
}

// Float adds x in the form of [AppendFloat].
func (w *CSV) Float(x float64) {
	var digits [32]byte
	w.row = append(w.row, string(AppendFloat(digits[:0], x)))
}

// Int adds i in decimal.
func (w *CSV) Int(i int64) { w.row = append(w.row, strconv.FormatInt(i, 10)) }

// Bool adds "true" or "false".
func (w *CSV) Bool(b bool) { w.row = append(w.row, strconv.FormatBool(b)) }

// EndRow ends the current row.
func (w *CSV) EndRow() {
	if w.fragile {
		w.err = w.writeQuoted()
	} else {
		w.err = w.rows.Write(w.row)
	}
	w.row = w.row[:0]
	w.fragile = false
}

// writeQuoted writes a row that must have quotes. Package csv cannot be asked for them, and
// would leave bare a name such as #a, which many readers then take for a comment.
func (w *CSV) writeQuoted() error {
	for i, field := range w.row {
		if NeedsQuotes(field) {
			w.row[i] = Quote(field)
		}
	}
	_, err := w.buffer.WriteString(strings.Join(w.row, ",") + "\n")
	return err
}

// Err returns the first write error so far, so that a long loop can stop early.
func (w *CSV) Err() error { return w.err }

// Flush writes what is buffered and returns the first error met.
func (w *CSV) Flush() error { return w.buffer.Flush() }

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
