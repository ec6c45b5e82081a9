package format

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/output"
)

// An xmlElement is a start tag. XML tells upper from lower case, but no graph format
// gives the two different meanings, so names are matched in either.
type xmlElement struct {
	Name       string // in lower case, without a prefix; "" in another namespace than the root's
	Extension  string // the name that it has in such a namespace
	attributes []xml.Attr
}

// Attr returns the value of an attribute, or "".
func (e xmlElement) Attr(name string) string {
	for _, a := range e.attributes {
		if a.Name.Space == "" && strings.EqualFold(a.Name.Local, name) {
			return a.Value
		}
	}
	return ""
}

// A xmlWalker reads one document.
type xmlWalker struct {
	*text.Stream
	s         *text.Scanner
	decoder   *xml.Decoder
	input     *budget
	namespace string
	open      []int // the sizes of the start tags that are open
	text      []byte
}

// walkXML calls visit with the root of the document that s is at the start of.
func walkXML(s *text.Scanner, visit func(w *xmlWalker, root xmlElement) error) error {
	w := &xmlWalker{Stream: s.Stream(), s: s}
	w.input = &budget{Stream: w.Stream, limit: text.MaxToken()}
	w.decoder = xml.NewDecoder(w.input)
	w.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	roots := 0
	err := w.Children(func(root xmlElement) error {
		roots++
		if roots > 1 {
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
func (w *xmlWalker) Children(visit func(xmlElement) error) error { return w.content(visit, false) }

// Text returns the text of the current element, less that of its children, and
// passes its end. The text is valid until the next call.
func (w *xmlWalker) Text() ([]byte, error) { return w.Mixed(nil) }

// Mixed is Text that also calls visit, which must not ask for text, with each child.
func (w *xmlWalker) Mixed(visit func(xmlElement) error) ([]byte, error) {
	w.text = w.text[:0]
	err := w.content(visit, true)
	if bytes.IndexByte(w.text, '\n') >= 0 {
		return bytes.TrimSpace(w.text), err // it was laid out on lines of its own
	}
	return w.text, err
}

func (w *xmlWalker) content(visit func(xmlElement) error, keepText bool) error {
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
			w.input.held = w.input.held - w.open[last]
			w.open = w.open[:last]
		case xml.CharData:
			if keepText && len(w.open) == depth {
				w.text = append(w.text, token...)
				if len(w.text) > w.input.limit {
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

func (w *xmlWalker) start(tag xml.StartElement) error {
	if len(w.open) == 0 {
		w.namespace = tag.Name.Space
	}
	w.input.held = w.input.held + w.input.token
	w.open = append(w.open, w.input.token)
	if len(w.open) > text.MaxDepth {
		return w.s.Errorf("the elements nest more than %d deep, which is the limit", text.MaxDepth)
	}
	return nil
}

func (w *xmlWalker) element(tag xml.StartElement) xmlElement {
	if tag.Name.Space != w.namespace && tag.Name.Space != "" {
		return xmlElement{Extension: strings.ToLower(tag.Name.Local), attributes: tag.Attr}
	}
	return xmlElement{Name: strings.ToLower(tag.Name.Local), attributes: tag.Attr}
}

// explain words an error of the decoder. The proper end of the file is none.
func (w *xmlWalker) explain(err error) error {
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
	b.token++
	if b.token+b.held > b.limit {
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
