package format

import (
	"cmp"
	"fmt"
	"io"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A sparse matrix has the arrays format, shape and data. In CSR, "indptr" says where each
// row starts in "data", and "indices" gives the columns; CSC is its transpose. In COO,
// "row" and "col" run beside "data", or "coords" has the one above the other.

// arrays opens the arrays of a file, and keeps the first error.
type arrays struct {
	file *text.File
	err  error
}

// open returns an array that has so many elements, or any number if length is negative.
func (s *arrays) open(name string, length int) (a *array) {
	if s.err != nil {
		return nil
	}
	open := s.file.Arrays[name]
	if open == nil {
		s.err = fmt.Errorf("the array %s is missing; save the matrix with scipy.sparse.save_npz", name)
		return nil
	}
	var r io.Reader
	r, s.err = open()
	if s.err == nil {
		a, s.err = openArray("the array "+name, r)
	}
	if s.err == nil && length >= 0 && a.length != length {
		s.err = fmt.Errorf("%s has %s and should have %d, so the file is damaged", a.name, text.Count(a.length, "element"), length)
	}
	return a
}

// header returns the layout and the shape.
func (s *arrays) header() (layout string, rows, columns int, err error) {
	format, shape := s.open("format", 1), s.open("shape", 2)
	if s.err != nil {
		return "", 0, 0, s.err
	}
	layout, errLayout := format.text()
	rows, errRows := shape.index(0, 1<<53)
	columns, errColumns := shape.index(0, 1<<53)
	return layout, rows, columns, cmp.Or(errLayout, errRows, errColumns, format.end(), shape.end())
}

func readNPZ(b *load.Builder) (*graph.Graph, error) {
	s := &arrays{file: b.File()}
	layout, n, columns, err := s.header()
	if err == nil && layout != "csr" && layout != "csc" && layout != "coo" {
		err = fmt.Errorf("the matrix has the format %s; convert it with tocsr() before saving", text.Quote(layout))
	}
	data := s.open("data", -1)
	if err := cmp.Or(err, s.err); err != nil {
		return nil, b.ErrorAt(0, "%w", err)
	}
	m, err := newNumpyMatrix(b, n, columns, data.length, false)
	if err != nil {
		return nil, err
	}
	m.Truths = data.kind == 'b'
	var major, minor *array
	switch {
	case layout != "coo":
		major, minor = s.open("indptr", n+1), s.open("indices", data.length)
	case s.file.Arrays["coords"] == nil:
		major, minor = s.open("row", data.length), s.open("col", data.length)
	default:
		major, minor = s.open("coords", 2*data.length), s.open("coords", 2*data.length)
		for i := 0; i < data.length && s.err == nil; i++ {
			_, s.err = minor.number()
		}
	}
	switch {
	case s.err != nil:
		return nil, b.ErrorAt(0, "%w", s.err)
	case layout != "coo":
		err = m.readCompressed(major, minor, data, layout == "csc")
	case major.byColumn && len(major.shape) == 2:
		return nil, b.ErrorAt(0, "the array coords is in Fortran's order; convert the matrix with tocsr() before saving")
	default:
		err = m.readCoordinates(major, minor, data)
	}
	if err != nil {
		return nil, err
	}
	if len(major.shape) == 2 { // whose second row minor has read
		return m.graph(minor, data)
	}
	return m.graph(major, minor, data)
}

func (m *numpyMatrix) readCoordinates(rows, columns, data *array) error {
	for range data.length {
		i, errRow := rows.index(0, m.size.Nodes-1)
		j, errColumn := columns.index(0, m.size.Nodes-1)
		if err := cmp.Or(errRow, errColumn); err != nil {
			return m.wrap(err)
		}
		if err := m.add(i, j, data); err != nil {
			return err
		}
	}
	return nil
}

func (m *numpyMatrix) readCompressed(starts, indices, data *array, transposed bool) error {
	if _, err := starts.index(0, 0); err != nil {
		return m.wrap(err)
	}
	for u := range m.size.Nodes {
		end, err := starts.index(m.entries, data.length)
		if err != nil {
			return m.wrap(err)
		}
		for m.entries < end {
			i := u
			j, err := indices.index(0, m.size.Nodes-1)
			if err != nil {
				return m.wrap(err)
			}
			if transposed {
				i, j = j, i
			}
			if err := m.add(i, j, data); err != nil {
				return err
			}
		}
	}
	if m.entries < data.length {
		return m.b.ErrorAt(0, "the rows hold %d of the %d entries, so the file is damaged", m.entries, data.length)
	}
	return nil
}
