package table

import (
	"bytes"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A Nodes is a table whose rows name nodes of a known graph, which settles
// most of what is in doubt in an edge list.
type Nodes struct {
	*Table
	Graph *graph.Graph
}

// NewNodes samples the rows ahead, which are about the nodes of g.
func NewNodes(s *text.Scanner, g *graph.Graph) (t Nodes, err error) {
	t.Graph = g
	t.Table, err = New(s, 0, func(fields [][]byte) bool {
		_, ok := Lookup(g, string(fields[0]))
		return ok
	})
	t.OnComment = t.refuseCommentedNode
	return t, err
}

// refuseCommentedNode stops at a row that would be lost because its node is named like #tag.
func (t Nodes) refuseCommentedNode(line []byte) {
	if fields := t.Split(line); len(fields) > 0 && t.isNode(fields[0]) {
		t.Stop(t.Errorf("this line would be a comment, but starts with the node %s; put that name in quotes", text.Quote(fields[0])))
	}
}

// Lookup is g.Lookup, with ids written as floats for any kind of labels.
func Lookup(g *graph.Graph, name string) (int, bool) {
	u, ok := g.Lookup(name)
	if !ok && load.IsFloatID(name) {
		plain, _ := load.Integer(name)
		return g.Lookup(plain)
	}
	return u, ok
}

// names reports whether a field names a node of g.
func (t *Table) names(g *graph.Graph, field string) bool {
	_, ok := Lookup(g, string(t.Name([]byte(field))))
	return ok
}

func (t Nodes) isNode(field string) bool { return t.names(t.Graph, field) }

// Node returns the node named in a field of the current row.
func (t Nodes) Node(field []byte) (int, error) {
	name := string(t.Name(field))
	u, ok := Lookup(t.Graph, name)
	switch {
	case ok:
		return u, nil
	case name == "":
		return 0, t.Errorf("found %s, which lacks a node", text.Quote(t.Bytes()))
	case t.Graph.Nodes() == 0:
		return 0, t.Errorf("found the node %s, but the graph has no nodes", text.Quote(name))
	}
	return 0, t.Errorf("the graph has no node %s; its names run from %s to %s", text.Quote(name), text.Quote(t.Graph.Name(0)), text.Quote(t.Graph.Name(t.Graph.Nodes()-1)))
}

// FindPairs finds the header and the two columns of a table of pairs.
func (t Nodes) FindPairs(header load.Header, columns [2]string) (*Pairs, error) {
	p := &Pairs{known: t.Graph, flags: pairFlags{headerFlag: "-pairs-header", endsFlag: "-pairs-columns", noun: "a pair", header: header, ends: columns}}
	p.findRows(t.Table)
	if len(p.Body) == 0 {
		return nil, t.ErrorAt(0, "the file holds no pairs")
	}
	p.show()
	return p, p.findEnds()
}

// These patterns match plain names.
var (
	nodeName  = load.Whole(`(node|vertex)(id|name)?|id|name|label`)
	valueName = load.Whole(`b|val(ue)?|current|demand|supply|rhs|injection|potential`)
	// listName matches the heading of a list of nodes, and what R calls a column without one.
	listName = load.Whole(`(node|vertex)(id|name)?s?|vertices|ids?|names?|labels?|x|v1`)
)

func isVectorHeader(row Row) bool {
	return matching(row.Fields, nodeName) != nil && matching(row.Fields, valueName) != nil && !slices.ContainsFunc(row.Fields, text.IsNumber)
}

// A Values is a table with a number on each row, and a node unless the rows are in node order.
type Values struct {
	Frame
	Node, Value int // the columns; both are -1 if each row is just one value
}

// FindValues finds the header and the columns of a vector.
func (t Nodes) FindValues() (*Values, error) {
	node, value := firstTwo(liveColumns(laterHalf(t.Sample)))
	v := &Values{Node: node, Value: value}
	v.Frame = divide(t.Table, rowKinds{
		isHeader: func(at int) bool {
			return isVectorHeader(t.Sample[at]) && (t.Sep != Spaces || len(t.Sample[at].Fields) <= t.width)
		},
		isHeaderComment: isVectorHeader,
		isData: func(row Row) bool {
			first := row.Field(node)
			return text.IsNumber(first) || first != "" && len(row.Fields) == t.width && slices.ContainsFunc(row.Fields, text.IsNumber) ||
				t.isNode(first) && len(row.Fields) <= t.width && t.width > 1 && !valueName.MatchString(load.PlainName(row.Text))
		},
	})
	if len(v.Body) == 0 {
		return nil, t.ErrorAt(0, "the file holds no values")
	}
	named := v.Header != nil && isVectorHeader(*v.Header)
	switch first := v.Body[0]; {
	case v.short:
		return nil, v.refuseShortHeader()
	case named && len(matching(v.Header.Fields, valueName)) == 1:
		v.Node = v.nodeColumn(t.Graph, matching(v.Header.Fields, nodeName))
		v.Value = matching(v.Header.Fields, valueName)[0]
	case !named && t.isColumn(v.Body):
		v.Node, v.Value = -1, -1
		v.ragged = func([][]byte) bool { return true } // a decimal comma divides a row
	case len(liveColumns(v.Body[:1])) > 2:
		return nil, t.ErrorAt(first.Line, "found %d columns in %s; give a node and a value on each row, or one value on each line, or name two columns node and value",
			len(first.Fields), text.Quote(first.Text))
	}
	return v, nil
}

func (f *Frame) refuseShortHeader() error {
	return f.ErrorAt(f.Header.Line, "the header %s has no name for one of the columns; name each", text.Quote(f.Header.Text))
}

// nodeColumn returns the first of some columns that starts with a node of g, or else the first of all.
func (f *Frame) nodeColumn(g *graph.Graph, columns []int) int {
	return columns[max(0, slices.IndexFunc(columns, func(c int) bool { return f.names(g, f.Body[0].Field(c)) }))]
}

// isColumn reports whether rows hold one value each. A line such as "1,5" is a
// node and a value, unless the lines around it show a decimal comma.
func (t Nodes) isColumn(rows []Row) bool {
	if t.Sep != ',' || slices.ContainsFunc(rows, func(row Row) bool { return len(row.Fields) > 1 && !text.IsNumber(row.Text) }) {
		return len(rows[0].Fields) == 1 && usualWidth(rows) == 1
	}
	return slices.ContainsFunc(rows, func(row Row) bool {
		return len(row.Fields) == 1 || row.Text[0] == '-' && !t.isNode(row.Field(0)) || row.Field(0) == "-0"
	})
}

// EachNode calls visit with every name in a list of nodes: those in the column that a header
// gives, or without a header all of them.
func (t Nodes) EachNode(visit func(name []byte) error) error {
	hasNode := func(row Row) bool { return slices.ContainsFunc(row.Fields, t.isNode) || t.isNode(row.Text) }
	f := divide(t.Table, rowKinds{
		isHeader: func(at int) bool {
			row := t.Sample[at]
			named := matching(row.Fields, listName) != nil && (t.Sep != Spaces || at == 0 || len(row.Fields) == 1) && !hasNode(row)
			return !slices.ContainsFunc(t.Sample[:at], hasNode) && (named || isNumberedHeader(row))
		},
		isHeaderComment: func(Row) bool { return false },
		isData:          func(Row) bool { return true }, // any word could be a misspelt node
	})
	switch {
	case len(f.Body) == 0:
		return nil
	case f.short:
		return f.refuseShortHeader()
	case f.Header != nil && len(f.Header.Fields) > 1:
		column := 1 // after the index of pandas
		if named := matching(f.Header.Fields, listName); named != nil {
			column = f.nodeColumn(t.Graph, named)
		}
		return f.Each(func(fields [][]byte) error { return visit(Field(fields, column)) })
	}
	f.ragged = func([][]byte) bool { return true }
	return f.Each(func(fields [][]byte) error {
		fields = slices.DeleteFunc(fields, func(field []byte) bool { return len(field) == 0 })
		// The whole row is one name if that is a node's, or if a heading allows only one.
		if row := bytes.TrimRight(text.Trim(t.Bytes()), ",;"); t.isNode(string(row)) || f.Header != nil && len(fields) > 1 {
			return visit(row)
		}
		for _, name := range fields {
			if err := visit(name); err != nil {
				return err
			}
		}
		return nil
	})
}
