// Package columns guesses what the rows and columns of a table are: which rows are
// titles or a header, and which columns hold the nodes and the numbers.
//
// Every guess is made from the table's sample, its first few hundred rows. A guess
// that could be wrong comes with a warning that names the flag which overrules it.
// A [Layout] is the answer for a table of edges, a [PointLayout] for one of positions and
// a [MatrixLayout] for a dense matrix. A [NodeTable] gives those for pairs and vectors.
package columns

import (
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A Frame divides the sample of a table into titles, a header and the body, and
// knows the columns by the names and positions that flags give them.
type Frame struct {
	*text.Table
	titles []text.Row // rows skipped above the header
	Header *text.Row  // nil if there is none
	units  *text.Row  // a row skipped below the header, or nil
	Body   []text.Row // the sampled rows of data
}

// Width returns the number of columns.
func (f *Frame) Width() int {
	if f.Header != nil {
		return len(f.Header.Fields)
	}
	return usualWidth(laterHalf(f.Body))
}

// ColumnName returns what the flags would call a column: its name, or else its position.
func (f *Frame) ColumnName(column int) string {
	if f.Header == nil || f.Header.Field(column) == "" || load.IsWhole(f.Header.Field(column)) {
		return strconv.Itoa(column + 1)
	}
	return f.Header.Field(column)
}

// QuoteColumn is ColumnName for a message.
func (f *Frame) QuoteColumn(column int) string {
	if name := f.ColumnName(column); !load.IsWhole(name) {
		return text.Quote(name)
	}
	return "column " + f.ColumnName(column)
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
		return 0, f.ErrorAt(f.Header.Line, "%s names %s, which is not in the header %s; give one of its names, or a position from 1 to %d", flag, text.Quote(choice), text.Quote(f.Header.Text), f.Width())
	case 1:
		return columns[0], nil
	default:
		return 0, f.ErrorAt(f.Header.Line, "%s names %s, which heads both column %d and column %d; give the position", flag, text.Quote(choice), columns[0]+1, columns[1]+1)
	}
}

// hasNames returns a test for a row that has every name among the values of some flags.
// No row passes if they are all empty or positions.
func (f *Frame) hasNames(choices []string) func(text.Row) bool {
	names := slices.DeleteFunc(choices, func(choice string) bool {
		_, ok := position(choice, f.Width())
		return ok || choice == ""
	})
	return func(row text.Row) bool {
		return len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return columnsNamed(row.Fields, name) == nil })
	}
}

// warnSkipped reports the titles and the units.
func (f *Frame) warnSkipped() {
	if len(f.titles) > 0 {
		f.WarnAt(f.titles[0].Line, "%s skipped as a title, starting with %s; use -header no if the data start here", text.Were(len(f.titles), "line"), text.Quote(f.titles[0].Text))
	}
	if f.units != nil {
		f.WarnAt(f.units.Line, "%s is skipped as a row of units", text.Quote(f.units.Text))
	}
}
