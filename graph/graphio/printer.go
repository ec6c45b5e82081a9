package graphio

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/csvout"
)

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
	if p.err = cmp.Or(p.err, p.ctx.Err()); p.err == nil && len(p.buf) > 0 {
		_, p.err = p.w.Write(p.buf)
	}
	p.buf = p.buf[:0]
	return p.err
}

func (p *printer) allEdges() { p.edgeList(p.g.Edges()) }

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
