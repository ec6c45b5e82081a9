package format

import (
	"cmp"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/table"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/limits"
)

// ReadNodes reads a list of distinct nodes of g.
func ReadNodes(s *text.Scanner, g *graph.Graph) (nodes []int, err error) {
	t, err := table.NewNodes(s, g)
	if err != nil {
		return nil, err
	}
	lines := map[int]int{}
	err = t.EachNode(func(name []byte) error {
		u, err := t.Node(name)
		switch {
		case err != nil:
			return err
		case lines[u] == 0:
			nodes = append(nodes, u)
			lines[u] = t.Line()
		case t.Notes() == nil:
			t.Note("line %d: the node %s is also on line %d; each node counts once", t.Line(), text.Quote(name), lines[u])
		}
		return nil
	})
	if err == nil && len(nodes) == 0 {
		return nil, s.ErrorAt(0, "the file holds no nodes")
	}
	return nodes, err
}

// ReadPairs reads pairs of nodes of g, from two columns if those are given.
func ReadPairs(s *text.Scanner, g *graph.Graph, header load.Header, columns [2]string) (pairs [][2]int, err error) {
	t, err := table.NewNodes(s, g)
	if err != nil {
		return nil, err
	}
	p, err := t.FindPairs(header, columns)
	if err != nil {
		return nil, err
	}
	err = p.Each(func(fields [][]byte) error {
		u, errU := t.Node(table.Field(fields, p.From))
		v, errV := t.Node(table.Field(fields, p.To))
		pairs = append(pairs, [2]int{u, v})
		if len(pairs)%(1<<20) == 0 {
			if err := limits.Check("the list of pairs", 64*float64(len(pairs))); err != nil {
				return s.Errorf("%w", err)
			}
		}
		return cmp.Or(errU, errV)
	})
	return pairs, err
}
