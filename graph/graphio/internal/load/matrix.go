package load

import (
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A row of a Laplacian sums to zero if it does so to this share of its diagonal,
// which allows for values printed with six digits.
const rowSumShare = 1e-5

// A Matrix reads a square matrix as a graph: an adjacency matrix if the entries off
// the diagonal are positive, a Laplacian if they are negative.
type Matrix struct {
	b                  *Builder
	dense              bool // a zero is no entry
	positive, negative int  // the first lines with such an entry off the diagonal
	diagonal           []diagonalEntry
}

type diagonalEntry struct {
	code  uint32
	value float64
}

// NewMatrix starts a matrix whose size is given on a line.
func NewMatrix(b *Builder, line, rows, columns int, dense bool) (*Matrix, error) {
	if rows != columns {
		return nil, b.ErrorAt(line, "the matrix is %d by %d, but a graph's matrix is square; for a bipartite graph, list its edges with the two sides named apart", rows, columns)
	}
	if b.Reading.Ends = [2]string{"row", "column"}; b.Opts.Weights != IgnoreWeights {
		b.Reading.Weight = "value"
	}
	return &Matrix{b: b, dense: dense}, nil
}

// ParseEntry adds an entry whose value is written in a field of the current line.
func (m *Matrix) ParseEntry(i, j uint32, value []byte) error {
	if m.b.Opts.Weights == IgnoreWeights && !m.dense {
		return m.b.Add(i, j, 1)
	}
	x, err := m.b.Values.Parse(value)
	if err != nil {
		return err
	}
	return m.AddEntry(m.b.Line(), i, j, x)
}

// AddEntry adds the entry in the row and the column that have two codes.
func (m *Matrix) AddEntry(line int, i, j uint32, x float64) error {
	switch {
	case x == 0 && m.dense:
		return nil
	case m.b.Opts.Weights == IgnoreWeights:
		return m.b.AddAt(line, i, j, 1)
	case math.IsNaN(x) || math.IsInf(x, 0):
		return m.b.ErrorAt(line, "the weight %g is not finite; %s", x, WeightAdvice)
	case i == j && m.positive == 0:
		m.diagonal = append(m.diagonal, diagonalEntry{i, x})
	case i == j:
	case x > 0 && m.positive == 0:
		m.positive, m.diagonal = line, nil
	case x < 0 && m.negative == 0:
		m.negative = line
	}
	if m.positive > 0 && m.negative > 0 {
		return m.b.ErrorAt(line, `off the diagonal, "%g" and the entry on %s have opposite signs, so this is neither an adjacency matrix nor a Laplacian; use -weights ignore to read its pattern`,
			x, m.b.Place(min(m.positive, m.negative)))
	}
	return m.b.AddAt(line, i, j, math.Abs(x))
}

// Close comes after the last entry, and before the graph is built.
func (m *Matrix) Close() {
	if m.negative > 0 {
		m.b.Loops = Tally{} // a Laplacian's diagonal holds degrees
	}
}

// Graph closes the matrix, builds its graph as [Builder.Finish] does, and checks the sums of the rows.
func (m *Matrix) Graph(labels graph.Labels, node func(code uint32) uint32) (*graph.Graph, error) {
	m.Close()
	g, err := m.b.Finish(labels, node)
	if err == nil {
		m.CheckRowSums(g, node)
	}
	return g, err
}

// CheckRowSums warns if the diagonal of a Laplacian is not the degrees, since only the edges are kept.
func (m *Matrix) CheckRowSums(g *graph.Graph, node func(code uint32) uint32) {
	if m.negative == 0 || m.b.Opts.Weights != Conductance {
		return
	}
	diagonal := make([]float64, g.Nodes())
	for _, d := range m.diagonal {
		diagonal[node(d.code)] += d.value
	}
	off, example := 0, 0
	for u := g.Nodes() - 1; u >= 0; u-- {
		if !(math.Abs(diagonal[u]-g.Degree(u)) <= rowSumShare*g.Degree(u)) {
			off, example = off+1, u
		}
	}
	if off > 0 {
		m.b.WarnAt(0, "the matrix is read as a Laplacian, but the sum is not zero in %s (row %s sums to %.6g); the excess diagonal is ignored",
			text.Count(off, "row"), quoteWord(g.Name(example)), diagonal[example]-g.Degree(example))
	}
}

// quoteWord quotes a name unless it is a number.
func quoteWord(name string) string {
	if IsWhole(name) {
		return name
	}
	return text.Quote(name)
}
