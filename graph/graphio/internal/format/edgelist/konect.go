package edgelist

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A KONECT file starts with "% FORMAT WEIGHTS", and its columns are two nodes, a
// weight and a time. FORMAT is sym (undirected), asym or bip (bipartite).

var konectHeader = regexp.MustCompile(`(?i)^%\s*(sym|asym|bip)\s+(\w+)[\s,;]*$`)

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

// followKONECT applies KONECT's header, and reports whether there is one.
func (r *reader) followKONECT() bool {
	comments := r.layout.Comments
	at := slices.IndexFunc(comments, func(c text.Row) bool { return konectHeader.MatchString(c.Text) })
	if at < 0 {
		return false
	}
	line, words := comments[at].Line, konectHeader.FindStringSubmatch(strings.ToLower(comments[at].Text))
	kind := konectTypes[words[2]]
	r.undirected, r.Events = words[1] == "sym" && kind.multiple, kind.events && r.layout.Width() > 2
	if r.bipartite = words[1] == "bip"; r.bipartite {
		r.WarnAt(line, "the two sides of a bipartite graph are numbered apart, so the nodes are named L1, L2, ... and R1, R2, ...")
	}
	if kind.ratings && r.Opts.Weights != load.IgnoreWeights && r.Opts.WeightColumn == "" {
		r.WarnAt(line, "the weights are ratings, on a scale whose zero means nothing; confirm them with -weight-column 3, or use -weight-column none")
	}
	if r.Events {
		r.WarnAt(line, "the network is dynamic, and is read as it stands after the last of its changes")
	}
	return true
}

// addEvent adds an edge or removes one. The order of such events does not change their sum.
func (r *reader) addEvent(u, v uint32, fields [][]byte) error {
	if len(fields) > 2 {
		if change, _ := text.Float(fields[2]); change == 1 || change == -1 {
			return r.Add(u, v, change)
		}
	}
	return r.Errorf("found %s, but in a dynamic network the third column is +1 to add an edge or -1 to remove one", text.Quote(r.Bytes()))
}

// edgeClaim matches the counts in the comments of SNAP and KONECT.
var edgeClaim = regexp.MustCompile(`(?i)\bEdges:\s*(\d+)|^%\s*(\d+)\s+\d+\s+\d+[\s,;]*$`)

// reviewClaim warns if a comment counts more edges than the file has.
func (r *reader) reviewClaim() {
	for _, comment := range r.layout.Comments {
		if match := edgeClaim.FindStringSubmatch(comment.Text); match != nil {
			claimed, _ := strconv.Atoi(match[1] + match[2]) // a count out of range saturates
			if rows := r.Rows + r.filter.Dropped; rows < claimed {
				r.WarnAt(comment.Line, "this comment counts %d edges, but the file ends on line %d after %d; it may be cut off", claimed, r.Line(), rows)
			}
			return
		}
	}
}
