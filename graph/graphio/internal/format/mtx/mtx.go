// Package mtx reads and writes the Matrix Market format.
package mtx

import (
	"fmt"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// Codec is Matrix Market.
var Codec = &format.Codec{
	Name: "mtx", Extensions: []string{".mtx", ".mm"},
	Marked: HasBanner, Resembles: format.ByName, Guess: "Matrix Market", Read: read,
	Check: format.CheckDeclared, Print: write,
}

// A row of a Laplacian sums to zero if it does so to this share of its diagonal,
// which allows for values printed with six digits.
const rowSumShare = 1e-5

// A matrixReader reads a square matrix as a graph: an adjacency matrix if the
// entries off the diagonal are positive, a Laplacian if they are negative.
type matrixReader struct {
	*load.Builder
	matrix             *matrix
	positive, negative int // the first lines with such an entry off the diagonal
	diagonal           []diagonalEntry
}

type diagonalEntry struct {
	id    uint32
	value float64
}

func read(b *load.Builder) (*graph.Graph, error) {
	m, err := openMatrix(b.Scanner)
	if err != nil {
		return nil, err
	}
	if m.Nodes != m.columns {
		return nil, b.ErrorAt(m.HeaderLine, "the matrix is %d by %d, but a graph's matrix is square; for a bipartite graph, list its edges with the two sides named apart", m.Nodes, m.columns)
	}
	b.Symmetric, b.Reading.Ends = m.symmetric, [2]string{"row", "column"}
	r := &matrixReader{Builder: b, matrix: m}
	if err := m.each(r.entry); err != nil {
		return nil, err
	}
	if m.width != 2 && b.Opts.Weights != load.IgnoreWeights {
		b.Reading.Weight = "value"
	}
	if r.negative > 0 {
		b.Loops = load.Tally{} // a Laplacian's diagonal holds degrees
	}
	g, first, err := m.Graph(b, m.Entries)
	if err != nil {
		return nil, err
	}
	if m.symmetric && b.BothWays > 0 {
		b.WarnAt(0, "a symmetric matrix should list one half, but %s listed in both; each is one edge", text.Were(b.BothWays, "pair"))
	}
	if r.negative > 0 && b.Opts.Weights == load.Conductance {
		r.checkRowSums(g, first)
	}
	return g, nil
}

func (r *matrixReader) entry(i, j uint32, value []byte) error {
	ignore := r.Opts.Weights == load.IgnoreWeights
	if value == nil || ignore && !r.matrix.array {
		return r.Add(i, j, 1)
	}
	x, err := r.Values.Parse(value)
	switch {
	case err != nil:
		return err
	case x == 0 && r.matrix.array:
		return nil
	case ignore:
		return r.Add(i, j, 1)
	case i == j && r.positive == 0:
		r.diagonal = append(r.diagonal, diagonalEntry{i, x})
	case i == j:
	case x > 0 && r.positive == 0:
		r.positive, r.diagonal = r.Line(), nil
	case x < 0 && r.negative == 0:
		r.negative = r.Line()
	}
	if r.positive > 0 && r.negative > 0 {
		return r.Errorf("off the diagonal, %s and the entry on line %d have opposite signs, so this is neither an adjacency matrix nor a Laplacian; use -weights ignore to read its pattern",
			text.Quote(value), min(r.positive, r.negative))
	}
	return r.Add(i, j, math.Abs(x))
}

// checkRowSums warns if the diagonal is not the degrees, since only the edges are kept.
func (r *matrixReader) checkRowSums(g *graph.Graph, first uint32) {
	diagonal := make([]float64, g.Nodes())
	for _, d := range r.diagonal {
		diagonal[d.id-first] += d.value
	}
	off, example := 0, 0
	for u := g.Nodes() - 1; u >= 0; u-- {
		if !(math.Abs(diagonal[u]-g.Degree(u)) <= rowSumShare*g.Degree(u)) {
			off, example = off+1, u
		}
	}
	if off > 0 {
		r.WarnAt(0, "the matrix is read as a Laplacian, but the sum is not zero in %s (row %s sums to %.6g); the excess diagonal is ignored",
			text.Count(off, "row"), g.Name(example), diagonal[example]-g.Degree(example))
	}
}

func write(p *format.Printer) {
	field := "pattern"
	if p.Graph.Weighted() {
		field = "real"
	}
	p.Buf = fmt.Appendf(p.Buf, "%%%%MatrixMarket matrix coordinate %s symmetric\n%d %[2]d %d\n", field, p.Graph.Nodes(), p.Graph.Edges())
	p.NumberedEdges("")
}
