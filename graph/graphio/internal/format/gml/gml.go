// Package gml reads the Graph Modelling Language.
//
// A GML file has the key graph, whose list holds "directed 1" if it is so, and a
// list for each node and each edge, in any order.
package gml

import (
	"math"
	"regexp"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/network"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// Codec is GML.
var Codec = &format.Codec{
	Name: "gml", Extensions: []string{".gml"}, Offers: format.Attributes | format.Labels,
	Opens: regexp.MustCompile(`^(\s|#.*\n)*(Creator "|(?i:([a-z]\w*\s+("[^"]*"|[\d.]+)(\s|#.*\n)+)*graph(\s|#.*\n)*\[))`).Match,
	Read:  read,
}

type reader struct {
	*network.Network
	*Walker
	node     network.Node
	edge     network.Edge
	graphs   int
	directed bool
}

func read(b *load.Builder) (*graph.Graph, error) {
	r := &reader{Network: network.New(b, "weight", "value"), Walker: NewWalker(b.Scanner)}
	if err := r.Pairs(r.topLevel); err != nil {
		return nil, err
	}
	if r.graphs == 0 {
		return nil, b.Errorf(`the file ends without "graph ["; it may be cut off, so fetch it again`)
	}
	if !r.directed {
		b.List.UndirectAll()
	}
	return r.Graph()
}

func (r *reader) topLevel(p Pair) error {
	switch {
	case p.Kind != List:
	case p.Is("node"), p.Is("edge"):
		return r.ErrorAt(p.Line, "this %s is outside the graph; there is a closing bracket too many above it", p.Key)
	case p.Is("graph"):
		if r.graphs++; r.graphs > 1 {
			return r.ErrorAt(p.Line, network.SeveralGraphs)
		}
		return r.Pairs(r.inGraph)
	}
	return nil
}

func (r *reader) inGraph(p Pair) error {
	switch {
	case p.Is("directed"):
		value := string(p.Value)
		if r.directed = value == "1"; !r.directed && value != "0" {
			return r.Errorf("directed is %s, and must be 0 or 1", text.Quote(value))
		}
	case p.Kind != List && (p.Is("node") || p.Is("edge")):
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

func (r *reader) inNode(p Pair) error {
	if p.Is("id") {
		return r.setID(&r.node.ID, p)
	}
	if p.Is("graphics") && p.Kind == List {
		return r.readGraphics()
	}
	r.DescribeNode(&r.node, p.Key, p.Value)
	return r.refuseNested(p)
}

// readGraphics takes the centre of a node's shape.
func (r *reader) readGraphics() error {
	x, y := math.NaN(), math.NaN()
	err := r.Pairs(func(p Pair) error {
		if p.Is("x") {
			x = network.Coordinate(string(p.Value))
		} else if p.Is("y") {
			y = network.Coordinate(string(p.Value))
		}
		return nil
	})
	r.Draw(&r.node, "graphics", x, y)
	return err
}

func (r *reader) inEdge(p Pair) error {
	switch {
	case p.Is("source"):
		return r.setID(&r.edge.From, p)
	case p.Is("target"):
		return r.setID(&r.edge.To, p)
	}
	if err := r.refuseNested(p); err != nil {
		return err
	}
	return r.DescribeEdge(&r.edge, p.Key, p.Value)
}

func (r *reader) refuseNested(p Pair) error {
	switch {
	case p.Kind != List:
	case p.Is("graph"):
		return r.ErrorAt(p.Line, network.NestedGraph)
	case p.Is("node"), p.Is("edge"):
		return r.ErrorAt(p.Line, "this %s is inside another node or edge; a closing bracket is missing above it", p.Key)
	}
	return nil
}

// setID keeps an id: a string as it is, and an integer in its plain form.
func (r *reader) setID(id *[]byte, p Pair) error {
	if len(*id) > 0 {
		return r.Errorf("found a second %s in one list; keep one", p.Key)
	}
	if *id = append(*id, p.Value...); p.Kind == Word {
		if plain, ok := names.Integer(string(p.Value)); ok {
			*id = append((*id)[:0], plain...)
		}
	}
	return nil
}
