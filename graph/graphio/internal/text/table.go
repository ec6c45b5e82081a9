package text

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"unicode/utf8"

	"github.com/drw/drw/internal/output"
)

// A table's form is judged from its first SampleRows rows, or fewer if they
// pass sampleBytes.
const (
	SampleRows  = 500
	sampleBytes = 1 << 20
)

// maxRecord bounds a row whose quoted fields run over several lines.
const maxRecord = 1 << 20

// A Row is a copy of one row of a Table.
type Row struct {
	Line   int
	Text   string
	Fields []string // nil if the row cannot be split
}

// Field returns field i, or "" if the row is too short.
func (r Row) Field(i int) string {
	if i < len(r.Fields) {
		return r.Fields[i]
	}
	return ""
}

// A Table reads rows of fields, past comments and empty rows.
type Table struct {
	*Scanner
	Sep       byte
	RivalSep  byte              // another separator that would also make edges of the rows, or 0
	Sample    []Row             // the first rows
	Whole     bool              // Sample holds every row
	Comments  []Row             // the comments above the first row, split without their marks
	OnComment func(line []byte) // if set, Next calls it with each comment that it passes

	fields           [][]byte
	bad              error  // why the current row has no fields
	record, verbatim []byte // a row of several lines: joined by LF, and as it is in the file
}

// NewTable samples the rows ahead. If sep is 0 it finds their separator, and then
// fits, if not nil, tells which ways to split a row make sense.
func NewTable(s *Scanner, sep byte, fits func(fields [][]byte) bool) (*Table, error) {
	t := &Table{Scanner: s, Sep: cmp.Or(sep, declaredSeparator(s))}
	if t.Sep == 0 {
		lines := s.SampleLines()
		if t.Sep = guessSeparator(lines, fits); fits == nil {
			t.Sep, t.RivalSep = weighSpaces(lines, t.Sep)
		}
	}
	room := sampleBytes
	t.OnComment = func(line []byte) {
		if len(t.Sample) == 0 && len(t.Comments) < SampleRows && len(line) < room {
			room -= len(line)
			t.Comments = append(t.Comments, Row{t.line, string(line), t.Split(bytes.TrimLeft(line, "#% \t"))})
		}
	}
	s.Peek(func() {
		for size := 0; len(t.Sample) < SampleRows && size < sampleBytes; size += len(s.text) {
			if t.Whole = !t.Next(); t.Whole {
				return
			}
			t.Sample = append(t.Sample, Row{t.line, string(Trim(s.text)), copyFields(t.fields)})
		}
	})
	t.OnComment = nil
	return t, s.err
}

// SampleLines returns copies of the first lines ahead that hold data.
func (s *Scanner) SampleLines() (lines [][]byte) {
	s.Peek(func() {
		for size := 0; len(lines) < SampleRows && size < sampleBytes && s.ScanData(); size += len(s.text) {
			lines = append(lines, slices.Clone(s.text[:min(len(s.text), sampleBytes)]))
		}
	})
	return lines
}

// Next moves to the next row and reports whether there is one.
func (t *Table) Next() bool {
	for t.Scan() {
		if line := Trim(t.text); IsComment(line) {
			t.comment(line)
		} else if len(line) > 0 {
			if t.splitRow(); t.bad != nil || len(t.fields) > 0 {
				return true
			}
		}
		t.Skip()
	}
	return false
}

// failedCell matches what a spreadsheet exports for a formula that failed.
var failedCell = regexp.MustCompile(`^#(N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!)([\t;,|]|$)`)

func (t *Table) comment(line []byte) {
	if failedCell.Match(line) {
		t.err = t.Errorf("%s starts with a spreadsheet's error; correct the cell, or remove the row", Quote(line))
	} else if t.OnComment != nil {
		t.OnComment(line)
	}
}

func (t *Table) splitRow() {
	t.fields, t.bad = split(t.fields[:0], t.text, t.Sep)
	switch {
	case t.bad == errOpenQuote && t.Sep != Spaces:
		t.joinLines()
	case t.Sep == '\t' && len(t.fields) > 0 && len(t.fields[0]) > 0 && bytes.IndexByte(t.text, ' ') >= 0 && !twoNumbers(t.fields):
		// Tabbed files of numbers have the odd line that was typed with spaces.
		var words [2][]byte
		if Words(t.text, words[:]); twoNumbers(words[:]) {
			t.fields, t.bad = split(t.fields[:0], t.text, Spaces)
		}
	}
}

// joinLines completes a row in which a quoted field holds line ends. They become LF, as they
// were before the file's were converted. But a row that ends in LF itself has not been
// converted, and keeps every byte.
func (t *Table) joinLines() {
	first := t.line
	t.record, t.verbatim = append(t.record[:0], t.text...), append(t.verbatim[:0], bytes.TrimPrefix(t.raw(), []byte(byteOrderMark))...)
	for len(t.verbatim) < maxRecord && t.Scan() {
		t.record, t.verbatim = append(append(t.record, '\n'), t.text...), append(t.verbatim, t.raw()...)
		if bytes.Count(t.text, []byte{'"'})%2 == 0 {
			continue
		}
		if row, ok := bytes.CutSuffix(t.verbatim, []byte("\n")); ok && !bytes.HasSuffix(row, []byte("\r")) && utf8.Valid(row) {
			t.record = append(t.record[:0], row...)
		}
		t.fields, t.bad = split(t.fields[:0], t.record, t.Sep)
		break
	}
	if t.text = t.record; t.bad != nil {
		t.bad = t.ErrorAt(first, "%w", errOpenQuote)
		t.err = cmp.Or(t.err, t.bad)
	}
}

// Fields returns the fields of the current row, valid until the next.
func (t *Table) Fields() ([][]byte, error) {
	if t.bad != nil {
		return nil, cmp.Or(t.err, t.Errorf("in %s, %w", Quote(t.text), t.bad))
	}
	return t.fields, nil
}

// Split returns the fields of any line, or nil if it cannot be split.
func (t *Table) Split(line []byte) []string {
	fields, _ := split(nil, line, t.Sep)
	return copyFields(fields)
}

// Name returns the node name in a field: in a spreadsheet's formats, without
// the apostrophe that keeps it from being a formula.
func (t *Table) Name(field []byte) []byte {
	if t.Sep == Spaces {
		return field
	}
	return output.Unguard(field)
}

// NewColumn is like [Scanner.NewColumn], and expects decimal commas between semicolons.
func (t *Table) NewColumn(what, advice string) *Column {
	column := t.Scanner.NewColumn(what, advice)
	column.commaLocale = t.Sep == ';'
	return column
}

func copyFields(fields [][]byte) (copied []string) {
	for _, field := range fields {
		copied = append(copied, string(field))
	}
	return copied
}

var separatorNames = map[byte]string{Spaces: "spaces or tabs", '\t': "a tab", ',': "a comma", ';': "a semicolon", '|': "a bar"}

// SepName returns what a message calls the separator.
func (t *Table) SepName() string { return separatorNames[t.Sep] }

// SepWord returns the value of -separator that chooses sep.
func SepWord(sep byte) string {
	return map[byte]string{Spaces: "space", '\t': "tab", ',': "comma", ';': "semicolon", '|': "bar"}[sep]
}

// FormatName returns the format that the separator makes of the table.
func (t *Table) FormatName() string {
	return cmp.Or(map[byte]string{Spaces: "edges", '\t': "tsv"}[t.Sep], "csv")
}
