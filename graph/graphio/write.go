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
	"github.com/drw/drw/graph/graphio/internal/format/edgelist"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/graph/graphio/internal/unpack"
	"github.com/drw/drw/internal/output"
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
	return output.WriteFile(path, func(w io.Writer) error {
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

func write(ctx context.Context, w io.Writer, g *graph.Graph, as Format) error {
	return format.Print(ctx, w, g, codecs[as].Print)
}

// checkWritable returns the reason why g would not read back from a format, if any.
func checkWritable(ctx context.Context, g *graph.Graph, as Format) error {
	if formats.check(as) != nil || codecs[as].Print == nil {
		return errors.New("choose a format to write: an edge list, CSV, TSV, Matrix Market, METIS, DIMACS or GraphML")
	}
	if g.Edges() > graph.MaxEdges {
		return fmt.Errorf("the graph has %d edges, and a file may hold %d", g.Edges(), graph.MaxEdges)
	}
	if err := codecs[as].Check(ctx, g); err != nil || as != EdgeList {
		return err
	}
	// With no header, the names alone must lead a reader to the right format and layout.
	var head bytes.Buffer
	if err := format.Print(ctx, &head, g, edgelist.PrintSample); err != nil {
		return err
	}
	bare, _ := scan(ctx, unpack.Source{Reader: &head, Size: -1}, Options{}, func(s *text.Scanner) (bool, error) {
		c, _, err := recognize(load.NewBuilder(ctx, s, load.Options{}))
		return err == nil && c == edgelist.Plain && edgelist.IsBare(s), nil
	})
	if !bare {
		return cmp.Or(ctx.Err(), errors.New("the first names of a plain edge list would be taken for a header or another format; write .csv instead"))
	}
	return nil
}
