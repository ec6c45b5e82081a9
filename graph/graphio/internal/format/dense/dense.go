// Package dense reads a square matrix that is written out in full as a table, with or
// without names along its top and down its side.
package dense

import (
	"cmp"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/columns"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// Codec is the dense matrix. Its files have the extensions of any table.
var Codec = &format.Codec{Name: "matrix", Offers: format.Separators, Resembles: resembles, Guess: "a dense matrix", Read: read}

func resembles(b *load.Builder, _ bool) (sure bool) {
	if b.Opts.EndColumns[0] != "" {
		return false
	}
	b.Peek(func() {
		t, err := text.NewTable(b.Scanner, b.Opts.Separator, nil)
		sure = err == nil && len(t.Sample) > 0 && columns.FindMatrix(t, b.Opts.Header).Sure()
	})
	return sure
}

type reader struct {
	*columns.MatrixLayout
	matrix *load.Matrix
	names  names.Set // the code of a node is its index here, or else its row
	naming naming
	lines  []int // by code, of the rows so far
}

// A naming says which names are those of the nodes.
type naming uint8

const (
	unnamed naming = iota
	byTop
	bySide
	byBoth // so the rows may be in any order
)

func read(b *load.Builder) (*graph.Graph, error) {
	t, err := text.NewTable(b.Scanner, b.Opts.Separator, nil)
	switch {
	case err != nil:
		return nil, err
	case len(t.Sample) == 0:
		return nil, b.ErrorAt(0, "the file holds no matrix")
	}
	b.Values = t.NewColumn("entry", "correct it, or write 0 where there is no edge")
	r := &reader{MatrixLayout: columns.FindMatrix(t, b.Opts.Header)}
	r.Warn(b.Opts.Header)
	n, line := r.Size, r.Body[0].Line
	if b.Opts.Format == "" && r.Irregular() {
		b.WarnAt(line, "the table is read as a matrix because it is square, but it is not symmetric and its diagonal is not zero; choose with -format matrix or -format edges")
	}
	size := load.Declared{HeaderLine: line, Nodes: n, Entries: min(n*n, graph.MaxEdges)}
	if r.matrix, err = load.NewMatrix(b, line, n, n, true); err != nil {
		return nil, err
	}
	if err := cmp.Or(size.CheckLimits(b.Scanner), r.chooseNames()); err != nil {
		return nil, err
	}
	r.lines, b.NameBytes = make([]int, n), r.names.PeakBytes
	rows := 0
	for t.Next() {
		if t.Line() < line {
			continue
		}
		if rows == n {
			return nil, b.Errorf("found more than %s, though each has %s; a graph's matrix is square, so use -header yes if the first row holds names", text.Count(n, "row"), text.Count(n, "number"))
		}
		if err := cmp.Or(r.row(rows), b.WatchRoom(n)); err != nil {
			return nil, err
		}
		rows++
	}
	switch {
	case t.Err() != nil:
		return nil, t.Err()
	case rows < n:
		return nil, b.Errorf("the file ends after %s of %d numbers; a graph's matrix is square, so it may be cut off", text.Count(rows, "row"), n)
	case r.naming == unnamed:
		return r.matrix.Graph(names.Range(0, n), func(code uint32) uint32 { return code })
	}
	b.Reading.Names = [...]string{byTop: "column", bySide: "row", byBoth: "row and column"}[r.naming]
	labels, nodes := r.names.Finish()
	return r.matrix.Graph(labels, func(code uint32) uint32 { return nodes[code] })
}

// chooseNames prefers the names that do more than count, and enters those of the columns if they are used.
func (r *reader) chooseNames() error {
	switch first := r.Body[0].Field(0); {
	case r.Top == nil && r.Side:
		r.naming = bySide
	case r.Top == nil:
	case len(r.Top) != r.Size:
		return r.ErrorAt(r.Header.Line, "found %s for %s of numbers; name each column once, or use -header no", text.Count(len(r.Top), "name"), text.Count(r.Size, "column"))
	case !r.Side, r.SideCounts() && (!r.TopCounts() && !r.Labelled() || first == "0" && r.Top[0] == "1"):
		r.naming = byTop
	case r.Labelled() && !(r.SideCounts() && r.TopCounts()):
		r.naming = byBoth
	case r.TopCounts(), r.respelled():
		r.naming = bySide
	default:
		r.naming = byBoth // which fails at the first row that has no column
	}
	if r.Side && r.Header != nil && !r.Labelled() && r.naming != byBoth && text.IsNumber(r.Header.Field(len(r.Header.Fields)-1)) && text.IsNumber(r.Body[0].Field(0)) {
		r.WarnAt(r.Header.Line, "the rows and the columns have different numbers, but are read as the same nodes in the same order; if the numbers are nodes, as in a cross-tabulation, list the edges instead")
	}
	if r.naming != byTop && r.naming != byBoth {
		return nil
	}
	for c, name := range r.Top {
		if name == "" || r.names.Index(r.Name([]byte(name))) != c {
			return r.ErrorAt(cmp.Or(r.Header, &r.Body[0]).Line, "the name %s of a column is empty or comes twice; give each its own", text.Quote(name))
		}
	}
	return nil
}

// respelled reports whether the columns have the names of the rows as R and MATLAB change
// them: with other punctuation, and an X before a digit.
func (r *reader) respelled() bool {
	for i, row := range r.Body[:min(len(r.Body), len(r.Top))] {
		if top, side := columns.PlainName(r.Top[i]), columns.PlainName(row.Field(0)); top != side && top != "x"+side {
			return false
		}
	}
	return true
}

// row reads the row that has so many above it.
func (r *reader) row(above int) error {
	cells, err := r.Fields()
	if err != nil {
		return err
	}
	code := above
	if r.Side {
		if code, err = r.rowCode(r.Name(cells[0]), above); err != nil {
			return err
		}
		cells = cells[1:]
	}
	if len(cells) != r.Size {
		return r.Errorf("found %s in %s, where the matrix has %d; fill every cell, with 0 where there is no edge", text.Count(len(cells), "number"), text.Quote(r.Bytes()), r.Size)
	}
	for c, cell := range cells {
		if err := r.matrix.ParseEntry(uint32(code), uint32(c), columns.Cell(cell)); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) rowCode(name []byte, above int) (int, error) {
	if r.naming == byTop {
		return above, nil
	}
	code := r.names.Index(name)
	switch {
	case len(name) == 0:
		return 0, r.Errorf("this row has no name, though the others do")
	case code >= r.Size:
		return 0, r.Errorf("the row %s has no column of that name; a graph's matrix has the same nodes on both sides, so list the edges of a bipartite graph", text.Quote(name))
	case r.lines[code] > 0:
		return 0, r.Errorf("the row %s is already on line %d; give each node one row", text.Quote(name), r.lines[code])
	}
	r.lines[code] = r.Line()
	return code, nil
}
