package graphio

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A Pajek file has sections, each headed by a keyword with a star. "*Vertices n"
// comes first, with a line "id label ..." for any of the nodes 1 to n. Lines are
// "u v [weight] ..." in *Edges and *Arcs, "u v1 v2 ..." in *Edgeslist and *Arcslist,
// and rows of weights in *Matrix. What follows a label or a weight is for drawing.
// A project file goes on with sections such as *Partition, which hold no edges.

type pajekReader struct {
	*network
	declared
	firstMode int // the nodes on one side of a two-mode network, or 0
	node      node
	edge      edge

	row        func(line []byte) error // reads a line of the current section
	undirected bool
	allWeighed bool // every line of the section so far has had a weight
	rowsAbove  int  // edges before the section
	linked     bool // there has been a section of edges
	aside      bool // the network has given way to other data
	relation   string
	matrix     struct{ line, rows, columns, cells int }
}

func readPajek(b *builder) (*graph.Graph, error) {
	r := &pajekReader{network: newNetwork(b, "weight")}
	r.optional = true
	r.row = func(line []byte) error { return unexpected(b.Scanner, line, `"*Vertices N"`) }
	for b.LimitLines(text.MaxToken()); b.ScanData(); {
		read, line := r.row, text.Trim(b.Bytes())
		if line[0] == '*' {
			read = r.section
		}
		rows := b.rows
		if err := read(line); err != nil {
			return nil, err
		}
		if b.rows > rows && b.Unended() {
			b.WarnAt(b.Line(), "the file stops in %s, without a line end; it may be cut off, as Pajek counts no edges", text.Quote(line))
		}
	}
	if err := r.checkEnd(); err != nil {
		return nil, err
	}
	if err := r.addUnlisted(); err != nil {
		return nil, err
	}
	return r.graph()
}

func (r *pajekReader) section(line []byte) error {
	if err := r.checkMatrix(); err != nil {
		return err
	}
	r.Skip()
	word, rest := text.Word(line[1:])
	keyword, relation, _ := strings.Cut(strings.ToLower(string(word)), ":")
	r.undirected, r.allWeighed, r.rowsAbove = strings.HasPrefix(keyword, "edges"), true, r.rows
	switch keyword {
	case "network":
		if r.aside = false; r.line > 0 {
			return r.Errorf(severalGraphs)
		}
		return nil
	case "vertices":
		return r.startVertices(rest)
	case "partition", "vector", "permutation", "cluster", "hierarchy", "description":
		r.aside, r.row = true, func([]byte) error { r.Skip(); return nil }
		return nil
	case "edges", "arcs":
		r.row = r.readPair
	case "edgeslist", "arcslist":
		r.row = r.readList
	case "matrix":
		r.startMatrix()
	default:
		return r.Errorf("found %s, which is no section of a Pajek network that can be read; is the file cut off?", text.Quote(line))
	}
	if r.line == 0 {
		return unexpected(r.Scanner, line, `"*Vertices N"`)
	}
	if number, ok := bytes.CutPrefix(text.Trim(rest), []byte(":")); ok {
		word, _ = text.Word(number)
		relation = string(word)
	}
	if r.linked && relation != r.relation && r.rows > 0 {
		r.WarnAt(r.Line(), "another relation starts here, and its edges join the same graph")
	}
	r.linked, r.relation = true, relation
	return nil
}

func (r *pajekReader) startVertices(rest []byte) error {
	size := counts(text.Uncomment(rest), 1, 2)
	switch {
	case r.aside:
		return nil
	case r.line > 0:
		return r.Errorf(severalGraphs)
	case size == nil || len(size) == 2 && size[1] > size[0]:
		return unexpected(r.Scanner, r.Bytes(), `"*Vertices N"`)
	case len(size) == 2:
		r.firstMode = size[1]
	}
	r.declared, r.row = declared{line: r.Line(), nodes: size[0]}, r.readVertex
	return r.checkLimits(r.Scanner)
}

// number appends the plain form of a node's number to id.
func (r *pajekReader) number(id, word []byte) ([]byte, error) {
	n, err := r.id(r.Scanner, word)
	return strconv.AppendUint(id, uint64(n), 10), err
}

func (r *pajekReader) readVertex(line []byte) (err error) {
	r.node.reset(r.Line())
	word, rest := text.Word(line)
	if r.node.id, err = r.number(r.node.id, word); err != nil {
		return err
	}
	label, ok := pajekLabel(text.Trim(rest))
	if !ok {
		return r.Errorf("in %s, the label's quote is never closed; is the file cut off?", text.Quote(line))
	}
	r.describeNode(&r.node, "label", label)
	return r.addNode(&r.node)
}

// checkEnd looks for signs of a cut. The format counts no edges, so one between
// two lines of them leaves none.
func (r *pajekReader) checkEnd() error {
	switch {
	case r.Err() != nil || r.line == 0:
		return unexpected(r.Scanner, nil, `"*Vertices N"`)
	case !r.linked:
		return r.Errorf("the file ends without *Edges, *Arcs or *Matrix; it may be cut off, so fetch it again")
	}
	return r.checkMatrix()
}

// addUnlisted adds the nodes that have no line of their own.
func (r *pajekReader) addUnlisted() error {
	if err := r.checkPlausible(r.Scanner, r.rows+len(r.mentions)); err != nil {
		return err
	}
	first, err := r.first(r.Scanner)
	for u := 0; u < r.nodes && err == nil; u++ {
		r.node.reset(r.line)
		r.node.id = strconv.AppendInt(r.node.id, int64(first)+int64(u), 10)
		if i := r.index(r.node.id, r.line); r.mentions[i] < 0 {
			err = r.addNode(&r.node)
		}
	}
	return err
}
