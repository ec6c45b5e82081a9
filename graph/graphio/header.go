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
	units    *text.Row  // a row skipped below the header, or nil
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
	if mode != NoHeader && l.findNamedHeader(mode) {
		l.skipUnits()
		return l
	}
	l.from, l.to = firstTwo(liveColumns(laterHalf(l.body)))
	switch {
	case mode == NoHeader:
	case mode == AutoHeader && l.findCommentedHeader():
		l.skipTitles()
		l.findSizeLine()
		l.skipUnits()
	default:
		l.skipTitles()
		l.findSizeLine()
		l.findUnknownHeader(mode)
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
		if allowRowNames(l.header, below) {
			l.from, l.to = from+1, to+1
		}
		return true
	}
	return false
}

// evidentHeader reports whether there is a header that cannot be an edge.
func (l *layout) evidentHeader() bool {
	if l.header == nil {
		return false
	}
	_, _, sure, _ := namedEnds(l.header.Fields)
	return sure || numbersBelowWords(*l.header, l.body)
}

// noName matches what a row of units has under a column that has none.
var noName = whole(`-*|\[.*\]|\(\W*\)`)

// skipUnits drops a row such as "-,-,ohm" from below a header that names the ends.
func (l *layout) skipUnits() {
	if len(l.body) < 2 || slices.ContainsFunc(l.body[0].Fields, text.IsNumber) || recurs(l.body[0], l.body, l.from, l.to) {
		return
	}
	row, below := l.body[0], l.body[1:]
	blank := func(c int) bool { return noName.MatchString(row.Field(c)) && !every(below, c, noName.MatchString) }
	if blank(l.from) && blank(l.to) || mostlyNumbers(below, l.from) && mostlyNumbers(below, l.to) {
		l.units, l.body = &l.body[0], below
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

// isTitle compares a row with those below it.
func (l *layout) isTitle(row text.Row, below []text.Row) bool {
	below = laterHalf(below)
	from, to, width := row.Field(l.from), row.Field(l.to), usualWidth(below)
	switch {
	case isNumberedHeader(row, below):
		return true
	case text.IsNumber(from) && text.IsNumber(to), width < 2:
		return false
	case len(row.Fields) == 1 && text.IsNumber(from):
		return row.Line <= l.body[min(1, len(l.body)-1)].Line // counts of nodes and of edges
	case recurs(row, l.body, l.from, l.to):
		return false
	case from == "" || to == "":
		return !slices.ContainsFunc(row.Fields, text.IsNumber) || len(row.Fields) != width
	case len(row.Fields) < width && mostlyNumbers(below, len(row.Fields)), l.Sep == text.Spaces && len(row.Fields) != width:
		// A phrase, unless it has the marks of an edge with a column too many or too few.
		return numbersBelowWords(row, below) || !slices.ContainsFunc(row.Fields[:min(3, len(row.Fields))], text.IsNumber)
	}
	return !slices.ContainsFunc(row.Fields, text.IsNumber) && numbersBelowWords(row, below) ||
		mostlyNumbers(below, l.from) && mostlyNumbers(below, l.to) && !text.IsNumber(from) && !text.IsNumber(to)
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
	case last >= 0 && headsColumns(&l.titles[last], l.body):
		l.header, l.titles = &l.titles[last], l.titles[:last]
	case mode == WithHeader && last < 0 && len(l.body) > 0:
		l.header, l.body = &l.body[0], l.body[1:]
	default:
		return
	}
	l.from, l.to = unnamedEnds(*l.header, l.body)
}

func (l *layout) findCommentedHeader() bool {
	if l.header = commentedHeader(l.Table, namesEnds); l.header != nil {
		l.from, l.to, _, l.named = namedEnds(l.header.Fields)
	}
	return l.named
}
