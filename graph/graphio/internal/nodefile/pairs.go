package nodefile

import (
	"cmp"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/columns"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/limits"
)

// ReadPairs reads pairs of nodes of g.
func ReadPairs(s *text.Scanner, g *graph.Graph, header load.Header) ([][2]int, error) {
	t, err := columns.NewNodeTable(s, g)
	if err != nil {
		return nil, err
	}
	model, body, columns := t.FindPairs(header)
	if len(body) == 0 {
		return nil, s.ErrorAt(0, "the file holds no pairs")
	}
	var pairs [][2]int
	err = t.Each(body[0].Line, model, columns, "two nodes", func(a, b []byte) error {
		u, errU := t.Node(a)
		v, errV := t.Node(b)
		if pairs = append(pairs, [2]int{u, v}); len(pairs)%(1<<20) == 0 {
			if err := limits.Check("the list of pairs", 64*float64(len(pairs))); err != nil {
				return s.Errorf("%w", err)
			}
		}
		return cmp.Or(errU, errV)
	})
	if err != nil {
		return nil, err
	}
	return pairs, nil
}
