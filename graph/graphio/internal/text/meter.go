package text

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/drw/drw/internal/job"
)

// Packed data may expand freely to freeExpansion bytes, and beyond that to
// maxRatio times its own size. Edge lists shrink by a factor of 3 to 10.
const (
	freeExpansion = 64 << 20
	maxRatio      = 100
)

// A meter counts the bytes read from a Source, reports them and stops when cancelled.
type meter struct {
	Source
	ctx        context.Context
	done       int64
	expected   int64 // unpacked bytes that a header vouches for
	compressed bool
}

func (m *meter) Read(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	return m.count(m.Reader.Read(p))
}

// ReadAt requires a Source that is an [io.ReaderAt].
func (m *meter) ReadAt(p []byte, offset int64) (int, error) {
	n, err := m.Reader.(io.ReaderAt).ReadAt(p, offset)
	m.done = min(m.done, m.Size-int64(n)) // some bytes are read twice
	return m.count(n, err)
}

func (m *meter) count(n int, err error) (int, error) {
	m.done += int64(n)
	if n > 0 {
		m.Progress.Report(job.Progress{Phase: "reading " + m.Name, Unit: "bytes", Done: m.done, Total: max(m.Size, 0), Preparing: true})
	}
	return n, err
}

// A damageError is a fault in packed data. The layers above it pass it on as it is.
type damageError struct {
	message string
	cause   error
}

func (e *damageError) Error() string { return e.message }
func (e *damageError) Unwrap() error { return e.cause }

// damage words an error in data of some kind, such as gzip.
func (m *meter) damage(kind string, err error) error {
	_, worded := errors.AsType[*damageError](err)
	switch {
	case m.ctx.Err() != nil:
		return m.ctx.Err()
	case worded:
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return &damageError{fmt.Sprintf("the %s data is cut off; fetch the file again", kind), err}
	}
	return &damageError{fmt.Sprintf("the %s data is damaged (%v); fetch the file again", kind, err), err}
}

// inflate returns r, which unpacks data of some kind, held to the limit on
// expansion. Each layer is measured against the Source, so layers do not multiply it.
func (m *meter) inflate(kind string, r io.Reader) io.Reader {
	return &inflater{r: r, kind: kind, packed: m}
}

type inflater struct {
	r      io.Reader
	kind   string
	packed *meter
	done   int64
	err    error // which every later call repeats
}

func (f *inflater) Read(p []byte) (int, error) {
	if f.err != nil {
		return 0, f.err
	}
	m := f.packed
	n, err := f.r.Read(p)
	f.done += int64(n)
	switch {
	case f.done > freeExpansion+m.expected && f.done > maxRatio*m.done:
		f.err = &damageError{message: fmt.Sprintf("the %s data expands to more than %d times its size; if it is genuine, unpack it first", f.kind, maxRatio)}
	case m.ctx.Err() != nil, err != nil && err != io.EOF:
		f.err = m.damage(f.kind, err)
	default:
		f.err = err
	}
	return n, f.err
}
