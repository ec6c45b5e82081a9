// Package pajek reads Pajek's networks.
//
// A Pajek file has sections, each headed by a keyword with a star. "*Vertices n"
// comes first, with a line "id label [x y] ..." for any of the nodes 1 to n. Lines are
// "u v [weight] ..." in *Edges and *Arcs, "u v1 v2 ..." in *Edgeslist and *Arcslist,
// and rows of weights in *Matrix. What follows a label or a weight is for drawing.
// A project file goes on with sections such as *Partition, which hold no edges.
package pajek

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/network"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// Codec is Pajek.
var Codec = &format.Codec{
	Name: "pajek", Extensions: []string{".net", ".paj"}, Offers: format.Attributes | format.Labels,
	Opens: regexp.MustCompile(`(?i)^(\s|[#%].*\n)*\*(vertices|network)\b`).Match,
	Read:  read,
}

type reader struct {
	*network.Network
	load.Declared
	firstMode int // the nodes on one side of a two-mode network, or 0
	node      network.Node
	edge      network.Edge

	row        func(line []byte) error // reads a line of the current section
	undirected bool
	allWeighed bool // every line of the section so far has had a weight
	rowsAbove  int  // edges before the section
	linked     bool // there has been a section of edges
	aside      bool // the network has given way to other data
	relation   string
	matrix     struct{ line, rows, columns, cells int }
}

func read(b *load.Builder) (*graph.Graph, error) {
	r := &reader{Network: network.New(b, "weight")}
	r.WeightOptional = true
	r.row = func(line []byte) error { return b.Unexpected(line, `"*Vertices N"`) }
	for b.LimitLines(text.MaxToken()); b.ScanData(); {
		read, line := r.row, text.Trim(b.Bytes())
		if line[0] == '*' {
			read = r.section
		}
		rows := b.Rows
		if err := read(line); err != nil {
			return nil, err
		}
		if b.Rows > rows && b.Unended() {
			b.WarnAt(b.Line(), "the file stops in %s, without a line end; it may be cut off, as Pajek counts no edges", text.Quote(line))
		}
	}
	if err := r.checkEnd(); err != nil {
		return nil, err
	}
	if err := r.addUnlisted(); err != nil {
		return nil, err
	}
	return r.Network.Graph()
}

func (r *reader) section(line []byte) error {
	if err := r.checkMatrix(); err != nil {
		return err
	}
	r.Skip()
	word, rest := text.Word(line[1:])
	keyword, relation, _ := strings.Cut(strings.ToLower(string(word)), ":")
	r.undirected, r.allWeighed, r.rowsAbove = strings.HasPrefix(keyword, "edges"), true, r.Rows
	switch keyword {
	case "network":
		if r.aside = false; r.HeaderLine > 0 {
			return r.Errorf(network.SeveralGraphs)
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
	if r.HeaderLine == 0 {
		return r.Unexpected(line, `"*Vertices N"`)
	}
	if number, ok := bytes.CutPrefix(text.Trim(rest), []byte(":")); ok {
		word, _ = text.Word(number)
		relation = string(word)
	}
	if r.linked && relation != r.relation && r.Rows > 0 {
		r.WarnAt(r.Line(), "another relation starts here, and its edges join the same graph")
	}
	r.linked, r.relation = true, relation
	return nil
}

func (r *reader) startVertices(rest []byte) error {
	size := load.WholeNumbers(text.Uncomment(rest), 1, 2)
	switch {
	case r.aside:
		return nil
	case r.HeaderLine > 0:
		return r.Errorf(network.SeveralGraphs)
	case size == nil || len(size) == 2 && size[1] > size[0]:
		return r.Unexpected(r.Bytes(), `"*Vertices N"`)
	case len(size) == 2:
		r.firstMode = size[1]
	}
	r.Declared, r.row = load.Declared{HeaderLine: r.Line(), Nodes: size[0]}, r.readVertex
	return r.CheckLimits(r.Scanner)
}

// number appends the plain form of a node's number to id.
func (r *reader) number(id, word []byte) ([]byte, error) {
	n, err := r.ID(r.Scanner, word)
	return strconv.AppendUint(id, uint64(n), 10), err
}

func (r *reader) readVertex(line []byte) (err error) {
	r.node.Reset(r.Line())
	word, rest := text.Word(line)
	if r.node.ID, err = r.number(r.node.ID, word); err != nil {
		return err
	}
	label, rest, ok := cutLabel(text.Trim(rest))
	if !ok {
		return r.Errorf("in %s, the label's quote is never closed; is the file cut off?", text.Quote(line))
	}
	r.DescribeNode(&r.node, "label", label)
	var at [2][]byte
	text.Words(rest, at[:])
	r.Draw(&r.node, "*Vertices", network.Coordinate(string(at[0])), network.Coordinate(string(at[1])))
	return r.AddNode(&r.node)
}

// checkEnd looks for signs of a cut. The format counts no edges, so one between
// two lines of them leaves none.
func (r *reader) checkEnd() error {
	switch {
	case r.Err() != nil || r.HeaderLine == 0:
		return r.Unexpected(nil, `"*Vertices N"`)
	case !r.linked:
		return r.Errorf("the file ends without *Edges, *Arcs or *Matrix; it may be cut off, so fetch it again")
	}
	return r.checkMatrix()
}

// addUnlisted adds the nodes that have no line of their own.
func (r *reader) addUnlisted() error {
	if err := r.CheckPlausible(r.Scanner, r.Rows+len(r.Mentions)); err != nil {
		return err
	}
	first, err := r.First(r.Scanner)
	for u := 0; u < r.Nodes && err == nil; u++ {
		r.node.Reset(r.HeaderLine)
		r.node.ID = strconv.AppendInt(r.node.ID, int64(first)+int64(u), 10)
		if i := r.Index(r.node.ID, r.HeaderLine); r.Mentions[i] < 0 {
			err = r.AddNode(&r.node)
		}
	}
	return err
}
