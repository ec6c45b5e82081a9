package format

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A Pajek file has sections, each headed by a keyword with a star. "*Vertices n"
// comes first, with a line "id label [x y] ..." for any of the nodes 1 to n. Lines are
// "u v [weight] ..." in *Edges and *Arcs, "u v1 v2 ..." in *Edgeslist and *Arcslist,
// and rows of weights in *Matrix. What follows a label or a weight is for drawing.
// A project file goes on with sections such as *Partition, which hold no edges.

// Pajek is the codec of that format.
var Pajek = &Codec{
	Name: "pajek", Extensions: []string{".net", ".paj"}, Offers: Attributes | Labels,
	Opens: regexp.MustCompile(`(?i)^(\s|[#%].*\n)*\*(vertices|network)\b`).Match,
	Read:  readPajek,
}

type pajekReader struct {
	*load.Network
	load.Declared
	firstMode int // the nodes on one side of a two-mode network, or 0
	node      load.Node
	edge      load.Edge

	row        func(line []byte) error // reads a line of the current section
	undirected bool
	allWeighed bool // every line of the section so far has had a weight
	rowsAbove  int  // edges before the section
	linked     bool // there has been a section of edges
	aside      bool // the network has given way to other data
	relation   string
	joined     bool // several relations are one graph
	matrix     struct{ line, rows, columns, cells int }
}

func readPajek(b *load.Builder) (*graph.Graph, error) {
	r := &pajekReader{Network: load.NewNetwork(b)}
	r.WeightOptional = true
	r.row = func(line []byte) error { return b.Unexpected(line, `"*Vertices N"`) }
	for b.LimitLines(text.MaxToken()); b.ScanData(); {
		read := r.row
		line := text.Trim(b.Bytes())
		if line[0] == '*' {
			read = r.section
		}
		if err := read(line); err != nil {
			return nil, err
		}
	}
	if err := r.checkEnd(); err != nil {
		return nil, err
	}
	if err := r.addUnlisted(); err != nil {
		return nil, err
	}
	if r.joined {
		b.Note("the edges of every relation count")
	}
	return r.Network.Graph()
}

func (r *pajekReader) section(line []byte) error {
	if err := r.checkMatrix(); err != nil {
		return err
	}
	r.Skip()
	word, rest := text.Word(line[1:])
	keyword, relation, _ := strings.Cut(strings.ToLower(string(word)), ":")
	r.undirected = strings.HasPrefix(keyword, "edges")
	r.allWeighed = true
	r.rowsAbove = r.Rows
	switch keyword {
	case "network":
		r.aside = false
		if r.HeaderLine > 0 {
			return r.Errorf(load.SeveralGraphs)
		}
		return nil
	case "vertices":
		return r.startVertices(rest)
	case "partition", "vector", "permutation", "cluster", "hierarchy", "description":
		r.aside = true
		r.row = func([]byte) error { r.Skip(); return nil }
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
		r.joined = true
	}
	r.linked, r.relation = true, relation
	return nil
}

func (r *pajekReader) startVertices(rest []byte) error {
	size := load.WholeNumbers(text.Uncomment(rest), 1, 2)
	switch {
	case r.aside:
		return nil
	case r.HeaderLine > 0:
		return r.Errorf(load.SeveralGraphs)
	case size == nil || len(size) == 2 && size[1] > size[0]:
		return r.Unexpected(r.Bytes(), `"*Vertices N"`)
	case len(size) == 2:
		r.firstMode = size[1]
	}
	r.Declared = load.Declared{HeaderLine: r.Line(), Nodes: size[0]}
	r.row = r.readVertex
	return r.CheckLimits(r.Scanner)
}

// number appends the plain form of a node's number to id.
func (r *pajekReader) number(id, word []byte) ([]byte, error) {
	n, err := r.ID(r.Scanner, word)
	return strconv.AppendUint(id, uint64(n), 10), err
}

func (r *pajekReader) readVertex(line []byte) (err error) {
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
	r.DrawOnScreen(&r.node, "*Vertices", load.Coordinate(string(at[0])), load.Coordinate(string(at[1])))
	return r.AddNode(&r.node)
}

// checkEnd looks for signs of a cut. The format counts no edges, so one between
// two lines of them leaves none.
func (r *pajekReader) checkEnd() error {
	switch {
	case r.Err() != nil || r.HeaderLine == 0:
		return r.Unexpected(nil, `"*Vertices N"`)
	case !r.linked:
		return r.Errorf("the file ends without *Edges, *Arcs or *Matrix; it may be cut off, so fetch it again")
	}
	return r.checkMatrix()
}

// addUnlisted adds the nodes that have no line of their own.
func (r *pajekReader) addUnlisted() error {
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
