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
	{"an adjacency matrix", asEdges + " or as Matrix Market", (*Layout).isMatrix},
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

func (l *Layout) isMatrix() bool {
	switch {
	case isLabelledMatrix(l.Sample):
		return true
	case l.Header == nil:
		return isSquare(l.Sample, 0, l.Whole)
	case l.Header.Field(0) == "":
		return isSquare(l.Body, 1, l.Whole)
	}
	return isSquare(l.Body, 0, l.Whole)
}

// isSquare reports whether rows, less their first columns, are a square of
// numbers or the top of one, and are too wide or too regular for edges.
func isSquare(rows []text.Row, skip int, whole bool) bool {
	n := len(rows[0].Fields) - skip
	if n < 3 || len(rows) > n || whole && len(rows) < n {
		return false
	}
	hollow, symmetric := true, true
	for i, row := range rows {
		if len(row.Fields) != skip+n || !allNumbers(row.Fields[skip:]) {
			return false
		}
		x, _ := text.Float([]byte(row.Fields[skip+i]))
		hollow = hollow && x == 0
		for j := range i {
			symmetric = symmetric && row.Fields[skip+j] == rows[j].Fields[skip+i]
		}
	}
	return n > 4 || symmetric && hollow || n == 4 && (symmetric || hollow)
}

// isLabelledMatrix reports whether the first row lists the first fields of the others.
func isLabelledMatrix(rows []text.Row) bool {
	if len(rows) < 4 || len(rows[1].Fields) < 4 {
		return false
	}
	labels := rows[0].Fields[max(0, len(rows[0].Fields)-len(rows[1].Fields)+1):]
	for i, row := range rows[1:] {
		if i >= len(labels) || row.Field(0) != labels[i] {
			return false
		}
	}
	return true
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
