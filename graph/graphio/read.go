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
)

// ReadFile reads the graph in the named file, or on standard input if path is "-".
func ReadFile(ctx context.Context, path string, opts Options) (*graph.Graph, error) {
	return scanFile(ctx, path, opts, func(s *text.Scanner) (*graph.Graph, error) {
		return readGraph(ctx, s, path, opts)
	})
}

// Read reads a graph from r. The name stands in messages, and its extension
// helps to tell the format.
func Read(ctx context.Context, r io.Reader, name string, opts Options) (*graph.Graph, error) {
	s, err := scan(ctx, r, name, -1, opts)
	if err != nil {
		return nil, err
	}
	return readGraph(ctx, s, name, opts)
}

func readGraph(ctx context.Context, s *text.Scanner, name string, opts Options) (*graph.Graph, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	format, err := opts.Format, error(nil)
	named, _ := FormatOf(name)
	if format == AutoFormat {
		if format, err = sniff(s, named); err != nil {
			return nil, err
		}
	}
	read, guessed := readEdgeList, ""
	switch format {
	case MatrixMarket:
		read = readMatrixMarket
		if line, _, _ := findBanner(s); line == 0 {
			guessed = "Matrix Market"
		}
	case DIMACS:
		read = readDIMACS
	case METIS:
		read, guessed = readMETIS, "METIS"
	}
	g, err := read(newBuilder(ctx, s, opts))
	if err != nil && guessed != "" && opts.Format == AutoFormat && s.Err() == nil && ctx.Err() == nil {
		err = fmt.Errorf("%w (read as %s; for an edge list use -format edges)", err, guessed)
	}
	return g, err
}

func scan(ctx context.Context, r io.Reader, name string, size int64, opts Options) (*text.Scanner, error) {
	return text.Open(ctx, text.Source{Reader: r, Name: name, Size: size, Warn: opts.Warn, Progress: opts.Progress})
}

// scanFile calls parse on the lines of a file, or of standard input.
func scanFile[T any](ctx context.Context, path string, opts Options, parse func(*text.Scanner) (T, error)) (none T, err error) {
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
	s, err := scan(ctx, r, name, size, opts)
	if err != nil {
		return none, err
	}
	return parse(s)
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
