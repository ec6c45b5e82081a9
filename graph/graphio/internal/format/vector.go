package format

import (
	"strconv"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/table"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// ReadVector reads a number for each node of g. If nodeOrder is set, values without names
// go to any nodes in node order.
func ReadVector(s *text.Scanner, g *graph.Graph, nodeOrder bool) ([]float64, error) {
	if hasBanner(s) {
		askOrder(s, g, nodeOrder)
		return readMTXVector(s, g.Nodes())
	}
	t, err := table.NewNodes(s, g)
	if err != nil {
		return nil, err
	}
	v, err := t.FindValues()
	if err != nil {
		return nil, err
	}
	x := make([]float64, g.Nodes())
	values := t.NewColumn("value", load.ValueAdvice)
	if v.Node >= 0 {
		err = readNamedValues(t, v, x, values)
	} else {
		err = readColumn(v, x, values)
	}
	if err != nil {
		return nil, err
	}
	if v.Node < 0 {
		askOrder(s, g, nodeOrder)
	}
	values.Close()
	return x, nil
}

func readColumn(v *table.Values, x []float64, values *text.Column) error {
	const advice = "give one for each node, or use rows of a node and a value"
	found := 0
	err := v.Each(func(fields [][]byte) (err error) {
		if found == len(x) {
			return v.Errorf("found more values than the graph's %s; %s", text.Count(len(x), "node"), advice)
		}
		value := v.Bytes()
		if len(fields) == 1 {
			value = fields[0]
		}
		x[found], err = values.Parse(value)
		found++
		return err
	})
	if err == nil && found < len(x) {
		return v.ErrorAt(0, "found %s for the graph's %d nodes; %s", text.Count(found, "value"), len(x), advice)
	}
	return err
}

func readNamedValues(t table.Nodes, v *table.Values, x []float64, values *text.Column) error {
	lines := make([]int, len(x))
	return v.Each(func(fields [][]byte) error {
		u, err := t.Node(table.Field(fields, v.Node))
		if err != nil {
			return err
		}
		if lines[u] > 0 {
			return t.Errorf("the node %s already has a value on line %d; give each node once", text.Quote(t.Graph.Name(u)), lines[u])
		}
		lines[u] = t.Line()
		x[u], err = values.Parse(table.Field(fields, v.Value))
		return err
	})
}

// askOrder asks which node each row is, in a file without names, unless the nodes count from 0 or from 1.
func askOrder(s *text.Scanner, g *graph.Graph, settled bool) {
	if settled || firstUnnumbered(g) < 0 {
		return
	}
	s.Ask(0, "the rows have no names, and the nodes are not numbered from 0 or from 1; which node is each row?",
		text.If("-node-order", "they are in node order, from "+text.Quote(g.Name(0))+" to "+text.Quote(g.Name(g.Nodes()-1))),
		text.If("", "for another order, start each row with the name of its node"))
}

// firstUnnumbered returns the first node whose name is not its number from 0 or from 1, or else -1.
func firstUnnumbered(g *graph.Graph) int {
	first := 1
	if g.Nodes() > 0 && g.Name(0) == "0" {
		first = 0
	}
	for u := range g.Nodes() {
		if g.Name(u) != strconv.Itoa(first+u) {
			return u
		}
	}
	return -1
}
