package table

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A Filter keeps the rows that meet the conditions of -where: in each column that is
// tested, any of the values given for it. The zero value keeps every row.
type Filter struct {
	frame *Frame
	tests []test
	// Dropped counts the rows that were not kept.
	Dropped int
}

type test struct {
	column int
	values []string
}

func testedColumns(opts load.Options) (choices []string) {
	for _, condition := range opts.Where {
		choices = append(choices, condition.Column)
	}
	return choices
}

// setFilter finds the columns of some conditions.
func (f *Frame) setFilter(conditions []load.Condition) error {
	filter := &f.Filter
	filter.frame = f
	for _, condition := range conditions {
		column, err := f.chosenColumn("-where", condition.Column)
		if err != nil {
			return err
		}
		if !filter.isOn(column) {
			filter.tests = append(filter.tests, test{column: column})
		}
		t := &filter.tests[filter.index(column)]
		t.values = append(t.values, condition.Value)
	}
	return nil
}

func (f *Filter) index(column int) int {
	return slices.IndexFunc(f.tests, func(t test) bool { return t.column == column })
}

// isOn reports whether a condition is on a column.
func (f *Filter) isOn(column int) bool { return f.index(column) >= 0 }

// keeps reports whether a row meets the conditions.
func (f *Filter) keeps(fields [][]byte) bool { return f.tests == nil || f.passes(fields) }

func (f *Filter) passes(fields [][]byte) bool {
	for _, t := range f.tests {
		field := Field(fields, t.column)
		if !slices.ContainsFunc(t.values, func(value string) bool { return sameValue(field, value) }) {
			f.Dropped++
			return false
		}
	}
	return true
}

// sameValue compares text in any letter case, and numbers by their value.
func sameValue(field []byte, value string) bool {
	if bytes.EqualFold(field, []byte(value)) {
		return true
	}
	x, okX := text.Float(field)
	y, okY := text.Float([]byte(value))
	return okX && okY && x == y && math.Abs(x) < 1<<53 // longer ids would be rounded
}

// refuseAll returns the error for conditions that no row meets.
func (f *Filter) refuseAll() error {
	var holds []string
	for _, t := range f.tests {
		var values []string
		for _, value := range slices.Sorted(maps.Keys(distinct(f.frame.Body, t.column))) {
			values = append(values, text.Quote(value))
		}
		holds = append(holds, f.frame.QuoteColumn(t.column)+" holds "+text.ListSome(values))
	}
	return f.frame.ErrorAt(0, "-where keeps none of the %s; at the top of the file, %s", text.Count(f.Dropped, "row"), strings.Join(holds, ", and "))
}

// A switchColumn says which rows count.
type switchColumn struct {
	column  int
	on, off string
	rowsOff load.Tally
	someOn  bool
	blanks  []string // the ways in which rows leave it out
}

// switchWords are the ways to say on and off. Digits say so only under the name of a switch, as
// does a letter for off in a column that is never on.
var (
	switchWords = [][2]string{
		{"True", "False"}, {"yes", "no"}, {"on", "off"}, {"closed", "open"}, {"active", "inactive"}, {"enabled", "disabled"},
		{"up", "down"}, {"T", "F"}, {"Y", "N"}, {"wahr", "falsch"}, {"vrai", "faux"}, {"1", "0"},
	}
)

// asSwitch reports whether a column holds only the words for on and off.
func (f *Frame) asSwitch(column int) (switchColumn, bool) {
	if every(f.Body, column, isMissing) {
		return switchColumn{}, false
	}
	for _, words := range switchWords {
		says := func(field string) bool {
			return isMissing(field) || sameValue([]byte(field), words[0]) || sameValue([]byte(field), words[1])
		}
		isOn := func(row Row) bool { return sameValue([]byte(row.Field(column)), words[0]) }
		evident := len(words[0]) > 1 || !text.IsNumber(words[0]) && slices.ContainsFunc(f.Body, isOn)
		if every(f.Body, column, says) && (evident || load.NamesSwitch(f.heading(column))) {
			return switchColumn{column: column, on: words[0], off: words[1]}, true
		}
	}
	return switchColumn{}, false
}

// note counts the row on a line if the switch is off in it.
func (s *switchColumn) note(fields [][]byte, line int) {
	switch field := Field(fields, s.column); {
	case sameValue(field, s.on):
		s.someOn = true
	case sameValue(field, s.off):
		s.rowsOff.Add(line)
	case IsMissing(field) && !slices.Contains(s.blanks, string(field)):
		s.blanks = append(s.blanks, string(field))
	}
}

// askSwitch asks which rows count, if the switch is off in some.
func (f *Frame) askSwitch(s switchColumn) {
	if s.rowsOff.Count == 0 {
		return
	}
	where := func(value string) string { return text.Flag("-where", f.listed(s.column)+"="+value) }
	all := where(s.on) + " " + where(s.off)
	for _, blank := range s.blanks {
		all += " " + where(blank)
	}
	answers := []text.Answer{text.If(where(s.on), "those where it is "+s.on), text.If(where(s.off), "those where it is "+s.off), text.If(all, "all of them")}
	if !s.someOn {
		answers = answers[1:] // the first would keep no row
	}
	f.Ask(s.rowsOff.Line, fmt.Sprintf("%s is a switch, and is %s in %s; which rows are edges?", f.QuoteColumn(s.column), s.off, text.Count(s.rowsOff.Count, "row")), answers...)
}
