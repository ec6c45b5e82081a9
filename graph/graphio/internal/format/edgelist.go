package format

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/table"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// The three codecs of a table of edges differ only in writing: a reader finds the separator.
var (
	EdgeList = &Codec{
		Name: "edges", Extensions: []string{".txt", ".edges", ".edgelist", ".el"}, Offers: Columns | Separators,
		Read: readEdges, Check: checkEdgeList, Print: printPlain, Changes: hashInName,
	}
	CSV = &Codec{Name: "csv", Extensions: []string{".csv"}, Offers: Columns | Separators, Read: readEdges, Check: checkNames, Print: printCSV}
	TSV = &Codec{Name: "tsv", Extensions: []string{".tsv"}, Offers: Columns | Separators, Read: readEdges, Check: checkNames, Print: printTSV}
)

// An edgeReader reads the rows of a table as edges.
type edgeReader struct {
	*load.Builder
	table *table.Edges

	weigher  *load.Weigher // of the dictionaries, if they give the weight
	weighing load.Weighing

	bipartite  bool   // each side numbers its nodes from 1
	undirected bool   // every row is an edge of its own
	prefixed   []byte // scratch for a name with its side

	hashtags    []table.Row // comments that have the form of an edge
	placeholder bool        // one has been asked about
	last        struct {    // the row that could hold the totals or a note
		line   int
		from   uint32
		quoted bool
		apart  bool // from the row above, by an empty line
	}
}

func readEdges(b *load.Builder) (*graph.Graph, error) {
	t, err := table.New(b.Scanner, b.Opts.Separator, nil)
	if err != nil {
		return nil, err
	}
	b.Reading.Format = t.FormatName()
	b.Values = t.NewColumn("weight", load.WeightAdvice)
	r := &edgeReader{Builder: b}
	konect, _ := findComment(t, konectHeader)
	if r.table, err = table.FindEdges(t, b, konect != nil); err != nil {
		return nil, err
	}
	if err := r.table.FindWeight(r.followComments(konect)); err != nil {
		return nil, err
	}
	if r.table.Dictionary >= 0 {
		r.weigher = load.NewWeigher(b)
	}
	t.OnComment = r.noteHashtag
	err = r.table.Each(r.row)
	r.table.AskSwitches()
	if err != nil {
		return nil, err
	}
	return r.graph()
}

func (r *edgeReader) row(fields [][]byte) error {
	t := r.table
	t.NoteSwitches(fields)
	from, to := table.Field(fields, t.From), table.Field(fields, t.To)
	if len(from) == 0 || len(to) == 0 {
		return r.Errorf("found %s, but an edge needs two nodes, in columns %d and %d with %s between; complete the line, start it with #, or choose another -separator",
			text.Quote(t.Bytes()), t.From+1, t.To+1, t.SepName())
	}
	u, v := r.code('L', from), r.code('R', to)
	r.last.apart = r.Line() > r.last.line+1
	r.last.line = r.Line()
	r.last.from = u
	r.last.quoted = t.Bytes()[0] == '"'
	switch {
	case r.Events:
		return r.addEvent(u, v, fields)
	case r.weigher != nil:
		return r.addDescribed(u, v, table.Field(fields, t.Dictionary))
	case t.Weight < 0:
		return r.Add(u, v, 1)
	}
	return r.AddWeighted(u, v, table.Field(fields, t.Weight))
}

func (r *edgeReader) code(side byte, field []byte) uint32 {
	if (field[0] > '9' || field[0] == '#') && isPlaceholder(field) {
		r.askPlaceholder(field)
	}
	name := r.table.Name(field)
	if r.bipartite {
		r.prefixed = append(append(r.prefixed[:0], side), name...)
		name = r.prefixed
	}
	return r.Names.Code(name)
}

// isPlaceholder reports whether a name is what R, pandas, a database or a spreadsheet writes for a missing one.
func isPlaceholder(name []byte) bool {
	switch string(name) {
	case "NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NULL", "null", "Null", "None", "NONE", `\N`:
		return true
	}
	return name[0] == '#' && table.IsFailedCell(name)
}

func (r *edgeReader) askPlaceholder(name []byte) {
	if !r.placeholder && !bytes.Contains(r.table.Bytes(), []byte(`"`+string(name)+`"`)) {
		r.placeholder = true
		askName(r.Builder, r.Line(), string(name), "stand for a missing node", "rows")
	}
}

// askName asks whether a word is a node's name, unless -names has said that every word is.
func askName(b *load.Builder, line int, name, other, parts string) {
	if b.Opts.Names != load.IDNames {
		b.Ask(line, text.Quote(name)+" could "+other+"; is it a node?",
			text.If("-names id", "it is a node like any other"),
			text.If("", "if it is none, remove its "+parts))
	}
}

// addDescribed adds an edge whose attributes are a dictionary, as NetworkX writes them.
func (r *edgeReader) addDescribed(u, v uint32, dictionary []byte) error {
	if !table.IsDictionary(dictionary) {
		return r.Errorf("found %s where the attributes of the edge belong, in braces; correct it, or use -weights ignore", text.Quote(dictionary))
	}
	for key, value := range table.Entries(dictionary) {
		if err := r.weigher.DescribeEdge(&r.weighing, string(key), value); err != nil {
			return err
		}
	}
	w, err := r.weigher.Weigh(&r.weighing, r.Line())
	if err != nil {
		return err
	}
	return r.Add(u, v, w)
}

// graph comes after the last row.
func (r *edgeReader) graph() (*graph.Graph, error) {
	if r.weigher != nil {
		if err := r.weigher.Review(); err != nil {
			return nil, err
		}
	}
	order, err := r.OrderNames()
	if err := cmp.Or(err, r.checkCounts()); err != nil {
		return nil, err
	}
	if r.undirected {
		r.List.UndirectAll()
	}
	g, err := r.Finish(order.Labels, order.Node)
	if err != nil {
		return nil, err
	}
	r.table.Review(g)
	r.reviewLastRow(g, int(order.Node(r.last.from)))
	return g, r.checkHashtags(g)
}

// reviewLastRow asks about a row that may be no edge, given the node in its first end.
func (r *edgeReader) reviewLastRow(g *graph.Graph, u int) {
	name, neighbours := g.Name(u), g.Neighbors(u)
	alone := len(neighbours) == 1 && len(g.Neighbors(int(neighbours[0]))) == 1
	switch {
	case r.Rows < 2 || r.last.quoted:
	case table.IsTotal([]byte(name)):
		askName(r.Builder, r.last.line, name, "sum up the rows above it", "row")
	case r.last.apart && alone && strings.Contains(name, " "):
		askName(r.Builder, r.last.line, name, "begin a note under the table", "row")
	}
}
