// Package text turns an input into lines, words and numbers, past compression, archives
// and encodings, and words the errors and the questions about them.
package text

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math/bits"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/internal/output"
)

const (
	byteOrderMark = "\ufeff"
	bufferSize    = 64 << 10
	// Lines without data may fill freeSkip bytes, and beyond that 95% of the input.
	freeSkip = 64 << 20
)

// A Scanner yields the lines of a file as UTF-8, whether they end in LF,
// CRLF, CR or nothing, and words errors and questions about them.
type Scanner struct {
	position
	file    *File
	r       io.Reader
	buf     []byte
	base    int64 // the offset of buf[0] in the decoded input
	hold    int64 // the offset that Peek returns to, or -1
	readErr error // what ended r; io.EOF if all went well
	err     error
	text    []byte
	maxLine int
	unit    string // what messages call a line, if not that
	pieces  bool   // a line that fills the buffer comes in pieces, each unended
	garbled bool   // some line is not UTF-8
	open    QuestionError
	notes   []string
}

// A position is all that Peek has to restore.
type position struct {
	start   int64 // the offset of the current line
	offset  int64 // of the next line
	line    int
	skipped int64
	unended bool
}

var xmlEncoding = regexp.MustCompile(`(?i)^\s*<\?xml\s[^>]*\bencoding\s*=\s*["']([^"'>]+)["']`)

// NewScanner returns a Scanner at the start of file. The encoding is that of a byte-order
// mark, or else the one that the user or an XML declaration names, or else UTF-8.
func NewScanner(file *File) (*Scanner, error) {
	name := file.packed.Encoding
	declared := xmlEncoding.FindSubmatch(file.Head)
	// A declaration that can be read as ASCII is not in the UTF-16 that it may name.
	if name == "" && declared != nil && !bytes.HasPrefix(bytes.ToLower(declared[1]), []byte("utf")) {
		name = string(declared[1])
	}
	unmarked := transform.Transformer(transform.Nop) // UTF-8 is checked line by line
	if name != "" {
		named, err := htmlindex.Get(name)
		if err != nil {
			return nil, file.wrap(fmt.Errorf("the encoding %s is unknown; name another with -encoding, such as windows-1252", Quote(name)))
		}
		if named != unicode.UTF8 {
			unmarked = named.NewDecoder()
		}
	}
	r := transform.NewReader(file, unicode.BOMOverride(unmarked))
	return &Scanner{file: file, r: r, buf: make([]byte, 0, bufferSize), hold: -1, maxLine: 1 << 30}, nil
}

// Head returns the first 64 KiB of the input, or all of it, however long its
// lines are. It must come before any Scan.
func (s *Scanner) Head() []byte {
	for len(s.buf) < bufferSize && s.readErr == nil {
		s.fill()
	}
	return s.buf
}

// LimitLines lowers the most bytes that a line may have.
func (s *Scanner) LimitLines(size int) { s.maxLine = size }

// Expect lets compressed input expand by so many bytes more, at any ratio.
func (s *Scanner) Expect(size int64) { s.file.Expect(size) }

// Extension returns that of the input's name in lower case, less any of compression.
func (s *Scanner) Extension() string {
	return filepath.Ext(strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(s.file.Name), ".gz"), ".bz2"))
}

// File returns the input, for a binary format to read in place of the lines.
func (s *Scanner) File() *File { return s.file }

// Member returns the path of the input in its archive, or "".
func (s *Scanner) Member() string { return s.file.Member }

// Bytes returns the current line. It is valid until the next Scan.
func (s *Scanner) Bytes() []byte { return s.text }

// Raw returns the current line as it is in the input, with its end.
func (s *Scanner) Raw() []byte { return s.buf[s.start-s.base : s.offset-s.base] }

// Line returns the number of the current line, counting from 1.
func (s *Scanner) Line() int { return s.line }

// Unended reports whether the input stopped without ending its last line.
func (s *Scanner) Unended() bool { return s.unended }

// Err returns what stopped Scan, or nil at the end of the input.
func (s *Scanner) Err() error { return s.err }

// Stop ends the scanning with an error, unless one has already ended it.
func (s *Scanner) Stop(err error) { s.err = cmp.Or(s.err, err) }

// Scan moves to the next line and reports whether there is one.
func (s *Scanner) Scan() bool {
	length, plain := 0, true
	for s.err == nil {
		rest := s.buf[s.offset-s.base:]
		for length += printableRun(rest[length:]); length < len(rest); length++ {
			if c := rest[length]; c-' ' >= utf8.RuneSelf-' ' && c != '\t' {
				if c == '\n' || c == '\r' {
					break
				}
				plain = false
			}
		}
		// The longest line end is CR CR LF, left by converting CRLF a second time.
		end := rest[length:]
		switch whole := len(end) >= len("\r\r\n") || len(end) > 0 && end[len(end)-1] == '\n'; {
		case !whole && s.pieces && length >= bufferSize/2:
			// The last character waits for the next piece, in case it is incomplete.
			return s.take(rest[:lastRuneStart(rest[:length])], 0, plain)
		case !whole && s.readErr == nil:
			s.fill()
		case !whole && s.readErr != io.EOF:
			s.err = s.ErrorAt(0, "%w", s.readErr)
		case len(rest) == 0:
			return false
		default:
			return s.take(rest[:length], lineEnd(end), plain)
		}
	}
	return false
}

