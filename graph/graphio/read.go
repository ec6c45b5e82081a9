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
	"github.com/drw/drw/graph/graphio/internal/unpack"
)

// ReadFile reads the graph in the named file, or on standard input if path is "-".
func ReadFile(ctx context.Context, path string, opts Options) (*graph.Graph, error) {
	return withFile(ctx, path, func(src unpack.Source) (*graph.Graph, error) { return readGraph(ctx, src, opts) })
}

// Read reads a graph from r. The name stands in messages, and its extension
// helps to tell the format.
func Read(ctx context.Context, r io.Reader, name string, opts Options) (*graph.Graph, error) {
	return readGraph(ctx, unpack.Source{Reader: r, Name: name, Size: -1}, opts)
}

func readGraph(ctx context.Context, src unpack.Source, opts Options) (*graph.Graph, error) {
	src.Binary = true
	return build(ctx, src, opts, func(b *load.Builder) (*graph.Graph, error) { return parseGraph(b, opts.Format) })
}

// build has parse make a graph of src, and reports how it was read.
func build(ctx context.Context, src unpack.Source, opts Options, parse func(*load.Builder) (*graph.Graph, error)) (*graph.Graph, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	var b *load.Builder
	src.Member = opts.Member
	g, err := scan(ctx, src, opts, func(s *text.Scanner) (*graph.Graph, error) {
		b = load.NewBuilder(ctx, s, opts.forReaders())
		return parse(b)
	})
	if err == nil {
		opts.report(b.Reading, b.Member())
	}
	return g, err
}

func parseGraph(b *load.Builder, chosen Format) (g *graph.Graph, err error) {
	c, guessed := codecs[chosen], false
	switch binary := slices.IndexFunc(codecs[:], func(c *format.Codec) bool { return c.Binary != nil && c.Binary(b.File()) }); {
	case binary >= 0 && (chosen == AutoFormat || c.Binary != nil):
		c = codecs[binary]
	case binary >= 0 || c.Binary != nil:
		return nil, b.ErrorAt(0, "the content is not the %s that -format says", c.Name)
	case chosen == AutoFormat:
		if c, guessed, err = recognize(b); err != nil {
			return nil, err
		}
	}
	b.Reading.Format = c.Name
	if err = c.Accepts(b.Opts); err != nil {
		err = b.ErrorAt(0, "%w", err)
	} else {
		g, err = c.Read(b)
	}
	if err != nil && guessed && c.Guess != "" && b.Err() == nil && !b.Cancelled() {
		err = fmt.Errorf("%w (read as %s; for an edge list use -format edges)", err, c.Guess)
	}
	return g, err
}

// report tells the caller how a file was read, if it has asked.
func (o *Options) report(r load.Reading, member string) {
	if o.Report != nil {
		o.Report(Reading{Format: Format(slices.Index(formats, r.Format)), Member: member, Ends: r.Ends, Weight: r.Weight, Names: r.Names, Axes: r.Axes})
	}
}
