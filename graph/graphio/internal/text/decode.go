// Package text turns the bytes of an input file into lines, fields and numbers.
// It is the one place that knows about compression, encodings and line ends.
package text

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// A gzip stream may expand freely to freeExpansion bytes, and beyond that to
// maxRatio times its own size. Edge lists shrink by a factor of 3 to 10.
const (
	freeExpansion = 64 << 20
	maxRatio      = 100
)

// headSize is enough to see every signature; tar's ends at byte 262.
const headSize = 512

// A Source is an input and the ways to report on it.
type Source struct {
	Reader   io.Reader
	Name     string
	Size     int64 // in bytes, for Progress
	Warn     func(string)
	Progress func(done, total int64)
}

// A meter counts the bytes read, reports them and stops when cancelled.
type meter struct {
	Source
	ctx      context.Context
	done     int64
	expected int64 // unpacked bytes that a header vouches for
}

func (m *meter) Read(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.Reader.Read(p)
	m.done += int64(n)
	if m.Progress != nil && n > 0 {
		m.Progress(m.done, m.Size)
	}
	return n, err
}

// decode returns the unpacked content of m with wide encodings turned to UTF-8.
// Single-byte text passes through, for the Scanner to judge line by line.
func decode(m *meter) (io.Reader, error) {
	r, head, err := peek(m)
	if err == nil && bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		var z *gzip.Reader
		if z, err = gzip.NewReader(r); err != nil {
			return nil, gzipError(m.ctx, err)
		}
		r, head, err = peek(&inflater{z: z, packed: m})
	}
	if err != nil {
		return nil, err
	}
	if kind := container(head); kind != "" {
		return nil, fmt.Errorf("this is %s, not text; unpack or export it first", kind)
	}
	if wide := wideEncoding(head); wide != nil {
		return wide.NewDecoder().Reader(r), nil
	}
	return r, nil
}

// peek returns the first bytes of r, and a reader that still yields them.
func peek(r io.Reader) (io.Reader, []byte, error) {
	buffered := bufio.NewReaderSize(r, 64<<10)
	head, err := buffered.Peek(headSize)
	if err == io.EOF {
		return bytes.NewReader(head), head, nil // a terminal would wait for a second end
	}
	return buffered, head, err
}

// An inflater reads gzip data and refuses a stream that expands without end.
type inflater struct {
	z      *gzip.Reader
	packed *meter
	done   int64
}

func (f *inflater) Read(p []byte) (int, error) {
	n, err := f.z.Read(p)
	f.done += int64(n)
	switch {
	case f.done > freeExpansion+f.packed.expected && f.done > maxRatio*f.packed.done:
		return 0, fmt.Errorf("the gzip data expands to more than %d times its size; if it is genuine, unpack it first", maxRatio)
	case err != nil && err != io.EOF:
		return n, gzipError(f.packed.ctx, err)
	}
	return n, err
}

func gzipError(ctx context.Context, err error) error {
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the gzip data is cut off; fetch the file again")
	}
	return fmt.Errorf("the gzip data is damaged (%w); fetch the file again", err)
}

// container names the binary format that head starts, if it is a known one.
func container(head []byte) string {
	for _, known := range []struct {
		at          int
		magic, kind string
	}{
		{0, "PK\x03\x04", "a zip archive or a spreadsheet"},
		{0, "\xd0\xcf\x11\xe0", "an Excel workbook"},
		{4, "1AY&SY", "bzip2 data"},
		{0, "\xfd7zXZ\x00", "xz data"},
		{0, "\x28\xb5\x2f\xfd", "Zstandard data"},
		{0, "\x1f\x8b", "gzip data packed twice"},
		{0, "\x93NUMPY", "a NumPy array"},
		{0, "MATLAB 5.0 MAT", "a MATLAB workspace"},
		{257, "ustar\x00", "a tar archive"},
		{257, "ustar  \x00", "a tar archive"},
	} {
		if len(head) > known.at && bytes.HasPrefix(head[known.at:], []byte(known.magic)) {
			return known.kind
		}
	}
	return ""
}

// wideEncoding recognises UTF-32 by its mark, and UTF-16 by its mark or by the
// zero halves of ASCII characters.
func wideEncoding(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), zeros[1] > len(head)/8+4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > len(head)/8+4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
