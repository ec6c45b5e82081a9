package format

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A GraphML file has key elements and then a graph, which holds node and edge
// elements in any order. Their attributes are data elements. Several keys may
// have one name: NetworkX declares one for each type of value.

// GraphML is the codec of that format. It takes any XML, and passes on what proves to be GEXF.
var GraphML = &Codec{
	Name: "graphml", Extensions: []string{".graphml"}, Offers: Attributes | Labels,
	Opens: regexp.MustCompile(`(?i)^\s*<(\?xml|!--|(!doctype\s+|[\w.-]+:)?(graphml|gexf)([\s>/]|$))`).Match,
	Read:  func(b *load.Builder) (*graph.Graph, error) { return readXML(b, graphMLDialect, gexfDialect) },
	Check: checkXMLNames, Print: writeGraphML,
}

var graphMLDialect = xmlDialect{Root: "graphml", Read: func(r *xmlReader) error { return r.Children((&graphMLReader{xmlReader: r}).topLevel) }}

type graphMLReader struct {
	*xmlReader
	crsKey string // of the graph's attribute that names its system of coordinates
}

// degrees is the system in which x and y are a longitude and a latitude, as OSMnx names it.
const degrees = "epsg:4326"

// Whether each value of edgedefault and of directed means undirected.
var (
	edgeDefaults   = map[string]bool{"undirected": true, "directed": false}
	directedValues = map[string]bool{"false": true, "0": true, "true": false, "1": false}
)

func (r *graphMLReader) topLevel(tag xmlElement) error {
	switch tag.Name {
	case "key":
		domain := strings.ToLower(tag.Attr("for"))
		all := domain == "" || domain == "all"
		if r.Graphs > 0 && (all || domain == "node" || domain == "edge") {
			return r.Errorf("this key is declared after the graph that it describes; move it above")
		}
		if tag.Attr("attr.name") == "crs" && domain == "graph" {
			r.crsKey = tag.Attr("id")
		}
		return r.Declare(tag.Attr("id"), tag.Attr("attr.name"), all || domain == "node", all || domain == "edge")
	case "graph":
		return r.readGraph(tag)
	}
	return nil
}

func (r *graphMLReader) readGraph(tag xmlElement) error {
	line := r.Line()
	if err := r.StartGraph(); err != nil {
		return err
	}
	if err := r.Direction(&r.Undirected, tag, "edgedefault", edgeDefaults); err != nil {
		return err
	}
	if err := r.Children(r.inGraph); err != nil {
		return err
	}
	return cmp.Or(r.CheckCount(line, tag.Attr("parse.nodes"), r.IDs.Len(), "node"), r.CheckCount(line, tag.Attr("parse.edges"), r.Rows, "edge"))
}

func (r *graphMLReader) inGraph(tag xmlElement) error {
	switch tag.Name {
	case "node":
		r.StartNode(tag)
		if err := r.Children(r.inNode); err != nil {
			return err
		}
		return r.AddNode(&r.Node)
	case "edge":
		r.StartEdge(tag)
		if err := r.Direction(&r.Edge.Undirected, tag, "directed", directedValues); err != nil {
			return err
		}
		if err := r.Children(r.inEdge); err != nil {
			return err
		}
		r.Directed = r.Directed || !r.Edge.Undirected
		return r.AddEdge(&r.Edge)
	case "data":
		if r.crsKey != "" && tag.Attr("key") == r.crsKey {
			value, err := r.Text()
			r.Geographic = strings.EqualFold(string(text.Trim(value)), degrees)
			return err
		}
	}
	return r.refuse(tag)
}

func (r *graphMLReader) inNode(tag xmlElement) error {
	if tag.Name != "data" {
		return r.refuse(tag)
	}
	value, err := r.Mixed(r.inGraphics)
	r.DescribeNode(&r.Node, r.NodeKeys.Name(tag.Attr("key")), value)
	return err
}

// inGraphics looks within yEd's elements for a node's box, whose centre is its position.
func (r *graphMLReader) inGraphics(tag xmlElement) error {
	if tag.Extension != "geometry" {
		return r.Children(r.inGraphics)
	}
	centre := func(corner, side string) float64 {
		return load.Coordinate(tag.Attr(corner)) + load.Coordinate(cmp.Or(tag.Attr(side), "0"))/2
	}
	r.DrawOnScreen(&r.Node, "Geometry", centre("x", "width"), centre("y", "height"))
	return nil
}

func (r *graphMLReader) inEdge(tag xmlElement) error {
	if tag.Name != "data" {
		return r.refuse(tag)
	}
	value, err := r.Text()
	if err != nil {
		return err
	}
	return r.DescribeEdge(&r.Edge.Weighing, r.EdgeKeys.Name(tag.Attr("key")), value)
}

// refuse returns an error for an element that would change the graph if it were skipped.
func (r *graphMLReader) refuse(tag xmlElement) error {
	switch tag.Name {
	case "hyperedge":
		return r.Errorf("a hyperedge cannot be read; replace it by edges between two nodes")
	case "graph":
		return r.Errorf(load.NestedGraph)
	case "locator":
		return r.Errorf("a locator points to another file, and nothing is fetched; put its content here")
	case "node", "edge":
		return r.Errorf("this %s is inside another node or edge; close that one first", tag.Name)
	}
	return nil
}
