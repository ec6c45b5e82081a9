// Package edgelist reads and writes tables that have an edge on each row.
package edgelist

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/columns"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

const offers = format.Columns | format.Separators

// The three codecs differ only in writing: a reader finds the separator.
var (
	Plain = &format.Codec{
		Name: "edges", Extensions: []string{".txt", ".edges", ".edgelist", ".el"}, Offers: offers,
		Read: read, Check: checkEdgeList, Print: printPlain,
	}
	CSV = &format.Codec{Name: "csv", Extensions: []string{".csv"}, Offers: offers, Read: read, Check: checkNames, Print: printCSV}
	TSV = &format.Codec{Name: "tsv", Extensions: []string{".tsv"}, Offers: offers, Read: read, Check: checkNames, Print: printTSV}
)

// A reader reads the rows of a table as edges.
type reader struct {
	*load.Builder
	layout       *columns.Layout
	filter       columns.Filter
	switches     []columns.Switch
	bipartite    bool     // each side numbers its nodes from 1
	undirected   bool     // every row is an edge of its own
	unused       []string // numbers that could have been the weights
	prefixed     []byte   // scratch for a name with its side
	width        int      // of the header, or of the first edge
	widthLine    int
	headerFields []string // of a header that may come again

	ragged, headers, hashtags load.Tally
}

func read(b *load.Builder) (*graph.Graph, error) {
	t, err := text.NewTable(b.Scanner, b.Opts.Separator, nil)
	if err != nil {
		return nil, err
	}
	b.Values = t.NewColumn("weight", load.WeightAdvice)
	r := &reader{Builder: b, layout: columns.FindLayout(t, b.Opts)}
	if err := r.prepare(); err != nil {
		return nil, err
	}
	t.OnComment = r.noteComment
	for first := r.layout.Body[0].Line; t.Next(); {
		if b.Line() < first {
			continue
		}
		if err := r.row(); err != nil {
			return nil, r.diagnose(err)
		}
	}
	if err := cmp.Or(b.Err(), r.checkSize(), r.filter.Close()); err != nil {
		return nil, err
	}
	if r.undirected {
		b.List.UndirectAll()
	}
	r.report()
	order := b.Names.Finish()
	g, err := b.Finish(order.Labels, order.Node)
	if err != nil {
		return nil, err
	}
	r.review(g, order)
	return g, nil
}

// prepare completes the layout and reports what it skips.
func (r *reader) prepare() (err error) {
	l := r.layout
	if len(l.Body) == 0 {
		return r.ErrorAt(0, "the file holds no edges")
	}
	if err := l.RefuseOtherKinds(); err != nil && r.Opts.Format == "" {
		return err
	}
	if err := l.ChooseEnds(r.Opts.EndColumns); err != nil {
		return err
	}
	konect := r.followKONECT()
	l.WarnPreamble(r.Opts)
	if l.EvidentHeader() {
		r.headerFields = l.Header.Fields
	}
	widest := cmp.Or(l.Header, &l.Body[0])
	r.width, r.widthLine = len(widest.Fields), widest.Line
	if r.filter, err = l.NewFilter(r.Opts.Where); err != nil {
		return err
	}
	r.unused, err = l.FindWeight(r.Opts, &r.filter, konect)
	r.switches = l.FindSwitches(&r.filter)
	return r.diagnose(err)
}

// diagnose replaces an error about one line if the fault is the kind of file.
func (r *reader) diagnose(err error) error {
	if err == nil || r.Opts.Format != "" || r.Err() != nil {
		return err
	}
	return cmp.Or(r.layout.RefuseIrregular(), err)
}

