// Package nodefile reads the files that have rows about nodes: vectors, pairs and positions.
package nodefile

import (
	"cmp"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/columns"
	"github.com/drw/drw/graph/graphio/internal/format/mtx"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// ReadVector reads a number for each node of g.
func ReadVector(s *text.Scanner, g *graph.Graph) ([]float64, error) {
	if mtx.HasBanner(s) {
		x, err := mtx.ReadVector(s, g.Nodes())
		if err == nil {
			warnOrder(s, g)
		}
		return x, err
	}
	t, err := columns.NewNodeTable(s, g)
	if err != nil {
		return nil, err
	}
	if len(t.Sample) == 0 || len(t.Sample) == 1 && columns.IsVectorHeader(t.Sample[0]) {
		return nil, s.ErrorAt(0, "the file holds no values")
	}
	x := make([]float64, g.Nodes())
	values := t.NewColumn("value", load.ValueAdvice)
	if first, ok := t.FindColumn(); ok {
		err = readColumn(t, x, first, values)
	} else {
		err = readRows(t, x, values)
	}
	if err := cmp.Or(err, values.Close()); err != nil {
		return nil, err
	}
	return x, nil
}

func readColumn(t columns.NodeTable, x []float64, first int, values *text.Column) error {
	found := 0
	for t.Next() {
		if t.Line() < first {
			continue
		}
		if found == len(x) {
			return t.Errorf("found more values than the graph's %s; give one for each node, or use rows of a node and a value", text.Count(len(x), "node"))
		}
		value := text.Trim(t.Bytes())
		fields, err := t.Fields()
		if err == nil && len(fields) == 1 {
			value = fields[0]
		}
		if x[found], err = values.Parse(value); err != nil {
			return err
		}
		found++
	}
	if t.Err() == nil && found < len(x) {
		return t.ErrorAt(0, "found %s for the graph's %d nodes; give one for each node, or use rows of a node and a value", text.Count(found, "value"), len(x))
	}
	warnOrder(t.Scanner, t.Graph)
	return t.Err()
}

// warnOrder warns that values without names follow node order, where a user
// could expect the order of the graph's file.
func warnOrder(s *text.Scanner, g *graph.Graph) {
	if n := g.Nodes(); n > 1 && !text.IsNumber(g.Name(n-1)) {
		s.WarnAt(0, "the values go to the nodes in sorted order, from %s to %s; rows of a node and a value leave no doubt", text.Quote(g.Name(0)), text.Quote(g.Name(n-1)))
	}
}

func readRows(t columns.NodeTable, x []float64, values *text.Column) error {
	model, body, columns, err := t.FindValues()
	if err != nil {
		return err
	}
	lines := make([]int, len(x))
	return t.Each(body[0].Line, model, columns, "a node and a value", func(name, value []byte) error {
		u, err := t.Node(name)
		if err != nil {
			return err
		}
		if line := lines[u]; line > 0 {
			return t.Errorf("the node %s already has a value on line %d; give each node once", text.Quote(name), line)
		}
		lines[u] = t.Line()
		x[u], err = values.Parse(value)
		return err
	})
}
