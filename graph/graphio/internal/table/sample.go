package table

import (
	"regexp"
	"slices"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// Measures of the sampled rows of a table.

// laterHalf returns the rows that are clear of any titles.
func laterHalf(rows []Row) []Row { return rows[len(rows)/2:] }

// every reports whether each value in a column passes a test.
func every(rows []Row, column int, test func(string) bool) bool {
	return !slices.ContainsFunc(rows, func(row Row) bool { return !test(row.Field(column)) })
}

func distinct(rows []Row, column int) map[string]bool {
	values := map[string]bool{}
	for _, row := range rows {
		values[row.Field(column)] = true
	}
	return values
}

// shared counts the distinct values that two columns have in common.
func shared(rows []Row, a, b int) (count int) {
	values := distinct(rows, a)
	for value := range distinct(rows, b) {
		if value != "" && values[value] {
			count++
		}
	}
	return count
}

// liveColumns returns the columns in which some row has something.
func liveColumns(rows []Row) (columns []int) {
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

func usualWidth(rows []Row) int {
	widths := make([]int, len(rows))
	for i, row := range rows {
		widths[i] = len(row.Fields)
	}
	return mode(widths)
}

func mostlyNumbers(rows []Row, column int) bool {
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
func climbs(rows []Row, column, least, most int) bool {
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
func idsWithin(rows []Row, most int) bool {
	return !slices.ContainsFunc(rows, func(row Row) bool {
		u, okU := load.WholeNumber([]byte(row.Field(0)))
		v, okV := load.WholeNumber([]byte(row.Field(1)))
		return !okU || !okV || max(u, v) > most
	})
}

// countsRows reports whether a column numbers the rows from 0 or from 1.
func countsRows(rows []Row, column int) bool {
	first, _ := load.WholeNumber([]byte(rows[0].Field(column)))
	return first <= 1 && climbs(rows, column, 1, 1)
}

// matching returns the columns whose plain names match pattern.
func matching(header []string, pattern *regexp.Regexp) (columns []int) {
	for i, name := range header {
		if pattern.MatchString(load.PlainName(name)) {
			columns = append(columns, i)
		}
	}
	return columns
}
