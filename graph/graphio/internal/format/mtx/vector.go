package mtx

import (
	"cmp"
	"math"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// ReadVector reads a matrix of one column or row, with a value for each of n nodes.
func ReadVector(s *text.Scanner, n int) ([]float64, error) {
	m, err := openMatrix(s)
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
	values := s.NewColumn("value", load.ValueAdvice)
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
	return x, nil
}
