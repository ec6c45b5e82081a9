// Package gexf reads Gephi's format.
//
// A GEXF file has one graph, which holds attributes, nodes and edges, each a list
// of elements. A label and a weight are XML attributes, and other values are
// attvalue elements. Versions 1.1 to 1.3 differ in nothing that is read here.
package gexf

import (
	"cmp"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/network"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/graph/graphio/internal/xmlgraph"
	"github.com/drw/drw/graph/graphio/internal/xmltree"
)

// Codec is GEXF. Its files open as any XML does, so GraphML's codec recognises them.
var Codec = &format.Codec{
	Name: "gexf", Extensions: []string{".gexf"}, Offers: format.Attributes | format.Labels,
	Read: func(b *load.Builder) (*graph.Graph, error) { return xmlgraph.Read(b, Dialect) },
}

// Dialect reads the root of a GEXF document.
var Dialect = xmlgraph.Dialect{Root: "gexf", Read: func(x *xmlgraph.Reader) error {
	x.WeightOptional = true
	r := &reader{Reader: x}
	return r.Children(r.topLevel)
}}

type reader struct {
	*xmlgraph.Reader
	overruled load.Tally // edges with two weights that differ
	changing  load.Tally // edges whose weight changes in time
}

// edgeTypes says which types of edge are undirected. A mutual edge is one edge.
var edgeTypes = map[string]bool{"undirected": true, "mutual": true, "directed": false}

func (r *reader) topLevel(tag xmltree.Element) error {
	if tag.Name != "graph" {
		return nil
	}
	if err := cmp.Or(r.StartGraph(), r.Direction(&r.Undirected, tag, "defaultedgetype", edgeTypes)); err != nil {
		return err
	}
	if strings.EqualFold(tag.Attr("mode"), "dynamic") {
		r.WarnAt(r.Line(), "the graph is dynamic, and every edge counts, whenever it exists: those times are ignored")
	}
	err := r.Children(r.inGraph)
	if err == nil && r.changing.Count > 0 {
		r.WarnAt(r.changing.Line, "the weight changes in time on %s, starting with this one, and the value that starts last is taken; export one moment for another, or use -weight-column none", text.Count(r.changing.Count, "edge"))
	}
	if err == nil && r.overruled.Count > 0 {
		r.WarnAt(r.overruled.Line, "the weight in the tag differs from that in an attvalue on %s, starting with this one; the attvalue is used", text.Count(r.overruled.Count, "edge"))
	}
	return err
}

func (r *reader) inGraph(tag xmltree.Element) error {
	switch tag.Name {
	case "attributes":
		class := strings.ToLower(tag.Attr("class"))
		if class == "edge" && r.Rows > 0 {
			return r.Errorf("these attributes are declared after the edges that they describe; move them above")
		}
		return r.list(tag, "attribute", func(attribute xmltree.Element) error {
			return r.Declare(attribute.Attr("id"), attribute.Attr("title"), class == "node", class == "edge")
		})
	case "nodes":
		return r.list(tag, "node", r.readNode)
	case "edges":
		return r.list(tag, "edge", r.readEdge)
	case "node", "edge":
		return r.Errorf("this %s is outside the element %[1]ss; move it there", tag.Name)
	}
	return nil
}

// list reads the children that have a name.
func (r *reader) list(parent xmltree.Element, name string, read func(xmltree.Element) error) error {
	line, found := r.Line(), 0
	err := r.Children(func(child xmltree.Element) error {
		switch child.Name {
		case name:
			found++
			return read(child)
		case "node", "edge":
			return r.Errorf("this %s is inside the element %s; move it", child.Name, parent.Name)
		}
		return nil
	})
	if err == nil {
		r.CheckCount(line, parent.Attr("count"), found, name)
	}
	return err
}

// values calls visit with the name and the tag of each attvalue of a node or an edge.
func (r *reader) values(declared xmlgraph.Keys, visit func(name string, tag xmltree.Element) error) error {
	return r.Children(func(child xmltree.Element) error {
		if child.Extension == "position" || child.Name == "position" {
			r.Draw(&r.Node, "viz:position", network.Coordinate(child.Attr("x")), network.Coordinate(child.Attr("y")))
		}
		switch child.Name {
		case "nodes", "edges", "node", "edge":
			return r.Errorf(network.NestedGraph)
		case "attvalues":
			return r.list(child, "attvalue", func(tag xmltree.Element) error {
				return visit(declared.Name(cmp.Or(tag.Attr("for"), tag.Attr("id"))), tag)
			})
		}
		return nil
	})
}

func (r *reader) readNode(tag xmltree.Element) error {
	r.StartNode(tag)
	err := r.values(r.NodeKeys, func(name string, value xmltree.Element) error {
		r.DescribeNode(&r.Node, name, []byte(value.Attr("value")))
		return nil
	})
	if err != nil {
		return err
	}
	if label := tag.Attr("label"); label != "" {
		r.DescribeNode(&r.Node, "label", []byte(label))
	}
	return r.AddNode(&r.Node)
}

func (r *reader) readEdge(tag xmltree.Element) error {
	r.StartEdge(tag)
	var own network.Edge // as the tag alone has it
	err := r.Direction(&r.Edge.Undirected, tag, "type", edgeTypes)
	for _, name := range [...]string{"weight", "label"} {
		if value := tag.Attr(name); value != "" && err == nil {
			err = r.DescribeEdge(&own, name, []byte(value))
		}
	}
	if err != nil {
		return err
	}
	err = r.readEdgeValues()
	switch {
	case err != nil:
		return err
	case !r.Edge.Weighed:
		r.Edge.Weighed, r.Edge.Weight = own.Weighed, own.Weight
	case own.Weighed && own.Weight != r.Edge.Weight:
		r.overruled.Add(r.Edge.Line)
	}
	return r.AddEdge(&r.Edge)
}

// readEdgeValues reads the attvalues of an edge. Of the weights that it has at several times it keeps the latest.
func (r *reader) readEdgeValues() error {
	var since string // the start of the weight so far
	var timed, changes bool
	err := r.values(r.EdgeKeys, func(name string, tag xmltree.Element) error {
		start := cmp.Or(tag.Attr("start"), tag.Attr("startopen"), tag.Attr("timestamp"))
		if r.Rank(name) >= 0 {
			timed = timed || cmp.Or(start, tag.Attr("end"), tag.Attr("endopen")) != ""
			if timed && r.Edge.Weighed {
				if changes = true; earlier(start, since) {
					return nil
				}
				r.Edge.Weighed = false
			}
			since = start
		}
		return r.DescribeEdge(&r.Edge, name, []byte(tag.Attr("value")))
	})
	if changes {
		r.changing.Add(r.Edge.Line)
	}
	return err
}

// earlier compares two times: numbers, or dates as ISO 8601 writes them. One that is left out is the earliest.
func earlier(a, b string) bool {
	x, okX := text.Float([]byte(a))
	y, okY := text.Float([]byte(b))
	if okX && okY {
		return x < y
	}
	return a < b
}
