package graphio

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/text"
)

var extensions = map[string]Format{
	".txt": EdgeList, ".edges": EdgeList, ".edgelist": EdgeList, ".el": EdgeList,
	".csv": CSV,
	".tsv": TSV,
	".mtx": MatrixMarket, ".mm": MatrixMarket,
	".graph": METIS, ".metis": METIS,
	".gr": DIMACS, ".col": DIMACS, ".clq": DIMACS, ".dimacs": DIMACS,
}

// FormatOf returns the format that the extension of path stands for, in either
// case and ignoring a final ".gz".
func FormatOf(path string) (Format, error) {
	format, ok := extensions[filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))]
	if !ok {
		return AutoFormat, fmt.Errorf("%s: the name gives no format; end it in .txt, .csv, .tsv, .mtx, .graph or .col, with .gz to compress", path)
	}
	return format, nil
}

// foreign lists the openings of formats that would otherwise pass for a table.
var foreign = []struct {
	opening *regexp.Regexp
	kind    string
}{
	{regexp.MustCompile(`(?i)^<(!doctype html|html)`), "a web page, perhaps from a failed download"},
	{regexp.MustCompile(`(?i)^<(\?xml|graphml|gexf)`), "XML"},
	{regexp.MustCompile(`^(\{\s*("|$)|\[\s*([\[{]|$))`), "JSON"},
	{regexp.MustCompile(`^(graph\s*(\[|$)|Creator ")`), "GML"},
	{regexp.MustCompile(`^(strict\s+)?(di)?graph\b[^,;]*\{`), "Graphviz DOT"},
	{regexp.MustCompile(`(?i)^\*(vertices|network)\b`), "a Pajek network"},
	{regexp.MustCompile(`^version https://git-lfs`), "a Git LFS pointer to the real file"},
}

// sniff tells the format from the lines ahead. Content that marks a format beats
// the format that the file is named for.
func sniff(s *text.Scanner, named Format) (Format, error) {
	if line, _, _ := findBanner(s); line > 0 {
		return MatrixMarket, nil
	}
	var dimacs bool
	var refusal error
	s.Peek(func() { dimacs = problemLine.Match(scanDIMACS(s)) })
	s.Peek(func() { refusal = refuseForeign(s) })
	switch {
	case refusal != nil:
		return AutoFormat, refusal
	case dimacs:
		return DIMACS, nil
	case named == MatrixMarket || named == DIMACS:
		return named, nil
	}
	var sample metisSample
	s.Peek(func() { sample.take(s) })
	switch {
	case named == METIS && sample.notMETIS && sample.tabular():
		s.WarnAt(0, "the name suggests METIS, but the content is read as an edge list; use -format to choose")
	case named == METIS:
		return METIS, nil
	case sample.convincing():
		if sample.tabular() {
			s.WarnAt(sample.line, "this is read as a METIS header, since the lines below agree with it; use -format edges if it is an edge")
		}
		return METIS, nil
	}
	return EdgeList, s.Err()
}

func refuseForeign(s *text.Scanner) error {
	if !s.ScanData() {
		return s.Err()
	}
	line := text.Trim(s.Bytes())
	for _, f := range foreign {
		if f.opening.Match(line[:min(len(line), 200)]) {
			return s.Errorf("%s looks like %s; save the graph as an edge list, CSV, Matrix Market, METIS or DIMACS", text.Quote(line), f.kind)
		}
	}
	return nil
}

// A metisSample is what the first lines look like when read as METIS.
type metisSample struct {
	metisHeader
	notMETIS     bool // there is no header, or there are more lines than nodes
	unreadable   bool // some line is no list of neighbours
	whole        bool // the sample reaches the end of the file
	rows         int
	arcs         [][2]uint32
	narrow, wide int // the fewest and most words on a line below the header that is not blank
}

const (
	metisSampleRows = 4096
	metisSampleArcs = 1 << 16
)

func (m *metisSample) take(s *text.Scanner) {
	if m.unreadable = !s.ScanData(); m.unreadable {
		return
	}
	header, ok := parseMETISHeader(s)
	m.metisHeader, m.notMETIS, m.narrow = header, !ok, math.MaxInt
	words := make([][]byte, 16)
	for size := 0; m.rows < metisSampleRows && size < 8*metisSampleArcs; size += len(s.Bytes()) {
		if m.whole = !scanMETIS(s); m.whole {
			return
		}
		m.rows++
		width := text.Words(s.Bytes(), words)
		if width > 0 {
			m.narrow, m.wide = min(m.narrow, width), max(m.wide, width)
			m.notMETIS = m.notMETIS || m.rows > m.nodes
		}
		if !m.notMETIS && !m.unreadable && m.rows <= m.nodes {
			m.unreadable = m.parseRow(s, m.visit) != nil
		}
	}
}

func (m *metisSample) visit(v uint32, _ []byte) error {
	if len(m.arcs) < metisSampleArcs {
		m.arcs = append(m.arcs, [2]uint32{uint32(m.rows), v})
	}
	return nil
}

// tabular reports whether the lines would also do as an edge list.
func (m *metisSample) tabular() bool { return m.narrow == m.wide && m.wide >= 2 }

// convincing reports whether an unnamed file is METIS. The strongest sign is
// that every arc between two sampled nodes has its reverse, which an edge list
// does not manage by chance.
func (m *metisSample) convincing() bool {
	if m.notMETIS || m.unreadable {
		return false
	}
	mirrored, ok := m.mirroredEdges()
	switch {
	case !ok:
		return false
	case m.whole && len(m.arcs) == 2*m.entries && 2*mirrored == len(m.arcs):
		return m.rows > 0
	case m.wide > 0 && (m.narrow < 2 || m.narrow < m.wide && m.wide > 3):
		return mirrored > 0 || !m.whole // no edge list has such rows, so a cut-off file gets the right message
	case m.whole:
		return mirrored >= 8
	}
	return mirrored >= 8 || len(m.arcs)*m.nodes == 2*m.entries*m.rows
}

// mirroredEdges counts the edges among the sampled nodes, unless one of them is
// listed one way only.
func (m *metisSample) mirroredEdges() (edges int, ok bool) {
	last := uint32(m.rows)
	if len(m.arcs) == metisSampleArcs {
		last = m.arcs[len(m.arcs)-1][0] - 1 // its row may be incomplete
	}
	seen := map[[2]uint32]bool{}
	for _, arc := range m.arcs {
		if max(arc[0], arc[1]) <= last && arc[0] != arc[1] {
			seen[arc] = true
		}
	}
	for arc := range seen {
		if !seen[[2]uint32{arc[1], arc[0]}] {
			return 0, false
		}
	}
	return len(seen) / 2, true
}