// report records the columns that were read, and warns of the numbers in others.
func (r *reader) report() {
	l := r.layout
	r.Reading.Format = l.FormatName()
	r.Reading.Ends = [2]string{l.ColumnName(l.From), l.ColumnName(l.To)}
	weight := ""
	switch {
	case l.EntryFound:
		r.Reading.Weight, weight = "weight", `"weight"`
		if l.Entry != columns.WeightEntry {
			r.Reading.Weight = r.Opts.WeightColumn
		}
	case l.Weight >= 0 && l.Weight != l.DictionaryColumn():
		r.Reading.Weight, weight = l.ColumnName(l.Weight), l.QuoteColumn(l.Weight)
	}
	r.WarnUnused(cmp.Or(l.Header, &l.Body[0]).Line, weight, r.unused)
}

func (r *reader) row() error {
	l := r.layout
	fields, err := l.Fields()
	if err != nil {
		return err
	}
	if r.headerFields != nil && slices.EqualFunc(fields, r.headerFields, func(a []byte, b string) bool { return string(a) == b }) {
		r.headers.Add(r.Line()) // where files were joined
		r.Skip()
		return nil
	}
	if !r.filter.Keeps(fields) {
		if len(fields) != r.width {
			return r.checkWidth(len(fields)) // or the wrong column may have been tested
		}
		return nil
	}
	for i := range r.switches {
		r.switches[i].Note(fields, r.Line())
	}
	if len(fields) <= max(l.From, l.To) || len(fields[l.From]) == 0 || len(fields[l.To]) == 0 {
		return r.Errorf("found %s, but an edge needs two nodes, in columns %d and %d with %s between; complete the line, start it with #, or choose another -separator",
			text.Quote(r.Bytes()), l.From+1, l.To+1, l.SepName())
	}
	if len(fields) != r.width {
		if err := r.checkWidth(len(fields)); err != nil {
			return err
		}
	}
	u, v := r.code('L', fields[l.From]), r.code('R', fields[l.To])
	switch {
	case r.Events:
		return r.addEvent(u, v, fields)
	case l.Weight < 0:
		return r.Add(u, v, 1)
	case l.Weight >= len(fields):
		return r.AddWeighted(u, v, nil)
	}
	return r.AddWeighted(u, v, l.WeightIn(fields[l.Weight]))
}

// checkWidth judges a row with another number of columns than expected. Between
// separators an empty cell keeps its place, but between spaces columns shift.
func (r *reader) checkWidth(found int) error {
	l := r.layout
	switch {
	case found < r.width && l.Sep != text.Spaces:
		return nil
	case l.Header == nil && r.Opts.Weights == load.IgnoreWeights,
		l.Header == nil && min(found, r.width) > max(3, l.Weight+1) && l.Weight >= 0 && text.IsNumber(l.Body[0].Field(l.From)):
		r.ragged.Add(r.Line())
		return nil
	case found < r.width:
		return r.Errorf("found %s in %s, but line %d has %d; the line may be cut off or lack its weight: complete it, or use -weights ignore",
			text.Count(found, "column"), text.Quote(r.Bytes()), r.widthLine, r.width)
	}
	advice := "remove the extra column, quote a value that holds " + l.SepName() + ", or use -weights ignore"
	if l.Header != nil {
		advice = "name the extra column in the header, or quote a value that holds " + l.SepName()
	}
	return r.Errorf("found %d columns in %s, but line %d has %d; %s", found, text.Quote(r.Bytes()), r.widthLine, r.width, advice)
}

func (r *reader) code(side byte, field []byte) uint32 {
	name := r.layout.Name(field)
	if r.bipartite {
		r.prefixed = append(append(r.prefixed[:0], side), name...)
		name = r.prefixed
	}
	return r.Names.Code(name)
}

func (r *reader) checkSize() error {
	size := r.layout.Size
	if size == nil {
		return nil
	}
	if err := size.CheckEntries(r.Scanner, r.Rows+r.filter.Dropped, "edges"); err != nil {
		return fmt.Errorf("%w, or give this line as many columns as the others if it is an edge", err)
	}
	r.WarnAt(size.HeaderLine, "this line is read as the numbers of nodes and edges; nodes that are on no edge are left out")
	return nil
}
