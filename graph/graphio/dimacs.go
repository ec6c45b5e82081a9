package graphio

import (
	"regexp"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A DIMACS file has one problem line, "p TYPE nodes lines", and then a line
// "a u v w" or "e u v [w]" for each arc. Lines that start with c are comments,
// and those that start with n describe nodes. The PACE challenges leave the
// letter off each edge.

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
	*builder
	declared
	width     int // the numbers on the first arc's line
	firstLine int
}

func readDIMACS(b *builder) (*graph.Graph, error) {
	line := scanDIMACS(b.Scanner)
	problem := problemLine.FindSubmatch(line)
	if problem == nil {
		return nil, unexpected(b.Scanner, line, `a DIMACS problem line such as "p edge NODES EDGES"`)
	}
	size := counts(problem[2], 2, 2)
	r := dimacsReader{builder: b, declared: declared{line: b.Line(), nodes: size[0], entries: size[1]}}
	if err := r.checkLimits(b.Scanner); err != nil {
		return nil, err
	}
	lengths := strings.EqualFold(string(problem[1]), "sp")
	for line := scanDIMACS(b.Scanner); line != nil; line = scanDIMACS(b.Scanner) {
		if err := r.parse(line); err != nil {
			return nil, err
		}
	}
	if b.reading.Ends = [2]string{"u", "v"}; r.width == 3 && b.opts.Weights != IgnoreWeights {
		b.reading.Weight = "w"
	}
	// Some files list both directions and count each edge once.
	mismatch := r.checkEntries(b.Scanner, b.rows, "edge lines")
	if mismatch != nil && b.rows != 2*r.entries {
		return nil, mismatch
	}
	g, _, err := r.declared.finish(b, b.rows)
	switch {
	case err != nil:
		return nil, err
	case mismatch != nil && b.bothWays != r.entries:
		return nil, mismatch
	case lengths && r.width == 3 && b.opts.Weights == Conductance:
		b.WarnAt(r.line, "the weights of a shortest-path file are lengths, but are read as conductances; use -weights resistance to invert them")
	}
	return g, nil
}

func (r *dimacsReader) parse(line []byte) error {
	switch letter, rest := text.Word(line); string(letter) {
	case "a", "e", "A", "E":
		return r.parseArc(rest)
	case "n", "N", "v", "V", "d", "x": // a node's role, weight or position; a generator's parameters
		r.Skip()
		return nil
	default:
		if _, ok := count(letter); ok {
			return r.parseArc(line)
		}
		return r.Errorf("found %s, but after the problem line each line starts with a, e, n or c", text.Quote(line))
	}
}

func (r *dimacsReader) parseArc(numbers []byte) error {
	var words [3][]byte
	width := text.Words(numbers, words[:])
	if r.width == 0 {
		r.width, r.firstLine = width, r.Line()
	}
	switch {
	case width < 2:
		return r.Errorf("found %s, but an edge needs two nodes; the file may be cut off", text.Quote(r.Bytes()))
	case r.opts.Weights == IgnoreWeights:
	case width > 3:
		return r.Errorf("found %s, with more than two nodes and a weight; remove the extra columns, or use -weights ignore", text.Quote(r.Bytes()))
	case width != r.width:
		return r.Errorf("found %d numbers, but line %d has %d; give every edge a weight or none, or use -weights ignore", width, r.firstLine, r.width)
	}
	u, v, err := r.ids(r.Scanner, words[0], words[1])
	switch {
	case err != nil:
		return err
	case width == 2:
		return r.add(u, v, 1)
	}
	return r.addWeighted(u, v, words[2])
}

// unexpected returns the error for a header line that is wrong or, if nil, absent.
func unexpected(s *text.Scanner, line []byte, want string) error {
	switch {
	case s.Err() != nil:
		return s.Err()
	case line == nil:
		return s.ErrorAt(0, "the file ends without %s", want)
	}
	return s.Errorf("found %s where %s belongs; correct it, or name the right format with -format", text.Quote(line), want)
}
