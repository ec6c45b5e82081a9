// Package numpy reads the binary files of NumPy and SciPy: a dense matrix as a .npy file,
// and a sparse one as the zip of such arrays that scipy.sparse.save_npz writes.
package numpy

import (
	"bytes"
	"cmp"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/unpack"
)

// The codecs of a sparse and of a dense matrix.
var (
	Sparse = &format.Codec{Name: "npz", Extensions: []string{".npz"}, Common: true, Binary: isSparse, Read: readSparse}
	Dense  = &format.Codec{Name: "npy", Extensions: []string{".npy"}, Common: true, Binary: isDense, Read: readDense}
)

func isSparse(f *unpack.File) bool { return f.Arrays != nil }
func isDense(f *unpack.File) bool  { return bytes.HasPrefix(f.Head, []byte(signature)) }

// A matrix takes its entries in the order of the file. Messages count them from 1.
type matrix struct {
	*load.Matrix
	b       *load.Builder
	size    load.Declared
	entries int // so far
}

func newMatrix(b *load.Builder, rows, columns, entries int, dense bool) (m *matrix, err error) {
	b.CountEntries()
	m = &matrix{b: b, size: load.Declared{Nodes: rows, Entries: entries}}
	if m.Matrix, err = load.NewMatrix(b, 0, rows, columns, dense); err != nil {
		return nil, err
	}
	return m, cmp.Or(m.size.CheckLimits(b.Scanner), m.size.CheckPlausible(b.Scanner, entries))
}

// add takes the value of the next entry from an array.
func (m *matrix) add(i, j int, values *array) error {
	x, err := values.number()
	if err != nil {
		return m.wrap(err)
	}
	m.entries++
	return m.AddEntry(m.entries, uint32(i), uint32(j), x)
}

// wrap gives an error of an array the place of the next entry.
func (m *matrix) wrap(err error) error { return m.b.ErrorAt(m.entries+1, "%w", err) }

// graph checks that the arrays are at their ends, and builds the graph.
func (m *matrix) graph(arrays ...*array) (*graph.Graph, error) {
	for _, a := range arrays {
		if err := a.end(); err != nil {
			return nil, m.b.ErrorAt(0, "%w", err)
		}
	}
	return m.Graph(names.Range(0, m.size.Nodes), func(code uint32) uint32 { return code })
}

func readDense(b *load.Builder) (*graph.Graph, error) {
	a, err := openArray("the array", b.File())
	switch {
	case err != nil:
		return nil, b.ErrorAt(0, "%w", err)
	case len(a.shape) != 2 || a.shape[0] != a.shape[1]:
		return nil, b.ErrorAt(0, "the array has the shape %v, but a graph's matrix is square; save a list of edges or positions with numpy.savetxt", a.shape)
	}
	n := a.shape[0]
	m, err := newMatrix(b, n, n, a.length, true)
	for at := 0; err == nil && at < a.length; at++ {
		if a.byColumn {
			err = m.add(at%n, at/n, a)
		} else {
			err = m.add(at/n, at%n, a)
		}
	}
	if err != nil {
		return nil, err
	}
	return m.graph(a)
}
