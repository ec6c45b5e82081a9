package graphio

import (
	"bytes"
	"slices"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A network holds the rules of the formats that declare their nodes and give
// attributes to nodes and edges: GraphML, GEXF, GML and Pajek.
type network struct {
	*builder
	weigher
	ids      names.Set
	mentions []int // by id: the line that declares the node, or minus the first that uses it
	namings  [2]naming
}

// A naming is an attribute that may name the nodes.
type naming struct {
	attribute string
	values    names.Set
	owners    []uint32 // by value: the index of the first id that has it
	missing   tally
	repeats   tally
	repeated  string
}

// A node is what a file says of one node.
type node struct {
	line   int
	id     []byte
	values [2][]byte // of the namings
}

func (nd *node) reset(line int) {
	nd.line, nd.id, nd.values[0], nd.values[1] = line, nd.id[:0], nd.values[0][:0], nd.values[1][:0]
}

// An edge is what a file says of one edge.
type edge struct {
	line       int
	from, to   []byte
	undirected bool
	weighed    bool // it has a weight of its own
	weight     float64
}

func (e *edge) reset(line int) { *e = edge{line: line, from: e.from[:0], to: e.to[:0]} }

// newNetwork takes the attributes that are weights, best first.
func newNetwork(b *builder, weights ...string) *network {
	b.reading.Ends = [2]string{"source", "target"}
	n := &network{builder: b, weigher: newWeigher(b, weights), namings: [2]naming{{attribute: "label"}, {attribute: "name"}}}
	b.nameBytes = func() float64 {
		return n.ids.PeakBytes() + n.namings[0].values.PeakBytes() + n.namings[1].values.PeakBytes()
	}
	return n
}

// describeNode gives an attribute to a node.
func (n *network) describeNode(nd *node, attribute string, value []byte) {
	for i := range n.namings {
		if strings.EqualFold(attribute, n.namings[i].attribute) {
			nd.values[i] = append(nd.values[i][:0], value...)
		}
	}
}

// index returns the code of an id that a line mentions.
func (n *network) index(id []byte, line int) int {
	i := n.ids.Index(id)
	if i == len(n.mentions) {
		n.mentions = append(n.mentions, -line)
	}
	return i
}

func (n *network) addNode(nd *node) error {
	if len(nd.id) == 0 {
		return n.ErrorAt(nd.line, "this node has no id")
	}
	i := n.index(nd.id, nd.line)
	if n.mentions[i] > 0 {
		return n.ErrorAt(nd.line, "the id %s is already that of the node on line %d; give each node its own", text.Quote(nd.id), n.mentions[i])
	}
	n.mentions[i] = nd.line
	for k, value := range nd.values {
		switch by := &n.namings[k]; {
		case n.opts.Names == IDNames:
		case len(bytes.TrimSpace(value)) == 0:
			by.missing.add(nd.line)
		case by.values.Index(value) == len(by.owners):
			by.owners = append(by.owners, uint32(i))
		default:
			if by.repeats.add(nd.line); by.repeats.count == 1 {
				by.repeated = text.Quote(value)
			}
		}
	}
	return n.watchRoom(n.ids.Len())
}

func (n *network) addEdge(e *edge) error {
	if len(e.from) == 0 || len(e.to) == 0 {
		return n.ErrorAt(e.line, "this edge lacks its source or its target")
	}
	u, v := n.index(e.from, e.line), n.index(e.to, e.line)
	if err := n.watchRoom(n.ids.Len()); err != nil {
		return err
	}
	w, err := n.weightOf(e, u == v)
	if err != nil {
		return err
	}
	if err := n.addAt(e.line, uint32(u), uint32(v), w); err != nil {
		return err
	}
	if e.undirected && u != v && w != 0 {
		n.list.UndirectLast()
	}
	return nil
}

// graph builds the graph of a file that has been read.
func (n *network) graph() (*graph.Graph, error) {
	if i := slices.IndexFunc(n.mentions, func(line int) bool { return line < 0 }); i >= 0 {
		return nil, n.ErrorAt(-n.mentions[i], "this edge ends at %s, but no node has that id; declare the node, or correct the edge", text.Quote(n.ids.Name(i)))
	}
	if err := n.reviewWeights(); err != nil {
		return nil, err
	}
	labels, nodes, err := n.nameNodes()
	if err != nil {
		return nil, err
	}
	return n.finish(labels, func(code uint32) uint32 { return nodes[code] })
}

// nameNodes returns the names, and the node of each id.
func (n *network) nameNodes() (graph.Labels, []uint32, error) {
	best := &n.namings[0]
	if len(n.namings[1].owners) > len(best.owners) {
		best = &n.namings[1]
	}
	if len(best.owners) == n.ids.Len() && n.opts.Names != IDNames {
		n.reading.Names = best.attribute
		labels, byValue := best.values.Finish()
		nodes := make([]uint32, len(byValue))
		for value, id := range best.owners {
			nodes[id] = byValue[value]
		}
		return labels, nodes, nil
	}
	line, fault := best.missing.line, "this node has no "+best.attribute
	if best.repeats.count > 0 {
		line, fault = best.repeats.line, "the "+best.attribute+" "+best.repeated+" is also that of an earlier node"
	}
	switch {
	case n.opts.Names == LabelNames:
		return nil, nil, n.ErrorAt(line, "%s; give each node its own, or use -names id", fault)
	case len(best.owners) > 0:
		n.WarnAt(line, "%s, so the nodes are named by their ids; -names id says so", fault)
	}
	n.reading.Names = "id"
	labels, nodes := n.ids.Finish()
	return labels, nodes, nil
}
