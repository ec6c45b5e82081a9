package load

import (
	"fmt"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A Matrix reads a square matrix as a graph: an adjacency matrix if the entries off
// the diagonal are positive, a Laplacian if they are negative. An entry that is stored
// several times is summed before anything else is made of it, as SciPy sums it.
type Matrix struct {
	b *Builder
	// Truths says that the entries are truth values, whose sum is one too.
	Truths bool

	dense              bool    // a zero is no entry
	positive, negative *[2]int // the first row and column with such an entry off the diagonal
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
	b.Reading.Ends = [2]string{"row", "column"}
	if b.Opts.Weights != IgnoreWeights {
		b.UseWeight(Candidate{Name: "value"})
	}
	b.matrix = &Matrix{b: b, dense: dense}
	return b.matrix, nil
}

// ParseEntry adds an entry whose value is written in a field of the current line.
func (m *Matrix) ParseEntry(i, j uint32, value []byte) error {
	x, err := m.b.Values.Parse(value)
	if err != nil {
		var number bool
		x, number = text.Float(text.Trim(value))
		if !number || !m.meansNoEdge(x) {
			return err
		}
	}
	return m.AddEntry(m.b.Line(), i, j, x)
}

// meansNoEdge reports whether x is not finite, and stands for the lack of an edge.
func (m *Matrix) meansNoEdge(x float64) bool {
	if m.b.Opts.Weights == IgnoreWeights {
		return math.IsNaN(x) || math.IsInf(x, 0)
	}
	return m.b.Opts.Weights == Resistance && math.IsInf(x, 1)
}

// AddEntry adds the entry in the row and the column that have two codes.
func (m *Matrix) AddEntry(line int, i, j uint32, x float64) error {
	if m.meansNoEdge(x) {
		x = 0
	}
	switch {
	case x == 0 && m.dense:
		return nil
	case math.IsNaN(x) || math.IsInf(x, 0):
		return m.b.ErrorAt(line, "the weight %g is not finite; correct it, or use -weights ignore to make an edge of each finite entry", x)
	case i == j:
		m.diagonal = append(m.diagonal, diagonalEntry{i, x})
	}
	return m.b.store(line, i, j, x)
}

// weigh turns the summed entries of a pair into conductances.
func (m *Matrix) weigh(p *arcPair) error {
	for way, at := range [...][2]int{forward: {p.U, p.V}, backward: {p.V, p.U}} {
		x := p.Weight[way]
		switch {
		case x == 0:
			continue
		case m.Truths || m.b.Opts.Weights == IgnoreWeights:
			x = 1
		case x > 0 && m.positive == nil:
			m.positive = new(at)
		case x < 0 && m.negative == nil:
			m.negative = new(at)
		}
		if m.positive != nil && m.negative != nil {
			a := m.b.List.lines(m.positive[0], m.positive[1])[0]
			b := m.b.List.lines(m.negative[0], m.negative[1])[0]
			return m.b.ErrorAt(max(a, b), "off the diagonal, this entry and one on %s have opposite signs, so this is neither an adjacency matrix nor a Laplacian; use -weights ignore to read its pattern",
				m.b.Place(min(a, b)))
		}
		p.Weight[way] = math.Abs(x)
		if m.b.Reading.Inverted {
			p.Weight[way] = 1 / p.Weight[way]
		}
	}
	return nil
}

func (m *Matrix) isLaplacian() bool { return m.negative != nil }

// Rounding to six digits leaves the sum of a Laplacian's row within this share of its diagonal.
const printedShare = 1e-5

// settleDiagonal deals with the rows of a Laplacian that do not sum to zero.
func (m *Matrix) settleDiagonal(g *graph.Graph, node func(code uint32) uint32) (*graph.Graph, error) {
	b := m.b
	if !m.isLaplacian() || b.Reading.Inverted {
		return g, nil
	}
	excess := m.rowSums(g, node)
	rows, example := 0, 0 // of a negative sum, if there is one
	for u, x := range excess {
		if x != 0 {
			rows++
		}
		if x != 0 && excess[example] == 0 || x < 0 && excess[example] > 0 {
			example = u
		}
	}
	if rows == 0 {
		return g, nil
	}
	found := fmt.Sprintf("the matrix has the signs of a Laplacian, but the sum is not zero in %s (row %s sums to %.6g)", text.Count(rows, "row"), text.Quote(g.Name(example)), excess[example])
	ignore := text.If("-diagonal ignore", "only the entries off the diagonal count")
	switch {
	case b.Opts.Diagonal == IgnoreDiagonal:
		b.Note("ignored the diagonal, which differs from the degree in %s", text.Count(rows, "row"))
	case b.Opts.Diagonal == GroundDiagonal && excess[example] < 0:
		return nil, b.ErrorAt(0, "%s, and no edge to the ground can make up a negative sum; correct the matrix, or use -diagonal ignore", found)
	case b.Opts.Diagonal == GroundDiagonal:
		b.Note("joined %s to the new node %q", text.Count(rows, "node"), groundName)
		return b.ground(g, excess)
	case excess[example] < 0:
		b.Ask(0, found+"; is its diagonal to be ignored?", ignore)
	default:
		b.Ask(0, found+"; what is the excess on its diagonal?", text.If("-diagonal ground", "an edge to a new node named ground, for -sink to name"), ignore)
	}
	return g, nil
}

// rowSums returns the sum of each row of a Laplacian, with 0 for what is only rounding. Printing
// rounds both ways, so small sums that are all positive count.
func (m *Matrix) rowSums(g *graph.Graph, node func(code uint32) uint32) []float64 {
	sums := make([]float64, g.Nodes())
	for _, d := range m.diagonal {
		sums[node(d.code)] += d.value
	}
	share := roundingShare
	for u := range sums {
		sums[u] -= g.Degree(u)
		if sums[u] < -roundingShare*g.Degree(u) {
			share = printedShare
		}
	}
	for u, sum := range sums {
		if math.Abs(sum) <= share*g.Degree(u) {
			sums[u] = 0
		}
	}
	return sums
}

const groundName = "ground"

// ground returns g with a new node, to which each node has an edge of its excess.
func (b *Builder) ground(g *graph.Graph, excess []float64) (*graph.Graph, error) {
	var names NameSet
	for u := range g.Nodes() {
		names.Index([]byte(g.Name(u)))
	}
	ground := names.Index([]byte(groundName))
	if ground < g.Nodes() {
		return nil, b.ErrorAt(0, "-diagonal ground adds a node named %q, and the matrix has one already; rename it", groundName)
	}
	for e := range g.All() {
		b.List.add(uint32(e.U), uint32(e.V), e.W, 0)
	}
	for u, w := range excess {
		if w > 0 {
			b.List.add(uint32(u), uint32(ground), w, 0)
		}
	}
	labels, nodes := names.Finish()
	half, err := b.List.merge(b.ctx, labels.Len(), func(code uint32) uint32 { return nodes[code] }, func(p *arcPair) (float64, error) {
		return p.Weight[forward] + p.Weight[backward], nil
	})
	if err != nil {
		return nil, err
	}
	return b.graph(half, labels)
}
