package text

import (
	"cmp"
	"io"

	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/internal/output"
)

// MaxDepth bounds how deep the elements or lists of a file may nest.
const MaxDepth = 100

// MaxToken returns the most bytes that a tag, a string or another token may have.
// Parsing one can take many times its size.
func MaxToken() int { return int(min(8<<20, limits.Memory()/64)) }

// A Stream yields the text of a [Scanner] byte by byte, for formats in which lines
// mean nothing and may be as long as the file. Every line end is LF, and the
// Scanner's line is that of the last byte.
type Stream struct {
	s       *Scanner
	rest    []byte
	lineEnd bool // one is due after rest
	idle    int  // bytes since the last call of Useful
}

// Stream returns the rest of the input as a Stream.
func (s *Scanner) Stream() *Stream {
	s.pieces = true
	return &Stream{s: s}
}

// Useful notes that the input has just yielded a node or an edge, so that only an
// endless run without them comes to an error.
func (st *Stream) Useful() { st.idle = 0 }

// ReadByte implements [io.ByteReader]. An error other than [io.EOF] is the Scanner's.
func (st *Stream) ReadByte() (byte, error) {
	for len(st.rest) == 0 {
		if st.lineEnd {
			st.lineEnd = false
			return '\n', nil
		}
		s := st.s
		if st.idle > freeSkip && s.err == nil {
			s.err = s.Errorf("found %s with no node or edge; is this the right file?", output.Bytes(freeSkip))
		}
		if !s.Scan() {
			return 0, cmp.Or(s.err, io.EOF)
		}
		st.rest = s.text
		st.lineEnd = !s.unended
		st.idle += int(s.offset - s.start)
	}
	c := st.rest[0]
	st.rest = st.rest[1:]
	return c, nil
}
