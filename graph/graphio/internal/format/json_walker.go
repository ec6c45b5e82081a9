package format

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/output"
)

// A jsonKind is a kind of JSON value.
type jsonKind uint8

const (
	jsonWord jsonKind = iota // a number, true, false or null; or NaN or Infinity, which Python writes
	jsonString
	jsonObject
	jsonArray
)

// A jsonWalker reads JSON as a stream. Package json would hold a token of any length, and
// would refuse Python's NaN in an attribute that nobody needs.
type jsonWalker struct {
	*text.Stream
	s      *text.Scanner
	limit  int
	token  []byte // of the last word or string
	ahead  byte   // a byte that has been read and not used, or 0
	depth  int
	column int // of the last byte, since the file may be one line
}

func (w *jsonWalker) errorf(format string, args ...any) error {
	return w.s.Errorf("at byte %d, %s", w.column, fmt.Sprintf(format, args...))
}

func (w *jsonWalker) read() (byte, error) {
	if c := w.ahead; c != 0 {
		w.ahead = 0
		return c, nil
	}
	c, err := w.ReadByte()
	w.column++
	if c == '\n' {
		w.column = 0
	}
	if err == io.EOF && w.depth > 0 {
		err = w.s.Errorf("the file ends before its brackets are closed; it may be cut off, so fetch it again")
	}
	return c, err
}

// next returns the next byte that is not white space.
func (w *jsonWalker) next() (byte, error) {
	for {
		if c, err := w.read(); err != nil || c > ' ' {
			return c, err
		}
	}
}

// document calls visit with each member of the one object that the file holds.
func (w *jsonWalker) document(visit func(key string, value jsonKind) error) error {
	if c, err := w.next(); err != nil || c != '{' {
		return cmp.Or(w.s.Err(), w.s.Errorf(`the file does not start with "{", as NetworkX's JSON does`))
	}
	w.depth++
	if err := w.members(visit); err != nil {
		return err
	}
	if _, err := w.next(); err != io.EOF {
		return cmp.Or(err, w.errorf("something follows the first object; a file holds one graph, so split it, or use -format csv if a table follows"))
	}
	return nil
}

// members calls visit with each member of the object that has just opened, and passes its
// end. An object or an array that visit does not walk is skipped.
func (w *jsonWalker) members(visit func(key string, value jsonKind) error) error {
	return w.items('}', func() error {
		first, err := w.value()
		if err != nil {
			return err
		}
		key := string(w.token)
		switch c, err := w.next(); {
		case err != nil:
			return err
		case first != jsonString || c != ':':
			return w.errorf("the JSON is damaged: a key in quotes and a colon belong here")
		}
		return w.visitValue(func(value jsonKind) error { return visit(key, value) })
	})
}

// elements is members for an array.
func (w *jsonWalker) elements(visit func(value jsonKind) error) error {
	return w.items(']', func() error { return w.visitValue(visit) })
}

func (w *jsonWalker) items(closer byte, item func() error) error {
	for first := true; ; first = false {
		switch c, err := w.next(); {
		case err != nil:
			return err
		case c == closer:
			w.depth--
			return nil
		case first:
			w.ahead = c
		case c != ',':
			return w.errorf("the JSON is damaged: found %q where a comma or %q belongs", c, closer)
		}
		if err := item(); err != nil {
			return err
		}
	}
}

func (w *jsonWalker) visitValue(visit func(jsonKind) error) error {
	depth := w.depth
	value, err := w.value()
	if err == nil {
		err = visit(value)
	}
	switch {
	case err != nil || w.depth == depth:
		return err
	case value == jsonObject:
		return w.members(func(string, jsonKind) error { return nil })
	}
	return w.elements(func(jsonKind) error { return nil })
}

// value reads a word or a string into the token, or opens an object or an array.
func (w *jsonWalker) value() (jsonKind, error) {
	w.token = w.token[:0]
	c, err := w.next()
	switch {
	case err != nil:
		return jsonWord, err
	case c == '"':
		return jsonString, w.readString()
	case c != '{' && c != '[':
		w.ahead = c
		return jsonWord, w.readWord()
	case w.depth == text.MaxDepth:
		return jsonWord, w.errorf("the brackets nest more than %d deep, which is the limit", text.MaxDepth)
	}
	w.depth++
	if c == '{' {
		return jsonObject, nil
	}
	return jsonArray, nil
}

func (w *jsonWalker) readWord() error {
	for len(w.token) <= w.limit {
		c, err := w.read()
		switch {
		case err != nil:
			return err
		case c > ' ' && c != ',' && c != ':' && c != ']' && c != '}':
			w.token = append(w.token, c)
			continue
		}
		w.ahead = c
		if _, ok := text.Float(w.token); ok || string(w.token) == "true" || string(w.token) == "false" || string(w.token) == "null" {
			return nil
		}
		return w.errorf("the JSON is damaged: found %s where a value belongs", text.Quote(append(w.token, c)))
	}
	return w.tooLong()
}

func (w *jsonWalker) readString() error {
	for escaped, plain := false, true; len(w.token) <= w.limit; {
		c, err := w.read()
		switch {
		case err != nil:
			return err
		case c == '\n':
			return w.s.Errorf("the quote before %s is not closed on its line; the file may be cut off", text.Quote(w.token))
		case c != '"' || escaped:
			escaped = c == '\\' && !escaped
			w.token = append(w.token, c)
			plain = plain && !escaped
			continue
		case plain:
			return nil
		}
		var s string
		if json.Unmarshal(slices.Concat([]byte(`"`), w.token, []byte(`"`)), &s) != nil {
			return w.errorf("the JSON is damaged: the string %s has a bad escape", text.Quote(w.token))
		}
		s = strings.ReplaceAll(s, "\x00", "\ufffd") // as HTML does, since no table of results could hold a zero byte
		w.token = append(w.token[:0], s...)
		return nil
	}
	return w.tooLong()
}

func (w *jsonWalker) tooLong() error {
	return w.errorf("a string or a number is longer than %s, which is the limit", output.Bytes(float64(w.limit)))
}
