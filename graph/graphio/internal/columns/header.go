package columns

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// The headers that programs write, in tables of edges, pairs and values alike.

// commentedHeader returns the last comment that is as wide as the rows and passes
// for their header, such as "# source target time", or nil.
func commentedHeader(t *text.Table, isHeader func(text.Row) bool) *text.Row {
	width := usualWidth(laterHalf(t.Sample))
	for i, row := range slices.Backward(t.Comments) {
		if len(row.Fields) == width && isHeader(row) {
			return &t.Comments[i]
		}
	}
	return nil
}

// namesEnds reports whether a comment names the two ends beyond doubt.
func namesEnds(comment text.Row) bool {
	from, to, sure, ok := namedEnds(comment.Fields)
	return ok && (sure || from+to == 1)
}

// countsFromZero reports whether fields are the names that pandas gives to
// columns that have none.
func countsFromZero(fields []string) bool {
	for i, field := range fields {
		if field != strconv.Itoa(i) {
			return false
		}
	}
	return len(fields) > 0
}

// numbersColumns reports whether the first row of a table is also what pandas would
// write above it. Neither spaces nor comments are its habit.
func numbersColumns(t *text.Table) bool {
	return t.Sep != text.Spaces && len(t.Comments) == 0 && len(t.Sample) > 1 && countsFromZero(t.Sample[0].Fields)
}

// isNumberedHeader recognises ",0,1,2", in which the empty name is the index's.
func isNumberedHeader(row text.Row, below []text.Row) bool {
	return len(row.Fields) > 1 && row.Fields[0] == "" && countsFromZero(row.Fields[1:]) && len(below) > 0 && below[0].Field(0) != ""
}

// allowRowNames reports whether header is from R's write.table, which does not
// name its first column of row names, and if so gives that an empty name.
func allowRowNames(header *text.Row, body []text.Row) bool {
	if len(body) == 0 || usualWidth(body) != len(header.Fields)+1 || len(distinct(body, 0)) < len(body) {
		return false
	}
	// Bare numbers must count the rows, and between commas a wider row may be a decimal comma.
	words := !mostlyNumbers(body, 1)
	short := strings.HasPrefix(body[0].Text, `"1"`) ||
		climbs(body, 0, 1, math.MaxInt) && (words || body[0].Text[0] == '"') ||
		climbs(body, 0, 1, 1) && body[0].Field(0) == "1" && len(body) > 1 && !strings.Contains(body[0].Text, ",")
	if short {
		header.Fields = slices.Insert(header.Fields, 0, "")
	}
	return short
}

// headsColumns reports whether a row above body has a name for each of its columns.
func headsColumns(row *text.Row, body []text.Row) bool {
	if len(liveColumns([]text.Row{*row})) < 2 {
		return false
	}
	return len(row.Fields) == usualWidth(body) || (row.Text[0] == '"' && len(body) > 0 && body[0].Text[0] == '"' || row.Field(0) == "V1") && allowRowNames(row, body)
}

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
