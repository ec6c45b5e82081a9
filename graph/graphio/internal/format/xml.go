package format

import (
	"slices"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// An xmlReader is the state of one document.
type xmlReader struct {
	*load.Network
	*xmlWalker
	NodeKeys, EdgeKeys xmlKeys
	nodeDefaults       load.Node
	Node               load.Node
	Edge               load.Edge
	Undirected         bool // unless an edge says otherwise
	Graphs             int
}

// xmlKeys maps the key of each attribute to its name.
type xmlKeys map[string]string

// Name takes a key that was not declared for a name.
func (k xmlKeys) Name(key string) string {
	if name := k[key]; name != "" {
		return name
	}
	return key
}

// An xmlDialect is a format in XML. It has the name of its root element, whose content Read reads.
type xmlDialect struct {
	Root string
	Read func(*xmlReader) error
}

// readXML reads the one of the dialects that the root element names.
func readXML(b *load.Builder, dialects ...xmlDialect) (*graph.Graph, error) {
	r := &xmlReader{Network: load.NewNetwork(b), NodeKeys: xmlKeys{}, EdgeKeys: xmlKeys{}, Undirected: true}
	r.nodeDefaults.Reset(0)
	err := walkXML(b.Scanner, func(w *xmlWalker, root xmlElement) error {
		i := slices.IndexFunc(dialects, func(d xmlDialect) bool { return d.Root == root.Name })
		r.xmlWalker = w
		switch {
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
func (r *xmlReader) Declare(key, name string, nodes, edges bool) error {
	if nodes {
		r.NodeKeys[key] = name
	}
	if edges {
		r.EdgeKeys[key] = name
	}
	return r.Children(func(child xmlElement) error {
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
func (r *xmlReader) StartGraph() error {
	r.Graphs++
	if r.Graphs > 1 {
		return r.Errorf(load.SeveralGraphs)
	}
	return nil
}

// StartNode sets r.Node from its tag and the defaults.
func (r *xmlReader) StartNode(tag xmlElement) {
	r.Useful()
	r.Node.Reset(r.Line())
	r.Node.ID = append(r.Node.ID, tag.Attr("id")...)
	r.Node.At = r.nodeDefaults.At
	for i, value := range r.nodeDefaults.Values {
		r.Node.Values[i] = append(r.Node.Values[i], value...)
	}
}

// StartEdge sets r.Edge from its tag.
func (r *xmlReader) StartEdge(tag xmlElement) {
	r.Useful()
	r.Edge.Reset(r.Line())
	r.Edge.From = append(r.Edge.From, tag.Attr("source")...)
	r.Edge.To = append(r.Edge.To, tag.Attr("target")...)
	r.Edge.Undirected = r.Undirected
}

// Direction sets undirected by the meaning of an XML attribute, if the tag has it.
func (r *xmlReader) Direction(undirected *bool, tag xmlElement, attribute string, meanings map[string]bool) error {
	value := strings.TrimSpace(tag.Attr(attribute))
	if value == "" {
		return nil
	}
	var known bool
	*undirected, known = meanings[strings.ToLower(value)]
	if !known {
		return r.Errorf("%s is %s, which says neither directed nor undirected", attribute, text.Quote(value))
	}
	return nil
}

// CheckCount returns an error if the tag on a line has declared more than was found.
func (r *xmlReader) CheckCount(line int, declared string, found int, noun string) error {
	if n, ok := load.WholeNumber([]byte(declared)); ok && n > found {
		return r.ErrorAt(line, "this element declares %s, but holds %d; fetch the file again, or correct the count", text.Count(n, noun), found)
	}
	return nil
}
