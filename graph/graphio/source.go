package graphio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/graph/graphio/internal/unpack"
)

// scan calls parse on the lines of src, once it is unpacked.
func scan[T any](ctx context.Context, src unpack.Source, opts Options, parse func(*text.Scanner) (T, error)) (none T, err error) {
	var result T
	src.Kinds, src.Warn, src.Progress = kinds, opts.Warn, opts.Progress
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
