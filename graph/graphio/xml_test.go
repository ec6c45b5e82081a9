package graphio

import (
	"strings"
	"testing"
)

// graphML puts keys on line 1, and the content of an undirected graph from line 2.
func graphML(keys, content string) string {
	return `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + keys + "<graph edgedefault=\"undirected\">\n" + content + "</graph></graphml>\n"
}

const (
	weightKey    = `<key id="w" for="edge" attr.name="weight" attr.type="double"/>`
	labelKey     = `<key id="l" for="node" attr.name="label"/>`
	lengthKey    = `<key id="weight" for="edge" attr.name="length" attr.type="string"/>`
	twoSpellings = `<key id="w" attr.name="weight"><default>2</default></key><key id="W" attr.name="Weight"><default>3</default></key>`
	nodesAB      = `<node id="a"/><node id="b"/>`
	edgeAB       = `<edge source="a" target="b"/>`
	edgeBA       = `<edge source="b" target="a"/>`
)

func edgeWith(key, value string) string {
	return `<edge source="a" target="b"><data key="` + key + `">` + value + `</data></edge>`
}

func labelled(a, b string) string {
	return graphML(labelKey, `<node id="a"><data key="l">`+a+"</data></node>\n"+`<node id="b"><data key="l">`+b+`</data></node>`+edgeAB)
}

func directed(file string) string { return strings.Replace(file, "undirected", "directed", 1) }

var graphMLReadings = []reading{
	{name: "no nodes", in: graphML("", ""), want: ""},
	{name: "edges before their nodes", in: graphML("", edgeAB+nodesAB+`<node id="c"/>`), want: "a-b (c)"},
	{name: "every edge counts", in: graphML("", nodesAB+edgeAB+"\n"+edgeBA), want: "a-b:2", notes: list("merged 1 repeated edge")},
	{name: "arcs both ways", in: directed(graphML("", nodesAB+edgeAB+edgeBA)), want: "a-b"},
	{name: "unequal arcs", in: directed(graphML(weightKey, nodesAB+edgeWith("w", "2")+edgeBA)), asks: list(`only some edges have "weight"`, `"a" to "b" has weight 2,`)},
	{name: "arcs beside an edge", in: graphML("", nodesAB+edgeBA+`<edge source="a" target="b" directed="true"/><edge source="b" target="a" directed="1"/>`), want: "a-b:2"},
	{name: "an edge among arcs", in: directed(graphML("", nodesAB+edgeAB+`<edge source="b" target="a" directed="false"/>`)), asks: list("the network is directed"),
		answer: "-directions max", want: "a-b:2"},
	{name: "an unknown direction", in: graphML("", `<edge source="a" target="b" directed="maybe"/>`), err: `line 2: directed is "maybe"`},

	{name: "a default", in: graphML(`<key id="w" attr.name="Weight"><default> 4 </default></key>`, nodesAB+edgeAB), want: "a-b:4"},
	{name: "a default overruled", in: graphML(`<key id="w" for="edge" attr.name="weight"><default>4</default></key>`, nodesAB+edgeWith("w", "3")), want: "a-b:3"},
	{name: "two spellings", in: graphML(twoSpellings, nodesAB+edgeAB), asks: list(`"weight" and "Weight" could each be the weight`), answer: "-weight-column weight", want: "a-b:2"},
	{name: "both on an edge", in: graphML("", nodesAB+`<edge source="a" target="b"><data key="Weight">3</data><data key="weight">2</data></edge>`), asks: list(`"Weight" and "weight" could each be the weight`),
		answer: "-weight-column weight", want: "a-b:2"},
	{name: "one of them chosen", in: graphML(twoSpellings, nodesAB+edgeWith("w", "7")), opts: weight("Weight"), want: "a-b:3"},
	{name: "a third chosen, and no edge", in: graphML(twoSpellings+`<key id="x" attr.name="WEIGHT"/>`, nodesAB), opts: weight("WEIGHT"), want: "(a) (b)"},
	{name: "two defaults", in: graphML(strings.Replace(twoSpellings, "Weight", "weight", 1), nodesAB+edgeAB), err: `line 1: "weight" has the defaults "2" and "3"`},
	{name: "hexadecimal", in: graphML(weightKey, nodesAB+edgeWith("w", "0x1.8p+1")), want: "a-b:3"},
	{name: "a node's weight", in: graphML(`<key id="w" for="node" attr.name="weight"><default>4</default></key>`, nodesAB+edgeAB), want: "a-b"},
	{name: "two keys of one name", in: graphML(weightKey+`<key id="i" for="edge" attr.name="weight"/>`, nodesAB+edgeWith("w", "0.5")+edgeWith("i", "2")), want: "a-b:2.5", notes: list("merged 1 repeated edge")},
	{name: "keys go by name", in: graphML(lengthKey, nodesAB+edgeWith("weight", "7")), asks: list(`"length" holds numbers`), answer: "-weight-column none", want: "a-b"},
	{name: "a chosen string", in: graphML(lengthKey, nodesAB+edgeWith("weight", "7")), opts: weight("length"), want: "a-b:7"},
	{name: "chosen and absent", in: graphML(lengthKey, nodesAB+edgeWith("weight", "7")), opts: weight("len"), err: `no edge has that attribute; numbers are in "length"`},
	{name: "chosen and patchy", in: graphML(lengthKey, nodesAB+edgeWith("weight", "7")+"\n"+edgeBA), opts: weight("length"), err: `line 3: "length" is missing from 1 edge`},
	{name: "patchy weights", in: graphML(weightKey, nodesAB+edgeWith("w", "7")+edgeBA), asks: list(`only some edges have "weight"`), answer: "-weight-column weight", want: "a-b:8", notes: list("merged 1 repeated edge")},
	{name: "a bad weight", in: graphML(weightKey, nodesAB+"\n"+edgeWith("w", "x")), err: `line 3: the weight "x" is not a number`},
	{name: "a bad weight ignored", in: graphML(weightKey, nodesAB+edgeWith("w", "-1")), opts: weight("none"), want: "a-b"},
	{name: "a short circuit", in: graphML(weightKey, nodesAB+edgeWith("w", "0")), opts: resistance, err: "line 2: a resistance of 0"},

	{name: "labels", in: labelled("R&amp;D", "<![CDATA[<x>]]>"), want: "<x>-R&D"},
	{name: "labels laid out", in: labelled("\n  x\n", "y"), want: "x-y"},
	{name: "labels that are one number", in: labelled("1.0", "1"), want: "1-1.0"},
	{name: "ids chosen", in: labelled("x", "y"), opts: Options{Names: IDNames}, want: "a-b"},
	{name: "labels repeat", in: labelled("x", "x"), want: "a-b", notes: list(`on line 3 the label "x" is also that of an earlier node`)},
	{name: "a label is missing", in: labelled("x", ""), want: "a-b", notes: list("on line 3 a node has no label")},
	{name: "labels chosen in vain", in: labelled("x", "x"), opts: Options{Names: LabelNames}, err: "or use -names id"},
	{name: "no labels to choose", in: "a b\n", opts: Options{Names: LabelNames}, err: "no labels for -names"},
	{name: "Latin-1", in: `<?xml version="1.0" encoding="ISO-8859-1"?>` + labelled("caf\xe9", "\xc3\xa9"), want: "café-Ã©"},
	{name: "Latin-2", in: `<?xml version='1.0' encoding='iso-8859-2'?>` + labelled("\xa3\xf3d\xbc", "x"), want: "x-Łódź"},
	{name: "an outdated declaration", in: "\ufeff" + `<?xml version="1.0" encoding="ISO-8859-1"?>` + labelled("café", "x"), want: "café-x"},
	{name: "an unknown encoding", in: `<?xml version="1.0" encoding="x-y"?>` + labelled("a", "b"), err: `the encoding "x-y" is unknown`},

	{name: "prefixes", in: `<g:graphml xmlns:g="u" xmlns:y="v"><g:graph><g:node id="a"/><y:node id="z"/></g:graph></g:graphml>`, want: "(a)"},
	{name: "yEd", in: graphML(`<key id="d" for="node" yfiles.type="nodegraphics"/>`, `<node id="a"><port name="p"/><data key="d"><y:Shape xmlns:y="v"><graph/>x</y:Shape></data></node>`), want: "(a)"},
	{name: "a count", in: `<graphml><graph parse.nodes="2"><node id="a"/></graph></graphml>`, err: "line 1: this element declares 2 nodes, but holds 1"},
	{name: "a hyperedge", in: graphML("", "<hyperedge/>"), err: "line 2: a hyperedge"},
	{name: "a nested graph", in: graphML("", `<node id="a"><graph/></node>`), err: "line 2: a nested graph"},
	{name: "two graphs", in: graphML("", "</graph><graph>"), err: "line 2: a second graph"},
	{name: "two documents", in: graphML("", "") + graphML("", ""), err: "line 3: a second document"},
	{name: "a late key", in: "<graphml><graph/>" + weightKey + "</graphml>", err: "declared after the graph"},
	{name: "no graph", in: "<graphml/>", err: "without a graph"},
	{name: "an unknown node", in: graphML("", `<node id="a"/>`+"\n"+edgeAB), err: `line 3: this edge ends at "b", but no node has that id`},
	{name: "an id twice", in: graphML("", nodesAB+"\n"+nodesAB), err: `line 3: the id "a" is already that of the node on line 2`},
	{name: "no target", in: graphML("", `<edge source="a"/>`), err: "line 2: this edge lacks"},
	{name: "a stray tag", in: graphML("", "\r\r</node>"), err: "line 4: the XML is damaged: element <graph> closed by </node>"},
	{name: "a bare ampersand", in: labelled("R&D", "x"), err: "line 2: the XML is damaged: invalid character entity &D"},
	{name: "text after the end", in: graphML("", "") + "1 2", err: "outside the XML document"},
	{name: "other XML", in: `<?xml version="1.0"?><svg/>`, err: `its root element is "svg"`},
	{name: "a web page", in: `<?xml version="1.0"?><html/>`, err: "a web page"},

	{name: "a DTD", in: `<!DOCTYPE graphml SYSTEM "graphml.dtd">` + graphML("", nodesAB+edgeAB), want: "a-b"},
	{name: "entities that multiply", in: `<!DOCTYPE graphml [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>` + labelled("&b;", "x"), err: "entities are never expanded"},
	{name: "an entity in a file", in: `<!DOCTYPE graphml [<!ENTITY e SYSTEM "other.txt">]>` + labelled("&e;", "x"), err: "entities are never expanded or fetched"},
	{name: "a locator", in: graphML("", "<locator/>"), err: "nothing is fetched"},
}

func gexfFile(attributes, edges string) string {
	return `<gexf xmlns="http://gexf.net/1.3" version="1.3"><graph>` + attributes + "<nodes>" + nodesAB + "</nodes><edges>\n" + edges + "</edges></graph></gexf>"
}

const (
	gexfWeight = `<attributes class="edge"><attribute id="0" title="Weight" type="float"><default>5</default></attribute></attributes>`
	valueOf3   = `<attvalue for="0" value="3"/>`
)

func gexfEdge(more, values string) string {
	return `<edge source="a" target="b" ` + more + `><attvalues>` + values + `</attvalues></edge>`
}

var gexfReadings = []reading{
	{name: "undirected unless it says", in: gexfFile("", edgeAB+edgeBA), want: "a-b:2", notes: list("merged 1 repeated edge")},
	{name: "directed", in: strings.Replace(gexfFile("", edgeAB+edgeBA), "<graph", `<graph defaultedgetype="directed"`, 1), want: "a-b"},
	{name: "mutual", in: gexfFile("", gexfEdge(`type="mutual" weight="2"`, "")), opts: Options{Directions: SumDirections}, want: "a-b:2"},
	{name: "a weight left out is 1", in: gexfFile("", gexfEdge(`weight="2"`, "")+edgeAB), want: "a-b:3", notes: list("merged 1 repeated edge")},
	{name: "an attvalue", in: gexfFile(gexfWeight, gexfEdge("", valueOf3)), want: "a-b:3"},
	{name: "a default", in: gexfFile(gexfWeight, edgeAB), want: "a-b:5"},
	{name: "the tag beats a default", in: gexfFile(gexfWeight, gexfEdge(`weight="2"`, "")), want: "a-b:2"},
	{name: "an attvalue beats the tag", in: gexfFile(gexfWeight, gexfEdge(`weight="2"`, valueOf3)), asks: list("an edge has one weight in its tag and another in an attvalue"),
		answer: "-weight-column Weight", want: "a-b:3"},
	{name: "another attribute", in: gexfFile(strings.Replace(gexfWeight, "Weight", "km", 1), gexfEdge(`weight="2"`, valueOf3)), opts: weight("km"), want: "a-b:3"},
	{name: "a weight that changes", in: gexfFile(gexfWeight, gexfEdge("", `<attvalue for="0" value="2" end="9"/><attvalue for="0" value="4" start="10"/><attvalue for="0" value="3" start="9" end="10"/>`)), asks: list(`"Weight" changes in time`),
		answer: "-weight-column Weight", want: "a-b:4"},
	{name: "by dates", in: gexfFile(gexfWeight, gexfEdge("", `<attvalue for="0" value="2" timestamp="2021-01-01"/><attvalue for="0" value="4" timestamp="2020-12-31"/>`)), asks: list(`"Weight" changes in time`),
		answer: "-weight-column Weight", want: "a-b:2"},
	{name: "two weights at once", in: gexfFile(gexfWeight, gexfEdge("", valueOf3+valueOf3)), err: `line 2: this edge has a second "Weight"`},
	{name: "dynamic", in: strings.Replace(gexfFile("", edgeAB), "<graph", `<graph mode="dynamic"`, 1), want: "a-b", notes: list("every edge of the dynamic graph counts, whenever it exists")},
	{name: "a hierarchy", in: `<gexf><graph><nodes><node id="a"><nodes/></node></nodes></graph></gexf>`, err: "a nested graph"},
	{name: "a stray edge", in: "<gexf><graph>" + edgeAB + "</graph></gexf>", err: "outside the element edges"},
	{name: "not GraphML", in: gexfFile("", ""), opts: Options{Format: GraphML}, err: "not what -format says"},
}

func TestGraphML(t *testing.T) { checkGraphs(t, graphMLReadings) }
func TestGEXF(t *testing.T)    { checkGraphs(t, gexfReadings) }

// The line is read in pieces, which must not split a character.
func TestAFileOnOneLine(t *testing.T) {
	name := strings.Repeat("é東", 50_000)
	checkGraphs(t, []reading{
		{name: "GraphML", in: labelled(name, "x"), want: "x-" + name},
		{name: "GML", in: `graph [ node [ id 1 label "` + name + `" ] ]`, want: "(" + name + ")"},
		{name: "the next line", in: labelled(name, name), want: "a-b", notes: list("line 3 ")},
	})
}
