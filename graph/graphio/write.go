package graphio

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/output"
)

// WriteFile writes g in the format that [FormatOf] gives for path, gzipped if
// that ends in ".gz". The file is replaced whole or not at all.
func WriteFile(ctx context.Context, path string, g *graph.Graph) error {
	as, err := FormatOf(path)
	if err != nil {
		return err
	}
	lines, err := printerFor(ctx, g, as)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return output.WriteFile(path, func(w io.Writer) error {
		if !strings.HasSuffix(strings.ToLower(path), ".gz") {
			return format.Print(ctx, w, g, lines)
		}
		z := gzip.NewWriter(w)
		if err := format.Print(ctx, z, g, lines); err != nil {
			return err
		}
		return z.Close()
	})
}

// Write writes g so that [Read] gives back the same names, edges and weights. If
// the format cannot hold g, it returns an error and writes nothing.
//
// Matrix Market, METIS and DIMACS count nodes from 1, so in them a graph that
// counts from 0 has each name raised by one, as [Changes] says. CSV and TSV hold an isolated node
// as a loop of weight 0. GraphML holds the positions of the nodes too, if g has them.
func Write(ctx context.Context, w io.Writer, g *graph.Graph, as Format) error {
	lines, err := printerFor(ctx, g, as)
	if err != nil {
		return err
	}
	return format.Print(ctx, w, g, lines)
}

// Changes says what a reader would find changed once g is written in a format, or returns "".
func Changes(g *graph.Graph, as Format) string {
	if formats.check(as) != nil || codecs[as].Changes == nil {
		return ""
	}
	return codecs[as].Changes(g)
}

// printerFor returns the function that prints g in a format, or the reason why g would not read back.
func printerFor(ctx context.Context, g *graph.Graph, as Format) (func(*format.Printer), error) {
	if formats.check(as) != nil || codecs[as].Print == nil {
		return nil, errors.New("choose a format to write: an edge list, CSV, TSV, Matrix Market, METIS, DIMACS or GraphML")
	}
	if g.Edges() > graph.MaxEdges {
		return nil, fmt.Errorf("the graph has %d edges, and a file may hold %d", g.Edges(), graph.MaxEdges)
	}
	c := codecs[as]
	switch err := c.Check(ctx, g); {
	case err != nil:
		return nil, err
	case as != EdgeList || readsBack(ctx, g, format.PrintSample):
		return c.Print, nil
	case readsBack(ctx, g, format.UnderComment(format.PrintSample)):
		return format.UnderComment(c.Print), nil
	}
	return nil, cmp.Or(ctx.Err(), errors.New("the first names of a plain edge list would be taken for a header or another format; write .csv instead"))
}

// readsBack reports whether the first lines of a plain edge list are each read as an edge, with no question.
func readsBack(ctx context.Context, g *graph.Graph, sample func(*format.Printer)) bool {
	var head bytes.Buffer
	if format.Print(ctx, &head, g, sample) != nil {
		return false
	}
	var reading Reading
	back, err := Read(ctx, &head, "", Options{Report: func(r Reading) { reading = r }})
	return err == nil && reading.Format == EdgeList && back.Edges() == min(g.Edges(), text.SampleRows+1)
}
