package graphio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/drw/drw/graph"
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
	if err := opts.check(); err != nil {
		return nil, err
	}
	var b *builder
	src.Member = opts.Member
	g, err := scan(ctx, src, opts, func(s *text.Scanner) (*graph.Graph, error) {
		b = newBuilder(ctx, s, opts)
		return parseGraph(b)
	})
	if err == nil && opts.Report != nil {
		opts.Report(b.reading)
	}
	return g, err
}

func parseGraph(b *builder) (g *graph.Graph, err error) {
	format, guessed := b.opts.Format, ""
	if format == AutoFormat {
		if format, err = sniff(b.Scanner, formatWith(inputExtension(b.Scanner))); err != nil {
			return nil, err
		}
		switch format {
		case METIS:
			guessed = "METIS"
		case MatrixMarket:
			if line, _, _ := findBanner(b.Scanner); line == 0 {
				guessed = "Matrix Market"
			}
		}
	}
	b.reading = Reading{Format: format, Member: b.Member()}
	if err = b.opts.checkFormat(format); err != nil {
		err = b.ErrorAt(0, "%w", err)
	} else {
		g, err = codecs[format].read(b)
	}
	if err != nil && guessed != "" && b.Err() == nil && b.ctx.Err() == nil {
		err = fmt.Errorf("%w (read as %s; for an edge list use -format edges)", err, guessed)
	}
	return g, err
}

func inputExtension(s *text.Scanner) string { return extension(s.FileName(), ".gz", ".bz2") }

// scan calls parse on the lines of src, once it is unpacked.
func scan[T any](ctx context.Context, src unpack.Source, opts Options, parse func(*text.Scanner) (T, error)) (none T, err error) {
	var result T
	src.Warn, src.Progress = opts.Warn, opts.Progress
	err = unpack.Read(ctx, src, func(file *unpack.File) (err error) {
		result, err = parse(text.NewScanner(file))
		return err
	})
	if err != nil {
		return none, err
	}
	return result, nil
}

// scanFile calls parse on the lines of a file, or of standard input.
func scanFile[T any](ctx context.Context, path string, opts Options, parse func(*text.Scanner) (T, error)) (T, error) {
	return withFile(ctx, path, func(src unpack.Source) (T, error) { return scan(ctx, src, opts, parse) })
}

func withFile[T any](ctx context.Context, path string, read func(unpack.Source) (T, error)) (none T, err error) {
	file, name := os.Stdin, "standard input"
	if path != "-" {
		name = path
		if file, err = os.Open(path); err != nil {
			return none, cannotRead(name, err)
		}
		defer file.Close() // nothing is lost if closing a file that was only read fails
	}
	info, err := file.Stat()
	if err != nil {
		return none, cannotRead(name, err)
	}
	r, size := io.Reader(file), info.Size()
	switch {
	case info.IsDir():
		return none, cannotRead(name, errors.New("it is a folder"))
	case !info.Mode().IsRegular():
		r, size = &interruptible{ctx: ctx, r: file}, -1
	}
	return read(unpack.Source{Reader: r, Name: name, Size: size})
}

func cannotRead(name string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}

// An interruptible reader gives up on a silent pipe or terminal when its context
// ends. The read that it abandons has a buffer of its own.
type interruptible struct {
	ctx context.Context
	r   io.Reader
	buf [64 << 10]byte
}

func (in *interruptible) Read(p []byte) (int, error) {
	if err := in.ctx.Err(); err != nil {
		return 0, err
	}
	var n int
	done := make(chan error, 1)
	go func(buf []byte) {
		var err error
		n, err = in.r.Read(buf)
		done <- err
	}(in.buf[:min(len(p), len(in.buf))])
	select {
	case err := <-done:
		return copy(p, in.buf[:n]), err
	case <-in.ctx.Done():
		return 0, in.ctx.Err()
	}
}
