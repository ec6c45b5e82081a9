package load

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A Network collects the nodes and edges of a format that declares its nodes, and gives
// attributes to both.
type Network struct {
	*Builder
	*Weigher
	positions
	IDs      NameSet
	Mentions []int // by id: the line that declares the node, or minus the first that uses it
	namings  [2]naming
}

// A naming is an attribute that may name the nodes.
type naming struct {
	attribute string
	values    NameSet
	owners    []uint32 // by value: the index of the first id that has it
	missing   Tally
	repeats   Tally
	repeated  string
}

// A Node is what a file says of one node.
type Node struct {
	line   int
	ID     []byte
	Values [2][]byte                 // of the namings
	At     [positionKinds][2]float64 // NaN where it is not known
	listed int                       // the coordinates that have come in a list
}

// Reset starts a node on a line.
func (nd *Node) Reset(line int) {
	nd.line = line
	nd.ID = nd.ID[:0]
	nd.Values[0] = nd.Values[0][:0]
	nd.Values[1] = nd.Values[1][:0]
	nowhere := [2]float64{math.NaN(), math.NaN()}
	nd.At = [positionKinds][2]float64{nowhere, nowhere, nowhere}
	nd.listed = 0
}

// An Edge is what a file says of one edge.
type Edge struct {
	Line       int
	From, To   []byte
	Undirected bool
	Weighing
}

// Reset starts an edge on a line.
func (e *Edge) Reset(line int) {
	*e = Edge{Line: line, From: e.From[:0], To: e.To[:0], Weighing: Weighing{value: e.value}}
}

// NewNetwork returns an empty Network.
func NewNetwork(b *Builder) *Network {
	b.Reading.Ends = [2]string{"source", "target"}
	n := &Network{Builder: b, Weigher: NewWeigher(b), namings: [2]naming{{attribute: "label"}, {attribute: "name"}}}
	n.coordinates = map[string]coordinate{}
	b.NameBytes = func() float64 {
		return n.IDs.PeakBytes() + n.namings[0].values.PeakBytes() + n.namings[1].values.PeakBytes() + n.peakBytes()
	}
	return n
}

// DescribeNode gives an attribute to a node.
func (n *Network) DescribeNode(nd *Node, attribute string, value []byte) {
	n.describePlace(nd, attribute, value)
	for i := range n.namings {
		if strings.EqualFold(attribute, n.namings[i].attribute) {
			nd.Values[i] = append(nd.Values[i][:0], value...)
		}
	}
}

// Index returns the code of an id that a line mentions.
func (n *Network) Index(id []byte, line int) int {
	i := n.IDs.Index(id)
	if i == len(n.Mentions) {
		n.Mentions = append(n.Mentions, -line)
	}
	return i
}

// AddNode adds a node that has had all its attributes.
func (n *Network) AddNode(nd *Node) error {
	if len(nd.ID) == 0 {
		return n.ErrorAt(nd.line, "this node has no id")
	}
	i := n.Index(nd.ID, nd.line)
	if n.Mentions[i] > 0 {
		return n.ErrorAt(nd.line, "the id %s is already that of the node on line %d; give each node its own", text.Quote(nd.ID), n.Mentions[i])
	}
	n.Mentions[i] = nd.line
	n.keep(nd, i)
	for k, value := range nd.Values {
		switch by := &n.namings[k]; {
		case n.Opts.Names == IDNames:
		case len(bytes.TrimSpace(value)) == 0:
			by.missing.Add(nd.line)
		case by.values.Index(value) == len(by.owners):
			by.owners = append(by.owners, uint32(i))
		default:
			by.repeats.Add(nd.line)
			if by.repeats.Count == 1 {
				by.repeated = text.Quote(value)
			}
		}
	}
	return n.WatchRoom(n.IDs.Len())
}

// AddEdge adds an edge that has had all its attributes. Its nodes may come later.
func (n *Network) AddEdge(e *Edge) error {
	if len(e.From) == 0 || len(e.To) == 0 {
		return n.ErrorAt(e.Line, "this edge lacks its source or its target")
	}
	return n.AddEdgeBetween(e, n.Index(e.From, e.Line), n.Index(e.To, e.Line))
}

// AddEdgeBetween is AddEdge for a format that gives codes of its own to the ends. See [Network.GraphBy].
func (n *Network) AddEdgeBetween(e *Edge, u, v int) error {
	if err := n.WatchRoom(n.IDs.Len()); err != nil {
		return err
	}
	w, err := n.Weigh(&e.Weighing, e.Line)
	if err != nil {
		return err
	}
	if err := n.addAt(e.Line, uint32(u), uint32(v), w); err != nil {
		return err
	}
	if e.Undirected && u != v && w != 0 {
		n.List.undirectLast()
	}
	return nil
}

// Graph builds the graph of a file that has been read.
func (n *Network) Graph() (*graph.Graph, error) {
	return n.GraphBy(func(code uint32) uint32 { return code })
}

// GraphBy is Graph with a function that gives the index of the id that each code stands for.
func (n *Network) GraphBy(index func(code uint32) uint32) (*graph.Graph, error) {
	if i := slices.IndexFunc(n.Mentions, func(line int) bool { return line < 0 }); i >= 0 {
		return nil, n.ErrorAt(-n.Mentions[i], "this edge ends at %s, but no node has that id; declare the node, or correct the edge", text.Quote(n.IDs.Name(i)))
	}
	if err := n.Review(); err != nil {
		return nil, err
	}
	labels, nodes, err := n.nameNodes()
	if err != nil {
		return nil, err
	}
	g, err := n.Finish(labels, func(code uint32) uint32 { return nodes[index(code)] })
	if err != nil {
		return nil, err
	}
	return n.place(g, nodes)
}

// nameNodes returns the names, and the node of each id.
func (n *Network) nameNodes() (graph.Labels, []uint32, error) {
	best := &n.namings[0]
	if len(n.namings[1].owners) > len(best.owners) {
		best = &n.namings[1]
	}
	if len(best.owners) == n.IDs.Len() && n.Opts.Names != IDNames {
		n.Reading.Names = best.attribute
		labels, byValue := best.values.Finish()
		nodes := make([]uint32, len(byValue))
		for value, id := range best.owners {
			nodes[id] = byValue[value]
		}
		return labels, nodes, nil
	}
	line := best.missing.Line
	fault := "a node has no " + best.attribute
	if best.repeats.Count > 0 {
		line = best.repeats.Line
		fault = "the " + best.attribute + " " + best.repeated + " is also that of an earlier node"
	}
	switch {
	case n.Opts.Names == LabelNames:
		return nil, nil, n.ErrorAt(line, "%s; give each node its own, or use -names id", fault)
	case len(best.owners) > 0:
		n.Note("on line %d %s", line, fault)
	}
	n.Reading.Names = "id"
	labels, nodes := n.IDs.Finish()
	return labels, nodes, nil
}

// The errors for what is more than one flat graph.
const (
	SeveralGraphs = "a second graph starts here; several graphs in one file cannot be read, so save each in its own"
	NestedGraph   = "a nested graph starts here, and cannot be read; ungroup the nodes before saving"
)
