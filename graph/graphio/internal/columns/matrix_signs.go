package columns

import (
	"math"
	"slices"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// Whether a table is a dense matrix at all, and what is in doubt if it is.

// Sure reports whether the table is too wide or too regular to be a list of edges.
func (m *MatrixLayout) Sure() bool {
	n, regular := m.Size, m.symmetric && (m.hollow || m.negative)
	switch _, _, _, endsNamed := namedEnds(m.Top); {
	case m.labelled && len(m.Top) == n && (len(m.Body) > 2 || n == 2 && m.square && !slices.ContainsFunc(m.Top, text.IsNumber)):
		return true
	case n < 3 || !m.numeric || endsNamed && !regular:
		return false
	case !m.square:
		return regular && n > 4 && len(m.Body) > 2 // and cut off
	case m.Header == nil && !m.Side && len(m.titles) == 0, m.evidently && (!m.Side || m.Header.Field(0) == "" || m.TopCounts()), m.TopCounts() && m.hollow && n > 4:
		return regular || n > 4 || n == 4 && (m.symmetric || m.hollow)
	}
	// Only the numbers speak for it, and a small table of edges can be as regular.
	return m.symmetric && (n > 3 || m.negative || m.hollow && (m.Side || m.Header == nil))
}

// Possible reports whether a table that is not Sure has the marks of a matrix.
func (m *MatrixLayout) Possible() bool {
	_, _, _, endsNamed := namedEnds(m.Top)
	return m.square && m.Whole && !endsNamed && (m.Size == 2 && m.symmetric && m.hollow || m.Size > 2 && (m.hollow || m.symmetric && m.zero))
}

// Warn reports the guesses that could be wrong. It takes the names of the columns from a
// comment, where NumPy puts them, unless that could as well be a sentence.
func (m *MatrixLayout) Warn(mode load.Header) {
	m.warnSkipped()
	first := m.Body[0]
	switch comment := commentedHeader(m.Table, func(text.Row) bool { return true }); {
	case mode == load.NoHeader || m.Side && m.Header == nil:
	case m.Header != nil && !m.evidently:
		m.WarnAt(m.Header.Line, "%s is read as the names of the columns; use -header no if it is a row", text.Quote(m.Header.Text))
	case m.Header != nil:
	case comment != nil && (m.Sep != text.Spaces || mode == load.WithHeader):
		m.Top = comment.Fields
	case comment != nil && m.Size > 2:
		m.WarnAt(comment.Line, "this comment has a word for each column, but the nodes count from 0; use -header yes if the words are their names")
	case mode == load.AutoHeader && m.Size > 3 && m.symmetric && m.hollow && climbs(m.Body[1:], 0, 1, math.MaxInt):
		m.WarnAt(first.Line, "%s is read as a row, but could name the columns, as the first column could the rows; use -header yes if so, or -header no if not", text.Quote(first.Text))
	}
}
