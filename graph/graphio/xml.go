package graphio

import (
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/graph/graphio/internal/xmltree"
)

// An xmlReader holds what GraphML and GEXF share. Both declare each attribute
// under a key, by which its values refer to it.
type xmlReader struct {
	*network
	*xmltree.Walker
	nodeKeys, edgeKeys keys
	nodeDefaults       node
	node               node
	edge               edge
	undirected         bool // unless an edge says otherwise
	graphs             int
	overruled          tally // edges of GEXF with two weights that differ
}

// keys maps the key of each attribute to its name.
type keys map[string]string

// name takes a key that was not declared for a name.
func (k keys) name(key string) string {
	if name := k[key]; name != "" {
		return name
	}
	return key
}

// readXML reads GraphML or GEXF, as the root element says.
func readXML(b *builder) (*graph.Graph, error) {
	r := &xmlReader{network: newNetwork(b, "weight"), nodeKeys: keys{}, edgeKeys: keys{}, undirected: true}
	err := xmltree.Walk(b.Scanner, func(w *xmltree.Walker, root xmltree.Element) error {
		switch r.Walker = w; {
		case root.Name == "graphml" && b.opts.Format != GEXF:
			b.reading.Format = GraphML
			return w.Children(graphMLReader{r}.topLevel)
		case root.Name == "gexf" && b.opts.Format != GraphML:
			b.reading.Format, r.optional = GEXF, true
			return w.Children(gexfReader{r}.topLevel)
		case root.Name == "html":
			return b.Errorf("this looks like %s", webPage)
		case b.opts.Format != AutoFormat:
			return b.Errorf("the root element is %s, which is not what -format says", text.Quote(root.Name))
		}
		return b.Errorf("this is XML, but its root element is %s; save the graph as GraphML or GEXF", text.Quote(root.Name))
	})
	switch {
	case err != nil:
		return nil, err
	case r.graphs == 0:
		return nil, b.Errorf("the document ends without a graph element")
	}
	return r.graph()
}

// declare reads the element that declares an attribute of nodes, edges or both.
func (r *xmlReader) declare(key, name string, nodes, edges bool) error {
	if nodes {
		r.nodeKeys[key] = name
	}
	if edges {
		r.edgeKeys[key] = name
	}
	return r.Children(func(child xmltree.Element) error {
		if child.Name != "default" {
			return nil
		}
		value, err := r.Text()
		if nodes {
			r.describeNode(&r.nodeDefaults, r.nodeKeys.name(key), value)
		}
		if err != nil || !edges || len(text.Trim(value)) == 0 {
			return err
		}
		return r.setDefault(r.edgeKeys.name(key), value)
	})
}

func (r *xmlReader) startGraph() error {
	if r.graphs++; r.graphs > 1 {
		return r.Errorf(severalGraphs)
	}
	return nil
}

func (r *xmlReader) startNode(tag xmltree.Element) {
	r.Useful()
	r.node.reset(r.Line())
	r.node.id = append(r.node.id, tag.Attr("id")...)
	for i, value := range r.nodeDefaults.values {
		r.node.values[i] = append(r.node.values[i], value...)
	}
}

func (r *xmlReader) startEdge(tag xmltree.Element) {
	r.Useful()
	r.edge.reset(r.Line())
	r.edge.from, r.edge.to = append(r.edge.from, tag.Attr("source")...), append(r.edge.to, tag.Attr("target")...)
	r.edge.undirected = r.undirected
}

// direction sets undirected by the meaning of an XML attribute, if the tag has it.
func (r *xmlReader) direction(undirected *bool, tag xmltree.Element, attribute string, meanings map[string]bool) error {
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

// checkCount warns if the tag on a line has declared another number than was found.
func (r *xmlReader) checkCount(line int, declared string, found int, noun string) {
	if n, ok := count([]byte(declared)); ok && n != found {
		r.WarnAt(line, "this element declares %s, but holds %d", text.Count(n, noun), found)
	}
}

const (
	severalGraphs = "a second graph starts here; several graphs in one file cannot be read, so save each in its own"
	nestedGraph   = "a nested graph starts here, and cannot be read; ungroup the nodes before saving"
)
