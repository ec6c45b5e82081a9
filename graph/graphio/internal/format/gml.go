package format

import (
	"math"
	"regexp"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A GML file has the key graph, whose list holds "directed 1" if it is so, and a
// list for each node and each edge, in any order.

// GML is the codec of that format.
var GML = &Codec{
	Name: "gml", Extensions: []string{".gml"}, Offers: Attributes | Labels,
	Opens: regexp.MustCompile(`^(\s|#.*\n)*(Creator "|(?i:([a-z]\w*\s+("[^"]*"|[\d.]+)(\s|#.*\n)+)*graph(\s|#.*\n)*\[))`).Match,
	Read:  readGML,
}

type gmlReader struct {
	*load.Network
	*gmlWalker
	node   load.Node
	edge   load.Edge
	graphs int
}

func readGML(b *load.Builder) (*graph.Graph, error) {
	r := &gmlReader{Network: load.NewNetwork(b), gmlWalker: newGMLWalker(b.Scanner)}
	if err := r.Pairs(r.topLevel); err != nil {
		return nil, err
	}
	if r.graphs == 0 {
		return nil, b.Errorf(`the file ends without "graph ["; it may be cut off, so fetch it again`)
	}
	if !r.Directed {
		b.List.UndirectAll()
	}
	return r.Graph()
}

func (r *gmlReader) topLevel(p gmlPair) error {
	switch {
	case p.Kind != gmlList:
	case p.Is("node"), p.Is("edge"):
		return r.ErrorAt(p.Line, "this %s is outside the graph; there is a closing bracket too many above it", p.Key)
	case p.Is("graph"):
		r.graphs++
		if r.graphs > 1 {
			return r.ErrorAt(p.Line, load.SeveralGraphs)
		}
		return r.Pairs(r.inGraph)
	}
	return nil
}

func (r *gmlReader) inGraph(p gmlPair) error {
	switch {
	case p.Is("directed"):
		value := string(p.Value)
		r.Directed = value == "1"
		if !r.Directed && value != "0" {
			return r.Errorf("directed is %s, and must be 0 or 1", text.Quote(value))
		}
	case p.Kind != gmlList && (p.Is("node") || p.Is("edge")):
		return r.Errorf("found %s where the opening bracket of this %s belongs", text.Quote(p.Value), p.Key)
	case p.Is("node"):
		r.Useful()
		r.node.Reset(p.Line)
		if err := r.Pairs(r.inNode); err != nil {
			return err
		}
		return r.AddNode(&r.node)
	case p.Is("edge"):
		r.Useful()
		r.edge.Reset(p.Line)
		if err := r.Pairs(r.inEdge); err != nil {
			return err
		}
		return r.AddEdge(&r.edge)
	}
	return r.refuseNested(p)
}

func (r *gmlReader) inNode(p gmlPair) error {
	if p.Is("id") {
		return r.setID(&r.node.ID, p)
	}
	if p.Is("graphics") && p.Kind == gmlList {
		return r.readGraphics()
	}
	r.DescribeNode(&r.node, p.Key, p.Value)
	return r.refuseNested(p)
}

// readGraphics takes the centre of a node's shape.
func (r *gmlReader) readGraphics() error {
	x, y := math.NaN(), math.NaN()
	err := r.Pairs(func(p gmlPair) error {
		if p.Is("x") {
			x = load.Coordinate(string(p.Value))
		} else if p.Is("y") {
			y = load.Coordinate(string(p.Value))
		}
		return nil
	})
	r.DrawOnScreen(&r.node, "graphics", x, y)
	return err
}

func (r *gmlReader) inEdge(p gmlPair) error {
	switch {
	case p.Is("source"):
		return r.setID(&r.edge.From, p)
	case p.Is("target"):
		return r.setID(&r.edge.To, p)
	}
	if err := r.refuseNested(p); err != nil {
		return err
	}
	return r.DescribeEdge(&r.edge.Weighing, p.Key, p.Value)
}

func (r *gmlReader) refuseNested(p gmlPair) error {
	switch {
	case p.Kind != gmlList:
	case p.Is("graph"):
		return r.ErrorAt(p.Line, load.NestedGraph)
	case p.Is("node"), p.Is("edge"):
		return r.ErrorAt(p.Line, "this %s is inside another node or edge; a closing bracket is missing above it", p.Key)
	}
	return nil
}

// setID keeps an id: a string as it is, and an integer in its plain form.
func (r *gmlReader) setID(id *[]byte, p gmlPair) error {
	if len(*id) > 0 {
		return r.Errorf("found a second %s in one list; keep one", p.Key)
	}
	*id = append(*id, p.Value...)
	if p.Kind == gmlWord {
		if plain, ok := load.Integer(string(p.Value)); ok {
			*id = append((*id)[:0], plain...)
		}
	}
	return nil
}
