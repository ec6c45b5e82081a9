package columns

import (
	"slices"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// FindPairs returns the header or else the first pair, the sampled pairs, and
// their columns.
func (t NodeTable) FindPairs(header load.Header) (model text.Row, body []text.Row, columns [2]int) {
	columns[0], columns[1] = firstTwo(liveColumns(laterHalf(t.Sample)))
	switch {
	case len(t.Sample) == 0:
		return model, nil, columns
	case header == load.NoHeader:
		return t.Sample[0], t.Sample, columns
	case !t.isNode(t.Sample[0].Field(columns[0])) && !numbersColumns(t.Table): // a header shows itself
	case header == load.WithHeader:
		model, body = t.Sample[0], t.Sample[1:]
		if from, to, _, ok := namedEnds(model.Fields); ok {
			columns = [2]int{from, to}
		}
		return model, body, columns
	case numbersColumns(t.Table):
		t.WarnAt(t.Sample[0].Line, "%s is read as a pair, but could number the columns; use -pairs-header yes if it is a header, or -pairs-header no if not", text.Quote(t.Sample[0].Text))
	}
	for i, row := range t.Sample[:min(len(t.Sample), maxPreamble)] {
		_, _, sure, ok := namedEnds(row.Fields)
		if t.isNode(row.Field(columns[0])) && t.isNode(row.Field(columns[1])) {
			if sure && i == 0 {
				t.WarnAt(row.Line, "%s is read as a pair, since the graph has both nodes; use -pairs-header yes if it is a header", text.Quote(row.Text))
			}
			break
		}
		if ok {
			t.warnSkipped(t.Sample[:i])
			allowRowNames(&row, t.Sample[i+1:])
			columns[0], columns[1], _, _ = namedEnds(row.Fields)
			return row, t.Sample[i+1:], columns
		}
	}
	commented := commentedHeader(t.Table, namesEnds)
	if commented != nil {
		columns[0], columns[1], _, _ = namedEnds(commented.Fields)
	}
	preamble, body := t.divide(func(row text.Row) bool {
		a, b := row.Field(columns[0]), row.Field(columns[1])
		return t.isNode(a) || text.IsNumber(a) || t.isNode(b) && len(row.Fields) == 2
	})
	if len(body) == 0 {
		return model, nil, columns
	}
	t.warnSkipped(preamble)
	if commented != nil {
		return *commented, body, columns
	}
	if last := len(preamble) - 1; last >= 0 && headsColumns(&preamble[last], body) {
		columns[0], columns[1] = unnamedEnds(preamble[last], body)
	}
	if len(liveColumns(body[:1])) > 2 {
		t.WarnAt(body[0].Line, "the pair in %s is read from columns %d and %d; a header such as source,target can name others", text.Quote(body[0].Text), columns[0]+1, columns[1]+1)
	}
	return body[0], body, columns
}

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
