package graphio

import (
	"regexp"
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
	if l.header == nil || r.opts.Header == WithHeader || text.IsComment([]byte(l.header.Text)) {
		return
	}
	if !l.named || !l.evidentHeader() {
		r.WarnAt(l.header.Line, "%s is read as a header, with the nodes in columns %d and %d; use -header no if it is an edge", text.Quote(l.header.Text), l.from+1, l.to+1)
	}
}

// noteComment counts the comments that could be edges from a name like #tag.
func (r *edgeReader) noteComment(line []byte) {
	l := r.layout
	if r.hashtags.count > 0 || len(line) < 2 || len(line) > 1<<10 || strings.IndexByte("#% \t", line[1]) >= 0 || l.header != nil && r.Line() <= l.header.Line {
		return
	}
	if fields := l.Split(line); len(fields) == r.width && (l.weight < 0 || text.IsNumber(text.Row{Fields: fields}.Field(l.weight))) {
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
	if r.hashtags.count > 0 && !order.Integers && !r.bipartite {
		r.WarnAt(r.hashtags.line, "this line is skipped as a comment, but has the form of an edge; put a name that starts with # or %% in quotes")
	}
	if claimed := r.claimedEdges(); r.Unended() && r.rows < claimed && 2*r.rows != claimed {
		r.WarnAt(r.Line(), "the file stops without a line end after %d of the %d edges that its comments promise; it may be cut off", r.rows, claimed)
	}
	if r.opts.Header == AutoHeader && r.layout.header == nil && r.layout.size == nil {
		r.reviewFirstEdge(g, order.Integers)
	}
}

// edgeClaim matches the counts in the comments of SNAP and KONECT.
var edgeClaim = regexp.MustCompile(`Edges: (\d+)|^% (\d+) \d+ \d+$`)

func (r *edgeReader) claimedEdges() int {
	for _, comment := range r.layout.Comments {
		if match := edgeClaim.FindStringSubmatch(comment.Text); match != nil {
			claimed, _ := strconv.Atoi(match[1] + match[2]) // a count out of range saturates
			return claimed
		}
	}
	return 0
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
	if l.Sep != text.Spaces && countsFromZero(first.Fields) && (apart || len(first.Fields) > 2) {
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
