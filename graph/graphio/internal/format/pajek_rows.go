package format

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// Pajek has no way to put a quote in a label, so each program has its own. NetworkX
// leaves it bare and always adds coordinates; igraph writes \" or &#34;.
var (
	labelForms = []*regexp.Regexp{
		regexp.MustCompile(`^"(.*?)"(?:\s+-?\d\S*){2}(?:\s|$)`),
		regexp.MustCompile(`^"((?:\\.|[^\\])*?)"(?:\s|$)`),
		regexp.MustCompile(`^"(.*?)"(?:\s|$)`),
		regexp.MustCompile(`^(\S+)(?:\s+-?\d\S*){2}(?:\s|$)`),
	}
	backslashed = regexp.MustCompile(`^(?:\\["\\n]|[^"\\])*$`)
	unescape    = strings.NewReplacer(`\"`, `"`, `\\`, `\`)
	unentity    = strings.NewReplacer("&#34;", `"`, "&#10;", "\n")
)

// cutLabel returns the label that the rest of a vertex line starts with, and what follows it.
func cutLabel(rest []byte) (label, after []byte, ok bool) {
	if !bytes.HasPrefix(rest, []byte(`"`)) {
		label, after = text.Word(rest)
		return label, after, true
	}
	label, after, closed := bytes.Cut(rest[1:], []byte(`"`))
	if closed && !bytes.ContainsAny(label, `\&`) && bytes.IndexByte(after, '"') < 0 && (len(after) == 0 || after[0] <= ' ') {
		return label, after, true
	}
	for _, pattern := range labelForms {
		if at := pattern.FindSubmatchIndex(rest); at != nil {
			name := string(rest[at[2]:at[3]])
			if backslashed.MatchString(name) {
				name = unescape.Replace(name)
			}
			return []byte(unentity.Replace(name)), bytes.TrimPrefix(rest[at[3]:], []byte(`"`)), true
		}
	}
	return nil, nil, false
}

func (r *pajekReader) startEdge(from, to []byte) (err error) {
	e := &r.edge
	e.Reset(r.Line())
	e.Undirected = r.undirected
	r.Directed = r.Directed || !r.undirected
	if len(to) == 0 {
		return r.Errorf("found %s, but an edge needs two nodes; the file may be cut off", text.Quote(r.Bytes()))
	}
	e.From, err = r.number(e.From, from)
	if err == nil {
		e.To, err = r.number(e.To, to)
	}
	return err
}

// readPair reads "u v [weight]" and then parameters, each a name and a value.
func (r *pajekReader) readPair(line []byte) error {
	from, rest := text.Word(line)
	to, rest := text.Word(rest)
	if err := r.startEdge(from, to); err != nil {
		return err
	}
	third, after := text.Word(rest)
	weighed := text.IsNumber(string(third)) || len(third) > 0 && !text.IsComment(third) && third[0] != '[' && (len(after) == 0 || !unicode.IsLetter(rune(third[0])) && bytes.ContainsAny(third, "0123456789"))
	switch {
	case weighed:
		if err := r.DescribeEdge(&r.edge.Weighing, "weight", third); err != nil {
			return err
		}
	case r.allWeighed && r.Rows > r.rowsAbove && r.Unended() && len(third) == 0:
		return r.Errorf("the file stops in %s, without the weight that the lines above have; it may be cut off, so fetch it again or end the line", text.Quote(line))
	}
	r.allWeighed = r.allWeighed && weighed
	if weighed {
		rest = after
	}
	if err := r.readParameters(text.Trim(rest)); err != nil {
		return err
	}
	return r.AddEdge(&r.edge)
}

// drawing matches the parameters that Pajek defines for the look of an edge.
var drawing = regexp.MustCompile(`^(?i:[wcpsal]|ap|l[prca]|lphi|fo(s|nt)|[hak][12])$`)

// readParameters gives the edge its parameters, but not those for drawing unless -weight-column names one.
func (r *pajekReader) readParameters(rest []byte) error {
	for len(rest) > 0 && !text.IsComment(rest) {
		name, after := text.Word(rest)
		value, next := cutValue(text.Trim(after))
		switch {
		case bytes.EqualFold(name, []byte(r.Opts.WeightColumn)), !drawing.Match(name) && unicode.IsLetter(rune(name[0])):
			if err := r.DescribeEdge(&r.edge.Weighing, string(name), value); err != nil {
				return err
			}
		case !drawing.Match(name): // such as an interval of time, which has no value
			rest = text.Trim(after)
			continue
		}
		rest = text.Trim(next)
	}
	return nil
}

// cutValue returns the word, or the words in quotes, that b starts with, and what follows.
func cutValue(b []byte) (value, after []byte) {
	if quoted, ok := bytes.CutPrefix(b, []byte(`"`)); ok {
		value, after, _ = bytes.Cut(quoted, []byte(`"`))
		return value, after
	}
	return text.Word(b)
}

func (r *pajekReader) readList(line []byte) error {
	from, rest := text.Word(text.Uncomment(line))
	if len(rest) == 0 {
		r.Skip()
		_, err := r.ID(r.Scanner, from)
		return err
	}
	for len(rest) > 0 {
		var to []byte
		to, rest = text.Word(rest)
		if err := r.startEdge(from, to); err != nil {
			return err
		}
		if err := r.AddEdge(&r.edge); err != nil {
			return err
		}
	}
	return nil
}

// startMatrix expects a row for each node, or in a two-mode network a row for each
// node of the first mode and a column for each of the second.
func (r *pajekReader) startMatrix() {
	m := &r.matrix
	m.line = r.Line()
	m.rows = r.Nodes
	m.columns = r.Nodes - r.firstMode
	m.cells = 0
	r.row = r.readCells
	if r.firstMode > 0 {
		m.rows = r.firstMode
	}
}

func (r *pajekReader) readCells(line []byte) error {
	m, e := &r.matrix, &r.edge
	for line = text.Uncomment(line); len(line) > 0; m.cells++ {
		if m.cells == m.rows*m.columns {
			return r.Errorf("found more than the %d by %d values of the matrix on line %d", m.rows, m.columns, m.line)
		}
		var cell []byte
		cell, line = text.Word(line)
		switch x, ok := text.Float(cell); {
		case !ok:
			return r.Errorf("found %s where a value of the matrix belongs", text.Quote(cell))
		case x == 0:
			continue
		}
		e.Reset(r.Line())
		e.From = strconv.AppendInt(e.From, int64(m.cells/m.columns+1), 10)
		e.To = strconv.AppendInt(e.To, int64(m.cells%m.columns+1+r.firstMode), 10)
		if err := r.DescribeEdge(&e.Weighing, "weight", cell); err != nil {
			return err
		}
		if err := r.AddEdge(e); err != nil {
			return err
		}
	}
	return nil
}

func (r *pajekReader) checkMatrix() error {
	if m := &r.matrix; m.cells < m.rows*m.columns {
		return r.ErrorAt(m.line, "this matrix needs %d by %d values, but has %d; it may be cut off, so fetch it again", m.rows, m.columns, m.cells)
	}
	return nil
}
