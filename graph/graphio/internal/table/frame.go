package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A Frame is a table whose sample is divided into titles, a header and the body. It
// knows the columns by the names and positions that flags give them.
type Frame struct {
	*Table
	Header *Row  // nil if there is none
	Body   []Row // the sampled rows of data
	Filter Filter

	titles []Row
	units  Row // below the header, if there are any
	// short says that the header had no name for one column, which may be the first or the last.
	short bool
	// ragged, if not nil, reports whether a row may have another number of columns than the first.
	ragged func(fields [][]byte) bool
}

// Width returns the number of columns.
func (f *Frame) Width() int {
	if f.Header != nil {
		return len(f.Header.Fields)
	}
	return usualWidth(laterHalf(f.Body))
}

// heading returns what the header has above a column, or "".
func (f *Frame) heading(column int) string {
	if f.Header == nil {
		return ""
	}
	return f.Header.Field(column)
}

// ColumnName returns what a flag calls a column: its name if that is its own, or else its position.
func (f *Frame) ColumnName(column int) string {
	name := f.heading(column)
	_, isPosition := position(name, f.Width())
	if name == "" || isPosition || load.IsWhole(name) || len(name) > 60 || strings.EqualFold(name, "none") ||
		strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsPrint(r) }) || len(columnsNamed(f.Header.Fields, name)) > 1 {
		return strconv.Itoa(column + 1)
	}
	return name
}

// QuoteColumn is ColumnName for a message.
func (f *Frame) QuoteColumn(column int) string { return load.QuoteColumn(f.ColumnName(column)) }

// listed is ColumnName for a flag that takes a list, or a column and a value.
func (f *Frame) listed(column int) string {
	if name := f.ColumnName(column); !f.short && !strings.ContainsAny(name, `,"=`) && name == strings.TrimSpace(name) {
		return name
	}
	return strconv.Itoa(column + 1)
}

// position returns the column that a flag's value gives by its position, if it does.
func position(choice string, width int) (column int, ok bool) {
	n, ok := text.Digits([]byte(choice))
	return n - 1, ok && 1 <= n && n <= width
}

// columnsNamed returns the columns that have a name: exactly, or else in another case.
func columnsNamed(header []string, name string) (columns []int) {
	var alike []int
	for c, field := range header {
		if field == name {
			columns = append(columns, c)
		} else if strings.EqualFold(field, name) {
			alike = append(alike, c)
		}
	}
	if columns == nil {
		return alike
	}
	return columns
}

// chosenColumn returns the column that the value of a flag stands for.
func (f *Frame) chosenColumn(flag, choice string) (int, error) {
	if column, ok := position(choice, f.Width()); ok {
		return column, nil
	}
	if f.Header == nil {
		return 0, f.ErrorAt(f.Body[0].Line, "%s names %s, but no header has that name; give a position from 1 to %d", flag, text.Quote(choice), f.Width())
	}
	switch columns := columnsNamed(f.Header.Fields, choice); len(columns) {
	case 0:
		return 0, f.ErrorAt(f.Header.Line, "%s names %s, which is not in the header %s; give one of its names, or a position from 1 to %d",
			flag, text.Quote(choice), text.Quote(f.Header.Text), f.Width())
	case 1:
		return columns[0], nil
	default:
		return 0, f.ErrorAt(f.Header.Line, "%s names %s, which heads both column %d and column %d; give the position", flag, text.Quote(choice), columns[0]+1, columns[1]+1)
	}
}

// top returns the header, or else the first row of data.
func (f *Frame) top() *Row { return cmp.Or(f.Header, &f.Body[0]) }

// show makes the columns and the first row part of any question.
func (f *Frame) show() {
	var names []string
	if f.Header != nil && !f.short {
		names = f.Header.Fields
	}
	f.Show(names, f.Body[0].Fields)
}

// Each calls visit with the fields of every row of data that -where keeps.
func (f *Frame) Each(visit func(fields [][]byte) error) error {
	first := f.Body[0].Line
	top := f.top()
	width := len(top.Fields)
	headerMayRepeat := f.Header != nil && !text.IsComment([]byte(f.Header.Text))
	rows := 0
	for f.Next() {
		if f.Line() < first {
			continue
		}
		fields, err := f.Fields()
		switch {
		case err != nil:
		case headerMayRepeat && len(fields) == width && string(text.Trim(f.Bytes())) == top.Text:
			f.Skip() // where files were joined
		case len(fields) != width && !f.fits(fields, width):
			err = f.wrongWidth(len(fields), top)
		case f.Filter.keeps(fields):
			rows++
			err = visit(fields)
		}
		if err != nil {
			return err
		}
	}
	switch {
	case f.Err() != nil || rows > 0:
		return f.Err()
	case f.Filter.Dropped > 0:
		return f.Filter.refuseAll()
	}
	return f.ErrorAt(0, "the file holds only repeats of its header")
}

// fits judges a row with another number of columns than expected. Between
// separators an empty cell keeps its place, but between spaces columns shift.
func (f *Frame) fits(fields [][]byte, width int) bool {
	return len(fields) < width && f.Sep != Spaces || f.ragged != nil && f.ragged(fields)
}

func (f *Frame) wrongWidth(found int, top *Row) error {
	advice := "remove the extra column, or quote a value that holds " + f.SepName()
	switch {
	case found < len(top.Fields):
		advice = "the line may be cut off, so complete it"
	case f.Header != nil:
		advice = "name the extra column in the header, or quote a value that holds " + f.SepName()
	}
	return f.Errorf("found %s in %s, but line %d has %d; %s", text.Count(found, "column"), text.Quote(f.Bytes()), top.Line, len(top.Fields), advice)
}

// Field returns the field in a column, or nil if the row is too short.
func Field(fields [][]byte, column int) []byte {
	if column < len(fields) {
		return fields[column]
	}
	return nil
}

// refuseOneColumn names the cause if no row has been divided at all.
func (f *Frame) refuseOneColumn(need string) error {
	if slices.ContainsFunc(f.Body, func(row Row) bool { return len(row.Fields) != 1 }) {
		return nil
	}
	first, advice := f.Body[0], "name what stands between the columns with -separator"
	for _, r := range first.Text {
		if isPunctuation(r) && !slices.ContainsFunc(f.Body, func(row Row) bool { return !strings.ContainsRune(row.Text, r) }) {
			advice = "if " + strconv.QuoteRune(r) + " stands between the columns, give " + text.Flag("-separator", string(r))
			break
		}
	}
	return f.ErrorAt(first.Line, "%s is one column when %s must divide it, but each row needs %s; %s", text.Quote(first.Text), f.SepName(), need, advice)
}
