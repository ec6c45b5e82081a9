package format

import (
	"bytes"
	"html"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/output"
)

// A gmlKind is a kind of token.
type gmlKind uint8

// The kinds that a value can have.
const (
	gmlWord gmlKind = iota // a number, or anything else without quotes
	gmlString
	gmlList
	endOfList
	endOfFile
)

// A gmlPair is a key and its value.
type gmlPair struct {
	Key   string
	Line  int // of the key
	Kind  gmlKind
	Value []byte // valid until the next Pair; empty for a List
}

// Is reports whether the key is name, in either case.
func (p gmlPair) Is(name string) bool { return strings.EqualFold(p.Key, name) }

// A gmlWalker reads one file as a stream. The file is a list of keys, each followed by
// a number, a string in double quotes, or another list in brackets. A # starts a comment.
type gmlWalker struct {
	*text.Stream
	s     *text.Scanner
	limit int
	token []byte
	ahead byte  // the byte that ended a word, or 0
	open  []int // the lines of the lists that are open
}

// newGMLWalker returns a Walker at the top level of the file.
func newGMLWalker(s *text.Scanner) *gmlWalker {
	return &gmlWalker{Stream: s.Stream(), s: s, limit: text.MaxToken()}
}

// Pairs calls visit with each pair of the current list, and passes its end. If
// visit does not call Pairs for a value that is a list, that is skipped.
func (w *gmlWalker) Pairs(visit func(gmlPair) error) error {
	for depth := len(w.open); ; {
		kind, err := w.next()
		switch {
		case err != nil:
			return err
		case kind == endOfFile && len(w.open) == 0:
			return nil
		case kind == endOfFile:
			return w.s.Errorf("the file ends inside the list that opens on line %d; %s", w.open[len(w.open)-1], cutOff)
		case kind == endOfList && len(w.open) > 0:
			w.open = w.open[:len(w.open)-1]
			if len(w.open) < depth {
				return nil
			}
			continue
		case kind != gmlWord || strings.IndexByte("+-.0123456789", w.token[0]) >= 0 && text.IsNumber(string(w.token)):
			return w.s.Errorf("found %s where a key belongs; a key, a value, a quote or a bracket is missing above it", text.Quote(w.token))
		}
		wanted := len(w.open) == depth
		pair, err := w.value()
		if err == nil && wanted {
			err = visit(pair)
		}
		if err != nil {
			return err
		}
	}
}

const cutOff = "it may be cut off, so fetch it again"

// value reads the value of the key that is the current token.
func (w *gmlWalker) value() (p gmlPair, err error) {
	p.Key = string(w.token)
	p.Line = w.s.Line()
	p.Kind, err = w.next()
	switch {
	case err != nil:
	case p.Kind == endOfFile:
		err = w.s.Errorf("the file ends after the key %s; %s", text.Quote(p.Key), cutOff)
	case p.Kind == endOfList:
		err = w.s.Errorf("the key %s has no value", text.Quote(p.Key))
	case p.Kind != gmlList:
		p.Value = w.token
	case len(w.open) == text.MaxDepth:
		err = w.s.Errorf("the lists nest more than %d deep, which is the limit", text.MaxDepth)
	default:
		w.open = append(w.open, p.Line)
	}
	return p, err
}

func (w *gmlWalker) next() (gmlKind, error) {
	w.token = w.token[:0]
	for comment := false; ; {
		c := w.ahead
		err := error(nil)
		w.ahead = 0
		if c == 0 {
			c, err = w.ReadByte()
		}
		switch {
		case err == io.EOF:
			return endOfFile, nil
		case err != nil:
			return endOfFile, err
		case comment || c == '#':
			comment = c != '\n'
		case c == '"':
			return gmlString, w.readString()
		case c > ' ':
			w.token = append(w.token, c)
			if c == '[' {
				return gmlList, nil
			} else if c == ']' {
				return endOfList, nil
			}
			return gmlWord, w.readWord()
		}
	}
}

func (w *gmlWalker) readWord() error {
	for len(w.token) <= w.limit {
		c, err := w.ReadByte()
		switch {
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		case c <= ' ' || c == '[' || c == ']' || c == '"':
			w.ahead = c
			return nil
		}
		w.token = append(w.token, c)
	}
	return w.s.Errorf("a key or a value is longer than %s, which is the limit", output.Bytes(float64(w.limit)))
}

func (w *gmlWalker) readString() error {
	line := w.s.Line()
	for len(w.token) <= w.limit {
		c, err := w.ReadByte()
		switch {
		case err == io.EOF:
			return w.s.ErrorAt(line, "a quote is never closed, so the file ends inside a string; %s", cutOff)
		case err != nil:
			return err
		case c == '"':
			if bytes.IndexByte(w.token, '&') >= 0 {
				w.token = entity.ReplaceAllFunc(w.token, expand)
			}
			return nil
		}
		w.token = append(w.token, c)
	}
	return w.s.ErrorAt(line, "a string is longer than %s, which is the limit; is its quote closed?", output.Bytes(float64(w.limit)))
}

var entity = regexp.MustCompile(`&#?\w+;`)

// expand returns the character that an entity of HTML stands for, or else the entity.
func expand(entity []byte) []byte {
	if digits, ok := strings.CutPrefix(strings.ToLower(string(entity[:len(entity)-1])), "&#"); ok {
		base := 10
		digits, ok = strings.CutPrefix(digits, "x")
		if ok {
			base = 16
		}
		if r, err := strconv.ParseInt(digits, base, 32); err == nil && r > 0 && utf8.ValidRune(rune(r)) {
			return utf8.AppendRune(nil, rune(r))
		}
		return entity
	}
	// A browser also takes the start of a name for an entity, which leaves the rest.
	if s := html.UnescapeString(string(entity)); s == ";" || !strings.HasSuffix(s, ";") {
		return []byte(s)
	}
	return entity
}
