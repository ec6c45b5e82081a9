package text

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/drw/drw/internal/job"
)

// headSize is enough to see every signature; tar's ends at byte 262.
const headSize = 512

// A Source is an input and the ways to report on it.
type Source struct {
	Reader    io.Reader
	Name      string
	Size      int64  // in bytes, or -1
	Member    string // the file to take from an archive, or "" for its one graph
	Binary    bool   // the reader takes the arrays of NumPy too
	Encoding  string // a name from the WHATWG's index, or ""
	Thousands byte   // the point or the comma if it separates thousands, or 0 if that is not known
	Progress  job.Reporter
}

// A File is the unpacked content of a [Source].
type File struct {
	io.Reader
	Head   []byte // the first bytes of Reader, valid until it is read
	Name   string // for messages: that of the Source, and then the member's
	Member string // "" outside an archive
	// Arrays opens each array of a sparse matrix of SciPy's, by name. Such a file has no content of its own.
	Arrays map[string]func() (io.Reader, error)
	packed *meter
	depth  int // the archives that the file is in
}

// Expect lets the content expand by so many bytes more, at any ratio.
func (f *File) Expect(size int64) { f.packed.expected = size }

// Unpack calls parse on the one file in src, which may be compressed, an archive, or both.
// In a tar archive, which shows its members one by one, an earlier call may prove to be on
// the wrong one: the last call counts.
func Unpack(ctx context.Context, src Source, parse func(*File) error) error {
	m := &meter{Source: src, ctx: ctx}
	f := &File{Reader: m, Name: src.Name, packed: m}
	if err := f.decompress(); err != nil {
		return f.wrap(err)
	}
	switch {
	case f.starts(0, "PK\x03\x04"), f.starts(0, "PK\x05\x06"):
		return readZip(f, parse)
	case f.starts(257, "ustar\x00"), f.starts(257, "ustar  \x00"):
		return readTar(f, parse)
	case src.Member != "":
		return f.wrap(errors.New("this is no tar or zip archive, so -member does not apply"))
	}
	return f.parseContent(parse)
}

// decompress takes off one layer of gzip or bzip2, if there is one, and fills Head.
func (f *File) decompress() error {
	if err := f.peek(); err != nil {
		return err
	}
	switch {
	case f.starts(0, "\x1f\x8b"):
		z, err := gzip.NewReader(f.Reader)
		if err != nil {
			return f.packed.damage("gzip", err)
		}
		f.Reader = f.packed.inflate("gzip", z)
	case f.starts(0, "BZh") && (f.starts(4, "1AY&SY") || f.starts(4, "\x17rE8P\x90")):
		f.Reader = f.packed.inflate("bzip2", bzip2.NewReader(f.Reader))
	default:
		return nil
	}
	f.packed.compressed = true
	return f.peek()
}

func (f *File) peek() (err error) {
	buffered := bufio.NewReaderSize(f.Reader, 64<<10)
	f.Reader = buffered
	f.Head, err = buffered.Peek(headSize)
	if err == io.EOF {
		f.Reader = bytes.NewReader(f.Head)
		err = nil // a terminal would wait for a second end
	}
	return err
}

func (f *File) starts(at int, magic string) bool {
	return len(f.Head) > at && bytes.HasPrefix(f.Head[at:], []byte(magic))
}

// startsWithArray reports whether f is a zip archive whose first member is an array of NumPy's.
func (f *File) startsWithArray() bool {
	const nameAt = 30 // and its length is 4 bytes before
	return f.starts(0, "PK\x03\x04") && len(f.Head) > nameAt && f.starts(nameAt+int(binary.LittleEndian.Uint16(f.Head[nameAt-4:]))-len(".npy"), ".npy")
}

func (f *File) wrap(err error) error { return fmt.Errorf("%s: %w", f.Name, err) }

var binaries = []struct {
	at          int
	magic, kind string
}{
	{0, "PK\x03\x04", "a zip archive or a spreadsheet"},
	{0, "\xd0\xcf\x11\xe0", "an Excel workbook"},
	{4, "1AY&SY", "bzip2 data packed twice"},
	{0, "\xfd7zXZ\x00", "xz data"},
	{0, "\x28\xb5\x2f\xfd", "Zstandard data"},
	{0, "7z\xbc\xaf\x27\x1c", "a 7-Zip archive"},
	{0, "\x1f\x8b", "gzip data packed twice"},
	{0, "\x93NUMPY", "a NumPy array"},
	{0, "MATLAB 5.0 MAT", "a MATLAB workspace"},
	{0, "MATLAB 7.3 MAT", "a MATLAB workspace"},
	{257, "ustar\x00", "a tar archive"},
	{257, "ustar  \x00", "a tar archive"},
}

// parseContent calls parse, unless f is in a known binary format that it cannot take.
func (f *File) parseContent(parse func(*File) error) error {
	switch {
	case !f.packed.Binary:
	case f.starts(0, "\x93NUMPY"):
		return parse(f)
	case f.startsWithArray() && f.depth < 2:
		return readZip(f, parse)
	}
	for _, known := range binaries {
		if f.starts(known.at, known.magic) {
			return f.wrap(notText(known.kind))
		}
	}
	return parse(f)
}

func notText(kind string) error {
	return fmt.Errorf("this is %s, not text; unpack or export it first", kind)
}
