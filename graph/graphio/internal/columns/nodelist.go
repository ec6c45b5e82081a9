package columns

import (
	"slices"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// listName matches the heading of a list of nodes, and what R calls a column without one.
var listName = whole(`(node|vertex)(id|name)?s?|vertices|ids?|names?|labels?|x|v1`)

// FindNodes returns the column of nodes that the first row names, if that is a header.
func (t NodeTable) FindNodes() (column int, headed bool) {
	if len(t.Sample) == 0 {
		return 0, false
	}
	header, body := t.Sample[0], t.Sample[1:]
	if isNumberedHeader(header, body) {
		return 1, true
	}
	allowRowNames(&header, body)
	named := slices.DeleteFunc(matching(header.Fields, listName), func(c int) bool { return t.isNode(header.Fields[c]) })
	if len(named) == 0 {
		return 0, false
	}
	known := slices.IndexFunc(named, func(c int) bool { return len(body) > 0 && t.isNode(body[0].Field(c)) })
	return named[max(known, 0)], true
}

// Names returns the fields of the current row that are not empty, or the whole row if that is a node's name.
func (t NodeTable) Names() ([][]byte, error) {
	if row := text.Trim(t.Bytes()); t.isNode(string(row)) {
		return [][]byte{row}, nil
	}
	fields, err := t.Fields()
	return slices.DeleteFunc(fields, func(field []byte) bool { return len(field) == 0 }), err
}

// NoteCommentedNode warns of a row of a list that is lost because its node is named like #tag.
func (t NodeTable) NoteCommentedNode(line []byte) {
	if t.isNode(string(line)) {
		t.WarnAt(t.Line(), "this line is skipped as a comment, but is the node %s; put that name in quotes", text.Quote(line))
	}
}
