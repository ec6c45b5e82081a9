package graphio

import (
	"regexp"
	"slices"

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
	chosen   bool // the user does
	rowNames bool // the header has no name for a first column of row names

	meaning    Weights
	entry      *regexp.Regexp // finds the weight in a dictionary
	entryFound bool
}

// findLayout divides the sample into titles, a header and the body, and finds
// the ends of the edges. It gives no warnings.
func findLayout(t *text.Table, opts Options) *layout {
	l, mode := &layout{Table: t, body: t.Sample, weight: -1, chosen: opts.EndColumns[0] != ""}, opts.Header
	if mode != NoHeader && (l.findChosenHeader(opts) || l.findNamedHeader(mode)) {
		l.skipUnits()
		return l
	}
	l.from, l.to = firstTwo(liveColumns(laterHalf(l.body)))
	if from, ok := position(opts.EndColumns[0], l.width()); ok {
		l.from = from
	}
	if to, ok := position(opts.EndColumns[1], l.width()); ok {
		l.to = to
	}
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

// findChosenHeader looks for a row or a comment that has the names given by the flags.
func (l *layout) findChosenHeader(opts Options) bool {
	names := slices.DeleteFunc([]string{opts.EndColumns[0], opts.EndColumns[1], opts.WeightColumn}, func(choice string) bool {
		_, ok := position(choice, l.width())
		return ok || choice == ""
	})
	hasNames := func(row text.Row) bool {
		return len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return columnsNamed(row.Fields, name) == nil })
	}
	top := l.Sample[:min(len(l.Sample), maxPreamble)]
	at := slices.IndexFunc(top, func(row text.Row) bool { return hasNames(row) && len(row.Fields) <= l.width() })
	if at < 0 {
		at = slices.IndexFunc(top, hasNames) // its last columns are empty
	}
	if at >= 0 {
		l.titles, l.header, l.body = l.Sample[:at], &l.Sample[at], l.Sample[at+1:]
		l.rowNames = allowRowNames(l.header, l.body)
	} else if l.header = commentedHeader(l.Table, hasNames); l.header == nil {
		return false
	}
	if l.from, l.to, _, l.named = namedEnds(l.header.Fields); !l.named {
		l.from, l.to = unnamedEnds(*l.header, l.body)
	}
	if from, to := columnsNamed(l.header.Fields, opts.EndColumns[0]), columnsNamed(l.header.Fields, opts.EndColumns[1]); l.chosen && from != nil && to != nil {
		l.from, l.to = from[0], to[0]
	}
	return true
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
		firm := sure && i == 0 || mode == WithHeader || namesWeight(row, from, to)
		if !firm && (recurs(row, below, from, to) || recurs(row, l.Sample[:i], from, to)) {
			return false
		}
		if !firm && !sure && len(below) > 0 && slices.ContainsFunc(l.Sample[:i], func(r text.Row) bool { return len(r.Fields) == len(row.Fields) }) {
			continue // an edge among edges
		}
		l.titles, l.header, l.body = l.Sample[:i], &l.Sample[i], below
		l.from, l.to, l.named = from, to, true
		if l.rowNames = allowRowNames(l.header, below); l.rowNames {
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
