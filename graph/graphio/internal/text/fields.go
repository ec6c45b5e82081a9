package text

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/drw/drw/internal/output"
)

// Spaces is the separator that stands for any run of spaces and tabs.
const Spaces = ' '

const maxColumns = 1 << 16

var (
	errOpenQuote  = errors.New(`a quote is never closed; close it, and write a quote inside a name as ""`)
	errAfterQuote = errors.New(`text follows a closing quote; write a quote inside a name as ""`)
	errTooWide    = fmt.Errorf("found more than %d columns; put each row on a line of its own", maxColumns)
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
	b = skipSpace(b)
	end := 0
	for end < len(b) && !isSpace(b[end]) {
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

func isSpace(c byte) bool { return c == ' ' || c == '\t' }

func skipSpace(b []byte) []byte {
	for len(b) > 0 && isSpace(b[0]) {
		b = b[1:]
	}
	return b
}

// split appends the fields of line to fields, trimmed or unquoted, without the
// empty ones at the end.
func split(fields [][]byte, line []byte, sep byte) (_ [][]byte, err error) {
	if sep == Spaces {
		return splitSpaces(fields, Trim(line))
	}
	for more := true; more; {
		if len(fields) == maxColumns {
			return nil, errTooWide
		}
		if len(fields) == 2 && isDictionary(line) {
			return append(fields, Trim(line)), nil
		}
		field, rest, found := bytes.Cut(line, []byte{sep})
		if field = Trim(field); len(field) > 0 && field[0] == '"' {
			if field, line, err = unquote(line[bytes.IndexByte(line, '"'):]); err != nil {
				return nil, err
			}
			if line, rest, found = bytes.Cut(line, []byte{sep}); len(Trim(line)) > 0 {
				return nil, errAfterQuote
			}
		}
		fields, line, more = append(fields, field), rest, found
	}
	for len(fields) > 0 && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	return fields, nil
}

// dictionaryStart opens the attributes that NetworkX writes after two nodes,
// without quotes whatever separators they hold.
const dictionaryStart = "{'"

func isDictionary(b []byte) bool {
	b = Trim(b)
	return bytes.HasPrefix(b, []byte(dictionaryStart)) && b[len(b)-1] == '}'
}

// splitSpaces is split for [Spaces]. After two fields, # or % starts a comment
// and a brace starts a dictionary of attributes, which is one field.
func splitSpaces(fields [][]byte, line []byte) (_ [][]byte, err error) {
	for ; len(line) > 0; line = skipSpace(line) {
		var field []byte
		switch {
		case len(fields) == maxColumns:
			return nil, errTooWide
		case len(fields) >= 2 && IsComment(line):
			return fields, nil
		case len(fields) >= 2 && line[0] == '{':
			return append(fields, line), nil
		case line[0] != '"':
			field, line = Word(line)
			field = Trim(field)
		default:
			if field, line, err = unquote(line); err != nil {
				return nil, err
			}
			if len(line) > 0 && !isSpace(line[0]) {
				return nil, errAfterQuote
			}
		}
		fields = append(fields, field)
	}
	return fields, nil
}

// unquote returns the content of the quoted field that b starts with, and what follows.
func unquote(b []byte) (field, rest []byte, err error) {
	for end, doubled := 1, false; ; end, doubled = end+2, true {
		next := bytes.IndexByte(b[end:], '"')
		if next < 0 {
			return nil, nil, errOpenQuote
		}
		if end += next; end+1 < len(b) && b[end+1] == '"' {
			continue
		}
		if field = b[1:end]; doubled {
			field = bytes.ReplaceAll(field, []byte(`""`), []byte(`"`))
		}
		return field, b[end+1:], nil
	}
}
