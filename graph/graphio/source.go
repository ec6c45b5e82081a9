package graphio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// scan calls parse on the lines of src, once it is unpacked. What parse has asked comes before
// any error of its own, which may follow from a wrong answer.
func scan[T any](ctx context.Context, src text.Source, opts Options, parse func(*text.Scanner) (T, error)) (none T, err error) {
	if err := opts.check(); err != nil {
		return none, err
	}
	src.Encoding = opts.Encoding
	src.Thousands = thousandsMarks[opts.Decimal]
	src.Progress = opts.Progress
	var result T
	err = text.Unpack(ctx, src, func(file *text.File) error {
		s, err := text.NewScanner(file)
		if err != nil {
			return err
		}
		result, err = parse(s)
		if ctx.Err() != nil {
			return err
		}
		return cmp.Or(s.Err(), s.Questions(), err)
	})
	if err != nil {
		return none, err
	}
	return result, nil
}

// scanFile calls parse on the lines of a file that goes with a graph, and passes its facts to opts.Warn.
func scanFile[T any](ctx context.Context, path string, opts Options, parse func(*text.Scanner) (T, error)) (T, error) {
	var scanner *text.Scanner
	result, err := withFile(ctx, path, func(src text.Source) (T, error) {
		return scan(ctx, src, opts, func(s *text.Scanner) (T, error) {
			scanner = s
			return parse(s)
		})
	})
	if err == nil && opts.Warn != nil {
		for _, note := range scanner.Notes() {
			opts.Warn(scanner.File().Name + ": " + note)
		}
	}
	return result, err
}

func withFile[T any](ctx context.Context, path string, read func(text.Source) (T, error)) (none T, err error) {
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
	r := io.Reader(file)
	size := info.Size()
	switch {
	case info.IsDir():
		return none, cannotRead(name, errors.New("it is a folder"))
	case !info.Mode().IsRegular():
		r, size = &interruptible{ctx: ctx, r: file}, -1
	}
	return read(text.Source{Reader: r, Name: name, Size: size})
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
