package graphio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/atomicfile"
	"github.com/drw/drw/internal/csvout"
)

// WriteFile writes g in the format that [FormatOf] gives for path, gzipped if
// that ends in ".gz". The file is replaced whole or not at all.
func WriteFile(ctx context.Context, path string, g *graph.Graph) error {
	format, err := FormatOf(path)
	if err != nil {
		return err
	}
	if err := checkWritable(ctx, g, format); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		if !strings.HasSuffix(strings.ToLower(path), ".gz") {
			return write(ctx, w, g, format)
		}
		z := gzip.NewWriter(w)
		if err := write(ctx, z, g, format); err != nil {
			return err
		}
		return z.Close()
	})
}

// Write writes g so that [Read] gives back the same names, edges and weights. If
// the format cannot hold g, it returns an error and writes nothing.
//
// Matrix Market, METIS and DIMACS count nodes from 1, so in them a graph that
// counts from 0 has each name raised by one. CSV and TSV hold an isolated node
// as a loop of weight 0.
func Write(ctx context.Context, w io.Writer, g *graph.Graph, format Format) error {
	if err := checkWritable(ctx, g, format); err != nil {
		return err
	}
	return write(ctx, w, g, format)
}

func write(ctx context.Context, w io.Writer, g *graph.Graph, format Format) error {
	if format == CSV {
		return writeCSV(ctx, w, g)
	}
	p := &printer{ctx: ctx, w: w, g: g}
	switch format {
	case EdgeList:
		p.edgeList(g.Edges())
	case TSV:
		p.tsv()
	case MatrixMarket:
		p.matrixMarket()
	case METIS:
		p.metis()
	case DIMACS:
		p.dimacs()
	default:
		return errors.New("choose a format to write")
	}
	return p.flush()
}

// tableRows yields each edge of g once, and a loop of weight 0 for each isolated node.
func tableRows(g *graph.Graph) iter.Seq[graph.Edge] {
	return func(yield func(graph.Edge) bool) {
		for e := range g.All() {
			if !yield(e) {
				return
			}
		}
		for u := range g.Nodes() {
			if len(g.Neighbors(u)) == 0 && !yield(graph.Edge{U: u, V: u}) {
				return
			}
		}
	}
}

func writeCSV(ctx context.Context, w io.Writer, g *graph.Graph) error {
	out := csvout.New(w, "source", "target", "weight")
	rows := 0
	for e := range tableRows(g) {
		if rows++; rows%4096 == 0 && cmp.Or(ctx.Err(), out.Err()) != nil {
			return cmp.Or(ctx.Err(), out.Err())
		}
		out.Name(g.Name(e.U))
		out.Name(g.Name(e.V))
		out.Float(e.W)
		out.EndRow()
	}
	return out.Flush()
}

// A printer buffers the lines of one graph, and keeps the first error.
type printer struct {
	ctx context.Context
	w   io.Writer
	g   *graph.Graph
	buf []byte
	err error
}

func (p *printer) text(s string) { p.buf = append(p.buf, s...) }

// id prints a node's number, counting from 1.
func (p *printer) id(u int) { p.buf = strconv.AppendInt(p.buf, int64(u+1), 10) }

// weight prints a space and w, if the graph has weights.
func (p *printer) weight(w float64) {
	if p.g.Weighted() {
		p.buf = csvout.AppendFloat(append(p.buf, ' '), w)
	}
}

// endLine ends a line and reports whether to go on.
func (p *printer) endLine() bool {
	p.text("\n")
	return len(p.buf) < 64<<10 || p.flush() == nil
}

func (p *printer) flush() error {
	if p.err = cmp.Or(p.err, p.ctx.Err()); p.err == nil {
		_, p.err = p.w.Write(p.buf)
	}
	p.buf = p.buf[:0]
	return p.err
}

// edgeList prints the first limit edges.
func (p *printer) edgeList(limit int) {
	for e := range p.g.All() {
		p.text(quoteWord(p.g.Name(e.U)))
		p.text(" ")
		p.text(quoteWord(p.g.Name(e.V)))
		p.weight(e.W)
		if limit--; !p.endLine() || limit == 0 {
			return
		}
	}
}

// quoteWord quotes a name that would not read back as one word.
func quoteWord(name string) string {
	if csvout.NeedsQuotes(name) || strings.Contains(name, " ") {
		return csvout.Quote(name)
	}
	return name
}

func (p *printer) tsv() {
	p.text("source\ttarget\tweight\n")
	for e := range tableRows(p.g) {
		for _, u := range [...]int{e.U, e.V} {
			p.text(quoteWord(csvout.Guard(p.g.Name(u))))
			p.text("\t")
		}
		if p.buf = csvout.AppendFloat(p.buf, e.W); !p.endLine() {
			return
		}
	}
}

func (p *printer) matrixMarket() {
	field := "pattern"
	if p.g.Weighted() {
		field = "real"
	}
	p.buf = fmt.Appendf(p.buf, "%%%%MatrixMarket matrix coordinate %s symmetric\n%d %[2]d %d\n", field, p.g.Nodes(), p.g.Edges())
	p.numberedEdges("")
}

func (p *printer) dimacs() {
	p.buf = fmt.Appendf(p.buf, "p edge %d %d\n", p.g.Nodes(), p.g.Edges())
	p.numberedEdges("e ")
}

// numberedEdges prints each edge with its higher end first, as the lower half of
// a symmetric matrix has it.
func (p *printer) numberedEdges(prefix string) {
	for e := range p.g.All() {
		p.text(prefix)
		p.id(e.V)
		p.text(" ")
		p.id(e.U)
		if p.weight(e.W); !p.endLine() {
			return
		}
	}
}

func (p *printer) metis() {
	if p.buf = fmt.Appendf(p.buf, "%d %d", p.g.Nodes(), p.g.Edges()); p.g.Weighted() {
		p.text(" 1")
	}
	for u := 0; p.endLine() && u < p.g.Nodes(); u++ {
		gap := ""
		for v, w := range p.g.Arcs(u) {
			p.text(gap)
			p.id(v)
			p.weight(w)
			gap = " "
		}
	}
}
