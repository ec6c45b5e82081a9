package columns

import (
	"regexp"
	"slices"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// An edge list marks nothing, so almost any text reads as one. This file knows
// the tables that are something else. Naming the format overrules it.

const (
	asEdges  = "save it with one edge on each line"
	asPoints = "read it with -points and -range R or -nearest K"
)

// An otherKind is a kind of table that is no edge list, and what to do about it.
type otherKind struct {
	kind, advice string
	is           func(*Layout) bool
}

var otherKinds = []otherKind{
	{"a list of node coordinates", asPoints, hasExtension(".xyz", ".co")},
	{"a list of node coordinates", asPoints, (*Layout).isPositions},
	{"a Trivial Graph Format file", "keep only the lines below the #", hasExtension(".tgf")},
	{"a Rutherford-Boeing matrix", "use its Matrix Market form", hasExtension(".rb")},
	{"an adjacency list", asEdges, hasExtension(".adjlist")},
	{"an adjacency list", asEdges, opensWith(`^\d+:\s`)},
	{"one row of sources and one of targets", "transpose it", (*Layout).isTransposed},
	{"a GDF file", asEdges, opensWith(`^nodedef>`)},
	{"Gephi's table of nodes", "export the table of edges", opensWith(`^"?Id"?[,;\t]"?Label\b`)},
	{"Cytoscape's table of edges, which has no columns for the ends", "add columns named source and target", opensWith(`\bshared interaction\b`)},
	{"Python tuples", "save it with plain names or with tabs between the columns", opensWith(`^\(-?\d+, -?\d+[^\t;|]*$`)},
	{"names that hold spaces", spacesAdvice, (*Layout).isPhrases},
	{"two nodes with a relation between them, as in SIF", "choose the nodes with -end-columns 1,3 (" + spacesAdvice + ")", (*Layout).isTriples},
}

// RefuseOtherKinds returns an error that says what the table is, if that is not an edge list.
func (l *Layout) RefuseOtherKinds() error {
	i := slices.IndexFunc(otherKinds, func(other otherKind) bool { return !l.named && !l.chosen && other.is(l) })
	if i < 0 {
		return nil
	}
	return l.ErrorAt(l.Sample[0].Line, "this looks like %s; %s, or use -format edges if it is an edge list", otherKinds[i].kind, otherKinds[i].advice)
}

func hasExtension(extensions ...string) func(*Layout) bool {
	return func(l *Layout) bool { return slices.Contains(extensions, l.Extension()) }
}

func opensWith(pattern string) func(*Layout) bool {
	opening := regexp.MustCompile(pattern)
	return func(l *Layout) bool { return opening.MatchString(l.Sample[0].Text) }
}

func (l *Layout) isTransposed() bool {
	rows := l.Sample
	return len(rows) == 2 && len(rows[0].Fields) > 4 && len(rows[1].Fields) == len(rows[0].Fields) &&
		allNumbers(rows[0].Fields) && allNumbers(rows[1].Fields)
}

// relation matches arrows, and the commonest interactions of SIF.
var relation = whole(`<?[-=]+>|--|pp|pd`)

// isTriples reports whether the second column holds arrows, or words that are
// never a first node while those of the third are.
func (l *Layout) isTriples() bool {
	if l.Header != nil || usualWidth(l.Body) < 3 || overlap(l.Body, 1, 0) > 0 {
		return false
	}
	return every(l.Body, 1, relation.MatchString) || !mostlyNumbers(l.Body, 1) && !mostlyNumbers(l.Body, 2) && overlap(l.Body, 2, 0) > 0
}

// isPhrases reports whether rows that would pass for triples have more words, and no arrows.
func (l *Layout) isPhrases() bool {
	return l.Sep == text.Spaces && usualWidth(l.Body) > 3 && l.isTriples() && !every(l.Body, 1, relation.MatchString)
}

func (l *Layout) isPositions() bool {
	_, sure := l.holdsPositions()
	return sure
}

// RefuseIrregular returns an error if the sample is no table at all: many of its rows have
// another number of words than the first, and not just for a weight that is left out.
// Advice on one line would then lead to a graph that the file does not hold.
func (l *Layout) RefuseIrregular() error {
	if l.Sep != text.Spaces || l.named || l.chosen || len(l.Body) == 0 {
		return nil
	}
	width := len(l.Body[0].Fields)
	narrowest, widest, unlike := width, width, 0
	for _, row := range l.Body {
		if narrowest, widest = min(narrowest, len(row.Fields)), max(widest, len(row.Fields)); len(row.Fields) != width {
			unlike++
		}
	}
	if widest <= 3 || unlike < 3 || 4*unlike < len(l.Body) {
		return nil
	}
	return l.ErrorAt(l.Body[0].Line, "the file does not look like a list of edges: from here its lines have between %d and %d columns; %s, and with quotes around names that hold spaces", narrowest, widest, asEdges)
}
