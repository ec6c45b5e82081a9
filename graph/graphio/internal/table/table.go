// Package table reads rows and columns, and says what they are: which rows are titles or a
// header, and which columns hold the nodes and the numbers. It judges that from the first
// rows, asks where they leave it open, and holds every later row to the answer.
package table

import (
	"bytes"
	"cmp"
	"regexp"
	"strconv"

	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/output"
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
	*text.Scanner
	Sep       rune
	Sample    []Row             // the first rows
	Whole     bool              // Sample holds every row
	Comments  []Row             // the comments above the first row, split without their marks
	OnComment func(line []byte) // if set, Next calls it with each comment that it passes

	spacesRival      bool   // spaces would also make edges of the rows
	width            int    // the usual number of columns in the sample
	row              []byte // the current one
	fields           [][]byte
	bad              error  // why the current row has no fields
	record, verbatim []byte // a row of several lines: joined by LF, and as it is in the file
}

// New samples the rows ahead. If sep is 0 it finds their separator, and then
// fits, if not nil, tells which ways to split a row make sense.
func New(s *text.Scanner, sep rune, fits func(fields [][]byte) bool) (*Table, error) {
	t := &Table{Scanner: s, Sep: cmp.Or(sep, declaredSeparator(s))}
	if t.Sep == 0 {
		lines := s.SampleLines()
		t.Sep = findSeparator(lines, fits)
		t.spacesRival = fits == nil && spacesRival(lines, t.Sep)
	}
	room := text.SampleBytes
	t.OnComment = func(line []byte) {
		if len(t.Sample) == 0 && len(t.Comments) < text.SampleRows && len(line) < room {
			room -= len(line)
			t.Comments = append(t.Comments, Row{t.Line(), string(line), t.Split(bytes.TrimLeft(line, "#% \t"))})
		}
	}
	s.Peek(t.takeSample)
	t.OnComment = nil
	t.width = usualWidth(laterHalf(t.Sample))
	return t, s.Err()
}

func (t *Table) takeSample() {
	for size := 0; len(t.Sample) < text.SampleRows && size < text.SampleBytes; size += len(t.row) {
		if !t.Next() {
			t.Whole = true
			return
		}
		if t.bad == errTooWide {
			t.Stop(t.Errorf("%w", t.bad))
		}
		t.Sample = append(t.Sample, Row{t.Line(), string(text.Trim(t.row)), copyFields(t.fields)})
	}
}

// Bytes returns the current row, which may have several lines. It is valid until the next.
func (t *Table) Bytes() []byte { return t.row }

// Next moves to the next row and reports whether there is one.
func (t *Table) Next() bool {
	for t.Scan() {
		t.row = t.Scanner.Bytes()
		if line := text.Trim(t.row); text.IsComment(line) {
			t.comment(line)
		} else if !isEmpty(line) {
			t.splitRow()
			if t.bad != nil || len(t.fields) > 0 {
				return true
			}
		}
		t.Skip()
	}
	return false
}

// isEmpty also knows the empty row of a spreadsheet, where no other row has shown its separator.
func isEmpty(line []byte) bool {
	return len(line) == 0 || (line[0] == ',' || line[0] == ';' || line[0] == '|') && len(bytes.Trim(line, ",;| ")) == 0
}

// failedCell matches what a spreadsheet exports for a formula that failed.
var failedCell = regexp.MustCompile(`^#(N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!)([\t;,|]|$)`)

// IsFailedCell reports whether a field is a spreadsheet's error.
func IsFailedCell(field []byte) bool { return failedCell.Match(field) }

func (t *Table) comment(line []byte) {
	if failedCell.Match(line) {
		t.Stop(t.Errorf("%s starts with a spreadsheet's error; correct the cell, or remove the row", text.Quote(line)))
	} else if t.OnComment != nil {
		t.OnComment(line)
	}
}

func (t *Table) splitRow() {
	t.fields, t.bad = split(t.fields[:0], t.row, t.Sep)
	switch {
	case t.bad == errOpenQuote && t.Sep != Spaces:
		t.joinLines()
	case t.Sep == '\t' && len(t.fields) > 0 && len(t.fields[0]) > 0 && bytes.IndexByte(t.row, ' ') >= 0 && !twoNumbers(t.fields):
		// Tabbed files of numbers have the odd line that was typed with spaces.
		var words [2][]byte
		text.Words(t.row, words[:])
		if twoNumbers(words[:]) {
			t.fields, t.bad = split(t.fields[:0], t.row, Spaces)
		}
	}
}

// joinLines completes a row in which a quoted field holds line ends. They become LF, as they
// were before the file's were converted. But a row that ends in LF itself has not been
// converted, and keeps every byte.
func (t *Table) joinLines() {
	first := t.Line()
	t.record = append(t.record[:0], t.row...)
	t.verbatim = append(t.verbatim[:0], bytes.TrimPrefix(t.Raw(), []byte("\ufeff"))...)
	for len(t.verbatim) < maxRecord && t.Scan() {
		line := t.Scanner.Bytes()
		t.record = append(append(t.record, '\n'), line...)
		t.verbatim = append(t.verbatim, t.Raw()...)
		if bytes.Count(line, []byte{'"'})%2 == 0 {
			continue
		}
		if row, ok := bytes.CutSuffix(t.verbatim, []byte("\n")); ok && !bytes.HasSuffix(row, []byte("\r")) {
			t.record = append(t.record[:0], row...)
		}
		t.fields, t.bad = split(t.fields[:0], t.record, t.Sep)
		break
	}
	t.row = t.record
	if t.bad != nil {
		t.Stop(t.ErrorAt(first, "%w", errOpenQuote))
	}
}

// Fields returns the fields of the current row, valid until the next.
func (t *Table) Fields() ([][]byte, error) {
	if t.bad != nil {
		return nil, cmp.Or(t.Err(), t.Errorf("in %s, %w", text.Quote(t.row), t.bad))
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

// NewColumn is like [text.Scanner.NewColumn], and expects decimal commas between semicolons.
func (t *Table) NewColumn(what, advice string) *text.Column {
	return t.Scanner.NewColumn(what, advice, t.Sep == ';')
}

func copyFields(fields [][]byte) (copied []string) {
	for _, field := range fields {
		copied = append(copied, string(field))
	}
	return copied
}

var separatorNames = map[rune]string{Spaces: "spaces or tabs", '\t': "a tab", ',': "a comma", ';': "a semicolon", '|': "a bar"}

// SepName returns what a message calls the separator.
func (t *Table) SepName() string { return cmp.Or(separatorNames[t.Sep], strconv.QuoteRune(t.Sep)) }

// FormatName returns the format that the separator makes of the table.
func (t *Table) FormatName() string {
	return cmp.Or(map[rune]string{Spaces: "edges", '\t': "tsv"}[t.Sep], "csv")
}
