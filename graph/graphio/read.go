package graphio

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// ReadFile reads the graph in the named file, or on standard input if path is "-".
func ReadFile(ctx context.Context, path string, opts Options) (*graph.Graph, error) {
	return withFile(ctx, path, func(src text.Source) (*graph.Graph, error) { return readGraph(ctx, src, opts) })
}

// Read reads a graph from r. The name stands in messages, and its extension
// helps to tell the format.
func Read(ctx context.Context, r io.Reader, name string, opts Options) (*graph.Graph, error) {
	return readGraph(ctx, text.Source{Reader: r, Name: name, Size: -1}, opts)
}

func readGraph(ctx context.Context, src text.Source, opts Options) (*graph.Graph, error) {
	src.Binary = true
	return build(ctx, src, opts, func(b *load.Builder) (*graph.Graph, error) { return parseGraph(b, opts.Format) })
}

// build has parse make a graph of src, and reports how it was read.
func build(ctx context.Context, src text.Source, opts Options, parse func(*load.Builder) (*graph.Graph, error)) (*graph.Graph, error) {
	var b *load.Builder
	src.Member = opts.Member
	g, err := scan(ctx, src, opts, func(s *text.Scanner) (*graph.Graph, error) {
		b = load.NewBuilder(ctx, s, opts.forReaders())
		return parse(b)
	})
	if err == nil && opts.Report != nil {
		r := b.Reading
		opts.Report(Reading{
			Format: Format(slices.Index(formats, r.Format)), Member: b.Member(),
			Ends: r.Ends, Weight: r.Weight, Inverted: r.Inverted, Names: r.Names, Axes: r.Axes, Notes: b.Notes(),
		})
	}
	return g, err
}

func parseGraph(b *load.Builder, chosen Format) (g *graph.Graph, err error) {
	c, resembled := codecs[chosen], false
	switch binary := slices.IndexFunc(codecs[:], func(c *format.Codec) bool { return c.Binary != nil && c.Binary(b.File()) }); {
	case binary >= 0 && (chosen == AutoFormat || c.Binary != nil):
		c = codecs[binary]
	case binary >= 0 || c.Binary != nil:
		return nil, b.ErrorAt(0, "the content is not the %s that -format says", c.Name)
	case chosen == AutoFormat:
		if c, resembled, err = recognize(b); err != nil {
			return nil, err
		}
	}
	b.Reading.Format = c.Name
	if err = c.Accepts(b.Opts); err != nil {
		err = b.ErrorAt(0, "%w", err)
	} else {
		g, err = c.Read(b)
	}
	if err != nil && resembled && c.Title != "" && b.Err() == nil && !b.Cancelled() {
		err = fmt.Errorf("%w (read as %s; for an edge list use -format edges)", err, c.Title)
	}
	return g, err
}

// recognize tells the format from the lines ahead, and whether they only resemble it.
// Content that marks a format beats the format that the file is named for.
func recognize(b *load.Builder) (c *format.Codec, resembled bool, err error) {
	head := format.Head(b.Scanner)
	if err := format.RefuseForeign(b.Scanner, head); err != nil {
		return nil, false, err
	}
	for _, c := range codecs {
		if c.Opens != nil && c.Opens(head) {
			return c, false, nil
		}
	}
	for _, c := range codecs {
		var marked bool
		b.Peek(func() { marked = c.Marked != nil && c.Marked(b.Scanner) })
		if marked {
			return c, false, nil
		}
	}
	named := codecs[formatWith(b.Extension())]
	if named.Resembles != nil && named.Resembles(b, true) {
		return named, true, nil
	}
	for _, c := range codecs {
		if c != named && c.Resembles != nil && c.Resembles(b, false) {
			return c, true, nil
		}
	}
	return format.EdgeList, false, format.RefuseOtherLists(b.Scanner, head)
}
