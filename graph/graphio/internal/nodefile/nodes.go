package nodefile

import (
	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/columns"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// ReadNodes reads a list of distinct nodes of g.
func ReadNodes(s *text.Scanner, g *graph.Graph) (nodes []int, err error) {
	t, err := columns.NewNodeTable(s, g)
	if err != nil {
		return nil, err
	}
	lines, warned := map[int]int{}, false
	add := func(name, _ []byte) error {
		u, err := t.Node(name)
		switch {
		case err != nil:
			return err
		case lines[u] == 0:
			nodes, lines[u] = append(nodes, u), t.Line()
		case !warned:
			warned = true
			t.WarnAt(t.Line(), "the node %s is also on line %d; each node counts once", text.Quote(name), lines[u])
		}
		return nil
	}
	switch header, body, column, headed := t.FindNodes(); {
	case !headed:
		err = eachName(t, 0, add)
	case len(body) == 0:
	case len(header.Fields) == 1:
		err = eachName(t, header.Line, add)
	default:
		err = t.Each(body[0].Line, header, [2]int{column, column}, "a node", add)
	}
	if err == nil && len(nodes) == 0 {
		return nil, s.ErrorAt(0, "the file holds no nodes")
	}
	return nodes, err
}

// eachName visits every name in a file without columns. Under a heading, whose line is
// given or else 0, each row is one name.
func eachName(t columns.NodeTable, heading int, visit func(name, _ []byte) error) error {
	t.OnComment = t.NoteCommentedNode
	for t.Next() {
		if t.Line() <= heading {
			continue
		}
		names, err := t.Names(heading > 0)
		for i := 0; err == nil && i < len(names); i++ {
			err = visit(names[i], nil)
		}
		if err != nil {
			return err
		}
	}
	return t.Err()
}
