package columns

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// What the name of a column or an attribute says about it.

func whole(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) }

// plainName returns a name in lower case, without spaces or punctuation.
func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name[:min(len(name), 100)])
}

// matching returns the columns whose plain names match pattern.
func matching(header []string, pattern *regexp.Regexp) (columns []int) {
	for i, name := range header {
		if pattern.MatchString(plainName(name)) {
			columns = append(columns, i)
		}
	}
	return columns
}

// These patterns match plain names.
var (
	indexName = whole(`(edge|link|row)?(id|index|idx|no|nr)|row`)
	// unnamed matches the names that pandas and R give to a column of row names.
	unnamed = whole(`|unnamed\d*`)
	idName  = whole(`(edge|link|row|osm)?(id|key|index|idx)|unnamed\d*|sample|directed`)
)

// idSuffix matches the end of a name such as line_id or lineID, but not of grid.
var idSuffix = regexp.MustCompile(`[\W_](?i:id|key)$|\p{Ll}I[Dd]$`)

// IsIdentifier reports whether the numbers under a name only tell things apart.
func IsIdentifier(name string) bool {
	return idName.MatchString(plainName(name)) || idSuffix.MatchString(name)
}

// ColumnName returns what the flags would call a column: its name, or else its position.
func (l *Layout) ColumnName(column int) string {
	if l.Header == nil || l.Header.Field(column) == "" || load.IsWhole(l.Header.Field(column)) {
		return strconv.Itoa(column + 1)
	}
	return l.Header.Field(column)
}

// QuoteColumn is columnName for a message.
func (l *Layout) QuoteColumn(column int) string {
	if name := l.ColumnName(column); !load.IsWhole(name) {
		return text.Quote(name)
	}
	return "column " + l.ColumnName(column)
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
func (l *Layout) chosenColumn(flag, choice string) (int, error) {
	if column, ok := position(choice, l.Width()); ok {
		return column, nil
	}
	if l.Header == nil {
		return 0, l.ErrorAt(l.Body[0].Line, "%s names %s, but no header has that name; give a position from 1 to %d", flag, text.Quote(choice), l.Width())
	}
	switch columns := columnsNamed(l.Header.Fields, choice); len(columns) {
	case 0:
		return 0, l.ErrorAt(l.Header.Line, "%s names %s, which is not in the header %s; give one of its names, or a position from 1 to %d", flag, text.Quote(choice), text.Quote(l.Header.Text), l.Width())
	case 1:
		return columns[0], nil
	default:
		return 0, l.ErrorAt(l.Header.Line, "%s names %s, which heads both column %d and column %d; give the position", flag, text.Quote(choice), columns[0]+1, columns[1]+1)
	}
}

// Width returns the number of columns.
func (l *Layout) Width() int {
	if l.Header != nil {
		return len(l.Header.Fields)
	}
	return usualWidth(laterHalf(l.Body))
}
