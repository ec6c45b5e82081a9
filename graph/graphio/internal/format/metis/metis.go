// Package metis reads and writes the format of METIS and DIMACS10.
//
// A METIS file starts with "n m [fmt [ncon]]". Line u of the rest lists the
// neighbours of node u, so a blank line is an isolated node and every edge
// appears twice. The decimal digits of fmt say whether a line starts with a node
// size, then with ncon node weights, and whether a weight follows each neighbour.
// DIMACS10 gives the fmt 100 another meaning: a graph with parallel edges, and no sizes.
package metis

import (
	"fmt"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// Codec is METIS.
var Codec = &format.Codec{
	Name: "metis", Extensions: []string{".graph", ".metis"},
	Resembles: resembles, Guess: "METIS", Read: read,
	Check: format.CheckNumbered, Print: write,
}

type header struct {
	load.Declared
	skip      int // numbers on each line before the neighbours
	weighted  bool
	ambiguous bool // the fmt is 100
}

func parseHeader(s *text.Scanner) (h header, ok bool) {
	numbers := load.WholeNumbers(text.Uncomment(s.Bytes()), 2, 4)
	if numbers == nil {
		return h, false
	}
	numbers = append(numbers, 0, 0)
	sizes, nodeWeights, edgeWeights, ncon := numbers[2]/100, numbers[2]/10%10, numbers[2]%10, numbers[3]
	h = header{
		Declared:  load.Declared{HeaderLine: s.Line(), Nodes: numbers[0], Entries: numbers[1]},
		skip:      sizes + nodeWeights*max(1, ncon),
		weighted:  edgeWeights == 1,
		ambiguous: numbers[2] == 100,
	}
	return h, max(sizes, nodeWeights, edgeWeights) <= 1 && ncon <= graph.MaxNodes && (ncon <= 1 || nodeWeights == 1)
}

// scanRow moves to the next line that is no comment. Blank lines count.
func scanRow(s *text.Scanner) bool {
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
func (h *header) parseRow(s *text.Scanner, visit func(v uint32, weight []byte) error) error {
	rest := text.Uncomment(s.Bytes())
	var word, weight []byte
	for i := 0; i < h.skip; i++ {
		if word, rest = text.Word(rest); !text.IsNumber(string(word)) {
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
			if weight, rest = text.Word(rest); len(weight) == 0 {
				return s.Errorf("neighbour %d has no weight, but the format on line %d calls for one after each", v, h.HeaderLine)
			}
		}
		if err := visit(v, weight); err != nil {
			return err
		}
	}
	return nil
}

func read(b *load.Builder) (*graph.Graph, error) {
	const want = `a METIS header "NODES EDGES [FMT [NCON]]"`
	first := takeSample(b.Scanner)
	if !b.ScanData() {
		return nil, b.Unexpected(nil, want)
	}
	h, ok := parseHeader(b.Scanner)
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
	if h.skip = first.skip; h.skip == 0 {
		meaning = "a multigraph, as in DIMACS10, since the lines do not start with the sizes that it means in METIS"
		b.WarnAt(h.HeaderLine, "the format 100 is taken to mean %s", meaning)
	}
	g, err := h.readBody(b)
	if err != nil {
		return nil, fmt.Errorf("%w (the format 100 is taken to mean %s)", err, meaning)
	}
	return g, nil
}

func (h *header) readBody(b *load.Builder) (*graph.Graph, error) {
	rows, err := h.readRows(b)
	if err != nil {
		return nil, err
	}
	if err := h.checkBody(b, rows); err != nil {
		return nil, err
	}
	b.NeedBothWays, b.Reading.Ends = true, [2]string{"line", "neighbour"}
	if h.weighted && b.Opts.Weights != load.IgnoreWeights {
		b.Reading.Weight = "weight"
	}
	g, _, err := h.Graph(b, rows)
	return g, err
}

// readRows returns the number of nodes that have a line.
func (h *header) readRows(b *load.Builder) (rows int, err error) {
	visit := func(v uint32, weight []byte) error {
		if h.weighted {
			return b.AddWeighted(uint32(rows), v, weight)
		}
		return b.Add(uint32(rows), v, 1)
	}
	for rows < h.Nodes && scanRow(b.Scanner) {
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
func (h *header) complete(neighbours, loops int) bool {
	return slices.Contains([]int{neighbours - loops, neighbours, neighbours + loops}, 2*h.Entries)
}

func (h *header) checkBody(b *load.Builder, rows int) error {
	complete := h.complete(b.Rows, b.Loops.Count)
	switch {
	case rows < h.Nodes && (!complete || h.skip > 0):
		return b.ErrorAt(h.HeaderLine, "the header declares %d nodes, but the file has lines for %d; it may be cut off, so fetch it again or correct the count", h.Nodes, rows)
	case !complete:
		return b.ErrorAt(h.HeaderLine, "the header declares %s, which makes %d neighbours, but the file lists %d; it may be cut off, so fetch it again or correct the count",
			text.Count(h.Entries, "edge"), 2*h.Entries, b.Rows)
	case rows < h.Nodes:
		b.WarnAt(h.HeaderLine, "the header declares %d nodes and every edge is there, but the file has lines for %d; the rest are taken to be isolated", h.Nodes, rows)
	}
	return nil
}

func write(p *format.Printer) {
	if p.Buf = fmt.Appendf(p.Buf, "%d %d", p.Graph.Nodes(), p.Graph.Edges()); p.Graph.Weighted() {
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
