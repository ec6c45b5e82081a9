// Package xmlgraph holds what GraphML and GEXF share. Both declare each attribute
// under a key, by which its values refer to it.
package xmlgraph

import (
	"slices"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/network"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/graph/graphio/internal/xmltree"
)

// A Reader is the state of one document.
type Reader struct {
	*network.Network
	*xmltree.Walker
	NodeKeys, EdgeKeys Keys
	nodeDefaults       network.Node
	Node               network.Node
	Edge               network.Edge
	Undirected         bool // unless an edge says otherwise
	Graphs             int
}

// Keys maps the key of each attribute to its name.
type Keys map[string]string

// Name takes a key that was not declared for a name.
func (k Keys) Name(key string) string {
	if name := k[key]; name != "" {
		return name
	}
	return key
}

// A Dialect is a format in XML. It has the name of its root element, whose content Read reads.
type Dialect struct {
	Root string
	Read func(*Reader) error
}

// Read reads the one of the dialects that the root element names.
func Read(b *load.Builder, dialects ...Dialect) (*graph.Graph, error) {
	r := &Reader{Network: network.New(b, "weight"), NodeKeys: Keys{}, EdgeKeys: Keys{}, Undirected: true}
	r.nodeDefaults.Reset(0)
	err := xmltree.Walk(b.Scanner, func(w *xmltree.Walker, root xmltree.Element) error {
		i := slices.IndexFunc(dialects, func(d Dialect) bool { return d.Root == root.Name })
		switch r.Walker = w; {
		case i >= 0 && (b.Opts.Format == "" || b.Opts.Format == root.Name):
			b.Reading.Format = root.Name
			return dialects[i].Read(r)
		case root.Name == "html":
			return b.Errorf("this looks like %s", text.WebPage)
		case b.Opts.Format != "":
			return b.Errorf("the root element is %s, which is not what -format says", text.Quote(root.Name))
		}
		return b.Errorf("this is XML, but its root element is %s; save the graph as GraphML or GEXF", text.Quote(root.Name))
	})
	switch {
	case err != nil:
		return nil, err
	case r.Graphs == 0:
		return nil, b.Errorf("the document ends without a graph element")
	}
	return r.Graph()
}

// Declare reads the element that declares an attribute of nodes, edges or both.
func (r *Reader) Declare(key, name string, nodes, edges bool) error {
	if nodes {
		r.NodeKeys[key] = name
	}
	if edges {
		r.EdgeKeys[key] = name
		r.DeclareEdgeAttribute(r.EdgeKeys.Name(key))
	}
	return r.Children(func(child xmltree.Element) error {
		if child.Name != "default" {
			return nil
		}
		value, err := r.Text()
		if nodes {
			r.DescribeNode(&r.nodeDefaults, r.NodeKeys.Name(key), value)
		}
		if err != nil || !edges || len(text.Trim(value)) == 0 {
			return err
		}
		return r.SetDefault(r.EdgeKeys.Name(key), value)
	})
}

// StartGraph refuses any graph but the first.
func (r *Reader) StartGraph() error {
	if r.Graphs++; r.Graphs > 1 {
		return r.Errorf(network.SeveralGraphs)
	}
	return nil
}

// StartNode sets r.Node from its tag and the defaults.
func (r *Reader) StartNode(tag xmltree.Element) {
	r.Useful()
	r.Node.Reset(r.Line())
	r.Node.ID, r.Node.At = append(r.Node.ID, tag.Attr("id")...), r.nodeDefaults.At
	for i, value := range r.nodeDefaults.Values {
		r.Node.Values[i] = append(r.Node.Values[i], value...)
	}
}

// StartEdge sets r.Edge from its tag.
func (r *Reader) StartEdge(tag xmltree.Element) {
	r.Useful()
	r.Edge.Reset(r.Line())
	r.Edge.From, r.Edge.To = append(r.Edge.From, tag.Attr("source")...), append(r.Edge.To, tag.Attr("target")...)
	r.Edge.Undirected = r.Undirected
}

// Direction sets undirected by the meaning of an XML attribute, if the tag has it.
func (r *Reader) Direction(undirected *bool, tag xmltree.Element, attribute string, meanings map[string]bool) error {
	value := strings.TrimSpace(tag.Attr(attribute))
	if value == "" {
		return nil
	}
	var known bool
	if *undirected, known = meanings[strings.ToLower(value)]; !known {
		return r.Errorf("%s is %s, which says neither directed nor undirected", attribute, text.Quote(value))
	}
	return nil
}

// CheckCount warns if the tag on a line has declared another number than was found.
func (r *Reader) CheckCount(line int, declared string, found int, noun string) {
	if n, ok := load.WholeNumber([]byte(declared)); ok && n != found {
		r.WarnAt(line, "this element declares %s, but holds %d", text.Count(n, noun), found)
	}
}
