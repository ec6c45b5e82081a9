package format

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A Matrix Market file has a banner, comments, a size line and entries: "i j
// [value]" in the coordinate layout, or values column by column in the array
// layout. This file reads them for graphs and vectors alike.

var banner = regexp.MustCompile(`(?i)^%*[ \t]*MatrixMarket[ \t]+matrix[ \t]+(.*)`)

type mtxReader struct {
	*text.Scanner
	load.Declared // nodes is the number of rows
	columns       int
	array         bool
	symmetric     bool
	width         int // words in an entry; 0 until the first entry tells
}

// HasBanner reports whether the lines ahead say that they are Matrix Market.
func hasBanner(s *text.Scanner) bool {
	line, _ := findBanner(s)
	return line > 0
}

// findBanner looks for a banner down to the first line of data, and returns its
// line and its keywords. The line is 0 if there is none.
func findBanner(s *text.Scanner) (line int, keywords string) {
	s.Peek(func() {
		for range text.SampleRows {
			if !s.Scan() {
				return
			}
			trimmed := text.Trim(s.Bytes())
			if match := banner.FindSubmatch(trimmed[:min(len(trimmed), 200)]); match != nil {
				line = s.Line()
				keywords = strings.ToLower(string(match[1]))
				return
			}
			if len(trimmed) > 0 && !text.IsComment(trimmed) {
				return
			}
		}
	})
	return line, keywords
}

// openMTX reads down to the first entry.
func openMTX(s *text.Scanner) (*mtxReader, error) {
	m := &mtxReader{Scanner: s}
	line, keywords := findBanner(s)
	for s.Line() < line && s.Scan() {
	}
	if line > 0 {
		if err := m.parseKeywords(strings.Fields(keywords)); err != nil {
			return nil, err
		}
	}
	if err := m.readSize(); err != nil {
		return nil, err
	}
	if line == 0 {
		s.Note("a general coordinate matrix, without a banner")
	}
	return m, m.CheckLimits(s)
}

func (m *mtxReader) parseKeywords(keywords []string) error {
	for _, keyword := range keywords {
		switch keyword {
		case "coordinate", "general":
		case "array":
			m.array = true
		case "pattern":
			m.width = 2
		case "real", "double", "integer", "unsigned-integer":
			m.width = 3
		case "symmetric", "hermitian": // the same, for real numbers
			m.symmetric = true
		case "complex", "skew-symmetric":
			return m.Errorf("the matrix is %s; only a real matrix, general or symmetric, can be read", keyword)
		default:
			return m.Errorf("the banner has the unknown keyword %s; it should read like %q", text.Quote(keyword), "%%MatrixMarket matrix coordinate real symmetric")
		}
	}
	if m.array {
		m.width = 1
	}
	return nil
}

func (m *mtxReader) readSize() error {
	want, words := `a size line "ROWS COLUMNS ENTRIES"`, 3
	if m.array {
		want, words = `a size line "ROWS COLUMNS"`, 2
	}
	size, line := m.commentedSize()
	switch {
	case size != nil:
		m.Note("the size is in the comment on line %d", line)
	case !m.ScanData():
		return m.Unexpected(nil, want)
	default:
		line = m.Line()
		size = load.WholeNumbers(text.Uncomment(m.Bytes()), words, words)
		if size == nil {
			return m.Unexpected(m.Bytes(), want)
		}
	}
	m.HeaderLine = line
	m.Nodes = size[0]
	m.columns = size[1]
	switch rows, columns := min(m.Nodes, 1<<31), min(m.columns, 1<<31); {
	case !m.array:
		m.Entries = size[2]
	case m.symmetric:
		m.Entries = rows * (rows + 1) / 2
	default:
		m.Entries = rows * columns
	}
	return nil
}

// commentedSize returns a square size from the comments ahead, if the line
// after them is an entry and not a size of its own.
func (m *mtxReader) commentedSize() (size []int, line int) {
	square := func(c []int) bool { return c != nil && c[0] == c[1] }
	m.Peek(func() {
		var first []int
		for m.Scan() {
			trimmed := text.Trim(m.Bytes())
			if len(trimmed) > 0 && !text.IsComment(trimmed) {
				first = load.WholeNumbers(text.Uncomment(trimmed), 3, 3)
				break
			}
			if c := load.WholeNumbers(bytes.TrimLeft(trimmed, "%#"), 3, 3); square(c) && !m.array {
				size = c
				line = m.Line()
			}
			m.Skip()
		}
		// "1 1 4" is a diagonal entry: no matrix holds more entries than cells, or
		// an entry outside itself.
		if size != nil && square(first) && (slices.Equal(first, size) || first[2]/max(1, first[0]) <= first[0] && m.nextFits(first[0])) {
			size = nil
		}
	})
	return size, line
}

// nextFits reports whether the entries just ahead lie within n rows and columns.
func (m *mtxReader) nextFits(n int) bool {
	for _, line := range m.SampleLines() {
		var words [2][]byte
		text.Words(line, words[:])
		i, _ := load.WholeNumber(words[0])
		j, _ := load.WholeNumber(words[1])
		if max(i, j) > n {
			return false
		}
	}
	return true
}

// each calls visit with every entry, and checks their number. The value is nil
// in a pattern matrix.
func (m *mtxReader) each(visit func(i, j uint32, value []byte) error) error {
	found := 0
	row, column := uint32(1), uint32(1) // of the next value in an array
	for ; m.ScanData(); found++ {
		if found == m.Entries {
			return m.Errorf("found more than the %d entries that line %d declares; correct the count", m.Entries, m.HeaderLine)
		}
		var words [3][]byte
		width := text.Words(m.Bytes(), words[:])
		if width != m.width {
			width = text.Words(text.Uncomment(m.Bytes()), words[:])
		}
		if err := m.checkWidth(width); err != nil {
			return err
		}
		i := row
		j := column
		value := words[0]
		err := error(nil)
		if !m.array {
			i, j, err = m.IDs(m.Scanner, words[0], words[1])
			value = words[2]
		} else if int(row) < m.Nodes {
			row++
		} else {
			row = 1
			column = column + 1
			if m.symmetric {
				row = column
			}
		}
		if err == nil {
			err = visit(i, j, value)
		}
		if err != nil {
			return err
		}
	}
	return m.CheckEntries(m.Scanner, found, "entries")
}

func (m *mtxReader) checkWidth(found int) error {
	if m.width == 0 {
		m.width = min(max(found, 2), 3)
	}
	want := [...]string{1: "one value", 2: "a row and a column, as in a pattern matrix", 3: "a row, a column and a value"}[m.width]
	switch {
	case found > m.width:
		return m.Errorf("found an extra column in %s; an entry here is %s, so remove it or correct the banner", text.Quote(m.Bytes()), want)
	case found < m.width:
		return m.Errorf("found too few columns in %s; an entry here is %s, so the file is cut off or its banner is wrong", text.Quote(m.Bytes()), want)
	}
	return nil
}
