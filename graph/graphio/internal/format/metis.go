package format

import (
	"fmt"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A METIS file starts with "n m [fmt [ncon]]". Line u of the rest lists the
// neighbours of node u, so a blank line is an isolated node and every edge
// appears twice. The decimal digits of fmt say whether a line starts with a node
// size, then with ncon node weights, and whether a weight follows each neighbour.
// DIMACS10 gives the fmt 100 another meaning: a graph with parallel edges, and no sizes.

// METIS is the codec of that format.
var METIS = &Codec{
	Name: "metis", Extensions: []string{".graph", ".metis"},
	Resembles: resemblesMETIS, Title: "METIS", Read: readMETIS,
	Check: checkNumbered, Print: writeMETIS, Changes: renumbering,
}

type metisHeader struct {
	load.Declared
	skip      int // numbers on each line before the neighbours
	weighted  bool
	ambiguous bool // the fmt is 100
}

func parseMETISHeader(s *text.Scanner) (h metisHeader, ok bool) {
	numbers := load.WholeNumbers(text.Uncomment(s.Bytes()), 2, 4)
	if numbers == nil {
		return h, false
	}
	numbers = append(numbers, 0, 0)
	sizes := numbers[2] / 100
	nodeWeights := numbers[2] / 10 % 10
	edgeWeights := numbers[2] % 10
	ncon := numbers[3]
	h = metisHeader{
		Declared:  load.Declared{HeaderLine: s.Line(), Nodes: numbers[0], Entries: numbers[1]},
		skip:      sizes + nodeWeights*max(1, ncon),
		weighted:  edgeWeights == 1,
		ambiguous: numbers[2] == 100,
	}
	return h, max(sizes, nodeWeights, edgeWeights) <= 1 && ncon <= graph.MaxNodes && (ncon <= 1 || nodeWeights == 1)
}

// scanMETIS moves to the next line that is no comment. Blank lines count.
func scanMETIS(s *text.Scanner) bool {
	for s.Scan() {
		if !text.IsComment(text.Trim(s.Bytes())) {
			return true
		}
		s.Skip()
	}
	return false
}

// parseRow calls visit with each neighbour on the current line, and its weight if
// the file has weights.
func (h *metisHeader) parseRow(s *text.Scanner, visit func(v uint32, weight []byte) error) error {
	rest := text.Uncomment(s.Bytes())
	var word, weight []byte
	for i := 0; i < h.skip; i++ {
		word, rest = text.Word(rest)
		if !text.IsNumber(string(word)) {
			return s.Errorf("found %s, but the format on line %d calls for %s before the neighbours", text.Quote(s.Bytes()), h.HeaderLine, text.Count(h.skip, "number"))
		}
	}
	for len(rest) > 0 {
		word, rest = text.Word(rest)
		v, err := h.ID(s, word)
		if err != nil {
			return err
		}
		if v == 0 {
			return s.Errorf("found node 0, but METIS counts nodes from 1; add 1 to each")
		}
		if h.weighted {
			weight, rest = text.Word(rest)
			if len(weight) == 0 {
				return s.Errorf("neighbour %d has no weight, but the format on line %d calls for one after each", v, h.HeaderLine)
			}
		}
		if err := visit(v, weight); err != nil {
			return err
		}
	}
	return nil
}

func readMETIS(b *load.Builder) (*graph.Graph, error) {
	const want = `a METIS header "NODES EDGES [FMT [NCON]]"`
	first := sampleMETIS(b.Scanner)
	if !b.ScanData() {
		return nil, b.Unexpected(nil, want)
	}
	h, ok := parseMETISHeader(b.Scanner)
	if !ok {
		return nil, b.Unexpected(b.Bytes(), want)
	}
	if err := h.CheckLimits(b.Scanner); err != nil {
		return nil, err
	}
	if !h.ambiguous {
		return h.readBody(b)
	}
	meaning := "that each line starts with a node's size, as in METIS, and not a multigraph, as in DIMACS10"
	h.skip = first.skip
	if h.skip == 0 {
		meaning = "a multigraph, as in DIMACS10, since the lines do not start with the sizes that it means in METIS"
		b.Note("the format 100 means a multigraph, as in DIMACS10")
	}
	g, err := h.readBody(b)
	if err != nil {
		return nil, fmt.Errorf("%w (the format 100 is taken to mean %s)", err, meaning)
	}
	return g, nil
}

func (h *metisHeader) readBody(b *load.Builder) (*graph.Graph, error) {
	b.NeedBothWays = true
	b.Reading.Ends = [2]string{"line", "neighbour"}
	if h.weighted && b.Opts.Weights != load.IgnoreWeights {
		b.UseWeight(load.Candidate{Name: "weight"})
	}
	rows, err := h.readRows(b)
	if err != nil {
		return nil, err
	}
	if err := h.checkBody(b, rows); err != nil {
		return nil, err
	}
	return h.Graph(b, rows)
}

// readRows returns the number of nodes that have a line.
func (h *metisHeader) readRows(b *load.Builder) (rows int, err error) {
	visit := func(v uint32, weight []byte) error {
		if h.weighted {
			return b.AddWeighted(uint32(rows), v, weight)
		}
		return b.Add(uint32(rows), v, 1)
	}
	for rows < h.Nodes && scanMETIS(b.Scanner) {
		rows++
		if err := h.parseRow(b.Scanner, visit); err != nil {
			return 0, err
		}
	}
	if b.ScanData() {
		return 0, b.Errorf("found %s after the %s that line %d declares; a blank line is a node too, so remove stray ones or correct the count",
			text.Quote(b.Bytes()), text.Count(h.Nodes, "node"), h.HeaderLine)
	}
	return rows, b.Err()
}

// complete reports whether so many neighbours, of which some are loops, are the edges that
// are declared. Writers count a loop, which is listed once or twice, as one edge or as none.
func (h *metisHeader) complete(neighbours, loops int) bool {
	return slices.Contains([]int{neighbours - loops, neighbours, neighbours + loops}, 2*h.Entries)
}

func (h *metisHeader) checkBody(b *load.Builder, rows int) error {
	complete := h.complete(b.Rows, b.Loops.Count)
	switch {
	case rows < h.Nodes && (!complete || h.skip > 0):
		return b.ErrorAt(h.HeaderLine, "the header declares %d nodes, but the file has lines for %d; it may be cut off, so fetch it again or correct the count", h.Nodes, rows)
	case !complete:
		return b.ErrorAt(h.HeaderLine, "the header declares %s, which makes %d neighbours, but the file lists %d; it may be cut off, so fetch it again or correct the count",
			text.Count(h.Entries, "edge"), 2*h.Entries, b.Rows)
	case rows < h.Nodes:
		b.Note("no line for %s at the end", text.Count(h.Nodes-rows, "isolated node"))
	}
	return nil
}

func writeMETIS(p *Printer) {
	p.Buf = fmt.Appendf(p.Buf, "%d %d", p.Graph.Nodes(), p.Graph.Edges())
	if p.Graph.Weighted() {
		p.Text(" 1")
	}
	for u := 0; p.EndLine() && u < p.Graph.Nodes(); u++ {
		gap := ""
		for v, w := range p.Graph.Arcs(u) {
			p.Text(gap)
			p.ID(v)
			p.Weight(w)
			gap = " "
		}
	}
}
