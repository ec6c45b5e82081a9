package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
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
	p.err = cmp.Or(p.err, p.ctx.Err())
	if p.err == nil && len(p.Buf) > 0 {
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
		p.Weight(e.W)
		if !p.EndLine() {
			return
		}
	}
}

// checkNumbered requires names that count from 0 or from 1.
func checkNumbered(_ context.Context, g *graph.Graph) error {
	if u := firstUnnumbered(g); u >= 0 {
		return fmt.Errorf("this format numbers the nodes 1 to %d and would lose the name %s; write .csv instead", g.Nodes(), text.Quote(g.Name(u)))
	}
	return nil
}

// renumbering is the Changes of a format that counts the nodes from 1.
func renumbering(g *graph.Graph) string {
	if g.Nodes() == 0 || g.Name(0) != "0" {
		return ""
	}
	return fmt.Sprintf("the format counts from 1, so the nodes 0 to %d become 1 to %d", g.Nodes()-1, g.Nodes())
}

// checkDeclared is checkNumbered for a format that has no line for an isolated node.
func checkDeclared(ctx context.Context, g *graph.Graph) error {
	if !load.Plausible(g.Nodes(), g.Edges()) {
		return errors.New("nearly all nodes are isolated, so the file would be taken for a damaged one; write .graph instead")
	}
	return checkNumbered(ctx, g)
}
