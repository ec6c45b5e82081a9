// Package text turns the bytes of an input file into lines, fields and numbers.
// It is the one place that knows about encodings and line ends.
package text

import (
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// Head returns the first 64 KiB of the input, or all of it, however long its
// lines are. It must come before any Scan.
func (s *Scanner) Head() []byte {
	for len(s.buf) < bufferSize && s.readErr == nil {
		s.fill()
	}
	return bytes.TrimPrefix(s.buf, []byte(byteOrderMark))
}

// Declare decodes the input as it says of itself, unless its bytes have shown it
// to be Unicode: editors convert a file and leave its declaration. It must come
// before any Scan.
func (s *Scanner) Declare(declared encoding.Encoding) {
	if s.wide || bytes.HasPrefix(s.buf, []byte(byteOrderMark)) || s.readErr != nil && s.readErr != io.EOF {
		return
	}
	rest := io.Reader(bytes.NewReader(bytes.Clone(s.buf)))
	if s.readErr == nil {
		rest = io.MultiReader(rest, s.r)
	}
	s.r, s.buf, s.readErr = declared.NewDecoder().Reader(rest), s.buf[:0], nil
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
