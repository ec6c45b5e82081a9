package edgelist

import (
	"bytes"
	"regexp"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// In igraph's LGL a line "# u" heads the neighbours of u, each as "v [weight]". That
// is also an edge list with comments, and another graph.

var lglHeading = regexp.MustCompile(`^# (\S+)$`)

const lglAdvice = "save the graph as NCOL or GraphML, or use -format edges if it is an edge list"

// CheckLGL refuses a file in which a heading is a neighbour listed under another,
// and warns of one that only has the form.
func CheckLGL(s *text.Scanner) error {
	var first, headings int
	var form, linked, bare, numbered bool
	s.Peek(func() {
		heading, listed := "", map[string]bool{}
		for lines, size := 0, 0; lines < 8*text.SampleRows && size < 1<<20 && s.Scan(); lines, size = lines+1, size+len(s.Bytes()) {
			var words [2][]byte
			switch width := text.Words(s.Bytes(), words[:]); {
			case width == 0:
			case lglHeading.Match(text.Trim(s.Bytes())):
				if heading = string(words[1]); headings == 0 {
					first, numbered = s.Line(), load.IsWhole(heading)
				}
				headings, linked = headings+1, linked || listed[heading]
			case headings == 0, width > 2, bytes.ContainsAny(words[0], ",;|"), text.IsComment(words[0]), string(words[0]) == heading, width == 2 && !text.IsNumber(string(words[1])):
				form = false
				return
			default:
				form, listed[string(words[0])] = true, true
				bare = bare || width == 1
			}
		}
	})
	switch {
	case form && (linked || bare && headings > 1 || s.Extension() == ".lgl"):
		return s.ErrorAt(first, "this looks like igraph's LGL, in which each comment names a node; %s", lglAdvice)
	case form && (headings > 1 || numbered):
		s.WarnAt(first, "this is read as a comment, but in igraph's LGL it would name a node; %s", lglAdvice)
	}
	return s.Err()
}
