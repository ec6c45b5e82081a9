// Package dimacs reads and writes the format of the DIMACS and PACE challenges.
//
// A DIMACS file has one problem line, "p TYPE nodes lines", and then a line
// "a u v w" or "e u v [w]" for each arc. Lines that start with c are comments,
// and those that start with n describe nodes. The PACE challenges leave the
// letter off each edge.
package dimacs

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// Codec is DIMACS.
var Codec = &format.Codec{
	Name: "dimacs", Extensions: []string{".gr", ".col", ".clq", ".dimacs"},
	Marked: hasProblemLine, Resembles: format.ByName, Read: read,
	Check: format.CheckDeclared, Print: write,
}

var problemLine = regexp.MustCompile(`^[pP][ \t]+([A-Za-z][\w-]*)[ \t]+(\d+[ \t]+\d+)$`)

func isComment(line []byte) bool { return line[0] == 'c' || line[0] == 'C' }

// scanData moves to the next line that is no comment, and returns its data.
func scanData(s *text.Scanner) []byte {
	for s.ScanData() {
		if line := text.Uncomment(s.Bytes()); !isComment(line) {
			return line
		}
		s.Skip()
	}
	return nil
}

type reader struct {
	*load.Builder
	load.Declared
	width     int // the numbers on the first arc's line
	firstLine int
}

func read(b *load.Builder) (*graph.Graph, error) {
	line := scanData(b.Scanner)
	problem := problemLine.FindSubmatch(line)
	if problem == nil {
		return nil, b.Unexpected(line, `a DIMACS problem line such as "p edge NODES EDGES"`)
	}
	size := load.WholeNumbers(problem[2], 2, 2)
	r := reader{Builder: b, Declared: load.Declared{HeaderLine: b.Line(), Nodes: size[0], Entries: size[1]}}
	if err := r.CheckLimits(b.Scanner); err != nil {
		return nil, err
	}
	lengths := strings.EqualFold(string(problem[1]), "sp")
	for line := scanData(b.Scanner); line != nil; line = scanData(b.Scanner) {
		if err := r.parse(line); err != nil {
			return nil, err
		}
	}
	if b.Reading.Ends = [2]string{"u", "v"}; r.width == 3 && b.Opts.Weights != load.IgnoreWeights {
		b.Reading.Weight = "w"
	}
	// Some files list both directions and count each edge once.
	mismatch := r.CheckEntries(b.Scanner, b.Rows, "edge lines")
	if mismatch != nil && b.Rows != 2*r.Entries {
		return nil, mismatch
	}
	g, _, err := r.Declared.Graph(b, b.Rows)
	switch {
	case err != nil:
		return nil, err
	case mismatch != nil && b.BothWays != r.Entries:
		return nil, mismatch
	case lengths && r.width == 3 && b.Opts.Weights == load.Conductance:
		b.WarnAt(r.HeaderLine, "the weights of a shortest-path file are lengths, but are read as conductances; use -weights resistance to invert them")
	}
	return g, nil
}

func (r *reader) parse(line []byte) error {
	switch letter, rest := text.Word(line); string(letter) {
	case "a", "e", "A", "E":
		return r.parseArc(rest)
	case "n", "N", "v", "V", "d", "x": // a node's role, weight or position; a generator's parameters
		r.Skip()
		return nil
	default:
		if _, ok := load.WholeNumber(letter); ok {
			return r.parseArc(line)
		}
		return r.Errorf("found %s, but after the problem line each line starts with a, e, n or c", text.Quote(line))
	}
}

func (r *reader) parseArc(numbers []byte) error {
	var words [3][]byte
	width := text.Words(numbers, words[:])
	if r.width == 0 {
		r.width, r.firstLine = width, r.Line()
	}
	switch {
	case width < 2:
		return r.Errorf("found %s, but an edge needs two nodes; the file may be cut off", text.Quote(r.Bytes()))
	case r.Opts.Weights == load.IgnoreWeights:
	case width > 3:
		return r.Errorf("found %s, with more than two nodes and a weight; remove the extra columns, or use -weights ignore", text.Quote(r.Bytes()))
	case width != r.width:
		return r.Errorf("found %d numbers, but line %d has %d; give every edge a weight or none, or use -weights ignore", width, r.firstLine, r.width)
	}
	u, v, err := r.IDs(r.Scanner, words[0], words[1])
	switch {
	case err != nil:
		return err
	case width == 2:
		return r.Add(u, v, 1)
	}
	return r.AddWeighted(u, v, words[2])
}

// hasProblemLine looks only so far, since every name in an edge list may start with c.
func hasProblemLine(s *text.Scanner) bool {
	for size := 0; size < 1<<20 && s.ScanData(); size += len(s.Bytes()) {
		if line := text.Trim(s.Bytes()); !isComment(line) {
			return problemLine.Match(text.Uncomment(line))
		}
	}
	return false
}

func write(p *format.Printer) {
	p.Buf = fmt.Appendf(p.Buf, "p edge %d %d\n", p.Graph.Nodes(), p.Graph.Edges())
	p.NumberedEdges("e ")
}
