package edgelist

import (
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/columns"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// The warnings about what was met among the rows.

// noteComment counts the comments that could be edges from a name like #tag.
func (r *reader) noteComment(line []byte) {
	l := r.layout
	if len(line) < 2 || len(line) > 1<<10 || l.Header != nil && r.Line() <= l.Header.Line {
		return
	}
	if strings.IndexByte("#% \t", line[1]) >= 0 && line[len(line)-1] != '}' {
		return // prose
	}
	row := text.Row{Fields: l.Split(line)}
	weight := row.Field(max(0, l.Weight))
	switch {
	case len(row.Fields) > r.width, len(row.Fields) < r.width && l.Sep == text.Spaces, row.Field(l.From) == "", row.Field(l.To) == "":
	case l.Weight >= 0 && !text.IsNumber(weight) && !columns.IsDictionary([]byte(weight)):
	case text.IsNumber(l.Body[0].Field(l.To)) && text.IsNumber(l.Body[0].Field(l.From)) &&
		(text.IsNumber(row.Field(0)[1:]) || !text.IsNumber(row.Field(1)) || r.Line() < l.Body[0].Line):
		// Among numbers, it is an edge that was commented out, or a note.
	default:
		r.hashtags.Add(r.Line())
	}
}

// review gives the warnings that need the whole graph.
func (r *reader) review(g *graph.Graph, order *names.Order) {
	for _, doubt := range order.Doubts {
		r.WarnAt(0, "%s", doubt)
	}
	if order.Stray != "" {
		r.WarnAt(0, "%s", order.Stray)
	}
	for _, s := range r.switches {
		r.layout.WarnSwitch(s)
	}
	if r.headers.Count > 0 {
		r.WarnAt(r.headers.Line, "this line repeats the header; %s skipped", text.Were(r.headers.Count, "such line"))
	}
	if r.ragged.Count > 0 {
		r.WarnAt(r.ragged.Line, "this line does not have the %d columns of line %d; the extra columns of every line are ignored", r.width, r.widthLine)
	}
	if r.hashtags.Count > 0 && !r.bipartite {
		r.WarnAt(r.hashtags.Line, "this line is skipped as a comment, but has the form of an edge (%s in all); put a name that starts with # or %% in quotes", text.Count(r.hashtags.Count, "such line"))
	}
	if r.Overdrawn > 0 {
		r.WarnAt(0, "%s removed more often than added, and left without an edge", text.Were(r.Overdrawn, "pair"))
	}
	r.reviewClaim()
	if r.Opts.Header == load.AutoHeader && r.layout.Header == nil && r.layout.Size == nil {
		r.layout.ReviewFirstEdge(g, r.Rows, order.Integers)
	}
}
