package graphio

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/graph/graphio/internal/xmltree"
	"github.com/drw/drw/internal/csvout"
)

// A GraphML file has key elements and then a graph, which holds node and edge
// elements in any order. Their attributes are data elements. Several keys may
// have one name: NetworkX declares one for each type of value.

type graphMLReader struct{ *xmlReader }

// Whether each value of edgedefault and of directed means undirected.
var (
	graphMLDefaults = map[string]bool{"undirected": true, "directed": false}
	graphMLDirected = map[string]bool{"false": true, "0": true, "true": false, "1": false}
)

func (r graphMLReader) topLevel(tag xmltree.Element) error {
	switch tag.Name {
	case "key":
		domain := strings.ToLower(tag.Attr("for"))
		all := domain == "" || domain == "all"
		if r.graphs > 0 && (all || domain == "node" || domain == "edge") {
			return r.Errorf("this key is declared after the graph that it describes; move it above")
		}
		return r.declare(tag.Attr("id"), tag.Attr("attr.name"), all || domain == "node", all || domain == "edge")
	case "graph":
		return r.readGraph(tag)
	}
	return nil
}

func (r graphMLReader) readGraph(tag xmltree.Element) error {
	line := r.Line()
	if err := r.startGraph(); err != nil {
		return err
	}
	if err := r.direction(&r.undirected, tag, "edgedefault", graphMLDefaults); err != nil {
		return err
	}
	if err := r.Children(r.inGraph); err != nil {
		return err
	}
	r.checkCount(line, tag.Attr("parse.nodes"), r.ids.Len(), "node")
	r.checkCount(line, tag.Attr("parse.edges"), r.rows, "edge")
	return nil
}

func (r graphMLReader) inGraph(tag xmltree.Element) error {
	switch tag.Name {
	case "node":
		r.startNode(tag)
		if err := r.Children(r.inNode); err != nil {
			return err
		}
		return r.addNode(&r.node)
	case "edge":
		r.startEdge(tag)
		if err := r.direction(&r.edge.undirected, tag, "directed", graphMLDirected); err != nil {
			return err
		}
		if err := r.Children(r.inEdge); err != nil {
			return err
		}
		return r.addEdge(&r.edge)
	}
	return r.refuse(tag)
}

func (r graphMLReader) inNode(tag xmltree.Element) error {
	if tag.Name != "data" {
		return r.refuse(tag)
	}
	value, err := r.Text()
	r.describeNode(&r.node, r.nodeKeys.name(tag.Attr("key")), value)
	return err
}

func (r graphMLReader) inEdge(tag xmltree.Element) error {
	if tag.Name != "data" {
		return r.refuse(tag)
	}
	value, err := r.Text()
	if err != nil {
		return err
	}
	return r.describeEdge(&r.edge, r.edgeKeys.name(tag.Attr("key")), value)
}

// refuse returns an error for an element that would change the graph if it were skipped.
func (r graphMLReader) refuse(tag xmltree.Element) error {
	switch tag.Name {
	case "hyperedge":
		return r.Errorf("a hyperedge cannot be read; replace it by edges between two nodes")
	case "graph":
		return r.Errorf(nestedGraph)
	case "locator":
		return r.Errorf("a locator points to another file, and nothing is fetched; put its content here")
	case "node", "edge":
		return r.Errorf("this %s is inside another node or edge; close that one first", tag.Name)
	}
	return nil
}

// graphML prints the names as ids, which is where NetworkX and Gephi look for them.
func (p *printer) graphML() {
	points := p.g.Points()
	p.text(xml.Header + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n")
	key := func(name, domain string) {
		p.buf = fmt.Appendf(p.buf, `  <key id="%s" for="%s" attr.name="%[1]s" attr.type="double"/>`+"\n", name, domain)
	}
	if points != nil {
		key("x", "node")
		key("y", "node")
	}
	if p.g.Weighted() {
		key("weight", "edge")
	}
	p.text(`  <graph edgedefault="undirected">`)
	for u := 0; p.endLine() && u < p.g.Nodes(); u++ {
		p.xmlName(`    <node id="`, u)
		if points == nil {
			p.text(`"/>`)
			continue
		}
		p.xmlData(`">`, "x", points[u].X)
		p.xmlData("", "y", points[u].Y)
		p.text("</node>")
	}
	for e := range p.g.All() {
		p.xmlName(`    <edge source="`, e.U)
		if p.xmlName(`" target="`, e.V); p.g.Weighted() {
			p.xmlData(`">`, "weight", e.W)
			p.text("</edge>")
		} else {
			p.text(`"/>`)
		}
		if !p.endLine() {
			return
		}
	}
	p.text("  </graph>\n</graphml>\n")
}

func (p *printer) xmlName(before string, u int) {
	out := bytes.NewBuffer(append(p.buf, before...))
	_ = xml.EscapeText(out, []byte(p.g.Name(u))) // a bytes.Buffer does not fail
	p.buf = out.Bytes()
}

func (p *printer) xmlData(before, key string, x float64) {
	p.text(before + `<data key="` + key + `">`)
	p.buf = append(csvout.AppendFloat(p.buf, x), "</data>"...)
}

// checkXMLNames requires names that XML can hold.
func checkXMLNames(g *graph.Graph) error {
	forbidden := func(r rune) bool {
		return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff
	}
	for u := range g.Nodes() {
		if name := g.Name(u); name == "" || !utf8.ValidString(name) || strings.ContainsFunc(name, forbidden) {
			return fmt.Errorf("the name %s is empty, is not UTF-8 or has a control character that XML cannot hold", text.Quote(name))
		}
	}
	return nil
}
