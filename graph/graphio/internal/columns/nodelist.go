package columns

import (
	"bytes"
	"slices"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// listName matches the heading of a list of nodes, and what R calls a column without one.
var listName = whole(`(node|vertex)(id|name)?s?|vertices|ids?|names?|labels?|x|v1`)

// FindNodes returns the header of a list of nodes, the sampled rows below it, and the
// column of the nodes. It reports false if no header comes before the first node.
func (t NodeTable) FindNodes() (header text.Row, body []text.Row, column int, ok bool) {
	for i, row := range t.Sample[:min(len(t.Sample), maxPreamble)] {
		if body = t.Sample[i+1:]; isNumberedHeader(row, body) {
			return row, body, 1, true
		}
		if slices.ContainsFunc(row.Fields, t.isNode) || t.isNode(row.Text) {
			break
		}
		allowRowNames(&row, body)
		if named := matching(row.Fields, listName); len(named) > 0 && (t.Sep != text.Spaces || i == 0 || len(row.Fields) == 1) {
			t.warnSkipped(t.Sample[:i])
			known := slices.IndexFunc(named, func(c int) bool { return len(body) > 0 && t.isNode(body[0].Field(c)) })
			return row, body, named[max(known, 0)], true
		}
	}
	return header, nil, 0, false
}

// Names returns the fields of the current row that are not empty. It returns the whole row
// as one name if that is a node's, or if there can be only one.
func (t NodeTable) Names(single bool) ([][]byte, error) {
	row := bytes.TrimRight(text.Trim(t.Bytes()), ",;")
	if t.isNode(string(row)) {
		return [][]byte{row}, nil
	}
	fields, err := t.Fields()
	if fields = slices.DeleteFunc(fields, func(field []byte) bool { return len(field) == 0 }); single && len(fields) > 1 {
		return [][]byte{row}, nil
	}
	return fields, err
}

// NoteCommentedNode warns of a row of a list that is lost because its node is named like #tag.
func (t NodeTable) NoteCommentedNode(line []byte) {
	if t.isNode(string(line)) {
		t.WarnAt(t.Line(), "this line is skipped as a comment, but is the node %s; put that name in quotes", text.Quote(line))
	}
}
