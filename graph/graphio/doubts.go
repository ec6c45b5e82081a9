package graphio

import (
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// The warnings that keep a wrong reading of an edge list from being a silent one.

// warnPreamble reports the rows above the edges that were skipped on a guess.
func (r *edgeReader) warnPreamble() {
	l := r.layout
	if len(l.titles) > 0 {
		r.WarnAt(l.titles[0].Line, "%s skipped as a title, starting with %s; use -header no if the edges start here", were(len(l.titles), "line"), text.Quote(l.titles[0].Text))
	}
	if l.units != nil {
		r.WarnAt(l.units.Line, "%s is skipped as a row of units", text.Quote(l.units.Text))
	}
	if l.rowNames && l.body[0].Text[0] != '"' && !l.chosen {
		r.WarnAt(l.header.Line, "the header is one name short, so the first column is skipped as R's row numbers; name every column if it is not")
	}
	if l.header == nil || text.IsComment([]byte(l.header.Text)) {
		return
	}
	sure := r.opts.Header == WithHeader || l.named && l.evidentHeader() || r.namesColumns()
	switch {
	case !sure:
		r.WarnAt(l.header.Line, "%s is read as a header, with the nodes in columns %d and %d; use -header no if it is an edge, or -end-columns A,B for other columns", text.Quote(l.header.Text), l.from+1, l.to+1)
	case !l.named && !l.chosen && (l.width() > 3 || l.from+l.to > 1):
		r.WarnAt(l.header.Line, "%s and %s are read as the ends; choose with -end-columns A,B", l.quoteColumn(l.from), l.quoteColumn(l.to))
	}
}

// namesColumns reports whether a flag names a column, which shows that there is a header.
func (r *edgeReader) namesColumns() bool {
	return slices.ContainsFunc([]string{r.opts.EndColumns[0], r.opts.EndColumns[1], r.opts.WeightColumn}, func(choice string) bool {
		return choice != "" && !isWhole(choice) && columnsNamed(r.layout.header.Fields, choice) != nil
	})
}

// noteComment counts the comments that could be edges from a name like #tag.
func (r *edgeReader) noteComment(line []byte) {
	l := r.layout
	if len(line) < 2 || len(line) > 1<<10 || l.header != nil && r.Line() <= l.header.Line {
		return
	}
	if strings.IndexByte("#% \t", line[1]) >= 0 && line[len(line)-1] != '}' {
		return // prose
	}
	row := text.Row{Fields: l.Split(line)}
	weight := row.Field(max(0, l.weight))
	switch {
	case len(row.Fields) > r.width, len(row.Fields) < r.width && l.Sep == text.Spaces, row.Field(l.from) == "", row.Field(l.to) == "":
	case l.weight >= 0 && !text.IsNumber(weight) && !isDictionary([]byte(weight)):
	case text.IsNumber(l.body[0].Field(l.to)) && text.IsNumber(l.body[0].Field(l.from)) &&
		(text.IsNumber(row.Field(0)[1:]) || !text.IsNumber(row.Field(1)) || r.Line() < l.body[0].Line):
		// Among numbers, it is an edge that was commented out, or a note.
	default:
		r.hashtags.add(r.Line())
	}
}

// review gives the warnings that need the whole graph.
func (r *edgeReader) review(g *graph.Graph, order *names.Order) {
	for _, doubt := range order.Doubts {
		r.WarnAt(0, "%s", doubt)
	}
	if r.headers.count > 0 {
		r.WarnAt(r.headers.line, "this line repeats the header; %s skipped", were(r.headers.count, "such line"))
	}
	if r.ragged.count > 0 {
		r.WarnAt(r.ragged.line, "this line does not have the %d columns of line %d; the extra columns of every line are ignored", r.width, r.widthLine)
	}
	if r.hashtags.count > 0 && !r.bipartite {
		r.WarnAt(r.hashtags.line, "this line is skipped as a comment, but has the form of an edge (%s in all); put a name that starts with # or %% in quotes", text.Count(r.hashtags.count, "such line"))
	}
	if r.overdrawn > 0 {
		r.WarnAt(0, "%s removed more often than added, and left without an edge", were(r.overdrawn, "pair"))
	}
	r.reviewClaim()
	if r.opts.Header == AutoHeader && r.layout.header == nil && r.layout.size == nil {
		r.reviewFirstEdge(g, order.Integers)
	}
}

// reviewFirstEdge warns if the first edge has the marks of a header: the numbers
// of the columns, two counts that fit the rest, or two names that occur nowhere else.
func (r *edgeReader) reviewFirstEdge(g *graph.Graph, integers bool) {
	l := r.layout
	first := l.body[0]
	u, okU := g.Lookup(first.Field(l.from))
	v, okV := g.Lookup(first.Field(l.to))
	if !okU || !okV || r.rows < 2 {
		return
	}
	apart := len(g.Neighbors(u)) == 1 && len(g.Neighbors(v)) == 1
	if numbersColumns(l.Table) {
		r.WarnAt(first.Line, "%s is read as an edge, but could number the columns; use -header yes if it is a header, or -header no if not", text.Quote(first.Text))
		return
	}
	if !integers {
		if l.weight < 0 && apart {
			r.WarnAt(first.Line, "%s is read as an edge, but its names occur nowhere else; use -header yes if it is a header, or -header no if not", text.Quote(first.Text))
		}
		return
	}
	nodes, _ := strconv.Atoi(g.Name(u))
	edges, _ := strconv.Atoi(g.Name(v))
	// As an edge, the line would add up to two nodes of its own.
	if slices.Equal(first.Fields, []string{strconv.Itoa(nodes), strconv.Itoa(edges)}) && edges == r.rows-1 && g.Nodes() <= nodes+2 && idsWithin(l.body[1:], nodes) {
		r.WarnAt(first.Line, "%s is read as an edge, but could be the numbers of nodes and edges; use -header yes to skip it, or -header no to keep it", text.Quote(first.Text))
	}
}
