package graphio

import (
	"slices"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// Measures of the sampled rows of a table.

// recurs reports whether an end of row is an end of a different row in rows.
func recurs(row text.Row, rows []text.Row, from, to int) bool {
	return slices.ContainsFunc(rows, func(other text.Row) bool {
		shared := func(name string) bool { return name != "" && (name == other.Field(from) || name == other.Field(to)) }
		return other.Text != row.Text && (shared(row.Field(from)) || shared(row.Field(to)))
	})
}

// liveColumns returns the columns in which some row has something.
func liveColumns(rows []text.Row) (columns []int) {
	var live []bool
	for _, row := range rows {
		live = append(live, make([]bool, max(0, len(row.Fields)-len(live)))...)
		for c, field := range row.Fields {
			live[c] = live[c] || field != ""
		}
	}
	for c := range live {
		if live[c] {
			columns = append(columns, c)
		}
	}
	return columns
}

func firstTwo(columns []int) (int, int) {
	if len(columns) < 2 {
		return 0, 1
	}
	return columns[0], columns[1]
}

func usualWidth(rows []text.Row) int {
	widths := make([]int, len(rows))
	for i, row := range rows {
		widths[i] = len(row.Fields)
	}
	return text.Mode(widths)
}

func mostlyNumbers(rows []text.Row, column int) bool {
	numbers := 0
	for _, row := range rows {
		if text.IsNumber(row.Field(column)) {
			numbers++
		}
	}
	return 2*numbers > len(rows)
}

// countsUp reports whether a column rises from each row to the next.
func countsUp(rows []text.Row, column int) bool {
	previous := -1
	for _, row := range rows {
		n, ok := count([]byte(row.Field(column)))
		if !ok || n <= previous {
			return false
		}
		previous = n
	}
	return true
}

// idsWithin reports whether every row starts with two whole numbers up to most.
func idsWithin(rows []text.Row, most int) bool {
	return !slices.ContainsFunc(rows, func(row text.Row) bool {
		u, okU := count([]byte(row.Field(0)))
		v, okV := count([]byte(row.Field(1)))
		return !okU || !okV || max(u, v) > most
	})
}
