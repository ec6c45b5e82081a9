package columns

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// The headers that programs write, in tables of edges, pairs and values alike.

// commentedHeader returns the last comment that is as wide as the rows and passes
// for their header, such as "# source target time", or nil.
func commentedHeader(t *text.Table, isHeader func(text.Row) bool) *text.Row {
	width := usualWidth(laterHalf(t.Sample))
	for i, row := range slices.Backward(t.Comments) {
		if len(row.Fields) == width && isHeader(row) {
			return &t.Comments[i]
		}
	}
	return nil
}

// namesEnds reports whether a comment names the two ends beyond doubt.
func namesEnds(comment text.Row) bool {
	from, to, sure, ok := namedEnds(comment.Fields)
	return ok && (sure || from+to == 1)
}

// countsFromZero reports whether fields are the names that pandas gives to
// columns that have none.
func countsFromZero(fields []string) bool {
	for i, field := range fields {
		if field != strconv.Itoa(i) {
			return false
		}
	}
	return len(fields) > 0
}

// numbersColumns reports whether the first row of a table is also what pandas would
// write above it. Neither spaces nor comments are its habit.
func numbersColumns(t *text.Table) bool {
	return t.Sep != text.Spaces && len(t.Comments) == 0 && len(t.Sample) > 1 && countsFromZero(t.Sample[0].Fields)
}

// isNumberedHeader recognises ",0,1,2", in which the empty name is the index's.
func isNumberedHeader(row text.Row, below []text.Row) bool {
	return len(row.Fields) > 1 && row.Fields[0] == "" && countsFromZero(row.Fields[1:]) && len(below) > 0 && below[0].Field(0) != ""
}

// allowRowNames reports whether header is from R's write.table, which does not
// name its first column of row names, and if so gives that an empty name.
func allowRowNames(header *text.Row, body []text.Row) bool {
	if len(body) == 0 || usualWidth(body) != len(header.Fields)+1 || len(distinct(body, 0)) < len(body) {
		return false
	}
	// Bare numbers must count the rows, and between commas a wider row may be a decimal comma.
	words := !mostlyNumbers(body, 1)
	short := strings.HasPrefix(body[0].Text, `"1"`) ||
		climbs(body, 0, 1, math.MaxInt) && (words || body[0].Text[0] == '"') ||
		climbs(body, 0, 1, 1) && body[0].Field(0) == "1" && len(body) > 1 && !strings.Contains(body[0].Text, ",")
	if short {
		header.Fields = slices.Insert(header.Fields, 0, "")
	}
	return short
}

// headsColumns reports whether a row above body has a name for each of its columns.
func headsColumns(row *text.Row, body []text.Row) bool {
	if len(liveColumns([]text.Row{*row})) < 2 {
		return false
	}
	return len(row.Fields) == usualWidth(body) || (row.Text[0] == '"' && len(body) > 0 && body[0].Text[0] == '"' || row.Field(0) == "V1") && allowRowNames(row, body)
}
