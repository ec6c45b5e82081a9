package graphio

import (
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// maxPreamble bounds the rows that may stand above the first edge.
const maxPreamble = 20

// A layout says where the edges of a table are. It is judged from the table's
// sample, and then every row is held to it.
type layout struct {
	*text.Table
	titles   []text.Row // rows skipped above the header
	header   *text.Row  // nil if there is none
	body     []text.Row // the sampled edges
	size     *declared  // a line "NODES EDGES" above the edges, or nil
	from, to int
	weight   int  // -1 if there is none
	named    bool // the header names the ends
}

// findLayout divides the sample into titles, a header and the body, and finds
// the ends of the edges. It gives no warnings.
func findLayout(t *text.Table, mode Header) *layout {
	l := &layout{Table: t, body: t.Sample, weight: -1}
	if mode == NoHeader || !l.findNamedHeader(mode) {
		l.from, l.to = firstTwo(liveColumns(l.body[len(l.body)/2:]))
	}
	if mode != NoHeader && l.header == nil {
		l.skipTitles()
		l.findSizeLine()
		l.findUnknownHeader(mode)
	}
	if l.header == nil && mode != NoHeader {
		l.findCommentedHeader()
	}
	return l
}

// findNamedHeader looks for a row that names the two ends, below titles at most.
func (l *layout) findNamedHeader(mode Header) bool {
	for i, row := range l.Sample[:min(len(l.Sample), maxPreamble)] {
		from, to, sure, ok := namedEnds(row.Fields)
		below := l.Sample[i+1:]
		if !ok || slices.ContainsFunc(row.Fields, text.IsNumber) {
			if text.IsNumber(row.Field(0)) && text.IsNumber(row.Field(1)) {
				return false // the edges have begun
			}
			continue
		}
		if l.Sep == text.Spaces && len(below) > 0 && len(row.Fields) > usualWidth(below) && (i == 0 || !sure) && from+to != 1 {
			continue // a title such as "Roads from Leeds to York"
		}
		firm := sure && i == 0 || mode == WithHeader || len(namedWeights(row.Fields, from, to)) > 0
		if !firm && (recurs(row, below, from, to) || recurs(row, l.Sample[:i], from, to)) {
			return false
		}
		if !firm && !sure && len(below) > 0 && slices.ContainsFunc(l.Sample[:i], func(r text.Row) bool { return len(r.Fields) == len(row.Fields) }) {
			continue // an edge among edges
		}
		l.titles, l.header, l.body = l.Sample[:i], &l.Sample[i], below
		l.from, l.to, l.named = from, to, true
		l.allowRowNames()
		return true
	}
	return false
}

// allowRowNames shifts the header of R's write.table, which does not name its
// first column of quoted row numbers.
func (l *layout) allowRowNames() {
	if len(l.body) > 0 && strings.HasPrefix(l.body[0].Text, `"1"`) && usualWidth(l.body) == len(l.header.Fields)+1 {
		l.header.Fields = slices.Insert(l.header.Fields, 0, "")
		l.from, l.to = l.from+1, l.to+1
	}
}

// skipTitles moves leading rows that cannot be edges out of the body. The last
// of them may yet prove to be a header.
func (l *layout) skipTitles() {
	skip := 0
	for skip < min(len(l.body)-1, maxPreamble) && l.isTitle(l.body[skip], l.body[skip+1:]) {
		skip++
	}
	l.titles, l.body = l.body[:skip], l.body[skip:]
}

func (l *layout) isTitle(row text.Row, below []text.Row) bool {
	from, to := row.Field(l.from), row.Field(l.to)
	below = below[len(below)/2:] // clear of any further titles
	switch {
	case text.IsNumber(from) && text.IsNumber(to):
		return false
	case to == "" && text.IsNumber(from):
		return true // a count of nodes or edges
	case recurs(row, l.body, l.from, l.to):
		return false
	case from == "" || to == "":
		return true
	case mostlyNumbers(below, l.from) && mostlyNumbers(below, l.to) && !text.IsNumber(from) && !text.IsNumber(to):
		return true
	}
	third := l.to + 1
	if text.IsNumber(row.Field(third)) {
		return l.Sep == text.Spaces && len(row.Fields) != usualWidth(below) && len(row.Fields) > third+1
	}
	return mostlyNumbers(below, third) && (row.Field(third) != "" || l.Sep == text.Spaces) ||
		l.Sep == text.Spaces && len(row.Fields) > usualWidth(below)
}

// findSizeLine takes a first row "n m" or "n n m" as counts, if the rows below
// have another width.
func (l *layout) findSizeLine() {
	if len(l.body) < 2 {
		return
	}
	row, width := l.body[0], usualWidth(l.body[1:])
	c := counts([]byte(strings.Join(row.Fields, " ")), 2, 3)
	if c == nil || len(c) == width || len(c) == 3 && c[0] != c[1] || len(l.body[1].Fields) != width {
		return
	}
	if size := (&declared{line: row.Line, nodes: c[0], entries: c[len(c)-1]}); size.entries >= len(l.body)-1 && (!l.Whole || idsWithin(l.body[1:], c[0])) {
		l.size, l.body = size, l.body[1:]
	}
}

// findUnknownHeader takes the last title as the header if it is as wide as the
// body. If a header is promised and that fails, the first row is it.
func (l *layout) findUnknownHeader(mode Header) {
	last := len(l.titles) - 1
	switch {
	case l.size != nil:
		return
	case last >= 0 && len(l.titles[last].Fields) == usualWidth(l.body) && (l.Sep != text.Spaces || l.titles[last].Line+1 == l.body[0].Line):
		l.header, l.titles = &l.titles[last], l.titles[:last]
	case mode == WithHeader && last < 0 && len(l.body) > 0:
		l.header, l.body = &l.body[0], l.body[1:]
	default:
		return
	}
	// A first column of row numbers has no name, or one like "id".
	live := liveColumns(l.body)
	if name := plainName(l.header.Field(l.from)); len(live) > 2 && (name == "" || otherName.MatchString(name)) && countsUp(l.body, l.from) {
		l.from, l.to = firstTwo(live[1:])
	}
}

// findCommentedHeader uses a comment such as "# source target time".
func (l *layout) findCommentedHeader() {
	for i, row := range slices.Backward(l.Comments) {
		from, to, sure, ok := namedEnds(row.Fields)
		if ok && (sure || from+to == 1) && len(row.Fields) == usualWidth(l.body) {
			l.header, l.from, l.to, l.named = &l.Comments[i], from, to, true
			return
		}
	}
}

// recurs reports whether an end of row is an end of a different row in rows.
func recurs(row text.Row, rows []text.Row, from, to int) bool {
	return slices.ContainsFunc(rows, func(other text.Row) bool {
		shared := func(name string) bool { return name != "" && (name == other.Field(from) || name == other.Field(to)) }
		return other.Text != row.Text && (shared(row.Field(from)) || shared(row.Field(to)))
	})
}

// liveColumns returns the columns in which some row has something.
func liveColumns(rows []text.Row) (columns []int) {
	var live []bool
	for _, row := range rows {
		live = append(live, make([]bool, max(0, len(row.Fields)-len(live)))...)
		for c, field := range row.Fields {
			live[c] = live[c] || field != ""
		}
	}
	for c := range live {
		if live[c] {
			columns = append(columns, c)
		}
	}
	return columns
}

func firstTwo(columns []int) (int, int) {
	if len(columns) < 2 {
		return 0, 1
	}
	return columns[0], columns[1]
}

func usualWidth(rows []text.Row) int {
	widths := make([]int, len(rows))
	for i, row := range rows {
		widths[i] = len(row.Fields)
	}
	return text.Mode(widths)
}

func mostlyNumbers(rows []text.Row, column int) bool {
	numbers := 0
	for _, row := range rows {
		if text.IsNumber(row.Field(column)) {
			numbers++
		}
	}
	return 2*numbers > len(rows)
}

// countsUp reports whether a column rises from each row to the next.
func countsUp(rows []text.Row, column int) bool {
	previous := -1
	for _, row := range rows {
		n, ok := count([]byte(row.Field(column)))
		if !ok || n <= previous {
			return false
		}
		previous = n
	}
	return true
}

// idsWithin reports whether every row starts with two whole numbers up to most.
func idsWithin(rows []text.Row, most int) bool {
	return !slices.ContainsFunc(rows, func(row text.Row) bool {
		u, okU := count([]byte(row.Field(0)))
		v, okV := count([]byte(row.Field(1)))
		return !okU || !okV || max(u, v) > most
	})
}
