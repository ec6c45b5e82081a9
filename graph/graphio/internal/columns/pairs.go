package columns

import (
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
