package graphio

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// ReadVectorFile reads a finite number for each node of g from the named file,
// or from standard input if path is "-". The file holds "node value" rows, where
// a node left out is 0; or one value on each line, in node order; or a Matrix
// Market matrix of one column or row.
func ReadVectorFile(ctx context.Context, path string, g *graph.Graph, opts Options) ([]float64, error) {
	return scanFile(ctx, path, opts, func(s *text.Scanner) ([]float64, error) { return readVector(s, g) })
}

const valueAdvice = "correct it, or write 0"

var (
	nodeName  = whole(`(node|vertex)(id|name)?|id|name|label`)
	valueName = whole(`b|val(ue)?|current|demand|supply|rhs|injection|potential`)
)

func readVector(s *text.Scanner, g *graph.Graph) ([]float64, error) {
	if line, _, _ := findBanner(s); line > 0 {
		return readMatrixVector(s, g)
	}
	t, err := newNodeTable(s, g)
	if err != nil {
		return nil, err
	}
	if len(t.Sample) == 0 || len(t.Sample) == 1 && isVectorHeader(t.Sample[0]) {
		return nil, s.ErrorAt(0, "the file holds no values")
	}
	x := make([]float64, g.Nodes())
	values := t.NewColumn("value", valueAdvice)
	if preamble, body := t.divide(startsWithNumber); t.isColumn(body) && !slices.ContainsFunc(preamble, isVectorHeader) {
		if len(preamble) != 1 || !valueName.MatchString(plainName(preamble[0].Text)) {
			t.warnSkipped(preamble)
		}
		err = t.readColumn(x, body[0].Line, values)
	} else {
		err = t.readRows(x, values)
	}
	if err := cmp.Or(err, values.Close()); err != nil {
		return nil, err
	}
	return x, nil
}

func isVectorHeader(row text.Row) bool {
	return len(matching(row.Fields, nodeName)) > 0 && len(matching(row.Fields, valueName)) > 0
}

func startsWithNumber(row text.Row) bool { return text.IsNumber(row.Field(0)) }

// isColumn reports whether rows hold one value each. A line such as "1,5" is a
// node and a value, unless the lines around it show a decimal comma.
func (t nodeTable) isColumn(rows []text.Row) bool {
	if len(rows) == 0 || !startsWithNumber(rows[0]) {
		return false
	}
	if t.Sep != ',' || slices.ContainsFunc(rows, func(row text.Row) bool { return len(row.Fields) > 1 && !text.IsNumber(row.Text) }) {
		return len(rows[0].Fields) == 1 && usualWidth(rows) == 1
	}
	return slices.ContainsFunc(rows, func(row text.Row) bool {
		return len(row.Fields) == 1 || row.Text[0] == '-' && !t.isNode(row.Field(0)) || row.Field(0) == "-0"
	})
}

func (t nodeTable) readColumn(x []float64, first int, values *text.Column) error {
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
	warnOrder(t.Scanner, t.g)
	return t.Err()
}

// warnOrder warns that values without names follow node order, where a user
// could expect the order of the graph's file.
func warnOrder(s *text.Scanner, g *graph.Graph) {
	if n := g.Nodes(); n > 1 && !text.IsNumber(g.Name(n-1)) {
		s.WarnAt(0, "the values go to the nodes in sorted order, from %s to %s; rows of a node and a value leave no doubt", text.Quote(g.Name(0)), text.Quote(g.Name(n-1)))
	}
}

func (t nodeTable) readRows(x []float64, values *text.Column) error {
	model, body, columns, err := t.findValues()
	if err != nil {
		return err
	}
	lines := make([]int, len(x))
	return t.each(body[0].Line, model, columns, "a node and a value", func(name, value []byte) error {
		u, err := t.node(name)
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

// findValues is like findPairs, for a node and its value.
func (t nodeTable) findValues() (model text.Row, body []text.Row, columns [2]int, err error) {
	columns[0], columns[1] = firstTwo(liveColumns(laterHalf(t.Sample)))
	preamble, body := t.divide(func(row text.Row) bool {
		if isVectorHeader(row) || isNumberedHeader(row, laterHalf(t.Sample)) {
			return false
		}
		first := row.Field(columns[0])
		return t.isNode(first) || text.IsNumber(first) || len(row.Fields) == usualWidth(t.Sample) && slices.ContainsFunc(row.Fields, text.IsNumber)
	})
	header, others := commentedHeader(t.Table, isVectorHeader), preamble
	if i := slices.IndexFunc(preamble, isVectorHeader); i >= 0 {
		header, others = &preamble[i], slices.Concat(preamble[:i], preamble[i+1:])
		allowRowNames(header, body)
	}
	if header != nil {
		if values := matching(header.Fields, valueName); len(values) == 1 {
			t.warnSkipped(others)
			return *header, body, [2]int{matching(header.Fields, nodeName)[0], values[0]}, nil
		}
	}
	t.warnSkipped(preamble)
	if len(liveColumns(body[:1])) > 2 {
		err = t.ErrorAt(body[0].Line, "found %d columns in %s; give a node and a value on each row, or one value on each line, or name two columns node and value",
			len(body[0].Fields), text.Quote(body[0].Text))
	}
	return body[0], body, columns, err
}

func readMatrixVector(s *text.Scanner, g *graph.Graph) ([]float64, error) {
	m, err := openMatrix(s)
	if err != nil {
		return nil, err
	}
	n := g.Nodes()
	if min(m.nodes, m.columns) != 1 || max(m.nodes, m.columns) != n || m.symmetric && n > 1 {
		return nil, s.ErrorAt(m.line, "the matrix is %d by %d, but the graph needs a general matrix of %d by 1", m.nodes, m.columns, n)
	}
	rows, columns := uint32(m.nodes), uint32(m.columns)
	if !m.array {
		m.nodes = n // the bound on both indices
	}
	x := make([]float64, n)
	values := s.NewColumn("value", valueAdvice)
	err = m.each(func(i, j uint32, field []byte) error {
		if i < 1 || j < 1 || i > rows || j > columns {
			return s.Errorf("the entry (%d, %d) is outside the %d by %d matrix, which counts from 1", i, j, rows, columns)
		}
		value, err := values.Parse(field)
		if x[i+j-2] += value; math.IsInf(x[i+j-2], 0) {
			return s.Errorf("the repeats of this entry add up to more than a float64 holds; scale the values down")
		}
		return err
	})
	if err := cmp.Or(err, values.Close()); err != nil {
		return nil, err
	}
	warnOrder(s, g)
	return x, nil
}
