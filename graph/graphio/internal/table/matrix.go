package table

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A Matrix is a table of numbers, perhaps with names along its top and down one side.
type Matrix struct {
	Frame
	Size int      // the columns of numbers
	Top  []string // their names, or nil
	Side int      // the column that names the rows, or -1
}

// FindMatrix finds the names and the numbers in a table that has a sample.
func FindMatrix(t *Table, mode load.Header) *Matrix {
	m := &Matrix{Frame: Frame{Table: t, Body: t.Sample}, Size: t.width, Side: -1}
	for range maxPreamble {
		if len(m.Body) > 1 && m.isTitle(m.Body[0], m.Body[1], mode) {
			m.Body = m.Body[1:]
		}
	}
	first, last := m.Body[0], m.Body[len(m.Body)-1]
	switch {
	case isWord(last.Field(0)):
		m.Side = 0
	case t.width > 1 && !mostlyCells(m.Body, t.width-1) && every(m.Body, t.width-1, isWord):
		m.Side = t.width - 1
	}
	if m.hasTop(mode) {
		m.Header = &first
		m.Body = m.Body[1:]
		m.Top = first.Fields
		cornerless := len(first.Fields) == t.width-1
		numbered := mode != load.WithHeader && countsUp(first.Fields) // so its first number is no corner
		if m.Side < 0 && (cornerless || first.Field(0) == "" || m.Whole && len(m.Body) == t.width-1 || m.isLabelled(0) && !numbered) {
			m.Side = 0
		}
		if m.Side >= 0 && !cornerless {
			m.Top = m.withoutSide(m.Top)
		}
	}
	if m.Side >= 0 {
		m.Size--
	}
	return m
}

// isTitle reports whether a row is neither one of cells nor the header above the next.
func (m *Matrix) isTitle(row, next Row, mode load.Header) bool {
	switch {
	case len(row.Fields) > 1 && allCells(row.Fields[1:]) && (isCell(row.Field(0)) || len(row.Fields) == m.width):
		return false
	case len(row.Fields) > m.width, len(row.Fields) < max(m.width-1, 2):
		return true
	case len(row.Fields) == m.width-1 && allCells(next.Fields) && (mode == load.NoHeader || m.Whole && len(m.Body) == m.width+1):
		return true // the rows below are a square of their own
	}
	return len(next.Fields) > 1 && !slices.ContainsFunc(next.Fields[1:], isCell)
}

// hasTop reports whether the first row names the columns.
func (m *Matrix) hasTop(mode load.Header) bool {
	first := m.Body[0]
	switch {
	case mode == load.NoHeader || len(m.Body) == 1:
		return false
	case len(first.Fields) == m.width-1, first.Field(0) == "", slices.ContainsFunc(m.withoutSide(first.Fields), isWord):
		return true
	case mode == load.WithHeader:
		return m.namesInComment() == nil || len(m.Body) > m.width
	}
	// A first row such as 1 2 3 is more likely an edge than the numbers of three columns.
	numbered := m.Side < 0 && countsUp(first.Fields) && (m.width > 3 || m.numbersColumns(first))
	return numbered && (!m.Whole || len(m.Body) == m.width+1)
}

func (m *Matrix) withoutSide(fields []string) []string {
	if m.Side < 0 || m.Side >= len(fields) {
		return fields
	}
	return slices.Delete(slices.Clone(fields), m.Side, m.Side+1)
}

func (m *Matrix) namesInComment() *Row { return m.commentedHeader(func(Row) bool { return true }) }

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

// isWord leaves out R's NA, which is a fault of a matrix and no name.
func isWord(field string) bool { return !isCell(field) && field != "NA" && field != "" }

func allCells(fields []string) bool {
	return !slices.ContainsFunc(fields, func(field string) bool { return !isCell(field) })
}

// mostlyCells allows for faulty cells, which the reading will name.
func mostlyCells(rows []Row, column int) bool {
	words := 0
	for _, row := range rows {
		if isWord(row.Field(column)) {
			words++
		}
	}
	return 2*words < len(rows)
}

// cell returns the number in a sampled row and a column of numbers, or NaN.
func (m *Matrix) cell(row, column int) float64 {
	if m.Side == 0 {
		column++
	}
	if x, ok := text.Float(Cell([]byte(m.Body[row].Field(column)))); ok {
		return x
	}
	return math.NaN()
}

// Symmetric reports whether the sampled cells are.
func (m *Matrix) Symmetric() bool {
	for i := range m.Body {
		for j := range i {
			if m.cell(i, j) != m.cell(j, i) {
				return false
			}
		}
	}
	return true
}

