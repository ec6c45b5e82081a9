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
	if column, headed := t.FindNodes(); !headed {
		err = eachName(t, add)
	} else if len(t.Sample) > 1 {
		err = eachInColumn(t, column, add)
	}
	if err == nil && len(nodes) == 0 {
		return nil, s.ErrorAt(0, "the file holds no nodes")
	}
	return nodes, err
}

// eachName visits every name in a file without a header.
func eachName(t columns.NodeTable, visit func(name, _ []byte) error) error {
	t.OnComment = t.NoteCommentedNode
	for t.Next() {
		names, err := t.Names()
		for i := 0; err == nil && i < len(names); i++ {
			err = visit(names[i], nil)
		}
		if err != nil {
			return err
		}
	}
	return t.Err()
}

// eachInColumn visits the names under a heading. Under a single one a name may hold the separator.
func eachInColumn(t columns.NodeTable, column int, visit func(name, _ []byte) error) error {
	if column == 0 && len(t.Sample[0].Fields) == 1 && t.Next() {
		return eachName(t, visit)
	}
	model := t.Sample[0]
	if len(t.Sample[1].Fields) > len(model.Fields) && column > 0 { // R leaves its row names without a heading
		model = t.Sample[1]
	}
	return t.Each(t.Sample[1].Line, model, [2]int{column, column}, "a node", visit)
}
