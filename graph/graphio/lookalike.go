package graphio

import (
	"regexp"
	"slices"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// An edge list marks nothing, so almost any text reads as one. This file knows
// the tables that are something else. Naming the format overrules it.

const asEdges = "save it with one edge on each line"

// A lookalike is a kind of table that is no edge list, and what to do about it.
type lookalike struct {
	kind, advice string
	is           func(*layout) bool
}

var lookalikes = []lookalike{
	{"a list of node coordinates", "give the file of edges that goes with it", hasExtension(".xyz", ".co")},
	{"a Trivial Graph Format file", "keep only the lines below the #", hasExtension(".tgf")},
	{"a Rutherford-Boeing matrix", "use its Matrix Market form", hasExtension(".rb")},
	{"an adjacency list", asEdges, hasExtension(".adjlist")},
	{"an adjacency list", asEdges, opensWith(`^\d+:\s`)},
	{"an adjacency matrix", asEdges + " or as Matrix Market", (*layout).isMatrix},
	{"one row of sources and one of targets", "transpose it", (*layout).isTransposed},
	{"a GDF file", asEdges, opensWith(`^nodedef>`)},
	{"Gephi's table of nodes", "export the table of edges", opensWith(`^"?Id"?[,;\t]"?Label\b`)},
	{"Cytoscape's table of edges, which has no columns for the ends", "add columns named source and target", opensWith(`\bshared interaction\b`)},
	{"Python tuples", "save it with plain names or with tabs between the columns", opensWith(`^\(-?\d+, -?\d+[^\t;|]*$`)},
	{"names that hold spaces", spacesAdvice, (*layout).isPhrases},
	{"two nodes with a relation between them, as in SIF", "choose the nodes with -end-columns 1,3 (" + spacesAdvice + ")", (*layout).isTriples},
}

// lookalike returns what the table is, if that is not an edge list.
func (l *layout) lookalike() (lookalike, bool) {
	i := slices.IndexFunc(lookalikes, func(other lookalike) bool { return !l.named && other.is(l) })
	if i < 0 {
		return lookalike{}, false
	}
	return lookalikes[i], true
}

func hasExtension(extensions ...string) func(*layout) bool {
	return func(l *layout) bool { return slices.Contains(extensions, inputExtension(l.Scanner)) }
}

func opensWith(pattern string) func(*layout) bool {
	opening := regexp.MustCompile(pattern)
	return func(l *layout) bool { return opening.MatchString(l.Sample[0].Text) }
}

func (l *layout) isMatrix() bool {
	switch {
	case isLabelledMatrix(l.Sample):
		return true
	case l.header == nil:
		return isSquare(l.Sample, 0, l.Whole)
	case l.header.Field(0) == "":
		return isSquare(l.body, 1, l.Whole)
	}
	return isSquare(l.body, 0, l.Whole)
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

func (l *layout) isTransposed() bool {
	rows := l.Sample
	return len(rows) == 2 && len(rows[0].Fields) > 4 && len(rows[1].Fields) == len(rows[0].Fields) &&
		allNumbers(rows[0].Fields) && allNumbers(rows[1].Fields)
}

// relation matches arrows, and the commonest interactions of SIF.
var relation = whole(`<?[-=]+>|--|pp|pd`)

// isTriples reports whether the second column holds arrows, or words that are
// never a first node while those of the third are.
func (l *layout) isTriples() bool {
	if l.header != nil || usualWidth(l.body) < 3 || overlap(l.body, 1, 0) > 0 {
		return false
	}
	return every(l.body, 1, relation.MatchString) || !mostlyNumbers(l.body, 1) && !mostlyNumbers(l.body, 2) && overlap(l.body, 2, 0) > 0
}

// isPhrases reports whether rows that would pass for triples have more words, and no arrows.
func (l *layout) isPhrases() bool {
	return l.Sep == text.Spaces && usualWidth(l.body) > 3 && l.isTriples() && !every(l.body, 1, relation.MatchString)
}
