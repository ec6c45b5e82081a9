package columns

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A MatrixLayout says where the numbers of a dense matrix are in a table.
type MatrixLayout struct {
	Frame
	Size int      // the columns of numbers
	Top  []string // their names, or nil
	Side bool     // each row starts with a name

	square              bool // the sample has as many rows as it should
	numeric             bool // the sampled cells are all numbers, or all truth values
	symmetric, hollow   bool // as far as the sample goes; a hollow matrix has zeros on its diagonal
	negative, zero      bool // some cell off the diagonal is
	labelled, evidently bool // the rows are named as the columns are; the header cannot be a row
}

// FindMatrix returns the best reading of a table that has a sample as a square matrix.
// It gives no warnings.
func FindMatrix(t *text.Table, mode load.Header) *MatrixLayout {
	rows, width := t.Sample, usualWidth(laterHalf(t.Sample))
	for skipped := 0; mode != load.NoHeader && skipped < maxPreamble && len(rows) > 1 && isMatrixTitle(rows[0], rows[1], width); skipped++ {
		rows = rows[1:]
	}
	first, last := rows[0], rows[len(rows)-1]
	noCorner := len(first.Fields) == width-1 || first.Field(0) == ""
	wordsAtSide := isWord(last.Field(0))
	wordsAtTop := len(rows) > 1 && (slices.ContainsFunc(first.Fields[min(1, len(first.Fields)):], isWord) || noCorner || isWord(first.Field(0)) && !wordsAtSide)
	tops := []bool{false, true}
	switch {
	case mode == load.NoHeader || len(rows) == 1:
		tops = tops[:1]
	case mode == load.WithHeader || wordsAtTop:
		tops = tops[1:]
	}
	if mode == load.WithHeader && !wordsAtTop && commentedHeader(t, func(text.Row) bool { return true }) != nil && len(rows) <= width {
		tops = []bool{false} // the header is the comment
	}
	var best *MatrixLayout
	for _, top := range tops {
		for _, side := range []bool{false, true} {
			// Numbers both along the top and down the side are cells, unless something says otherwise.
			if !side && (wordsAtSide || top && noCorner) || top && side && len(tops) > 1 && !wordsAtSide {
				continue
			}
			m := &MatrixLayout{Frame: Frame{Table: t, titles: t.Sample[:len(t.Sample)-len(rows)], Body: rows}, Size: width, Side: side}
			if m.measure(top, len(tops) == 1); best == nil || m.score() > best.score() {
				best = m
			}
		}
	}
	return best
}

// isMatrixTitle reports whether a row is neither one of cells nor the header above the next.
func isMatrixTitle(row, next text.Row, width int) bool {
	if len(row.Fields) > 1 && allCells(row.Fields[1:]) && (isCell(row.Field(0)) || len(row.Fields) == width) {
		return false
	}
	return len(row.Fields) > width || len(row.Fields) < max(width-1, 2) || len(next.Fields) > 1 && !slices.ContainsFunc(next.Fields[1:], isCell)
}

// Cell returns the number in a cell as text. True and False, as pandas and R write them, are 1 and 0.
func Cell(field []byte) []byte {
	switch {
	case len(field) == 4 && bytes.EqualFold(field, []byte("true")):
		return []byte("1")
	case len(field) == 5 && bytes.EqualFold(field, []byte("false")):
		return []byte("0")
	}
	return field
}

func isCell(field string) bool { return text.IsNumber(string(Cell([]byte(field)))) }

// isWord leaves out R's NA, which is a fault of a matrix and no sign of another kind of table.
func isWord(field string) bool { return !isCell(field) && field != "NA" }

func allCells(fields []string) bool {
	return !slices.ContainsFunc(fields, func(field string) bool { return !isCell(field) })
}

// mixesTruth reports whether the rows, from a column on, have both True or False and a
// number other than 0 and 1, as a table of edges with a switch does.
func mixesTruth(rows []text.Row, first int) bool {
	var truth, quantity bool
	for _, row := range rows {
		for _, field := range row.Fields[min(first, len(row.Fields)):] {
			x, number := text.Float([]byte(field))
			truth, quantity = truth || !number && isCell(field), quantity || number && x != 0 && x != 1
		}
	}
	return truth && quantity
}

