package columns

import (
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// The rows above the edges of a table that are no header: titles, counts and units.

// noName matches what a row of units has under a column that has none.
var noName = whole(`-*|\[.*\]|\(\W*\)`)

// skipUnits drops a row such as "-,-,ohm" from below a header that names the ends.
func (l *Layout) skipUnits() {
	if len(l.Body) < 2 || slices.ContainsFunc(l.Body[0].Fields, text.IsNumber) || recurs(l.Body[0], l.Body, l.From, l.To) {
		return
	}
	row, below := l.Body[0], l.Body[1:]
	blank := func(c int) bool { return noName.MatchString(row.Field(c)) && !every(below, c, noName.MatchString) }
	if blank(l.From) && blank(l.To) || mostlyNumbers(below, l.From) && mostlyNumbers(below, l.To) {
		l.units, l.Body = &l.Body[0], below
	}
}

// skipTitles moves leading rows that cannot be edges out of the body. The last
// of them may yet prove to be a header.
func (l *Layout) skipTitles() {
	skip := 0
	for skip < min(len(l.Body)-1, maxPreamble) && l.isTitle(l.Body[skip], l.Body[skip+1:]) {
		skip++
	}
	l.titles, l.Body = l.Body[:skip], l.Body[skip:]
}

// isTitle compares a row with those below it.
func (l *Layout) isTitle(row text.Row, below []text.Row) bool {
	below = laterHalf(below)
	from, to, width := row.Field(l.From), row.Field(l.To), usualWidth(below)
	switch {
	case isNumberedHeader(row, below):
		return true
	case text.IsNumber(from) && text.IsNumber(to), width < 2:
		return false
	case len(row.Fields) == 1 && text.IsNumber(from):
		return row.Line <= l.Body[min(1, len(l.Body)-1)].Line // counts of nodes and of edges
	case recurs(row, l.Body, l.From, l.To):
		return false
	case from == "" || to == "":
		return !slices.ContainsFunc(row.Fields, text.IsNumber) || len(row.Fields) != width
	case len(row.Fields) < width && mostlyNumbers(below, len(row.Fields)), l.Sep == text.Spaces && len(row.Fields) != width:
		// A phrase, unless it has the marks of an edge with a column too many or too few.
		return numbersBelowWords(row, below) || !slices.ContainsFunc(row.Fields[:min(3, len(row.Fields))], text.IsNumber)
	}
	return !slices.ContainsFunc(row.Fields, text.IsNumber) && numbersBelowWords(row, below) ||
		mostlyNumbers(below, l.From) && mostlyNumbers(below, l.To) && !text.IsNumber(from) && !text.IsNumber(to)
}

// numbersBelowWords reports whether row has a word where the rows below have numbers.
func numbersBelowWords(row text.Row, below []text.Row) bool {
	for c, field := range row.Fields {
		if field != "" && !text.IsNumber(field) && mostlyNumbers(below, c) {
			return true
		}
	}
	return false
}

// findSizeLine takes a first row "n m" or "n n m" as counts, if the rows below
// have another width.
func (l *Layout) findSizeLine() {
	if len(l.Body) < 2 {
		return
	}
	row, width := l.Body[0], usualWidth(l.Body[1:])
	c := load.WholeNumbers([]byte(strings.Join(row.Fields, " ")), 2, 3)
	if c == nil || len(c) == width || len(c) == 3 && c[0] != c[1] || len(l.Body[1].Fields) != width {
		return
	}
	if size := (&load.Declared{HeaderLine: row.Line, Nodes: c[0], Entries: c[len(c)-1]}); size.Entries >= len(l.Body)-1 && (!l.Whole || idsWithin(l.Body[1:], c[0])) {
		l.Size, l.Body = size, l.Body[1:]
	}
}
