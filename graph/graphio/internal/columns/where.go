package columns

import (
	"bytes"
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
	kept  bool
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

// NewFilter finds the columns of some conditions.
func (f *Frame) NewFilter(conditions []load.Condition) (Filter, error) {
	filter := Filter{frame: f}
	for _, condition := range conditions {
		column, err := f.chosenColumn("-where", condition.Column)
		if err != nil {
			return Filter{}, err
		}
		at := filter.index(column)
		if at < 0 {
			at, filter.tests = len(filter.tests), append(filter.tests, test{column: column})
		}
		filter.tests[at].values = append(filter.tests[at].values, condition.Value)
	}
	return filter, nil
}

func (f *Filter) index(column int) int {
	return slices.IndexFunc(f.tests, func(t test) bool { return t.column == column })
}

// Tests reports whether a condition is on a column.
func (f *Filter) Tests(column int) bool { return f.index(column) >= 0 }

// Keeps reports whether a row meets the conditions.
func (f *Filter) Keeps(fields [][]byte) bool { return f.tests == nil || f.passes(fields) }

func (f *Filter) passes(fields [][]byte) bool {
	for _, t := range f.tests {
		field := Field(fields, t.column)
		if !slices.ContainsFunc(t.values, func(value string) bool { return sameValue(field, value) }) {
			f.Dropped++
			return false
		}
	}
	f.kept = true
	return true
}

// Field returns the field in a column, or nil if the row is too short.
func Field(fields [][]byte, column int) []byte {
	if column < len(fields) {
		return fields[column]
	}
	return nil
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

// Close returns an error if no row was kept.
func (f *Filter) Close() error {
	if f.kept || f.tests == nil {
		return nil
	}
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

// A Switch is a column that seems to say which rows count.
type Switch struct {
	column  int
	on, off string // as the file spells them
	rowsOff load.Tally
}

// switchWords are the ways to say on and off. Digits say so only under a switchName.
var (
	switchWords = [][2]string{
		{"true", "false"}, {"yes", "no"}, {"on", "off"}, {"closed", "open"}, {"active", "inactive"}, {"enabled", "disabled"},
		{"up", "down"}, {"t", "f"}, {"y", "n"}, {"wahr", "falsch"}, {"vrai", "faux"}, {"1", "0"}, {"1.0", "0.0"},
	}
	switchName = whole(`.*(service|status|state|active|enabled|disabled|closed|open|online|switch|connected|operational|valid|deleted|include).*|on|used?`)
)

// FindSwitches returns the columns that look like switches and that no flag or guess has a use for.
func (l *Layout) FindSwitches(filter *Filter) (switches []Switch) {
	for _, c := range liveColumns(l.Body) {
		name := ""
		if l.Header != nil {
			name = l.Header.Field(c)
		}
		if c == l.From || c == l.To || c == l.Weight || filter.Tests(c) || IsIdentifier(name) {
			continue
		}
		for _, words := range switchWords {
			says := func(field string) bool {
				return field == "" || strings.EqualFold(field, words[0]) || strings.EqualFold(field, words[1])
			}
			if !every(l.Body, c, says) || text.IsNumber(words[0]) && !switchName.MatchString(PlainName(name)) {
				continue
			}
			s := Switch{column: c, on: words[0], off: words[1]}
			if at := slices.IndexFunc(l.Body, func(row text.Row) bool { return strings.EqualFold(row.Field(c), s.on) }); at >= 0 {
				s.on = l.Body[at].Field(c)
			}
			switches = append(switches, s)
			break
		}
	}
	return switches[:min(len(switches), text.MaxListed)]
}

// Note counts the row on a line if the switch is off in it.
func (s *Switch) Note(fields [][]byte, line int) {
	if field := Field(fields, s.column); bytes.EqualFold(field, []byte(s.off)) {
		if s.rowsOff.Add(line); s.rowsOff.Count == 1 {
			s.off = string(field)
		}
	}
}

// WarnSwitch warns if some rows were read with a switch off.
func (l *Layout) WarnSwitch(s Switch) {
	if s.rowsOff.Count > 0 {
		l.WarnAt(s.rowsOff.Line, "%s looks like a switch, and is %s in %s, but every row is read as an edge; to keep only some, use -where as in -where %s",
			l.QuoteColumn(s.column), text.Quote(s.off), text.Count(s.rowsOff.Count, "row"), text.Quote(l.ColumnName(s.column)+"="+s.on))
	}
}
