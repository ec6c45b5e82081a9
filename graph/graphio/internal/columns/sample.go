package columns

import (
	"slices"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// Measures of the sampled rows of a table.

// laterHalf returns the rows that are clear of any titles.
func laterHalf(rows []text.Row) []text.Row { return rows[len(rows)/2:] }

// every reports whether each value in a column passes a test.
func every(rows []text.Row, column int, test func(string) bool) bool {
	return !slices.ContainsFunc(rows, func(row text.Row) bool { return !test(row.Field(column)) })
}

func allNumbers(fields []string) bool {
	return !slices.ContainsFunc(fields, func(field string) bool { return !text.IsNumber(field) })
}

func distinct(rows []text.Row, column int) map[string]bool {
	values := map[string]bool{}
	for _, row := range rows {
		values[row.Field(column)] = true
	}
	return values
}

// overlap returns the share of the distinct values in a column that are also in another.
func overlap(rows []text.Row, column, other int) float64 {
	values, shared := distinct(rows, column), 0
	for value := range distinct(rows, other) {
		if values[value] {
			shared++
		}
	}
	return float64(shared) / float64(len(values))
}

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

// climbs reports whether a column holds whole numbers that step from each row to
// the next by between least and most.
func climbs(rows []text.Row, column, least, most int) bool {
	previous := 0
	for i, row := range rows {
		n, ok := load.WholeNumber([]byte(row.Field(column)))
		if !ok || i > 0 && (n-previous < least || n-previous > most) {
			return false
		}
		previous = n
	}
	return true
}

// idsWithin reports whether every row starts with two whole numbers up to most.
func idsWithin(rows []text.Row, most int) bool {
	return !slices.ContainsFunc(rows, func(row text.Row) bool {
		u, okU := load.WholeNumber([]byte(row.Field(0)))
		v, okV := load.WholeNumber([]byte(row.Field(1)))
		return !okU || !okV || max(u, v) > most
	})
}
