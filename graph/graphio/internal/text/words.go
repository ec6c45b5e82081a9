package text

import (
	"bytes"
	"unicode/utf8"

	"github.com/drw/drw/internal/output"
)

// IsComment reports whether a trimmed line starts with # or %.
func IsComment(line []byte) bool { return len(line) > 0 && (line[0] == '#' || line[0] == '%') }

// Uncomment returns a line trimmed, and without a comment at its end. It is for
// lines of numbers, in which # and % can mean nothing else.
func Uncomment(line []byte) []byte {
	for _, mark := range [...]byte{'%', '#'} {
		if at := bytes.IndexByte(line, mark); at >= 0 {
			line = line[:at]
		}
	}
	return Trim(line)
}

// Trim removes white and invisible space from both ends of b.
func Trim(b []byte) []byte {
	if len(b) == 0 || visible(b[0]) && visible(b[len(b)-1]) {
		return b
	}
	return bytes.TrimFunc(b, output.IsPadding)
}

func visible(c byte) bool { return ' ' < c && c < utf8.RuneSelf }

// Word returns the first run of characters in b that holds no space or tab, and
// what follows it. The word is empty if there is none.
func Word(b []byte) (word, rest []byte) {
	b = SkipSpace(b)
	end := 0
	for end < len(b) && !IsSpace(b[end]) {
		end++
	}
	return b[:end], b[end:]
}

// Words fills words from the start of line and returns how many the line has,
// counting no further than len(words)+1.
func Words(line []byte, words [][]byte) int {
	line = Trim(line)
	for i := range words {
		if len(line) == 0 {
			clear(words[i:])
			return i
		}
		words[i], line = Word(line)
	}
	return len(words) + min(1, len(line))
}

// IsSpace reports whether c is a space or a tab.
func IsSpace(c byte) bool { return c == ' ' || c == '\t' }

// SkipSpace removes the spaces and tabs that b starts with.
func SkipSpace(b []byte) []byte {
	for len(b) > 0 && IsSpace(b[0]) {
		b = b[1:]
	}
	return b
}
