package graphio

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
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
// as a loop of weight 0. GraphML holds the positions of the nodes too, if g has them.
func Write(ctx context.Context, w io.Writer, g *graph.Graph, format Format) error {
	if err := checkWritable(ctx, g, format); err != nil {
		return err
	}
	return write(ctx, w, g, format)
}

func write(ctx context.Context, w io.Writer, g *graph.Graph, format Format) error {
	p := &printer{ctx: ctx, w: w, g: g}
	codecs[format].print(p)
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

func (p *printer) csv() {
	out := csvout.New(p.w, "source", "target", "weight")
	rows := 0
	for e := range tableRows(p.g) {
		if rows++; rows%4096 == 0 && cmp.Or(p.ctx.Err(), out.Err()) != nil {
			break
		}
		out.Name(p.g.Name(e.U))
		out.Name(p.g.Name(e.V))
		out.Float(e.W)
		out.EndRow()
	}
	p.err = out.Flush()
}
