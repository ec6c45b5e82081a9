package format

import (
	"fmt"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// MatrixMarket is Matrix Market.
var MatrixMarket = &Codec{
	Name: "mtx", Extensions: []string{".mtx", ".mm"}, Offers: Diagonal,
	Marked: hasBanner, Resembles: byName, Title: "Matrix Market", Read: readMTX,
	Check: checkDeclared, Print: writeMTX, Changes: renumbering,
}

func readMTX(b *load.Builder) (*graph.Graph, error) {
	m, err := openMTX(b.Scanner)
	if err != nil {
		return nil, err
	}
	r, err := load.NewMatrix(b, m.HeaderLine, m.Nodes, m.columns, m.array)
	if err != nil {
		return nil, err
	}
	err = m.each(func(i, j uint32, value []byte) error {
		if value == nil {
			return r.AddEntry(b.Line(), i, j, 1)
		}
		return r.ParseEntry(i, j, value)
	})
	if err != nil {
		return nil, err
	}
	if m.width == 2 {
		b.Reading.Weight = ""
	}
	return m.Graph(b, m.Entries)
}

func writeMTX(p *Printer) {
	field := "pattern"
	if p.Graph.Weighted() {
		field = "real"
	}
	p.Buf = fmt.Appendf(p.Buf, "%%%%MatrixMarket matrix coordinate %s symmetric\n%d %[2]d %d\n", field, p.Graph.Nodes(), p.Graph.Edges())
	p.NumberedEdges("")
}

// readMTXVector reads a matrix of one column or row, with a value for each of n nodes.
func readMTXVector(s *text.Scanner, n int) ([]float64, error) {
	m, err := openMTX(s)
	if err != nil {
		return nil, err
	}
	if min(m.Nodes, m.columns) != 1 || max(m.Nodes, m.columns) != n || m.symmetric && n > 1 {
		return nil, s.ErrorAt(m.HeaderLine, "the matrix is %d by %d, but the graph needs a general matrix of %d by 1", m.Nodes, m.columns, n)
	}
	rows, columns := uint32(m.Nodes), uint32(m.columns)
	if !m.array {
		m.Nodes = n // the bound on both indices
	}
	x := make([]float64, n)
	values := s.NewColumn("value", load.ValueAdvice, false)
	err = m.each(func(i, j uint32, field []byte) error {
		if i < 1 || j < 1 || i > rows || j > columns {
			return s.Errorf("the entry (%d, %d) is outside the %d by %d matrix, which counts from 1", i, j, rows, columns)
		}
		value, err := values.Parse(field)
		x[i+j-2] += value
		if math.IsInf(x[i+j-2], 0) {
			return s.Errorf("the repeats of this entry add up to more than a float64 holds; scale the values down")
		}
		return err
	})
	values.Close()
	return x, err
}
