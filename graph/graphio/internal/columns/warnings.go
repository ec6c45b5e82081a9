package columns

import (
	"slices"
	"strconv"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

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
		l.WarnAt(l.Body[0].Line, "x and y are read as the ends of an edge; if they are a position, %s", asPoints)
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
