package graphio

import (
	"math"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// A metisSample is what the first lines look like when read as METIS.
type metisSample struct {
	metisHeader
	notMETIS     bool // there is no header, or there are more lines than nodes
	unreadable   bool // some line is no list of neighbours
	whole        bool // the sample reaches the end of the file
	rows, blanks int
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
		width := text.Words(text.Uncomment(s.Bytes()), words)
		if width == 0 {
			m.blanks++
		} else {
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
		return mirrored > 0 || m.rows >= m.nodes && m.nodes > 1
	case m.wide > 0 && (m.narrow < 2 || m.narrow < m.wide && m.wide > 3):
		return mirrored > 0 || !m.whole // no edge list has such rows, so a cut-off file gets the right message
	case !m.tabular() || m.blanks > 0:
		return mirrored >= 8
	}
	// Every node has the same degree, which the header must bear out.
	return len(m.arcs)*m.nodes == 2*m.entries*m.rows && (mirrored >= 8 || !m.whole)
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