// measure sets the header aside if there is one, and looks at the cells.
func (m *MatrixLayout) measure(top, evidently bool) {
	skip := 0
	if m.Side {
		m.Size, skip = max(m.Size-1, 0), 1
	}
	if top {
		m.Header, m.Body, m.evidently = &m.Body[0], m.Body[1:], evidently
		m.Top = m.Header.Fields[min(skip, max(0, len(m.Header.Fields)-m.Size)):]
	}
	m.square = (len(m.Body) == m.Size || !m.Whole && len(m.Body) < m.Size) && (!top || len(m.Top) == m.Size)
	if top && m.Side {
		names := distinct(m.Body, 0)
		m.labelled = len(names) == len(m.Body) && every(m.Body, 0, func(name string) bool { return slices.Contains(m.Top, name) })
	}
	m.numeric = !mixesTruth(m.Body, skip) && !slices.ContainsFunc(m.Body, func(row text.Row) bool {
		return len(row.Fields) != skip+m.Size || slices.ContainsFunc(row.Fields[skip:], isWord)
	})
	m.hollow = len(m.Body) <= m.Size
	for i, row := range m.Body {
		x, ok := text.Float(Cell([]byte(row.Field(skip + i))))
		m.hollow = m.hollow && (ok && x == 0 || !ok && m.numeric) // a matrix may have NA there
	}
	if !m.numeric || len(m.Body) > m.Size {
		return
	}
	cell := func(i, j int) float64 {
		x, _ := text.Float(Cell([]byte(m.Body[i].Fields[skip+j])))
		return x
	}
	m.symmetric = true
	for i := range m.Body {
		for j := range i {
			x := cell(i, j)
			m.symmetric, m.negative, m.zero = m.symmetric && x == cell(j, i), m.negative || x < 0, m.zero || x == 0
		}
	}
}

// score ranks the readings of one table.
func (m *MatrixLayout) score() (score int) {
	for _, sign := range []bool{m.square, m.labelled, m.symmetric, m.TopCounts() && m.Size > 2 || m.SideCounts() && len(m.Body) > 2, m.hollow} {
		if score *= 2; sign {
			score++
		}
	}
	return score
}

// TopCounts reports whether the names of the columns only number them, as in 0, 1, 2 or V1, V2, V3.
func (m *MatrixLayout) TopCounts() bool { return countsUp(m.Top) }

// SideCounts is TopCounts for the names of the rows.
func (m *MatrixLayout) SideCounts() bool {
	return m.Side && climbs(m.Body, 0, 1, 1) && countsUp([]string{m.Body[0].Field(0)})
}

var defaultName = whole(`(?:V|X|Var)?(\d+)`)

func countsUp(names []string) bool {
	first := 0
	for i, name := range names {
		match := defaultName.FindStringSubmatch(name)
		if i == 0 && match != nil && match[1] == "1" {
			first = 1
		}
		if match == nil || match[1] != strconv.Itoa(first+i) {
			return false
		}
	}
	return len(names) > 0
}

// Labelled reports whether each sampled row has the name of a column.
func (m *MatrixLayout) Labelled() bool { return m.labelled }

// Whether a table is a dense matrix at all, and what is in doubt if it is.

// Sure reports whether the table is too wide or too regular to be a list of edges.
func (m *MatrixLayout) Sure() bool {
	n, regular := m.Size, m.symmetric && (m.hollow || m.negative)
	switch _, _, _, endsNamed := namedEnds(m.Top); {
	case m.labelled && len(m.Top) == n && (len(m.Body) > 2 || n == 2 && m.square && !slices.ContainsFunc(m.Top, text.IsNumber)):
		return true
	case n < 3 || endsNamed && !regular:
		return false
	case !m.numeric:
		return m.square && m.hollow && n > 4 // with a faulty cell, which reading will name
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
	return m.square && m.numeric && m.Whole && !endsNamed && (m.Size == 2 && m.symmetric && m.hollow || m.Size > 2 && (m.hollow || m.symmetric && m.zero))
}

// Irregular reports whether nothing but its square shape speaks for a matrix.
func (m *MatrixLayout) Irregular() bool { return m.numeric && !m.labelled && !m.symmetric && !m.hollow }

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
