package graphio

import (
	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/gml"
	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A GML file has the key graph, whose list holds "directed 1" if it is so, and a
// list for each node and each edge, in any order.

type gmlReader struct {
	*network
	*gml.Walker
	node     node
	edge     edge
	graphs   int
	directed bool
}

func readGML(b *builder) (*graph.Graph, error) {
	r := &gmlReader{network: newNetwork(b, "weight", "value"), Walker: gml.NewWalker(b.Scanner)}
	if err := r.Pairs(r.topLevel); err != nil {
		return nil, err
	}
	if r.graphs == 0 {
		return nil, b.Errorf(`the file ends without "graph ["; it may be cut off, so fetch it again`)
	}
	if !r.directed {
		b.list.UndirectAll()
	}
	return r.graph()
}

func (r *gmlReader) topLevel(p gml.Pair) error {
	switch {
	case p.Kind != gml.List:
	case p.Is("node"), p.Is("edge"):
		return r.ErrorAt(p.Line, "this %s is outside the graph; there is a closing bracket too many above it", p.Key)
	case p.Is("graph"):
		if r.graphs++; r.graphs > 1 {
			return r.ErrorAt(p.Line, severalGraphs)
		}
		return r.Pairs(r.inGraph)
	}
	return nil
}

func (r *gmlReader) inGraph(p gml.Pair) error {
	switch {
	case p.Is("directed"):
		value := string(p.Value)
		if r.directed = value == "1"; !r.directed && value != "0" {
			return r.Errorf("directed is %s, and must be 0 or 1", text.Quote(value))
		}
	case p.Kind != gml.List && (p.Is("node") || p.Is("edge")):
		return r.Errorf("found %s where the opening bracket of this %s belongs", text.Quote(p.Value), p.Key)
	case p.Is("node"):
		r.Useful()
		r.node.reset(p.Line)
		if err := r.Pairs(r.inNode); err != nil {
			return err
		}
		return r.addNode(&r.node)
	case p.Is("edge"):
		r.Useful()
		r.edge.reset(p.Line)
		if err := r.Pairs(r.inEdge); err != nil {
			return err
		}
		return r.addEdge(&r.edge)
	}
	return r.refuseNested(p)
}

func (r *gmlReader) inNode(p gml.Pair) error {
	if p.Is("id") {
		return r.setID(&r.node.id, p)
	}
	r.describeNode(&r.node, p.Key, p.Value)
	return r.refuseNested(p)
}

func (r *gmlReader) inEdge(p gml.Pair) error {
	switch {
	case p.Is("source"):
		return r.setID(&r.edge.from, p)
	case p.Is("target"):
		return r.setID(&r.edge.to, p)
	}
	if err := r.refuseNested(p); err != nil {
		return err
	}
	return r.describeEdge(&r.edge, p.Key, p.Value)
}

func (r *gmlReader) refuseNested(p gml.Pair) error {
	switch {
	case p.Kind != gml.List:
	case p.Is("graph"):
		return r.ErrorAt(p.Line, nestedGraph)
	case p.Is("node"), p.Is("edge"):
		return r.ErrorAt(p.Line, "this %s is inside another node or edge; a closing bracket is missing above it", p.Key)
	}
	return nil
}

// setID keeps an id: a string as it is, and an integer in its plain form.
func (r *gmlReader) setID(id *[]byte, p gml.Pair) error {
	if len(*id) > 0 {
		return r.Errorf("found a second %s in one list; keep one", p.Key)
	}
	if *id = append(*id, p.Value...); p.Kind == gml.Word {
		if plain, ok := names.Integer(string(p.Value)); ok {
			*id = append((*id)[:0], plain...)
		}
	}
	return nil
}
