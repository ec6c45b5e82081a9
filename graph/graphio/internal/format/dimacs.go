package format

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A DIMACS file has one problem line, "p TYPE nodes lines", and then a line
// "a u v w" or "e u v [w]" for each arc. Lines that start with c are comments,
// and those that start with n describe nodes. The PACE challenges leave the
// letter off each edge.

// DIMACS is the codec of that format.
var DIMACS = &Codec{
	Name: "dimacs", Extensions: []string{".gr", ".col", ".clq", ".dimacs"},
	Marked: hasProblemLine, Resembles: byName, Read: readDIMACS,
	Check: checkDeclared, Print: writeDIMACS, Changes: renumbering,
}

var problemLine = regexp.MustCompile(`^[pP][ \t]+([A-Za-z][\w-]*)[ \t]+(\d+[ \t]+\d+)$`)

func isDIMACSComment(line []byte) bool { return line[0] == 'c' || line[0] == 'C' }

// scanDIMACS moves to the next line that is no comment, and returns its data.
func scanDIMACS(s *text.Scanner) []byte {
	for s.ScanData() {
		if line := text.Uncomment(s.Bytes()); !isDIMACSComment(line) {
			return line
		}
		s.Skip()
	}
	return nil
}

type dimacsReader struct {
	*load.Builder
	load.Declared
	width     int // the numbers on the first arc's line
	firstLine int
	lengths   bool // the problem is that of shortest paths
}

func readDIMACS(b *load.Builder) (*graph.Graph, error) {
	line := scanDIMACS(b.Scanner)
	problem := problemLine.FindSubmatch(line)
	if problem == nil {
		return nil, b.Unexpected(line, `a DIMACS problem line such as "p edge NODES EDGES"`)
	}
	size := load.WholeNumbers(problem[2], 2, 2)
	r := dimacsReader{Builder: b, Declared: load.Declared{HeaderLine: b.Line(), Nodes: size[0], Entries: size[1]}}
	if err := r.CheckLimits(b.Scanner); err != nil {
		return nil, err
	}
	r.lengths = strings.EqualFold(string(problem[1]), "sp")
	for line := scanDIMACS(b.Scanner); line != nil; line = scanDIMACS(b.Scanner) {
		if err := r.parse(line); err != nil {
			return nil, err
		}
	}
	b.Reading.Ends = [2]string{"u", "v"}
	// Some files list both directions and count each edge once.
	mismatch := r.CheckEntries(b.Scanner, b.Rows, "edge lines")
	if mismatch != nil && b.Rows != 2*r.Entries {
		return nil, mismatch
	}
	g, err := r.Declared.Graph(b, b.Rows)
	switch {
	case err != nil:
		return nil, err
	case mismatch != nil && b.BothWays != r.Entries:
		return nil, mismatch
	}
	return g, nil
}

func (r *dimacsReader) parse(line []byte) error {
	switch letter, rest := text.Word(line); string(letter) {
	case "a", "A":
		r.Directed = true
		return r.parseArc(rest)
	case "e", "E":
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

func (r *dimacsReader) parseArc(numbers []byte) error {
	var words [3][]byte
	width := text.Words(numbers, words[:])
	if r.width == 0 {
		r.width = width
		r.firstLine = r.Line()
		r.findWeight()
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

// findWeight comes at the first arc.
func (r *dimacsReader) findWeight() {
	if r.width != 3 || r.Opts.Weights == load.IgnoreWeights {
		return
	}
	r.UseWeight(load.Candidate{Name: "w"})
	if r.lengths && r.Opts.Weights == load.AutoWeights {
		r.Ask(r.HeaderLine, "the numbers on the arcs of a shortest-path problem are lengths; what do they make of an edge?",
			text.If("-weights resistance", "a longer edge conducts less"),
			text.If("-weights conductance", "a longer edge conducts more"),
			text.If("-weights ignore", "every edge has weight 1"))
	}
}

// hasProblemLine looks only so far, since every name in an edge list may start with c.
func hasProblemLine(s *text.Scanner) bool {
	for size := 0; size < 1<<20 && s.ScanData(); size += len(s.Bytes()) {
		if line := text.Trim(s.Bytes()); !isDIMACSComment(line) {
			return problemLine.Match(text.Uncomment(line))
		}
	}
	return false
}

func writeDIMACS(p *Printer) {
	p.Buf = fmt.Appendf(p.Buf, "p edge %d %d\n", p.Graph.Nodes(), p.Graph.Edges())
	p.NumberedEdges("e ")
}
