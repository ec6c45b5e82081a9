package format

import (
	"math"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

func resemblesMETIS(b *load.Builder, named bool) bool {
	sample := sampleMETIS(b.Scanner)
	switch {
	case named:
		return !sample.notMETIS || !sample.tabular()
	case !sample.convincing():
		return false
	case sample.tabular() || sample.Entries == 0:
		b.Ask(sample.HeaderLine, "this line could be an edge, or a METIS header with which the lines below agree; which is it?",
			text.If("-format metis", "it counts the nodes and the edges, and each line below lists the neighbours of a node"),
			text.If("-format edges", "every line is an edge"))
	}
	return true
}

// A metisSample is what the first lines look like when read as METIS.
type metisSample struct {
	metisHeader
	notMETIS            bool // there is no header, or there are more lines than nodes
	unreadable          bool // some line is no list of neighbours
	whole               bool // the sample reaches the end of the file
	rows, blanks, loops int
	arcs                [][2]uint32
	narrow, wide        int // the fewest and most words on a line below the header that is not blank
}

// The format is judged from so many rows and arcs at most.
const (
	METISSampleRows = 4096
	sampleArcs      = 1 << 16
)

// sampleMETIS looks ahead. It takes the fmt 100 for a multigraph if only that fits the lines.
func sampleMETIS(s *text.Scanner) *metisSample {
	var sized, multigraph metisSample
	s.Peek(func() { sized.take(s, false) })
	if !sized.ambiguous || sized.consistent() {
		return &sized
	}
	s.Peek(func() { multigraph.take(s, true) })
	if multigraph.consistent() {
		return &multigraph
	}
	return &sized
}

// consistent reports whether each edge of the sample is on both its lines, and none is missing.
func (m *metisSample) consistent() bool {
	_, mirrored := m.mirroredEdges()
	return !m.unreadable && mirrored && (!m.whole || len(m.arcs) == sampleArcs || m.complete(len(m.arcs), m.loops))
}

func (m *metisSample) take(s *text.Scanner, multigraph bool) {
	m.unreadable = !s.ScanData()
	if m.unreadable {
		return
	}
	header, ok := parseMETISHeader(s)
	m.metisHeader = header
	m.notMETIS = !ok
	m.narrow = math.MaxInt
	if multigraph {
		m.skip = 0
	}
	words := make([][]byte, 16)
	for size := 0; m.rows < METISSampleRows && size < 8*sampleArcs; size += len(s.Bytes()) {
		m.whole = !scanMETIS(s)
		if m.whole {
			return
		}
		m.rows++
		width := text.Words(text.Uncomment(s.Bytes()), words)
		if width == 0 {
			m.blanks++
		} else {
			m.narrow = min(m.narrow, width)
			m.wide = max(m.wide, width)
			m.notMETIS = m.notMETIS || m.rows > m.Nodes
		}
		if !m.notMETIS && !m.unreadable && m.rows <= m.Nodes {
			m.unreadable = m.parseRow(s, m.visit) != nil
		}
	}
}

func (m *metisSample) visit(v uint32, _ []byte) error {
	if int(v) == m.rows {
		m.loops++
	}
	if len(m.arcs) < sampleArcs {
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
	case m.whole && len(m.arcs) == 2*m.Entries && 2*mirrored == len(m.arcs):
		return mirrored > 0 || m.rows >= m.Nodes && m.Nodes > 1
	case m.wide > 0 && (m.narrow < 2 || m.narrow < m.wide && m.wide > 3):
		return mirrored > 0 || !m.whole // no edge list has such rows, so a cut-off file gets the right message
	case !m.tabular() || m.blanks > 0:
		return mirrored >= 8
	}
	// Every node has the same degree, which the header must bear out.
	return len(m.arcs)*m.Nodes == 2*m.Entries*m.rows && (mirrored >= 8 || !m.whole)
}

// mirroredEdges counts the edges among the sampled nodes, unless one of them is
// listed one way only.
func (m *metisSample) mirroredEdges() (edges int, ok bool) {
	last := uint32(m.rows)
	if len(m.arcs) == sampleArcs {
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
