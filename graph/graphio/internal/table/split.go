package table

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// Spaces is the separator that stands for any run of spaces and tabs.
const Spaces = ' '

const maxColumns = 1 << 16

var (
	errOpenQuote  = errors.New(`a quote is never closed; close it, and write a quote inside a name as ""`)
	errAfterQuote = errors.New(`text follows a closing quote; write a quote inside a name as ""`)
	errTooWide    = fmt.Errorf("found more than %d columns; put each row on a line of its own", maxColumns)
)

// split appends the fields of line to fields, trimmed or unquoted, without the
// empty ones at the end.
func split(fields [][]byte, line []byte, sep rune) (_ [][]byte, err error) {
	line = cutTerminator(line, sep)
	if sep == Spaces {
		return splitSpaces(fields, text.Trim(line))
	}
	var encoded [utf8.UTFMax]byte
	between := utf8.AppendRune(encoded[:0], sep)
	for more := true; more; {
		if len(fields) == maxColumns {
			return nil, errTooWide
		}
		if len(fields) == 2 && startsDictionary(line) {
			return append(fields, text.Trim(line)), nil
		}
		field, rest, found := bytes.Cut(line, between)
		field = text.Trim(field)
		if len(field) > 0 && field[0] == '"' {
			if field, line, err = unquote(line[bytes.IndexByte(line, '"'):]); err != nil {
				return nil, err
			}
			line, rest, found = bytes.Cut(line, between)
			if len(text.Trim(line)) > 0 {
				return nil, errAfterQuote
			}
		}
		fields = append(fields, field)
		line = rest
		more = found
	}
	for len(fields) > 0 && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	return fields, nil
}

// cutTerminator removes the semicolon that ends each row of TNTP's tables, after a space or a tab.
func cutTerminator(line []byte, sep rune) []byte {
	if last := len(line) - 1; last > 0 && line[last] == ';' && text.IsSpace(line[last-1]) && (sep == Spaces || sep == '\t') {
		return line[:last]
	}
	return line
}

func isPunctuation(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(`."-_`, r)
}

// dictionaryStart opens the attributes that NetworkX writes after two nodes,
// without quotes whatever separators they hold.
const dictionaryStart = "{'"

func startsDictionary(b []byte) bool {
	b = text.Trim(b)
	return bytes.HasPrefix(b, []byte(dictionaryStart)) && b[len(b)-1] == '}'
}

// splitSpaces is split for [Spaces]. After two fields, # or % starts a comment
// and a brace starts a dictionary of attributes, which is one field.
func splitSpaces(fields [][]byte, line []byte) (_ [][]byte, err error) {
	for ; len(line) > 0; line = text.SkipSpace(line) {
		var field []byte
		switch {
		case len(fields) == maxColumns:
			return nil, errTooWide
		case len(fields) >= 2 && text.IsComment(line):
			return fields, nil
		case len(fields) >= 2 && line[0] == '{':
			return append(fields, line), nil
		case line[0] != '"':
			field, line = cutWord(line)
		default:
			if field, line, err = unquote(line); err != nil {
				return nil, err
			}
			if len(line) > 0 && !text.IsSpace(line[0]) {
				return nil, errAfterQuote
			}
		}
		fields = append(fields, field)
	}
	return fields, nil
}

// cutWord is [text.Word] with the word trimmed, for a line that starts with one. Most words are
// printable ASCII, and need only this one pass.
func cutWord(line []byte) (word, rest []byte) {
	for i, c := range line {
		if c-'!' < utf8.RuneSelf-'!' {
			continue
		}
		if text.IsSpace(c) {
			return line[:i], line[i:]
		}
		word, rest = text.Word(line)
		return text.Trim(word), rest
	}
	return line, nil
}

// unquote returns the content of the quoted field that b starts with, and what follows.
func unquote(b []byte) (field, rest []byte, err error) {
	for end, doubled := 1, false; ; end, doubled = end+2, true {
		next := bytes.IndexByte(b[end:], '"')
		if next < 0 {
			return nil, nil, errOpenQuote
		}
		end += next
		if end+1 < len(b) && b[end+1] == '"' {
			continue
		}
		field = b[1:end]
		if doubled {
			field = bytes.ReplaceAll(field, []byte(`""`), []byte(`"`))
		}
		return field, b[end+1:], nil
	}
}

// IsDictionary reports whether a field is in braces, as NetworkX writes the attributes of an edge.
func IsDictionary(field []byte) bool {
	return len(field) >= 2 && field[0] == '{' && field[len(field)-1] == '}'
}

// Entries yields the keys and the values of a Python dictionary, without their quotes.
func Entries(dictionary []byte) iter.Seq2[[]byte, []byte] {
	return func(yield func(key, value []byte) bool) {
		for rest := dictionary[1 : len(dictionary)-1]; len(rest) > 0; {
			var key, value []byte
			key, rest = cutOutside(rest, ':')
			value, rest = cutOutside(rest, ',')
			if bytes.HasPrefix(value, []byte("np.")) { // as in np.float64(2.5)
				value = bytes.TrimSuffix(value[bytes.IndexByte(value, '(')+1:], []byte(")"))
			}
			if !yield(bytes.Trim(key, `'"`), bytes.Trim(value, `'"`)) {
				return
			}
		}
	}
}

// cutOutside cuts b at the first mark that is outside all quotes and brackets, and trims what is before.
func cutOutside(b []byte, mark byte) (before, after []byte) {
	depth := 0
	quote := byte(0)
	for i := 0; i < len(b); i++ {
		switch c := b[i]; {
		case quote != 0 && c == '\\':
			i++
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '\'' || c == '"':
			quote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == mark && depth == 0:
			return text.Trim(b[:i]), b[i+1:]
		}
	}
	return text.Trim(b), nil
}
