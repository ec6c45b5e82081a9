// Package xmltree walks the elements of an XML file as a stream, in bounded
// memory. It expands no entity but XML's own five, and fetches nothing.
package xmltree

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/output"
)

// An Element is a start tag. XML tells upper from lower case, but no graph format
// gives the two different meanings, so names are matched in either.
type Element struct {
	Name       string // in lower case, without a prefix; "" in another namespace than the root's
	Extension  string // the name that it has in such a namespace
	attributes []xml.Attr
}

// Attr returns the value of an attribute, or "".
func (e Element) Attr(name string) string {
	for _, a := range e.attributes {
		if a.Name.Space == "" && strings.EqualFold(a.Name.Local, name) {
			return a.Value
		}
	}
	return ""
}

// A Walker reads one document.
type Walker struct {
	*text.Stream
	s         *text.Scanner
	decoder   *xml.Decoder
	input     *budget
	namespace string
	open      []int // the sizes of the start tags that are open
	text      []byte
}

var declaration = regexp.MustCompile(`(?i)^\s*<\?xml\s[^>]*\bencoding\s*=\s*["']([^"'>]+)["']`)

// Walk calls visit with the root of the document that s is at the start of.
func Walk(s *text.Scanner, visit func(w *Walker, root Element) error) error {
	// A file that says UTF-16 and is not would not have come this far as XML.
	if match := declaration.FindSubmatch(s.Head()); match != nil && !bytes.HasPrefix(bytes.ToLower(match[1]), []byte("utf")) {
		declared, err := htmlindex.Get(string(match[1]))
		if err != nil {
			return s.ErrorAt(1, "the encoding %s is unknown; save the file as UTF-8", text.Quote(match[1]))
		}
		s.Declare(declared)
	}
	w := &Walker{Stream: s.Stream(), s: s}
	w.input = &budget{Stream: w.Stream, limit: text.MaxToken()}
	w.decoder = xml.NewDecoder(w.input)
	w.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	roots := 0
	err := w.Children(func(root Element) error {
		if roots++; roots > 1 {
			return s.Errorf("a second document starts here; several graphs in one file cannot be read, so split it")
		}
		return visit(w, root)
	})
	if err == nil && roots == 0 {
		return s.Errorf("the file ends before its first element; it may be cut off, so fetch it again")
	}
	return err
}

// Children calls visit with each child of the current element, and passes its
// end. What visit leaves of a child is skipped.
func (w *Walker) Children(visit func(Element) error) error { return w.content(visit, false) }

// Text returns the text of the current element, less that of its children, and
// passes its end. The text is valid until the next call.
func (w *Walker) Text() ([]byte, error) { return w.Mixed(nil) }

// Mixed is Text that also calls visit, which must not ask for text, with each child.
func (w *Walker) Mixed(visit func(Element) error) ([]byte, error) {
	w.text = w.text[:0]
	err := w.content(visit, true)
	if bytes.IndexByte(w.text, '\n') >= 0 {
		return bytes.TrimSpace(w.text), err // it was laid out on lines of its own
	}
	return w.text, err
}

func (w *Walker) content(visit func(Element) error, keepText bool) error {
	for depth := len(w.open); len(w.open) >= depth; {
		w.input.token = 0
		token, err := w.decoder.Token()
		if err != nil {
			return w.explain(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			err = w.start(token)
			if err == nil && visit != nil && len(w.open) == depth+1 {
				err = visit(w.element(token))
			}
		case xml.EndElement:
			last := len(w.open) - 1
			w.input.held, w.open = w.input.held-w.open[last], w.open[:last]
		case xml.CharData:
			if keepText && len(w.open) == depth {
				if w.text = append(w.text, token...); len(w.text) > w.input.limit {
					err = w.explain(errTooLong)
				}
			} else if stray := text.Trim(token); len(w.open) == 0 && len(stray) > 0 {
				err = w.s.Errorf("found %s outside the XML document; remove it", text.Quote(stray))
			}
		case xml.Directive:
			if bytes.Contains(token, []byte("ENTITY")) {
				err = w.s.Errorf("the DTD declares an entity, and entities are never expanded or fetched; write the text in its place")
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *Walker) start(tag xml.StartElement) error {
	if len(w.open) == 0 {
		w.namespace = tag.Name.Space
	}
	w.input.held, w.open = w.input.held+w.input.token, append(w.open, w.input.token)
	if len(w.open) > text.MaxDepth {
		return w.s.Errorf("the elements nest more than %d deep, which is the limit", text.MaxDepth)
	}
	return nil
}

func (w *Walker) element(tag xml.StartElement) Element {
	if tag.Name.Space != w.namespace && tag.Name.Space != "" {
		return Element{Extension: strings.ToLower(tag.Name.Local), attributes: tag.Attr}
	}
	return Element{Name: strings.ToLower(tag.Name.Local), attributes: tag.Attr}
}

// explain words an error of the decoder. The proper end of the file is none.
func (w *Walker) explain(err error) error {
	cause := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntax.Msg
	}
	switch {
	case w.s.Err() != nil:
		return w.s.Err()
	case err == io.EOF:
		return nil
	case err == errTooLong:
		return w.s.Errorf("a tag or a text is longer than %s, which is the limit", output.Bytes(float64(w.input.limit)))
	case strings.HasPrefix(cause, "unexpected EOF"):
		return w.s.Errorf("the file ends before its elements are closed; it may be cut off, so fetch it again")
	}
	return w.s.Errorf("the XML is damaged: %.200s", strings.Join(strings.Fields(cause), " "))
}

var errTooLong = errors.New("too long")

// A budget bounds what the decoder holds: its token and the tags that are open.
type budget struct {
	*text.Stream
	token, held, limit int
}

func (b *budget) ReadByte() (byte, error) {
	if b.token++; b.token+b.held > b.limit {
		return 0, errTooLong
	}
	return b.Stream.ReadByte()
}

// Read makes b an [io.Reader], though the decoder only calls ReadByte.
func (b *budget) Read(p []byte) (n int, err error) {
	for ; n < len(p); n++ {
		if p[n], err = b.ReadByte(); err != nil {
			break
		}
	}
	return n, err
}
