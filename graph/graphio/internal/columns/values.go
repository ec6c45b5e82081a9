package columns

import (
	"slices"

	"github.com/drw/drw/graph/graphio/internal/text"
)

var (
	nodeName  = whole(`(node|vertex)(id|name)?|id|name|label`)
	valueName = whole(`b|val(ue)?|current|demand|supply|rhs|injection|potential`)
)

// IsVectorHeader reports whether a row names a column of nodes and one of values.
func IsVectorHeader(row text.Row) bool {
	return len(matching(row.Fields, nodeName)) > 0 && len(matching(row.Fields, valueName)) > 0
}

func startsWithNumber(row text.Row) bool { return text.IsNumber(row.Field(0)) }

// isColumn reports whether rows hold one value each. A line such as "1,5" is a
// node and a value, unless the lines around it show a decimal comma.
func (t NodeTable) isColumn(rows []text.Row) bool {
	if len(rows) == 0 || !startsWithNumber(rows[0]) {
		return false
	}
	if t.Sep != ',' || slices.ContainsFunc(rows, func(row text.Row) bool { return len(row.Fields) > 1 && !text.IsNumber(row.Text) }) {
		return len(rows[0].Fields) == 1 && usualWidth(rows) == 1
	}
	return slices.ContainsFunc(rows, func(row text.Row) bool {
		return len(row.Fields) == 1 || row.Text[0] == '-' && !t.isNode(row.Field(0)) || row.Field(0) == "-0"
	})
}

// FindValues is like findPairs, for a node and its value.
func (t NodeTable) FindValues() (model text.Row, body []text.Row, columns [2]int, err error) {
	columns[0], columns[1] = firstTwo(liveColumns(laterHalf(t.Sample)))
	preamble, body := t.divide(func(row text.Row) bool {
		if IsVectorHeader(row) || isNumberedHeader(row, laterHalf(t.Sample)) {
			return false
		}
		first := row.Field(columns[0])
		return t.isNode(first) || text.IsNumber(first) || len(row.Fields) == usualWidth(t.Sample) && slices.ContainsFunc(row.Fields, text.IsNumber)
	})
	header, others := commentedHeader(t.Table, IsVectorHeader), preamble
	if i := slices.IndexFunc(preamble, IsVectorHeader); i >= 0 {
		header, others = &preamble[i], slices.Concat(preamble[:i], preamble[i+1:])
		allowRowNames(header, body)
	}
	if header != nil {
		if values := matching(header.Fields, valueName); len(values) == 1 {
			t.warnSkipped(others)
			return *header, body, [2]int{matching(header.Fields, nodeName)[0], values[0]}, nil
		}
	}
	t.warnSkipped(preamble)
	if len(liveColumns(body[:1])) > 2 {
		err = t.ErrorAt(body[0].Line, "found %d columns in %s; give a node and a value on each row, or one value on each line, or name two columns node and value",
			len(body[0].Fields), text.Quote(body[0].Text))
	}
	return body[0], body, columns, err
}

// FindColumn returns the first line of a file that has one value on each, and reports
// whether it is such a file.
func (t NodeTable) FindColumn() (first int, ok bool) {
	preamble, body := t.divide(startsWithNumber)
	if !t.isColumn(body) || slices.ContainsFunc(preamble, IsVectorHeader) {
		return 0, false
	}
	if len(preamble) != 1 || !valueName.MatchString(PlainName(preamble[0].Text)) {
		t.warnSkipped(preamble)
	}
	return body[0].Line, true
}
