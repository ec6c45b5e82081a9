package columns

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/drw/drw/graph"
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
	unfiltered := opts
	unfiltered.Where = nil // so that a misspelt -where is not blamed on another flag
	if mode != load.NoHeader && (l.findChosenHeader(opts) || l.findChosenHeader(unfiltered) || l.findNamedHeader(mode)) {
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

// The warnings that keep a wrong guess at the first rows from being a silent one.

// WarnPreamble reports the rows above the edges that were skipped on a guess.
func (l *Layout) WarnPreamble(opts load.Options) {
	if l.RivalSep != 0 {
		l.WarnAt(l.Body[0].Line, "%s is read with %s between its columns; confirm that with -separator %s, or use -separator %s",
			text.Quote(l.Body[0].Text), l.SepName(), text.SepWord(l.Sep), text.SepWord(l.RivalSep))
	}
	l.warnSkipped()
	if opts.Format == "" && !l.chosen && FindMatrix(l.Table, opts.Header).Possible() {
		l.WarnAt(l.Body[0].Line, "the rows are read as edges, but could be a square matrix; choose with -format edges or -format matrix")
	}
	if possible, _ := l.holdsPositions(); possible && opts.Format == "" {
		l.WarnAt(l.Body[0].Line, "%s and %s are read as the ends of an edge; if they are a position, %s", l.QuoteColumn(l.From), l.QuoteColumn(l.To), asPoints)
	}
	if l.rowNames && l.Body[0].Text[0] != '"' && !l.chosen {
		l.WarnAt(l.Header.Line, "the header is one name short, so the first column is skipped as R's row numbers; name every column if it is not")
	}
	if l.Header == nil || text.IsComment([]byte(l.Header.Text)) {
		return
	}
	sure := opts.Header == load.WithHeader || l.named && l.EvidentHeader() || l.namesColumns(opts)
	switch {
	case !sure:
		l.WarnAt(l.Header.Line, "%s is read as a header, with the nodes in columns %d and %d; use -header no if it is an edge, or -end-columns A,B for other columns", text.Quote(l.Header.Text), l.From+1, l.To+1)
	case !l.named && !l.chosen && (l.Width() > 3 || l.From+l.To > 1):
		l.WarnAt(l.Header.Line, "%s and %s are read as the ends; choose with -end-columns A,B", l.QuoteColumn(l.From), l.QuoteColumn(l.To))
	}
}

// namesColumns reports whether a flag names a column, which shows that there is a header.
func (l *Layout) namesColumns(opts load.Options) bool {
	return slices.ContainsFunc(edgeChoices(opts), func(choice string) bool {
		return choice != "" && !load.IsWhole(choice) && columnsNamed(l.Header.Fields, choice) != nil
	})
}

// ReviewFirstEdge warns if the first edge has the marks of a header: the numbers
// of the columns, two counts that fit the rest, or two names that occur nowhere else.
func (l *Layout) ReviewFirstEdge(g *graph.Graph, rows int, integers bool) {
	first := l.Body[0]
	u, okU := g.Lookup(first.Field(l.From))
	v, okV := g.Lookup(first.Field(l.To))
	if !okU || !okV || rows < 2 {
		return
	}
	apart := len(g.Neighbors(u)) == 1 && len(g.Neighbors(v)) == 1
	if numbersColumns(l.Table) {
		l.WarnAt(first.Line, "%s is read as an edge, but could number the columns; use -header yes if it is a header, or -header no if not", text.Quote(first.Text))
		return
	}
	if !integers {
		if l.Weight < 0 && apart {
			l.WarnAt(first.Line, "%s is read as an edge, but its names occur nowhere else; use -header yes if it is a header, or -header no if not", text.Quote(first.Text))
		}
		return
	}
	nodes, _ := strconv.Atoi(g.Name(u))
	edges, _ := strconv.Atoi(g.Name(v))
	// As an edge, the line would add up to two nodes of its own.
	if slices.Equal(first.Fields, []string{strconv.Itoa(nodes), strconv.Itoa(edges)}) && edges == rows-1 && g.Nodes() <= nodes+2 && idsWithin(l.Body[1:], nodes) {
		l.WarnAt(first.Line, "%s is read as an edge, but could be the numbers of nodes and edges; use -header yes to skip it, or -header no to keep it", text.Quote(first.Text))
	}
}
