package format

import (
	"bytes"
	"cmp"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// The codecs of a sparse and of a dense matrix.
var (
	NPZ = &Codec{Name: "npz", Extensions: []string{".npz"}, Offers: Diagonal, Binary: isNPZ, Read: readNPZ}
	NPY = &Codec{Name: "npy", Extensions: []string{".npy"}, Offers: Diagonal, Binary: isNPY, Read: readNPY}
)

func isNPZ(f *text.File) bool { return f.Arrays != nil }
func isNPY(f *text.File) bool { return bytes.HasPrefix(f.Head, []byte(signature)) }

// A numpyMatrix takes its entries in the order of the file. Messages count them from 1.
type numpyMatrix struct {
	*load.Matrix
	b       *load.Builder
	size    load.Declared
	entries int // so far
}

func newNumpyMatrix(b *load.Builder, rows, columns, entries int, dense bool) (m *numpyMatrix, err error) {
	b.CountEntries()
	m = &numpyMatrix{b: b, size: load.Declared{Nodes: rows, Entries: entries}}
	if m.Matrix, err = load.NewMatrix(b, 0, rows, columns, dense); err != nil {
		return nil, err
	}
	return m, cmp.Or(m.size.CheckLimits(b.Scanner), m.size.CheckPlausible(b.Scanner, entries))
}

// add takes the value of the next entry from an array.
func (m *numpyMatrix) add(i, j int, values *array) error {
	x, err := values.number()
	if err != nil {
		return m.wrap(err)
	}
	m.entries++
	return m.AddEntry(m.entries, uint32(i), uint32(j), x)
}

// wrap gives an error of an array the place of the next entry.
func (m *numpyMatrix) wrap(err error) error { return m.b.ErrorAt(m.entries+1, "%w", err) }

// graph checks that the arrays are at their ends, and builds the graph.
func (m *numpyMatrix) graph(arrays ...*array) (*graph.Graph, error) {
	for _, a := range arrays {
		if err := a.end(); err != nil {
			return nil, m.b.ErrorAt(0, "%w", err)
		}
	}
	return m.b.Finish(load.Range(0, m.size.Nodes), func(code uint32) uint32 { return code })
}

func readNPY(b *load.Builder) (*graph.Graph, error) {
	a, err := openArray("the array", b.File())
	switch {
	case err != nil:
		return nil, b.ErrorAt(0, "%w", err)
	case len(a.shape) != 2 || a.shape[0] != a.shape[1]:
		return nil, b.ErrorAt(0, "the array has the shape %v, but a graph's matrix is square; save a list of edges or positions with numpy.savetxt", a.shape)
	}
	n := a.shape[0]
	m, err := newNumpyMatrix(b, n, n, a.length, true)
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
