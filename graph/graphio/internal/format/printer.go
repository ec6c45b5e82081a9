package format

import (
	"cmp"
	"context"
	"io"
	"strconv"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/output"
)

// A Printer buffers the lines of one graph, and keeps the first error.
type Printer struct {
	ctx   context.Context
	w     io.Writer
	Graph *graph.Graph
	Buf   []byte
	err   error
}

// Print has a function of a codec print g to w.
func Print(ctx context.Context, w io.Writer, g *graph.Graph, lines func(*Printer)) error {
	p := &Printer{ctx: ctx, w: w, Graph: g}
	lines(p)
	return p.flush()
}

// Write passes b on at once, after whatever is buffered.
func (p *Printer) Write(b []byte) (int, error) {
	if p.Buf = append(p.Buf, b...); p.flush() != nil {
		return 0, p.err
	}
	return len(b), nil
}

// Text prints s.
func (p *Printer) Text(s string) { p.Buf = append(p.Buf, s...) }

// ID prints a node's number, counting from 1.
func (p *Printer) ID(u int) { p.Buf = strconv.AppendInt(p.Buf, int64(u+1), 10) }

// Weight prints a space and w, if the graph has weights.
func (p *Printer) Weight(w float64) {
	if p.Graph.Weighted() {
		p.Buf = output.AppendFloat(append(p.Buf, ' '), w)
	}
}

// EndLine ends a line and reports whether to go on.
func (p *Printer) EndLine() bool {
	p.Text("\n")
	return len(p.Buf) < 64<<10 || p.flush() == nil
}

func (p *Printer) flush() error {
	if p.err = cmp.Or(p.err, p.ctx.Err()); p.err == nil && len(p.Buf) > 0 {
		_, p.err = p.w.Write(p.Buf)
	}
	p.Buf = p.Buf[:0]
	return p.err
}

// NumberedEdges prints each edge with its higher end first, as the lower half of
// a symmetric matrix has it.
func (p *Printer) NumberedEdges(prefix string) {
	for e := range p.Graph.All() {
		p.Text(prefix)
		p.ID(e.V)
		p.Text(" ")
		p.ID(e.U)
		if p.Weight(e.W); !p.EndLine() {
			return
		}
	}
}
