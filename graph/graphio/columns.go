package graphio

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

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

// isIdentifier reports whether the numbers under a name only tell things apart.
func isIdentifier(name string) bool {
	return idName.MatchString(plainName(name)) || idSuffix.MatchString(name)
}

// columnName returns what the flags would call a column: its name, or else its position.
func (l *layout) columnName(column int) string {
	if l.header == nil || l.header.Field(column) == "" || isWhole(l.header.Field(column)) {
		return strconv.Itoa(column + 1)
	}
	return l.header.Field(column)
}

// quoteColumn is columnName for a message.
func (l *layout) quoteColumn(column int) string {
	if name := l.columnName(column); !isWhole(name) {
		return text.Quote(name)
	}
	return "column " + l.columnName(column)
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
func (l *layout) chosenColumn(flag, choice string) (int, error) {
	if column, ok := position(choice, l.width()); ok {
		return column, nil
	}
	if l.header == nil {
		return 0, l.ErrorAt(l.body[0].Line, "%s names %s, but no header has that name; give a position from 1 to %d", flag, text.Quote(choice), l.width())
	}
	switch columns := columnsNamed(l.header.Fields, choice); len(columns) {
	case 0:
		return 0, l.ErrorAt(l.header.Line, "%s names %s, which is not in the header %s; give one of its names, or a position from 1 to %d", flag, text.Quote(choice), text.Quote(l.header.Text), l.width())
	case 1:
		return columns[0], nil
	default:
		return 0, l.ErrorAt(l.header.Line, "%s names %s, which heads both column %d and column %d; give the position", flag, text.Quote(choice), columns[0]+1, columns[1]+1)
	}
}

// width returns the number of columns.
func (l *layout) width() int {
	if l.header != nil {
		return len(l.header.Fields)
	}
	return usualWidth(laterHalf(l.body))
}
