package columns

import (
	"regexp"
	"slices"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// maxPreamble bounds the rows that may stand above the first edge.
const maxPreamble = 20

// A Layout says where the edges of a table are. It is judged from the table's
// sample, and then every row is held to it.
type Layout struct {
	Frame
	Size         *load.Declared // a line "NODES EDGES" above the edges, or nil
	From, To     int
	Weight       int  // -1 if there is none
	named        bool // the header names the ends
	chosen       bool // the user does
	weightChosen bool
	rowNames     bool // the header has no name for a first column of row names

	meaning    load.Weights
	Entry      *regexp.Regexp // finds the weight in a dictionary
	EntryFound bool
}

// FindLayout divides the sample into titles, a header and the body, and finds
// the ends of the edges. It gives no warnings.
func FindLayout(t *text.Table, opts load.Options) *Layout {
	l, mode := &Layout{Frame: Frame{Table: t, Body: t.Sample}, Weight: -1, meaning: opts.Weights, chosen: opts.EndColumns[0] != "", weightChosen: opts.WeightColumn != ""}, opts.Header
	if mode != load.NoHeader && (l.findChosenHeader(opts) || l.findNamedHeader(mode)) {
		l.skipUnits()
		return l
	}
	l.From, l.To = firstTwo(liveColumns(laterHalf(l.Body)))
	if from, ok := position(opts.EndColumns[0], l.Width()); ok {
		l.From = from
	}
	if to, ok := position(opts.EndColumns[1], l.Width()); ok {
		l.To = to
	}
	switch {
	case mode == load.NoHeader:
	case mode == load.AutoHeader && l.findCommentedHeader():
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
func (l *Layout) findChosenHeader(opts load.Options) bool {
	hasNames := l.hasNames(edgeChoices(opts))
	top := l.Sample[:min(len(l.Sample), maxPreamble)]
	at := slices.IndexFunc(top, func(row text.Row) bool { return hasNames(row) && len(row.Fields) <= l.Width() })
	if at < 0 {
		at = slices.IndexFunc(top, hasNames) // its last columns are empty
	}
	if at >= 0 {
		l.titles, l.Header, l.Body = l.Sample[:at], &l.Sample[at], l.Sample[at+1:]
		l.rowNames = allowRowNames(l.Header, l.Body)
	} else if l.Header = commentedHeader(l.Table, hasNames); l.Header == nil {
		return false
	}
	if l.From, l.To, _, l.named = namedEnds(l.Header.Fields); !l.named {
		l.From, l.To = unnamedEnds(*l.Header, l.Body)
	}
	if from, to := columnsNamed(l.Header.Fields, opts.EndColumns[0]), columnsNamed(l.Header.Fields, opts.EndColumns[1]); l.chosen && from != nil && to != nil {
		l.From, l.To = from[0], to[0]
	}
	return true
}

// findNamedHeader looks for a row that names the two ends, below titles at most.
func (l *Layout) findNamedHeader(mode load.Header) bool {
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
		firm := sure && i == 0 || mode == load.WithHeader || namesWeight(row, from, to)
		if !firm && (recurs(row, below, from, to) || recurs(row, l.Sample[:i], from, to)) {
			return false
		}
		if !firm && !sure && len(below) > 0 && slices.ContainsFunc(l.Sample[:i], func(r text.Row) bool { return len(r.Fields) == len(row.Fields) }) {
			continue // an edge among edges
		}
		l.titles, l.Header, l.Body = l.Sample[:i], &l.Sample[i], below
		l.From, l.To, l.named = from, to, true
		if l.rowNames = allowRowNames(l.Header, below); l.rowNames {
			l.From, l.To = from+1, to+1
		}
		return true
	}
	return false
}

// EvidentHeader reports whether there is a header that cannot be an edge.
func (l *Layout) EvidentHeader() bool {
	if l.Header == nil {
		return false
	}
	_, _, sure, _ := namedEnds(l.Header.Fields)
	return sure || numbersBelowWords(*l.Header, l.Body)
}

// findUnknownHeader takes the last title as the header if it is as wide as the
// body. If a header is promised and that fails, the first row is it.
func (l *Layout) findUnknownHeader(mode load.Header) {
	last := len(l.titles) - 1
	switch {
	case l.Size != nil:
		return
	case last >= 0 && headsColumns(&l.titles[last], l.Body):
		l.Header, l.titles = &l.titles[last], l.titles[:last]
	case mode == load.WithHeader && last < 0 && len(l.Body) > 0:
		l.Header, l.Body = &l.Body[0], l.Body[1:]
	default:
		return
	}
	l.From, l.To = unnamedEnds(*l.Header, l.Body)
}

func (l *Layout) findCommentedHeader() bool {
	if l.Header = commentedHeader(l.Table, namesEnds); l.Header != nil {
		l.From, l.To, _, l.named = namedEnds(l.Header.Fields)
	}
	return l.named
}

// edgeChoices returns the columns that flags choose in a table of edges.
func edgeChoices(opts load.Options) []string {
	return append(testedColumns(opts), opts.EndColumns[0], opts.EndColumns[1], opts.WeightColumn)
}
