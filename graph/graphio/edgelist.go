package graphio

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// An edgeReader reads the rows of a table as edges.
type edgeReader struct {
	*builder
	layout       *layout
	bipartite    bool     // each side numbers its nodes from 1
	undirected   bool     // every row is an edge of its own
	unused       []string // numbers that could have been the weights
	prefixed     []byte   // scratch for a name with its side
	width        int      // of the header, or of the first edge
	widthLine    int
	headerFields []string // of a header that may come again

	ragged, headers, hashtags tally
}

func readEdgeList(b *builder) (*graph.Graph, error) {
	t, err := text.NewTable(b.Scanner, nil)
	if err != nil {
		return nil, err
	}
	b.weights = t.NewColumn("weight", weightAdvice)
	r := &edgeReader{builder: b, layout: findLayout(t, b.opts)}
	if err := r.prepare(); err != nil {
		return nil, err
	}
	t.OnComment = r.noteComment
	for first := r.layout.body[0].Line; t.Next(); {
		if b.Line() < first {
			continue
		}
		if err := r.row(); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(b.Err(), r.checkSize()); err != nil {
		return nil, err
	}
	if r.undirected {
		b.list.UndirectAll()
	}
	r.report()
	order := b.names.Finish()
	g, err := b.finish(order.Labels, order.Node)
	if err != nil {
		return nil, err
	}
	r.review(g, order)
	return g, nil
}

// prepare completes the layout and reports what it skips.
func (r *edgeReader) prepare() (err error) {
	l := r.layout
	if len(l.body) == 0 {
		return r.ErrorAt(0, "the file holds no edges")
	}
	if other, ok := l.lookalike(); ok && r.opts.Format == AutoFormat && !l.chosen {
		return r.ErrorAt(l.Sample[0].Line, "this looks like %s; %s, or use -format edges if it is an edge list", other.kind, other.advice)
	}
	if err := l.chooseEnds(r.opts.EndColumns); err != nil {
		return err
	}
	konect := r.followKONECT()
	r.warnPreamble()
	if l.evidentHeader() {
		r.headerFields = l.header.Fields
	}
	widest := cmp.Or(l.header, &l.body[0])
	r.width, r.widthLine = len(widest.Fields), widest.Line
	r.unused, err = l.findWeight(r.opts, konect)
	return err
}

// report records the columns that were read, and warns of the numbers in others.
func (r *edgeReader) report() {
	l := r.layout
	r.reading.Format = cmp.Or(map[byte]Format{text.Spaces: EdgeList, '\t': TSV}[l.Sep], CSV)
	r.reading.Ends = [2]string{l.columnName(l.from), l.columnName(l.to)}
	weight := ""
	switch {
	case l.entryFound:
		r.reading.Weight, weight = "weight", `"weight"`
		if l.entry != weightEntry {
			r.reading.Weight = r.opts.WeightColumn
		}
	case l.weight >= 0 && l.weight != l.dictionaryColumn():
		r.reading.Weight, weight = l.columnName(l.weight), l.quoteColumn(l.weight)
	}
	r.warnUnused(cmp.Or(l.header, &l.body[0]).Line, weight, r.unused)
}

func (r *edgeReader) row() error {
	l := r.layout
	fields, err := l.Fields()
	if err != nil {
		return err
	}
	if r.headerFields != nil && slices.EqualFunc(fields, r.headerFields, func(a []byte, b string) bool { return string(a) == b }) {
		r.headers.add(r.Line()) // where files were joined
		r.Skip()
		return nil
	}
	if len(fields) <= max(l.from, l.to) || len(fields[l.from]) == 0 || len(fields[l.to]) == 0 {
		return r.Errorf("found %s, but an edge needs two nodes, in columns %d and %d with %s between; complete the line or start it with #",
			text.Quote(r.Bytes()), l.from+1, l.to+1, separatorNames[l.Sep])
	}
	if len(fields) != r.width {
		if err := r.checkWidth(len(fields)); err != nil {
			return err
		}
	}
	u, v := r.code('L', fields[l.from]), r.code('R', fields[l.to])
	switch {
	case r.events:
		return r.addEvent(u, v, fields)
	case l.weight < 0:
		return r.add(u, v, 1)
	case l.weight >= len(fields):
		return r.addWeighted(u, v, nil)
	}
	return r.addWeighted(u, v, l.weightIn(fields[l.weight]))
}

var separatorNames = map[byte]string{text.Spaces: "spaces or tabs", '\t': "a tab", ',': "a comma", ';': "a semicolon", '|': "a bar"}

// checkWidth judges a row with another number of columns than expected. Between
// separators an empty cell keeps its place, but between spaces columns shift.
func (r *edgeReader) checkWidth(found int) error {
	l := r.layout
	switch {
	case found < r.width && l.Sep != text.Spaces:
		return nil
	case l.header == nil && r.opts.Weights == IgnoreWeights,
		l.header == nil && min(found, r.width) > max(3, l.weight+1) && l.weight >= 0 && text.IsNumber(l.body[0].Field(l.from)):
		r.ragged.add(r.Line())
		return nil
	case found < r.width:
		return r.Errorf("found %s in %s, but line %d has %d; the line may be cut off or lack its weight: complete it, or use -weights ignore",
			text.Count(found, "column"), text.Quote(r.Bytes()), r.widthLine, r.width)
	}
	advice := "remove the extra column, quote a value that holds " + separatorNames[l.Sep] + ", or use -weights ignore"
	if l.header != nil {
		advice = "name the extra column in the header, or quote a value that holds " + separatorNames[l.Sep]
	}
	return r.Errorf("found %d columns in %s, but line %d has %d; %s", found, text.Quote(r.Bytes()), r.widthLine, r.width, advice)
}

func (r *edgeReader) code(side byte, field []byte) uint32 {
	name := r.layout.Name(field)
	if r.bipartite {
		r.prefixed = append(append(r.prefixed[:0], side), name...)
		name = r.prefixed
	}
	return r.names.Code(name)
}

func (r *edgeReader) checkSize() error {
	size := r.layout.size
	if size == nil {
		return nil
	}
	if err := size.checkEntries(r.Scanner, r.rows, "edges"); err != nil {
		return fmt.Errorf("%w, or give this line as many columns as the others if it is an edge", err)
	}
	r.WarnAt(size.line, "this line is read as the numbers of nodes and edges; nodes that are on no edge are left out")
	return nil
}
