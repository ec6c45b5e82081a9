package output

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
)

// A Column is one value of each row of a [Table]. Its one declaration says how it is
// written as CSV, as JSON and, if it has a title, as text.
type Column[Row any] struct {
	name    string
	headers []string // in CSV, where a column may take several fields or none
	title   string   // in text, which leaves out a column that has none

	csv  func(*CSV, Row)
	json func(Row) []byte // nil if JSON leaves it out
	text func(verb string, r Row) string
	verb string         // of package fmt, if the text is not to be the usual one
	when func(Row) bool // nil if every row has a value
}

// newColumn returns a column of one field.
func newColumn[Row, Value any](name string, of func(Row) Value, csv func(*CSV, Value), text func(Value) string) Column[Row] {
	return Column[Row]{
		name: name, headers: []string{name},
		csv:  func(w *CSV, r Row) { csv(w, of(r)) },
		json: func(r Row) []byte { return mustMarshal(of(r)) },
		text: func(verb string, r Row) string {
			if verb != "" {
				return fmt.Sprintf(verb, of(r))
			}
			return text(of(r))
		},
	}
}

// Float is a column of numbers. NaN means that there is none: it is blank in CSV, and null in JSON as infinities are.
func Float[Row any](name string, of func(Row) float64) Column[Row] {
	return newColumn(name, func(r Row) Number { return Number(of(r)) }, writeKnown, func(x Number) string { return fmt.Sprintf("%.6g", x) })
}

func writeKnown(w *CSV, x Number) {
	if math.IsNaN(float64(x)) {
		w.Text("")
	} else {
		w.Float(float64(x))
	}
}

// Int is a column of counts.
func Int[Row any, Count ~int | ~int64](name string, of func(Row) Count) Column[Row] {
	return newColumn(name, of, func(w *CSV, n Count) { w.Int(int64(n)) }, Grouped)
}

// Bool is a column of true and false.
func Bool[Row any](name string, of func(Row) bool) Column[Row] {
	return newColumn(name, of, (*CSV).Bool, strconv.FormatBool)
}

// Word is a column of the program's own words.
func Word[Row any, Text ~string](name string, of func(Row) Text) Column[Row] {
	return newColumn(name, of, func(w *CSV, s Text) { w.Text(string(s)) }, func(s Text) string { return string(s) })
}

// Name is a column of users' text, which stays text in a spreadsheet and on a terminal.
func Name[Row any](name string, of func(Row) string) Column[Row] {
	return newColumn(name, of, (*CSV).Name, ShowName)
}

// Remark is a column that only the text has.
func Remark[Row any](title string, of func(Row) string) Column[Row] {
	return Column[Row]{title: title, text: func(_ string, r Row) string { return of(r) }}
}

// Group is a column that only JSON has, which is an object of other columns.
func Group[Row any](name string, columns ...Column[Row]) Column[Row] {
	return Column[Row]{name: name, json: func(r Row) []byte { return Table[Row](columns).Object(r) }}
}

// List is a column that only JSON has, whose value is ready.
func List[Row any](name string, of func(Row) json.RawMessage) Column[Row] {
	return Column[Row]{name: name, json: func(r Row) []byte { return of(r) }}
}

// Interval is a column of means with the ends of their intervals. In CSV it takes three fields, and in JSON
// it is an object, or null if the mean is NaN.
func Interval[Row any](name string, of func(Row) (mean, low, high float64)) Column[Row] {
	type interval struct {
		Mean Number `json:"mean"`
		Low  Number `json:"low"`
		High Number `json:"high"`
	}
	value := func(r Row) interval {
		mean, low, high := of(r)
		return interval{Number(mean), Number(low), Number(high)}
	}
	return Column[Row]{
		name: name, headers: []string{name, name + "_low", name + "_high"},
		csv: func(w *CSV, r Row) {
			i := value(r)
			writeKnown(w, i.Mean)
			writeKnown(w, i.Low)
			writeKnown(w, i.High)
		},
		json: func(r Row) []byte {
			if i := value(r); !math.IsNaN(float64(i.Mean)) {
				return mustMarshal(i)
			}
			return []byte("null")
		},
		text: func(_ string, r Row) string { return plusOrMinus(of(r)) },
	}
}

// plusOrMinus writes an interval to two digits of its half-width.
func plusOrMinus(mean, low, high float64) string {
	half := max(high-mean, mean-low)
	switch {
	case math.IsNaN(mean):
		return "-"
	case !(half > 1e-12*math.Abs(mean)):
		return fmt.Sprintf("%.5g", mean)
	case min(high-mean, mean-low) < half/2:
		return lopsided(mean, low, high)
	case max(math.Abs(mean), half) < 1e-4:
		return fmt.Sprintf("%.2e ± %.1e", mean, half)
	}
	decimals := max(1-int(math.Floor(math.Log10(half))), 0)
	return strconv.FormatFloat(mean, 'f', decimals, 64) + " ± " + strconv.FormatFloat(half, 'f', decimals, 64)
}

// lopsided writes an interval whose mean is far from its middle, with the digits that tell its ends apart.
func lopsided(mean, low, high float64) string {
	digits := 2 + max(int(math.Ceil(math.Log10(max(math.Abs(low), math.Abs(high))/(high-low)))), 0)
	return fmt.Sprintf("%.*g (%.*g to %.*g)", digits, mean, digits, low, digits, high)
}

// Titled returns the column with a title, which puts it in the text.
func (c Column[Row]) Titled(title string) Column[Row] {
	c.title = title
	return c
}

// Printed is [Column.Titled], for values that the text prints with a verb of package fmt.
func (c Column[Row]) Printed(title, verb string) Column[Row] {
	c.verb = verb
	return c.Titled(title)
}

// When returns the column for the rows that have it. In the others it is blank, and JSON leaves it out.
func (c Column[Row]) When(has func(Row) bool) Column[Row] {
	c.when = has
	return c
}

// NotInCSV returns the column without its fields in CSV.
func (c Column[Row]) NotInCSV() Column[Row] {
	c.headers, c.csv = nil, nil
	return c
}

func (c *Column[Row]) has(r Row) bool { return c.when == nil || c.when(r) }
