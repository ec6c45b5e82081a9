package format

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/table"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// What the comments of an edge list say. A KONECT file starts with "% FORMAT WEIGHTS", and its
// columns are two nodes, a weight and a time. FORMAT is sym (undirected), asym or bip (bipartite).

var (
	konectHeader = regexp.MustCompile(`(?i)^%\s*(sym|asym|bip)\s+(\w+)[\s,;]*$`)
	snapDirected = regexp.MustCompile(`(?i)^[#%]\s*directed\b`)
	// edgeClaim matches the counts in the comments of SNAP and KONECT.
	edgeClaim = regexp.MustCompile(`(?i)\bEdges:\s*(\d+)|^%\s*(\d+)\s+\d+\s+\d+[\s,;]*$`)
)

// konectTypes are the values of WEIGHTS that the plain rules would get wrong. Under
// the others, which are unweighted, posweighted and signed, a pair has one edge.
var konectTypes = map[string]struct{ multiple, ratings, events bool }{
	"positive":         {multiple: true}, // a third column counts the edges
	"multiposweighted": {multiple: true},
	"multisigned":      {multiple: true},
	"weighted":         {ratings: true},
	"multiweighted":    {multiple: true, ratings: true},
	"dynamic":          {multiple: true, events: true},
}

// findComment returns what a pattern captures of the first comment that it matches, and its line, or nil.
func findComment(t *table.Table, pattern *regexp.Regexp) (match []string, line int) {
	for _, comment := range t.Comments {
		if match := pattern.FindStringSubmatch(comment.Text); match != nil {
			return match, comment.Line
		}
	}
	return nil, 0
}

// followComments applies the headers of SNAP and KONECT, and returns the role of the third column.
func (r *edgeReader) followComments(konect []string) load.Role {
	directed, _ := findComment(r.table.Table, snapDirected)
	r.Directed = directed != nil || r.table.SaysDirected()
	if konect == nil {
		return load.Conductances
	}
	form := strings.ToLower(konect[1])
	kind := konectTypes[strings.ToLower(konect[2])]
	r.Directed = form == "asym"
	r.bipartite = form == "bip"
	r.undirected = form == "sym" && kind.multiple
	r.Events = kind.events && r.table.Width() > 2
	if r.bipartite {
		r.Note("the two sides are named L1, L2, ... and R1, R2, ...")
	}
	if r.Events {
		r.Note("the dynamic network as it stands after its last change")
	}
	if kind.ratings { // on a scale whose zero means nothing
		return load.Quantities
	}
	return load.Conductances
}

// addEvent adds an edge or removes one. The order of such events does not change their sum.
func (r *edgeReader) addEvent(u, v uint32, fields [][]byte) error {
	if change, _ := text.Float(table.Field(fields, 2)); change == 1 || change == -1 {
		return r.Add(u, v, change)
	}
	return r.Errorf("found %s, but in a dynamic network the third column is +1 to add an edge or -1 to remove one", text.Quote(r.Bytes()))
}

// checkCounts compares the rows with the count on a line above them, or in a comment.
func (r *edgeReader) checkCounts() error {
	rows := r.Rows + r.table.Filter.Dropped
	if size := r.table.Size; size != nil {
		r.Note("line %d counts the nodes and the edges", size.HeaderLine)
		if err := size.CheckEntries(r.Scanner, rows, "edges"); err != nil {
			return fmt.Errorf("%w, or give this line as many columns as the others if it is an edge", err)
		}
	}
	if match, line := findComment(r.table.Table, edgeClaim); match != nil {
		claimed, _ := strconv.Atoi(match[1] + match[2]) // a count out of range saturates
		if rows < claimed {
			return r.ErrorAt(line, "this comment counts %d edges, but the file ends on line %d after %d; it may be cut off, so fetch it again or correct the count", claimed, r.Line(), rows)
		}
	}
	return nil
}

// noteHashtag keeps the first comments that could be edges from a name like #tag.
func (r *edgeReader) noteHashtag(line []byte) {
	t := r.table
	if len(line) < 2 || len(line) > 1<<10 || len(r.hashtags) == text.SampleRows || strings.IndexByte("#% \t", line[1]) >= 0 {
		return
	}
	row := table.Row{Line: r.Line(), Fields: t.Split(line)}
	fits := len(row.Fields) == t.Width() || len(row.Fields) < t.Width() && t.Sep != table.Spaces
	if fits && t.From == 0 && row.Field(t.To) != "" && (t.Weight < 0 || text.IsNumber(row.Field(t.Weight))) && (t.Header == nil || row.Line > t.Header.Line) {
		r.hashtags = append(r.hashtags, row)
	}
}

// checkHashtags refuses a comment whose ends show it to be an edge, and not one that was commented out.
func (r *edgeReader) checkHashtags(g *graph.Graph) error {
	isNode := func(name string) bool {
		_, ok := g.Lookup(name)
		return ok
	}
	at := slices.IndexFunc(r.hashtags, func(row table.Row) bool {
		from, to := row.Field(0), row.Field(r.table.To)
		if from == "" {
			return false
		}
		return isNode(from) || !isNode(from[1:]) && !text.IsNumber(from[1:]) && (isNode(to) || text.IsComment([]byte(to)))
	})
	if at < 0 {
		return nil
	}
	row := r.hashtags[at]
	return r.ErrorAt(row.Line, "this line could be a comment, or an edge from the node %s; put that name in quotes, or a space after the mark of a comment", text.Quote(row.Field(0)))
}

var lglHeading = regexp.MustCompile(`^# (\S+)$`)

// refuseLGL refuses igraph's LGL, in which a line "# u" heads the neighbours of u, each as
// "v [weight]". That is also an edge list with comments, and another graph.
func refuseLGL(s *text.Scanner) (err error) {
	s.Peek(func() {
		first, heading := 0, ""
		listed := map[string]bool{}
		marked := s.Extension() == ".lgl"
		for size := 0; s.Line() < 8*text.SampleRows && size < text.SampleBytes && s.Scan(); size += len(s.Bytes()) {
			var words [2][]byte
			switch width := text.Words(s.Bytes(), words[:]); {
			case width == 0:
			case lglHeading.Match(text.Trim(s.Bytes())):
				heading = string(words[1])
				first = cmp.Or(first, s.Line())
				marked = marked || listed[heading] || load.IsWhole(heading)
			case first == 0, width > 2, bytes.ContainsAny(words[0], ",;|#%"), string(words[0]) == heading, width == 2 && !text.IsNumber(string(words[1])):
				return
			default:
				listed[string(words[0])] = true
				marked = marked || width == 1 && s.Line() > first+1
			}
		}
		if marked && len(listed) > 0 {
			err = s.ErrorAt(first, "this looks like igraph's LGL, in which each comment names a node; save the graph as NCOL or GraphML, or use -format edges if it is an edge list")
		}
	})
	return cmp.Or(s.Err(), err)
}
