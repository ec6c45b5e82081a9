package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A GEXF file has one graph, which holds attributes, nodes and edges, each a list
// of elements. A label and a weight are XML attributes, and other values are
// attvalue elements. Versions 1.1 to 1.3 differ in nothing that is read here.

// GEXF is the codec of that format. Its files open as any XML does, so GraphML's codec recognises them.
var GEXF = &Codec{
	Name: "gexf", Extensions: []string{".gexf"}, Offers: Attributes | Labels,
	Read: func(b *load.Builder) (*graph.Graph, error) { return readXML(b, gexfDialect) },
}

// gexfDialect reads the root of a GEXF document.
var gexfDialect = xmlDialect{Root: "gexf", Read: func(x *xmlReader) error {
	x.WeightOptional = true
	r := &gexfReader{xmlReader: x, weightName: "weight"}
	return r.Children(r.topLevel)
}}

type gexfReader struct {
	*xmlReader
	weightName string      // as the file spells it
	values     []gexfValue // of the current edge
}

// A gexfValue is that of one attribute.
type gexfValue struct {
	name, value string
	start       string // of its time
	timed       bool
}

// edgeTypes says which types of edge are undirected. A mutual edge is one edge.
var edgeTypes = map[string]bool{"undirected": true, "mutual": true, "directed": false}

func (r *gexfReader) topLevel(tag xmlElement) error {
	if tag.Name != "graph" {
		return nil
	}
	if err := cmp.Or(r.StartGraph(), r.Direction(&r.Undirected, tag, "defaultedgetype", edgeTypes)); err != nil {
		return err
	}
	if strings.EqualFold(tag.Attr("mode"), "dynamic") {
		r.Note("every edge of the dynamic graph counts, whenever it exists")
	}
	return r.Children(r.inGraph)
}

func (r *gexfReader) inGraph(tag xmlElement) error {
	switch tag.Name {
	case "attributes":
		class := strings.ToLower(tag.Attr("class"))
		if class == "edge" && r.Rows > 0 {
			return r.Errorf("these attributes are declared after the edges that they describe; move them above")
		}
		return r.list(tag, "attribute", func(attribute xmlElement) error {
			if class == "edge" && strings.EqualFold(attribute.Attr("title"), "weight") {
				r.weightName = attribute.Attr("title")
			}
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
func (r *gexfReader) list(parent xmlElement, name string, read func(xmlElement) error) error {
	line := r.Line()
	found := 0
	err := r.Children(func(child xmlElement) error {
		switch child.Name {
		case name:
			found++
			return read(child)
		case "node", "edge":
			return r.Errorf("this %s is inside the element %s; move it", child.Name, parent.Name)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return r.CheckCount(line, parent.Attr("count"), found, name)
}

// eachValue calls visit with the name and the tag of each attvalue of a node or an edge.
func (r *gexfReader) eachValue(declared xmlKeys, visit func(name string, tag xmlElement) error) error {
	return r.Children(func(child xmlElement) error {
		if child.Extension == "position" || child.Name == "position" {
			r.Draw(&r.Node, "viz:position", load.Coordinate(child.Attr("x")), load.Coordinate(child.Attr("y")))
		}
		switch child.Name {
		case "nodes", "edges", "node", "edge":
			return r.Errorf(load.NestedGraph)
		case "spells":
			r.Timed = r.Timed || len(r.Edge.From) > 0
		case "attvalues":
			return r.list(child, "attvalue", func(tag xmlElement) error {
				return visit(declared.Name(cmp.Or(tag.Attr("for"), tag.Attr("id"))), tag)
			})
		}
		return nil
	})
}

func (r *gexfReader) readNode(tag xmlElement) error {
	r.StartNode(tag)
	err := r.eachValue(r.NodeKeys, func(name string, value xmlElement) error {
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

func (r *gexfReader) readEdge(tag xmlElement) error {
	r.StartEdge(tag)
	r.values = r.values[:0]
	if err := cmp.Or(r.Direction(&r.Edge.Undirected, tag, "type", edgeTypes), r.eachValue(r.EdgeKeys, r.keepValue)); err != nil {
		return err
	}
	_, timed := timeOf(tag)
	r.Timed = r.Timed || timed
	r.Directed = r.Directed || !r.Edge.Undirected
	if own := tag.Attr("weight"); own != "" {
		r.keepOwnWeight(own)
	}
	for _, v := range r.values {
		if err := r.DescribeEdge(&r.Edge.Weighing, v.name, []byte(v.value)); err != nil {
			return err
		}
	}
	if label := tag.Attr("label"); label != "" && strings.EqualFold(r.Opts.WeightColumn, "label") {
		if err := r.DescribeEdge(&r.Edge.Weighing, "label", []byte(label)); err != nil {
			return err
		}
	}
	return r.AddEdge(&r.Edge)
}

// timeOf returns the start of what a tag describes, and reports whether it has any time.
func timeOf(tag xmlElement) (start string, timed bool) {
	start = cmp.Or(tag.Attr("start"), tag.Attr("startopen"), tag.Attr("timestamp"))
	return start, cmp.Or(start, tag.Attr("end"), tag.Attr("endopen"), tag.Attr("timestamps"), tag.Attr("intervals")) != ""
}

// keepValue keeps an attvalue of an edge. Of the values that an attribute has at several times it keeps the latest.
func (r *gexfReader) keepValue(name string, tag xmlElement) error {
	v := gexfValue{name: name, value: tag.Attr("value")}
	if len(v.value) > maxValues {
		v.value = text.Quote(v.value) // it is no number, and only a message would show it
	}
	v.start, v.timed = timeOf(tag)
	at := slices.IndexFunc(r.values, func(old gexfValue) bool { return old.name == name && (old.timed || v.timed) })
	switch {
	case at < 0 && len(r.values) == maxValues:
		return r.Errorf("this edge has more than %d attributes, which is the limit", maxValues)
	case at < 0:
		r.values = append(r.values, v)
		return nil
	case r.values[at].value != v.value && r.CouldWeigh(name):
		r.askWeight(name, text.Quote(name)+" changes in time; which value is the weight?", "the one that starts last")
	}
	if !earlier(v.start, r.values[at].start) {
		r.values[at] = v
	}
	return nil
}

// maxValues bounds the attributes of one edge, and the bytes that are kept of each.
const maxValues = 1 << 10

// keepOwnWeight keeps the weight in the tag of an edge, unless an attvalue has that name.
func (r *gexfReader) keepOwnWeight(own string) {
	at := slices.IndexFunc(r.values, func(v gexfValue) bool { return strings.EqualFold(v.name, "weight") })
	if at < 0 {
		r.values = append(r.values, gexfValue{name: r.weightName, value: own})
	} else if load.Coordinate(own) != load.Coordinate(r.values[at].value) {
		r.askWeight(r.values[at].name, "an edge has one weight in its tag and another in an attvalue; which is it?", "the attvalue")
	}
}

func (r *gexfReader) askWeight(name, found, meaning string) {
	if r.WeightIsOpen() && r.Questions() == nil {
		r.Ask(r.Edge.Line, found, text.If(text.Flag("-weight-column", name), meaning), load.Unweighted)
	}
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
