package graphio

import (
	"cmp"
	"context"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/limits"
)

// ReadPairsFile reads pairs of g's nodes, two names to a row, from the named
// file or from standard input if path is "-". The pairs keep the file's order,
// repeats included.
func ReadPairsFile(ctx context.Context, path string, g *graph.Graph, opts Options) ([][2]int, error) {
	return scanFile(ctx, path, opts, func(s *text.Scanner) ([][2]int, error) { return readPairs(s, g) })
}

// A nodeTable is a table whose rows name nodes of a known graph, which settles
// most of what is in doubt in an edge list.
type nodeTable struct {
	*text.Table
	g *graph.Graph
}

func newNodeTable(s *text.Scanner, g *graph.Graph) (t nodeTable, err error) {
	t.g = g
	t.Table, err = text.NewTable(s, func(name string) bool {
		_, ok := lookup(g, name)
		return ok
	})
	return t, err
}

// lookup is g.Lookup, with ids written as floats for any kind of labels.
func lookup(g *graph.Graph, name string) (int, bool) {
	u, ok := g.Lookup(name)
	if !ok && names.IsFloatID(name) {
		plain, _ := names.Integer(name)
		return g.Lookup(plain)
	}
	return u, ok
}

func (t nodeTable) isNode(field string) bool {
	_, ok := lookup(t.g, string(t.Name([]byte(field))))
	return ok
}

// node returns the node named in a field of the current row.
func (t nodeTable) node(field []byte) (int, error) {
	name := string(t.Name(field))
	u, ok := lookup(t.g, name)
	switch {
	case ok:
		return u, nil
	case t.g.Nodes() == 0:
		return 0, t.Errorf("found the node %s, but the graph has no nodes", text.Quote(name))
	}
	return 0, t.Errorf("the graph has no node %s; its names run from %s to %s", text.Quote(name), text.Quote(t.g.Name(0)), text.Quote(t.g.Name(t.g.Nodes()-1)))
}

// divide splits the sample before the first row of data.
func (t nodeTable) divide(isData func(text.Row) bool) (preamble, body []text.Row) {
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
func (t nodeTable) warnSkipped(rows []text.Row) {
	if len(rows) > 0 {
		t.WarnAt(rows[0].Line, "%s skipped as a title or header, starting with %s", were(len(rows), "line"), text.Quote(rows[0].Text))
	}
}

// each calls visit with the fields in two columns of every row from line first.
// No row may be wider than the model.
func (t nodeTable) each(first int, model text.Row, columns [2]int, want string, visit func(a, b []byte) error) error {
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
				len(fields), text.Quote(t.Bytes()), model.Line, len(model.Fields), separatorNames[t.Sep])
		}
		if err := visit(fields[columns[0]], fields[columns[1]]); err != nil {
			return err
		}
	}
	return t.Err()
}

func readPairs(s *text.Scanner, g *graph.Graph) ([][2]int, error) {
	t, err := newNodeTable(s, g)
	if err != nil {
		return nil, err
	}
	model, body, columns := t.findPairs()
	if len(body) == 0 {
		return nil, s.ErrorAt(0, "the file holds no pairs")
	}
	var pairs [][2]int
	err = t.each(body[0].Line, model, columns, "two nodes", func(a, b []byte) error {
		u, errU := t.node(a)
		v, errV := t.node(b)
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

// findPairs returns the header or else the first pair, the sampled pairs, and
// their columns.
func (t nodeTable) findPairs() (model text.Row, body []text.Row, columns [2]int) {
	columns[0], columns[1] = firstTwo(liveColumns(t.Sample[len(t.Sample)/2:]))
	isData := func(row text.Row) bool {
		a, b := row.Field(columns[0]), row.Field(columns[1])
		if t.isNode(a) && t.isNode(b) {
			return true
		}
		_, _, _, header := namedEnds(row.Fields)
		return !header && (t.isNode(a) || text.IsNumber(a) || t.isNode(b) && len(row.Fields) == 2)
	}
	preamble, body := t.divide(isData)
	if len(preamble) == 0 && len(body) == 1 && !isData(body[0]) {
		if _, _, _, ok := namedEnds(body[0].Fields); ok {
			return model, nil, columns
		}
	}
	if last := len(preamble) - 1; last >= 0 {
		if from, to, _, ok := namedEnds(preamble[last].Fields); ok {
			t.warnSkipped(preamble[:last])
			return preamble[last], body, [2]int{from, to}
		}
	}
	t.warnSkipped(preamble)
	if len(body) == 0 {
		return model, nil, columns
	}
	if len(liveColumns(body[:1])) > 2 {
		t.WarnAt(body[0].Line, "%s is read as a pair and columns to ignore; a header such as source,target can name others", text.Quote(body[0].Text))
	}
	return body[0], body, columns
}
