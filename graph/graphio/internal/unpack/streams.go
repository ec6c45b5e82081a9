package unpack

import (
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"
)

// A compressed file may be several streams, one after the other. Zeros after the last are
// padding, which tar adds to fill a block when it writes to a pipe or a tape.

// skipPadding reads zeros up to the end, and then returns [io.EOF].
func skipPadding(r io.ByteReader) error {
	for range freeExpansion {
		c, err := r.ReadByte()
		if err != nil {
			return err
		}
		if c != 0 {
			break
		}
	}
	return errors.New("other data follows its end")
}

type gzipReader struct {
	packed *bufio.Reader
	z      *gzip.Reader
	end    error
}

func newGzipReader(r io.Reader) (*gzipReader, error) {
	packed := bufio.NewReader(r)
	z, err := gzip.NewReader(packed)
	if err != nil {
		return nil, err
	}
	z.Multistream(false)
	return &gzipReader{packed: packed, z: z}, nil
}

func (g *gzipReader) Read(p []byte) (n int, err error) {
	for n == 0 && g.end == nil && len(p) > 0 {
		if n, g.end = g.z.Read(p); g.end != io.EOF {
			continue
		}
		if next, _ := g.packed.Peek(1); len(next) == 0 || next[0] == 0 {
			g.end = skipPadding(g.packed)
		} else if g.end = g.z.Reset(g.packed); g.end == nil {
			g.z.Multistream(false)
		}
	}
	return n, g.end
}

// A bzip2Reader sees the end of a stream in the error that package bzip2 gives when the
// two bytes after it do not start another.
type bzip2Reader struct {
	packed *trail
	z      io.Reader
	end    error
}

const errNoStream = bzip2.StructuralError("bad magic value in continuation file")

func newBzip2Reader(r io.Reader) *bzip2Reader {
	packed := &trail{Reader: bufio.NewReader(r)}
	return &bzip2Reader{packed: packed, z: bzip2.NewReader(packed)}
}

func (b *bzip2Reader) Read(p []byte) (n int, err error) {
	if b.end == nil {
		n, b.end = b.z.Read(p)
	}
	switch {
	case b.end == errNoStream && b.packed.zeros >= 2:
		b.end = skipPadding(b.packed.Reader)
	case b.end != nil && b.end != io.EOF && b.packed.added > 0:
		b.end = io.ErrUnexpectedEOF
	}
	return n, b.end
}

// A trail counts the zeros that it has just passed. It adds two to a file that ends in a
// zero, so that any padding is two bytes at least.
type trail struct {
	*bufio.Reader
	zeros int
	added int
}

func (t *trail) ReadByte() (byte, error) {
	c, err := t.Reader.ReadByte()
	if err == io.EOF && t.zeros > 0 && t.added < 2 {
		t.added, err = t.added+1, nil
	}
	if t.zeros++; c != 0 {
		t.zeros = 0
	}
	return c, err
}
