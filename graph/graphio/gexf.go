package graphio

import (
	"cmp"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/graph/graphio/internal/xmltree"
)

// A GEXF file has one graph, which holds attributes, nodes and edges, each a list
// of elements. A label and a weight are XML attributes, and other values are
// attvalue elements. Versions 1.1 to 1.3 differ in nothing that is read here.

type gexfReader struct{ *xmlReader }

// gexfTypes says which types of edge are undirected. A mutual edge is one edge.
var gexfTypes = map[string]bool{"undirected": true, "mutual": true, "directed": false}

func (r gexfReader) topLevel(tag xmltree.Element) error {
	if tag.Name != "graph" {
		return nil
	}
	if err := cmp.Or(r.startGraph(), r.direction(&r.undirected, tag, "defaultedgetype", gexfTypes)); err != nil {
		return err
	}
	if strings.EqualFold(tag.Attr("mode"), "dynamic") {
		r.WarnAt(r.Line(), "the graph is dynamic, and its times are ignored: every edge counts, whenever it exists")
	}
	err := r.Children(r.inGraph)
	if err == nil && r.overruled.count > 0 {
		r.WarnAt(r.overruled.line, "the weight in the tag differs from that in an attvalue on %s, starting with this one; the attvalue is used", text.Count(r.overruled.count, "edge"))
	}
	return err
}

func (r gexfReader) inGraph(tag xmltree.Element) error {
	switch tag.Name {
	case "attributes":
		class := strings.ToLower(tag.Attr("class"))
		if class == "edge" && r.rows > 0 {
			return r.Errorf("these attributes are declared after the edges that they describe; move them above")
		}
		return r.list(tag, "attribute", func(attribute xmltree.Element) error {
			return r.declare(attribute.Attr("id"), attribute.Attr("title"), class == "node", class == "edge")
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
func (r gexfReader) list(parent xmltree.Element, name string, read func(xmltree.Element) error) error {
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
		r.checkCount(line, parent.Attr("count"), found, name)
	}
	return err
}

// values calls visit with the name and the value of each attvalue of a node or an edge.
func (r gexfReader) values(declared keys, visit func(name string, value []byte) error) error {
	return r.Children(func(child xmltree.Element) error {
		switch child.Name {
		case "nodes", "edges", "node", "edge":
			return r.Errorf(nestedGraph)
		case "attvalues":
			return r.list(child, "attvalue", func(tag xmltree.Element) error {
				return visit(declared.name(cmp.Or(tag.Attr("for"), tag.Attr("id"))), []byte(tag.Attr("value")))
			})
		}
		return nil
	})
}

func (r gexfReader) readNode(tag xmltree.Element) error {
	r.startNode(tag)
	err := r.values(r.nodeKeys, func(name string, value []byte) error {
		r.describeNode(&r.node, name, value)
		return nil
	})
	if err != nil {
		return err
	}
	if label := tag.Attr("label"); label != "" {
		r.describeNode(&r.node, "label", []byte(label))
	}
	return r.addNode(&r.node)
}

func (r gexfReader) readEdge(tag xmltree.Element) error {
	r.startEdge(tag)
	var own edge // as the tag alone has it
	err := r.direction(&r.edge.undirected, tag, "type", gexfTypes)
	for _, name := range [...]string{"weight", "label"} {
		if value := tag.Attr(name); value != "" && err == nil {
			err = r.describeEdge(&own, name, []byte(value))
		}
	}
	if err != nil {
		return err
	}
	err = r.values(r.edgeKeys, func(name string, value []byte) error { return r.describeEdge(&r.edge, name, value) })
	switch {
	case err != nil:
		return err
	case !r.edge.weighed:
		r.edge.weighed, r.edge.weight = own.weighed, own.weight
	case own.weighed && own.weight != r.edge.weight:
		r.overruled.add(r.edge.line)
	}
	return r.addEdge(&r.edge)
}