// Labelled reports whether each sampled row has the name of a column, apart from a total.
func (m *Matrix) Labelled() bool { return m.Side >= 0 && m.isLabelled(m.Side) }

func (m *Matrix) isLabelled(side int) bool {
	return m.Top != nil && len(distinct(m.Body, side)) == len(m.Body) &&
		every(m.Body, side, func(name string) bool { return slices.Contains(m.Top, name) || IsTotal([]byte(name)) })
}

// Respelled reports whether the columns have the names of the rows as R and MATLAB change
// them: with other punctuation, and an X before a digit.
func (m *Matrix) Respelled() bool {
	for i, row := range m.Body[:min(len(m.Body), len(m.Top))] {
		if top, side := load.PlainName(m.Top[i]), load.PlainName(row.Field(max(m.Side, 0))); top != side && top != "x"+side {
			return false
		}
	}
	return m.Side >= 0 && m.Top != nil
}

// TopCounts reports whether the names of the columns only number them, as in 0, 1, 2 or V1, V2, V3.
func (m *Matrix) TopCounts() bool { return countsUp(m.Top) }

// SideCounts is TopCounts for the names of the rows.
func (m *Matrix) SideCounts() bool { return m.Side >= 0 && countsRows(m.Body, m.Side) }

var defaultName = load.Whole(`(?:V|X|Var)?(\d+)`)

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

// IsTotal reports whether a name is one that a spreadsheet or pandas gives to a row that sums up the others.
func IsTotal(name []byte) bool {
	return len(name) >= len("sum") && len(name) <= len("grand total") && totals[strings.ToLower(string(name))]
}

var totals = map[string]bool{"total": true, "totals": true, "grand total": true, "sum": true, "all": true, "mean": true, "average": true}

// IsMatrix reports whether the table is known to be a matrix, and asks if it could as well be a list of edges.
func (m *Matrix) IsMatrix() bool {
	if m.Size < 2 || len(m.Body) < 2 || !m.holdsCells() {
		return false
	}
	square := len(m.Body) == m.Size || !m.Whole && len(m.Body) < m.Size
	matched := m.Labelled() || m.Respelled()
	header := cmp.Or(m.Header, m.commentedHeader(isHeaderComment))
	switch {
	case matched && m.Side == 0 && (!m.TopCounts() || square && m.Symmetric()):
		return true
	case !matched && (!square || header != nil && m.headsOtherTable(*header)):
		return false
	case m.Size >= matrixWidth && m.Side <= 0:
		return square
	case m.Side <= 0 && !square:
		return false
	case m.Size == 2 && !matched && !(m.cell(0, 0) == 0 && m.cell(1, 1) == 0 || m.cell(0, 1) < 0):
		return false // as a matrix it would be two self-loops and little else
	}
	m.show()
	m.Ask(m.top().Line, "the numbers form a square; is it a matrix or a list of edges?",
		text.If("-format matrix", "each row and each column is a node"),
		text.If("-format edges", "each row is an edge"))
	return false
}

// headsOtherTable reports whether a header is that of edges, or of positions.
func (m *Matrix) headsOtherTable(header Row) bool {
	return namedEnds(header.Fields) != nil || slices.ContainsFunc(header.Fields, namesWeight) || m.Size < matrixWidth && namesAxes(header)
}

// holdsCells reports whether each column but the side holds numbers, or each holds truth values.
func (m *Matrix) holdsCells() bool {
	truths := 0
	for c := range m.width {
		if c != m.Side && !mostlyCells(m.Body, c) {
			return false
		}
		if field := m.Body[0].Field(c); c != m.Side && isCell(field) && !text.IsNumber(field) {
			truths++
		}
	}
	return truths == 0 || truths >= m.Size-1
}

// SettleNames takes the names of the columns from a comment, where NumPy puts them, and asks
// about words or numbers that could be names or not.
func (m *Matrix) SettleNames(mode load.Header) {
	if m.Header != nil || m.Side >= 0 || mode == load.NoHeader {
		return
	}
	first := m.Body[0]
	switch comment := m.namesInComment(); {
	case comment != nil && (m.Sep != Spaces || mode == load.WithHeader):
		m.Top = comment.Fields
	case comment != nil && m.Size > 2:
		m.askHeader("-header", *comment, "a remark", "the names of the columns")
	case m.Size > 3 && len(m.Body) > 2 && m.cell(0, 0) == 0 && m.Symmetric() && climbs(m.Body[1:], 0, 1, math.MaxInt):
		m.askHeader("-header", first, "a row of the matrix", "the names of the columns, as the first column is of the rows")
	}
}
