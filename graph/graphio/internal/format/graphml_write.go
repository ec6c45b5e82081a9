package format

import (
	"bytes"
	"context"
	"encoding/xml"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/output"
)

// writeGraphML prints the names as ids, which is where NetworkX and Gephi look for them.
func writeGraphML(p *Printer) {
	points := p.Graph.Points()
	p.Text(xml.Header + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n")
	key := func(name, domain string) {
		p.Buf = fmt.Appendf(p.Buf, `  <key id="%s" for="%s" attr.name="%[1]s" attr.type="double"/>`+"\n", name, domain)
	}
	if points != nil {
		key("x", "node")
		key("y", "node")
	}
	if p.Graph.Weighted() {
		key("weight", "edge")
	}
	if p.Graph.Geographic() {
		p.Text(`  <key id="crs" for="graph" attr.name="crs" attr.type="string"/>` + "\n")
	}
	p.Text(`  <graph edgedefault="undirected">`)
	if p.Graph.Geographic() {
		p.Text("\n" + `    <data key="crs">` + degrees + "</data>")
	}
	for u := 0; p.EndLine() && u < p.Graph.Nodes(); u++ {
		xmlName(p, `    <node id="`, u)
		if points == nil || math.IsNaN(points[u].X) {
			p.Text(`"/>`)
			continue
		}
		xmlData(p, `">`, "x", points[u].X)
		xmlData(p, "", "y", points[u].Y)
		p.Text("</node>")
	}
	for e := range p.Graph.All() {
		xmlName(p, `    <edge source="`, e.U)
		xmlName(p, `" target="`, e.V)
		if p.Graph.Weighted() {
			xmlData(p, `">`, "weight", e.W)
			p.Text("</edge>")
		} else {
			p.Text(`"/>`)
		}
		if !p.EndLine() {
			return
		}
	}
	p.Text("  </graph>\n</graphml>\n")
}

func xmlName(p *Printer, before string, u int) {
	out := bytes.NewBuffer(append(p.Buf, before...))
	_ = xml.EscapeText(out, []byte(p.Graph.Name(u))) // a bytes.Buffer does not fail
	p.Buf = out.Bytes()
}

func xmlData(p *Printer, before, key string, x float64) {
	p.Text(before + `<data key="` + key + `">`)
	p.Buf = append(output.AppendFloat(p.Buf, x), "</data>"...)
}

// checkXMLNames requires names that XML can hold.
func checkXMLNames(_ context.Context, g *graph.Graph) error {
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