// printableRun returns how many bytes at the start of b are printable ASCII, or a
// few less at the end of b. It tests eight at a time: subtracting a space sets the
// high bit of a control character, and the borrow reaches only later bytes.
func printableRun(b []byte) (n int) {
	const ones = 0x0101010101010101
	for ; n+8 <= len(b); n += 8 {
		x := binary.LittleEndian.Uint64(b[n:])
		if other := (x | (x - ' '*ones)) & (0x80 * ones); other != 0 {
			return n + bits.TrailingZeros64(other)/8
		}
	}
	return n
}

// lastRuneStart returns where the last character of b starts.
func lastRuneStart(b []byte) int {
	at := max(0, len(b)-1)
	for at > max(0, len(b)-utf8.UTFMax) && !utf8.RuneStart(b[at]) {
		at--
	}
	return at
}

// take makes text the current line, and passes it and its line end.
func (s *Scanner) take(text []byte, lineEnd int, plain bool) bool {
	if !s.unended {
		s.line++
	}
	s.start = s.offset
	s.offset = s.offset + int64(len(text)+lineEnd)
	s.text = text
	s.unended = lineEnd == 0
	return plain || s.clean()
}

// lineEnd returns the length of the line end that b starts with.
func lineEnd(b []byte) int {
	switch {
	case bytes.HasPrefix(b, []byte("\r\n")):
		return 2
	case bytes.HasPrefix(b, []byte("\r\r\n")):
		return 3
	}
	return min(1, len(b))
}

// fill reads more input, making room if need be.
func (s *Scanner) fill() {
	keep := s.offset
	if s.hold >= 0 {
		keep = s.hold
	}
	if keep > s.base {
		s.buf = s.buf[:copy(s.buf, s.buf[keep-s.base:])]
		s.base = keep
	}
	if size := len(s.buf); size == cap(s.buf) {
		if size >= s.maxLine || int64(size) > limits.Memory()/8 {
			s.err = s.ErrorAt(s.line+1, "the line is longer than %s, the most that can be read; is this the right file?", output.Bytes(float64(size)))
			return
		}
		s.buf = append(make([]byte, 0, 2*size), s.buf...)
	}
	n, err := s.r.Read(s.buf[len(s.buf):cap(s.buf)])
	s.buf = s.buf[:len(s.buf)+n]
	s.readErr = err
}

// clean deals with a line that is not printable ASCII.
func (s *Scanner) clean() bool {
	if bytes.IndexByte(s.text, 0) >= 0 {
		s.err = s.Errorf("found a zero byte, so the file is binary, damaged or in UTF-16; save it as UTF-8 text, or give -encoding utf-16le or utf-16be")
		return false
	}
	// Joined files carry a byte-order mark on any line, and DOS ends with Ctrl-Z.
	s.text = bytes.TrimSuffix(bytes.TrimPrefix(s.text, []byte(byteOrderMark)), []byte("\x1a"))
	if s.pieces && s.unended && !utf8.FullRune(s.text[lastRuneStart(s.text):]) {
		s.text = s.text[:lastRuneStart(s.text)] // the file is cut off, as its parser will find
	}
	if !s.garbled && !utf8.Valid(s.text) && !IsComment(Trim(s.text)) {
		s.garbled = true
		s.Ask(s.line, Quote(s.text)+" is not UTF-8; which encoding is it in?",
			If("-encoding windows-1252", "Western European"),
			If("-encoding windows-1250", "Central European"),
			If("-encoding windows-1251", "Cyrillic"),
			If("-encoding NAME", "any other, such as shift_jis, gbk or macintosh"))
	}
	return true
}

// Skip notes that the current line holds no data, so that an endless run of
// such lines comes to an error.
func (s *Scanner) Skip() {
	s.skipped += s.offset - s.start
	if s.skipped > freeSkip && s.skipped > s.offset/20*19 {
		s.err = s.Errorf("found %s of comments and empty lines and little else; is this the right file?", output.Bytes(float64(s.skipped)))
	}
}

// ScanData moves to the next line that is neither blank nor a comment.
func (s *Scanner) ScanData() bool {
	for s.Scan() {
		if line := Trim(s.text); len(line) > 0 && !IsComment(line) {
			return true
		}
		s.Skip()
	}
	return false
}

// Peek runs look, which may scan ahead, and then returns to where it was.
func (s *Scanner) Peek(look func()) {
	saved, held := s.position, s.hold
	if held < 0 {
		s.hold = s.offset
	}
	look()
	s.position = saved
	s.hold = held
	s.text = nil
}

// The form of a file is judged from its first SampleRows rows, or fewer if they pass SampleBytes.
const (
	SampleRows  = 500
	SampleBytes = 1 << 20
)

// SampleLines returns copies of the first lines ahead that hold data.
func (s *Scanner) SampleLines() (lines [][]byte) {
	s.Peek(func() {
		for size := 0; len(lines) < SampleRows && size < SampleBytes && s.ScanData(); size += len(s.text) {
			lines = append(lines, slices.Clone(s.text[:min(len(s.text), SampleBytes)]))
		}
	})
	return lines
}
