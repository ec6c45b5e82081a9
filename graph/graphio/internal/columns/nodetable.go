package columns

import (
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A NodeTable is a table whose rows name nodes of a known graph, which settles
// most of what is in doubt in an edge list.
type NodeTable struct {
	*text.Table
	Graph *graph.Graph
}

// NewNodeTable samples the rows ahead, which are about the nodes of g.
func NewNodeTable(s *text.Scanner, g *graph.Graph) (t NodeTable, err error) {
	t.Graph = g
	t.Table, err = text.NewTable(s, 0, func(fields [][]byte) bool {
		_, ok := Lookup(g, string(fields[0]))
		return ok
	})
	t.OnComment = t.noteComment
	return t, err
}

// noteComment warns of a row that is lost because its node is named like #tag.
func (t NodeTable) noteComment(line []byte) {
	if fields := t.Split(line); len(fields) > 1 && t.isNode(fields[0]) {
		t.WarnAt(t.Line(), "this line is skipped as a comment, but starts with the node %s; put that name in quotes", text.Quote(fields[0]))
	}
}

// Lookup is g.Lookup, with ids written as floats for any kind of labels.
func Lookup(g *graph.Graph, name string) (int, bool) {
	u, ok := g.Lookup(name)
	if !ok && names.IsFloatID(name) {
		plain, _ := names.Integer(name)
		return g.Lookup(plain)
	}
	return u, ok
}

func (t NodeTable) isNode(field string) bool {
	_, ok := Lookup(t.Graph, string(t.Name([]byte(field))))
	return ok
}

// Node returns the node named in a field of the current row.
func (t NodeTable) Node(field []byte) (int, error) {
	name := string(t.Name(field))
	u, ok := Lookup(t.Graph, name)
	switch {
	case ok:
		return u, nil
	case t.Graph.Nodes() == 0:
		return 0, t.Errorf("found the node %s, but the graph has no nodes", text.Quote(name))
	}
	return 0, t.Errorf("the graph has no node %s; its names run from %s to %s", text.Quote(name), text.Quote(t.Graph.Name(0)), text.Quote(t.Graph.Name(t.Graph.Nodes()-1)))
}

// divide splits the sample before the first row of data.
func (t NodeTable) divide(isData func(text.Row) bool) (preamble, body []text.Row) {
	first := slices.IndexFunc(t.Sample, isData)
	switch {
	case first < 0 && len(t.Sample) > 1:
		first = 1 // nothing fits, and the second row will show why
	case first < 0 || first > maxPreamble:
		first = 0
	}
	return t.Sample[:first], t.Sample[first:]
}

// warnSkipped reports rows above the data that are not a known header.
func (t NodeTable) warnSkipped(rows []text.Row) {
	if len(rows) > 0 {
		t.WarnAt(rows[0].Line, "%s skipped as a title or header, starting with %s", text.Were(len(rows), "line"), text.Quote(rows[0].Text))
	}
}

// Each calls visit with the fields in two columns of every row from line first.
// No row may be wider than the model.
func (t NodeTable) Each(first int, model text.Row, columns [2]int, want string, visit func(a, b []byte) error) error {
	for t.Next() {
		if t.Line() < first {
			continue
		}
		fields, err := t.Fields()
		switch {
		case err != nil:
			return err
		case len(fields) <= max(columns[0], columns[1]):
			return t.Errorf("found %s, but each row needs %s", text.Quote(t.Bytes()), want)
		case len(fields) > len(model.Fields):
			return t.Errorf("found %d columns in %s, but line %d has %d; remove the extra column, or quote a value that holds %s",
				len(fields), text.Quote(t.Bytes()), model.Line, len(model.Fields), t.SepName())
		}
		if err := visit(fields[columns[0]], fields[columns[1]]); err != nil {
			return err
		}
	}
	return t.Err()
}
