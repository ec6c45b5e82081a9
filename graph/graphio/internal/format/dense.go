package format

import (
	"cmp"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/table"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// Dense is a square matrix that is written out in full. Its files have the extensions of any table.
var Dense = &Codec{Name: "matrix", Offers: Separators | Diagonal, Resembles: resemblesDense, Title: "a dense matrix", Read: readDense}

func resemblesDense(b *load.Builder, _ bool) (known bool) {
	if b.Opts.EndColumns[0] != "" || b.Opts.WeightColumn != "" || b.Opts.Where != nil {
		return false
	}
	b.Peek(func() {
		t, err := table.New(b.Scanner, b.Opts.Separator, nil)
		if err != nil || len(t.Sample) == 0 {
			return
		}
		konect, _ := findComment(t, konectHeader)
		claim, _ := findComment(t, edgeClaim)
		known = konect == nil && claim == nil && table.FindMatrix(t, b.Opts.Header).IsMatrix()
	})
	return known
}

type denseReader struct {
	*table.Matrix
	b       *load.Builder
	entries *load.Matrix
	names   load.NameSet // the code of a node is its index here, or else its row
	naming  naming
	lines   []int // by code, of the rows so far
}

// A naming says which names are those of the nodes.
type naming uint8

const (
	unnamed naming = iota
	byTop
	bySide
	byBoth // so the rows may be in any order
)

func readDense(b *load.Builder) (*graph.Graph, error) {
	t, err := table.New(b.Scanner, b.Opts.Separator, nil)
	switch {
	case err != nil:
		return nil, err
	case len(t.Sample) == 0:
		return nil, b.ErrorAt(0, "the file holds no matrix")
	}
	b.Values = t.NewColumn("entry", "correct it, or write 0 where there is no edge")
	r := &denseReader{Matrix: table.FindMatrix(t, b.Opts.Header), b: b}
	r.SettleNames(b.Opts.Header)
	if last := len(r.Top) - 1; last >= 0 {
		r.askTotal(r.Sample[0].Line, []byte(r.Top[last]))
	}
	n, line := r.Size, r.Body[0].Line
	size := load.Declared{HeaderLine: line, Nodes: n, Entries: min(n*n, graph.MaxEdges)}
	if r.entries, err = load.NewMatrix(b, line, n, n, true); err != nil {
		return nil, err
	}
	if err := cmp.Or(size.CheckLimits(b.Scanner), r.chooseNames()); err != nil {
		return nil, err
	}
	r.lines = make([]int, n)
	b.NameBytes = r.names.PeakBytes
	rows := 0
	for t.Next() {
		if t.Line() < line {
			continue
		}
		if rows == n {
			fields, _ := r.Fields() // a faulty row has none
			r.askTotal(r.Line(), table.Field(fields, 0))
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
		return b.Finish(load.Range(0, n), func(code uint32) uint32 { return code })
	}
	b.Reading.Names = [...]string{byTop: "column", bySide: "row", byBoth: "row and column"}[r.naming]
	labels, nodes := r.names.Finish()
	return b.Finish(labels, func(code uint32) uint32 { return nodes[code] })
}

func (r *denseReader) askTotal(line int, name []byte) {
	if table.IsTotal(name) {
		askName(r.b, line, string(name), "head the totals in a margin", "row and its column")
	}
}

// chooseNames prefers the names that do more than count, and enters those of the columns if they are used.
func (r *denseReader) chooseNames() error {
	switch {
	case r.Top == nil && r.Side >= 0:
		r.naming = bySide
	case r.Top == nil:
	case len(r.Top) != r.Size:
		return r.ErrorAt(r.Header.Line, "found %s for %s of numbers; name each column once, or use -header no", text.Count(len(r.Top), "name"), text.Count(r.Size, "column"))
	case r.Side < 0:
		r.naming = byTop
	case r.Labelled():
		r.naming = byBoth
	case r.isCrossTabulation():
		return r.ErrorAt(r.Header.Line, "the rows and the columns have different numbers, as in a cross-tabulation, so they are not the same nodes in the same order; list the edges instead")
	case r.SideCounts() && (!r.TopCounts() || r.Body[0].Field(r.Side) == "0" && r.Top[0] == "1"):
		r.naming = byTop
	case r.TopCounts(), r.Respelled():
		r.naming = bySide
	default:
		r.naming = byBoth // which fails at the first row that has no column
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

// isCrossTabulation reports whether some rows but not all are named as columns, and no symmetry shows that both are the same nodes.
func (r *denseReader) isCrossTabulation() bool {
	headsColumn := func(row table.Row) bool { return slices.Contains(r.Top, row.Field(r.Side)) }
	return text.IsNumber(r.Top[0]) && slices.ContainsFunc(r.Body, headsColumn) && !r.Symmetric()
}

// row reads the row that has so many above it.
func (r *denseReader) row(above int) error {
	cells, err := r.Fields()
	if err != nil {
		return err
	}
	code := above
	if r.Side >= len(cells) {
		return r.Errorf("this row has no name, though the others do")
	}
	if r.Side >= 0 {
		if above == r.Size-1 {
			r.askTotal(r.Line(), cells[r.Side])
		}
		if code, err = r.rowCode(r.Name(cells[r.Side]), above); err != nil {
			return err
		}
		cells = slices.Delete(cells, r.Side, r.Side+1)
	}
	if len(cells) != r.Size {
		return r.Errorf("found %s in %s, where the matrix has %d; fill every cell, with 0 where there is no edge", text.Count(len(cells), "number"), text.Quote(r.Bytes()), r.Size)
	}
	for c, cell := range cells {
		if err := r.entries.ParseEntry(uint32(code), uint32(c), table.Cell(cell)); err != nil {
			return err
		}
	}
	return nil
}

func (r *denseReader) rowCode(name []byte, above int) (int, error) {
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
