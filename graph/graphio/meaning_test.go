package graphio

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/htmlindex"
)

// attributed saves the path a-b-c in every format that names the attributes of an edge. An
// edge whose value is "" lacks the attribute.
func attributed(name, first, second string) map[string]string {
	each := func(form string) (one, two string) {
		if first != "" {
			one = fmt.Sprintf(form, name, first)
		}
		if second != "" {
			two = fmt.Sprintf(form, name, second)
		}
		return one, two
	}
	file := func(whole, form string) string {
		one, two := each(form)
		return fmt.Sprintf(whole, one, two)
	}
	const (
		nodes = nodesAB + `<node id="c"/>`
		edges = `<edge source="a" target="b">%s</edge><edge source="b" target="c">%s</edge>`
	)
	files := map[string]string{
		"dictionaries": file("a b {%s}\nb c {%s}\n", "'%s': %s"),
		"GraphML":      file(graphML("", nodes+edges), `<data key="%s">%s</data>`),
		"GML":          file(`graph [ node [ id "a" ] node [ id "b" ] node [ id "c" ] edge [ source "a" target "b" %s ] edge [ source "b" target "c" %s ] ]`, "%s %s"),
		"JSON":         file(nodeLink(jsonAB+`, {"id": "c"}`, `{"source": "a", "target": "b"%s}, {"source": "b", "target": "c"%s}`), `, "%s": %s`),
	}
	if first != "" && second != "" {
		files["CSV"] = fmt.Sprintf("from,to,%s\na,b,%s\nb,c,%s\n", name, first, second)
		files["comment"] = fmt.Sprintf("# from to %s\na b %s\nb c %s\n", name, first, second)
		files["GEXF"] = file("<gexf><graph><nodes>"+nodes+"</nodes><edges>"+edges+"</edges></graph></gexf>", `<attvalues><attvalue for="%s" value="%s"/></attvalues>`)
		files["Pajek"] = file("*Vertices 3\n1 a\n2 b\n3 c\n*Edges\n1 2 %s\n2 3 %s\n", "%s %s")
	}
	return files
}

func checkEveryFormat(t *testing.T, attribute, first, second string, r reading) {
	for format, file := range attributed(attribute, first, second) {
		r.name, r.in = attribute+" in "+format, file
		checkGraphs(t, []reading{r})
	}
}

func TestANameSaysWhatAWeightIsInEveryFormat(t *testing.T) {
	const plain, inverted = "a-b:4 b-c:8", "a-b:0.25 b-c:0.125"
	for _, name := range []string{"weight", "Weight", "conductance", "CONDUCTANCE_S", "value", "count", "strength"} {
		checkEveryFormat(t, name, "4", "8", reading{want: plain})
		checkEveryFormat(t, name, "4", "8", reading{flags: "-weights resistance", want: inverted})
	}
	for _, name := range []string{"resistance", "Resistance", "ohm", "ohms", "r_ohm", "resistance_ohm"} {
		checkEveryFormat(t, name, "4", "8", reading{want: inverted})
		checkEveryFormat(t, name, "4", "8", reading{flags: "-weight-column " + name, want: inverted})
		checkEveryFormat(t, name, "4", "8", reading{flags: "-weights conductance", want: plain})
	}
	checkGraphs(t, []reading{
		{name: "a unit in the name", in: "from;to;R (Ω)\na;b;4\nb;c;8\n", want: inverted},
		{name: "a unit between spaces", in: "from to resistance (ohm)\na b 4\nb c 8\n", want: inverted},
		{name: "a unit below it", in: "from,to,weight\n-,-,ohm\na,b,4\nb,c,8\n", want: inverted},
		{name: "a comment that names no ends", in: "# p q resistance\na b 4\nb c 8\n", asks: list("no two columns"), answer: "-end-columns p,q", want: inverted},
	})
}

func TestAnyOtherNumberIsAskedAbout(t *testing.T) {
	for _, name := range []string{"district", "length", "voltage", "closed", "max_weight_t", "r_ohm_per_km", "x_ohm", "cost", "time", "capacity", "year", "timestamp"} {
		asks := list(`"` + name + `" holds numbers`)
		checkEveryFormat(t, name, "4", "8", reading{asks: asks, answer: "-weight-column none", want: "a-b b-c"})
		checkEveryFormat(t, name, "4", "8", reading{asks: asks, answer: "-weight-column " + name, want: "a-b:4 b-c:8"})
	}
	checkEveryFormat(t, "length", "4", "8", reading{flags: "-weights resistance", want: "a-b:0.25 b-c:0.125"})
	checkEveryFormat(t, "year", "4", "8", reading{flags: "-weights resistance", asks: list(`"year" holds numbers`)})
	checkEveryFormat(t, "line_id", "4", "8", reading{want: "a-b b-c"})
	checkGraphs(t, []reading{
		{name: "two numbers", in: "from,to,line,time\na,b,7,3\n", asks: list(`"line" and "time" could each be`)},
		{name: "a value beside another", in: "from,to,value,km\na,b,7,3\n", asks: list(`"value" and "km" could each be`)},
		{name: "rivals", in: "from,to,weight,resistance\na,b,7,4\n", asks: list("could each be"), answer: "-weight-column resistance", want: "a-b:0.25"},
		{name: "one with a gap", in: "from,to,length\na,b,7\nb,c,\n", asks: list(`"length" holds numbers`)},
		{name: "seconds", in: "1 2 1082040961\n2 3 1082155839\n", asks: list("column 3 holds numbers"), answer: "-weight-column none", want: "1-2 2-3"},
		{name: "milliseconds", in: "a,b,1082040961000\n", asks: list("column 3 holds numbers")},
		{name: "a gigaohm", in: "a b 1000000000\n", flags: "-weights resistance", want: "a-b:1e-09"},
	})
}

func TestAWeightThatIsNotOneNumberIsAskedAbout(t *testing.T) {
	for _, r := range [][3]string{{"4", "", "a-b:4 b-c"}, {"", "4", "a-b b-c:4"}} {
		checkEveryFormat(t, "weight", r[0], r[1], reading{asks: list("only some edges"), answer: "-weight-column weight", want: r[2]})
		checkEveryFormat(t, "resistance", r[0], r[1], reading{asks: list("give it to every edge")})
		checkEveryFormat(t, "km", r[0], r[1], reading{flags: "-weights resistance", asks: list("only some edges")})
		checkEveryFormat(t, "km", r[0], r[1], reading{want: "a-b b-c"})
	}
	const thousands = "from;to;weight\na;b;1.200\nb;c;950\n"
	twice := gexfFile("", gexfEdge(`start="1" end="2" weight="2"`, "")+gexfEdge(`start="5" weight="4"`, ""))
	merged := list("merged 1 repeated edge")
	checkGraphs(t, []reading{
		{name: "thousands", in: thousands, asks: list(`"1.200" could be decimal`), answer: "-decimal comma", want: "a-b:1200 b-c:950"},
		{name: "decimals", in: thousands, flags: "-decimal point", want: "a-b:1.2 b-c:950"},
		{name: "both marks", in: "a;b;1.200,5\n", flags: "-decimal comma", want: "a-b:1200.5"},
		{name: "the other mark", in: "a;b;0.5\n", flags: "-decimal comma", err: "another decimal mark"},
		{name: "two times", in: twice, asks: list("the edges have times"), answer: "-directions max", want: "a-b:4", notes: merged},
		{name: "their mean", in: twice, flags: "-directions mean", want: "a-b:3", notes: merged},
		{name: "their sum", in: twice, flags: "-directions sum", want: "a-b:6", notes: merged},
	})
}

func TestASwitchThatIsOffIsAskedAbout(t *testing.T) {
	for _, words := range [][2]string{{"True", "False"}, {"TRUE", "false"}, {"yes", "no"}, {"1", "0"}, {"1.0", "0.0"}, {"closed", "open"}} {
		file := fmt.Sprintf("from,to,in_service,kv\na,b,%s,x\nb,c,%[1]s,x\na,c,%s,x\n", words[0], words[1])
		checkGraphs(t, []reading{
			{name: words[1], in: file, asks: list(`line 4: "in_service" is a switch`), answer: "-where in_service=" + words[0], want: "a-b b-c"},
			{name: "beside another condition", in: file, flags: "-where kv=x", asks: list("is a switch")},
			{name: "without weights", in: file, flags: "-weight-column none", asks: list("is a switch")},
		})
	}
}

func TestEndsInDoubtAreAskedAbout(t *testing.T) {
	checkGraphs(t, []reading{
		{name: "two pairs", in: "from_zone,to_zone,from_bus,to_bus\nN,S,1,2\n", asks: list("-end-columns from_bus,to_bus"), answer: "-end-columns from_bus,to_bus", want: "1-2"},
		{name: "no pair", in: "year,exporter,importer\n2001,x,y\n", asks: list("-end-columns exporter,importer"), answer: "-end-columns exporter,importer -weight-column none", want: "x-y"},
		{name: "row numbers", in: "0,10,20\n1,20,30\n2,30,10\n", asks: list("form a square", "counts the rows"), answer: "-end-columns 2,3", want: "10-20 10-30 20-30"},
		{name: "among the nodes", in: "0,0,3\n1,0,2\n2,1,2\n3,1,3\n", asks: list("counts the rows"), answer: "-end-columns 2,3", want: "0-2 0-3 1-2 1-3"},
		{name: "before names", in: "1\ta\tb\n2\tc\td\n", asks: list("counts the rows")},
		{name: "a name too few", in: "from to\n1 2 5\n2 3 7\n", asks: list("has no name for one column"), answer: "-end-columns 1,2 -weight-column 3", want: "1-2:5 2-3:7"},
		{name: "which names do not settle", in: "from to\n1 2 5\n2 3 7\n", flags: "-end-columns from,to", asks: list("has no name for one column")},
		{name: "a suffix", in: "line,bus_from,bus_to\nx,a,b\n", want: "a-b"},
	})
}

func TestNoRowIsLostAndNoHeaderIsAnEdge(t *testing.T) {
	checkGraphs(t, []reading{
		{name: "parents", in: "parent,child\na,b\nb,c\n", want: "a-b b-c"},
		{name: "counts", in: "4 3\n1 2\n1 3\n1 4\n", asks: list("counts the nodes"), answer: "-header yes", want: "1-2 1-3 1-4"},
		{name: "numbered columns", in: "0,1,2\n0,1,5\n1,2,5\n", asks: list("form a square", "numbers the columns"), answer: "-format edges -header yes", want: "0-1:5 1-2:5"},
		{name: "no weight", in: "a b\nc d 2\nd e 3\n", asks: list("an edge or a title"), answer: "-header no", err: "line 2: found 3 columns"},
		{name: "a name with a space", in: "New York Paris\nRome Oslo\nOslo Bern\n", asks: list("an edge or a title")},
		{name: "words above numbers", in: "from,to\ngw,hub\n1,2\n2,3\n", want: "1-2 2-3 gw-hub"},
		{name: "and no header", in: "gw,hub\n1,2\n2,3\n", asks: list("an edge or a header"), answer: "-header no", want: "1-2 2-3 gw-hub"},
		{name: "a title with a year", in: "Roads 2020\n1 2\n2 3\n", asks: list("an edge or a header"), answer: "-header yes", want: "1-2 2-3"},
		{name: "a header under a title", in: "Friends\nwho,whom\nann,bo\nbo,cy\n", flags: "-header yes", want: "ann-bo bo-cy"},
		{name: "under a sentence", in: "Friends, as of May\nwho,whom\nann,bo\nbo,cy\n", asks: list("an edge or a header"), answer: "-header yes", want: "ann-bo bo-cy"},
		{name: "half an edge", in: "from,to\n,b\n1,2\n", err: "an edge needs two nodes"},
		{name: "an edge under a title", in: "Friends\nann,bo\ncy,di\n", asks: list("an edge or a header"), answer: "-header no", want: "ann-bo cy-di"},
		{name: "numbered nodes", in: "node1,node2\nnode3,node4\n", asks: list("an edge or the header")},
		{name: "a source and a sink", in: "source sink 5\nsource a 2\n", want: "a-source:2 sink-source:5"},
		{name: "a header sorted into the rows", in: "a,b,1\nsource,target,weight\nt,a,2\n", asks: list("a title above the header")},
		{name: "nodes beyond the sample", in: "u v\n" + strings.Repeat("a b\n", 600) + "v a\n", asks: list("an edge or the header")},
	})
}

func TestDamagedNamesAndCountsAreCaught(t *testing.T) {
	checkGraphs(t, []reading{
		{name: "a hashtag", in: "from,to\na,#b\n#b,c\n", err: `line 3: this line could be a comment, or an edge from the node "#b"`},
		{name: "in quotes", in: "from,to\na,#b\n\"#b\",c\n", want: "#b-a #b-c"},
		{name: "an edge commented out", in: "from,to\na,b\n#a,c\nb,c\n", want: "a-b b-c"},
		{name: "rounded", in: "from,to\n1.23457E+11,5\n1.23457E+11,6\n", err: "has been rounded"},
		{name: "among words", in: "from;to\n1,23457E+11;a\n", err: "has been rounded"},
		{name: "a hash is not", in: "from,to\n1234e15,a\n", want: "1234e15-a"},
		{name: "fewer edges than a comment counts", in: "# Nodes: 4 Edges: 4\n1 2\n2 3\n3 4\n", err: "line 1: this comment counts 4 edges"},
		{name: "than an element does", in: strings.Replace(gexfFile("", edgeAB), "<edges>", `<edges count="2">`, 1), err: "declares 2 edges, but holds 1"},
		{name: "totals", in: "from,to,weight\na,b,1\nb,c,2\nTotal,all,3\n", asks: list(`line 4: "Total" could sum up`)},
	})
	for _, gap := range []string{"NA", "N/A", "NaN", "nan", "NULL", "None", `\N`} {
		checkGraphs(t, []reading{
			{name: gap, in: "from,to\n1," + gap + "\n2," + gap + "\n", asks: list("a missing node"), answer: "-names id", want: "1-" + gap + " 2-" + gap},
			{name: "quoted", in: "from,to\n1,\"" + gap + "\"\n", want: "1-" + gap},
		})
	}
}

func TestOneWayArcsOfADirectedFileAreAskedAbout(t *testing.T) {
	for format, c := range map[string]struct{ file, arc string }{
		"JSON":    {`{"directed": true, "nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2}%s]}`, `, {"source": 2, "target": 1}`},
		"GraphML": {directed(graphML("", `<node id="1"/><node id="2"/><edge source="1" target="2"/>%s`)), `<edge source="2" target="1"/>`},
		"GEXF":    {`<gexf><graph defaultedgetype="directed"><nodes><node id="1"/><node id="2"/></nodes><edges><edge source="1" target="2"/>%s</edges></graph></gexf>`, `<edge source="2" target="1"/>`},
		"GML":     {"graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] %s ]", "edge [ source 2 target 1 ]"},
		"Pajek":   {"*Vertices 2\n*Arcs\n1 2\n%s", "2 1\n"},
		"KONECT":  {"%% asym unweighted\n1 2\n%s", "2 1\n"},
		"SNAP":    {"# Directed graph: g.txt\n# FromNodeId\tToNodeId\n1\t2\n%s", "2\t1\n"},
		"Gephi":   {"Source,Target,Type\n1,2,Directed\n%s", "2,1,Directed\n"},
	} {
		checkGraphs(t, []reading{
			{name: format, in: fmt.Sprintf(c.file, ""), asks: list("drw's graphs are undirected"), answer: "-directions max", want: "1-2"},
			{name: format + ", both ways", in: fmt.Sprintf(c.file, c.arc), want: "1-2"},
		})
	}
}

func TestASquareOfNumbersIsAskedAbout(t *testing.T) {
	square := list("form a square")
	checkGraphs(t, []reading{
		{name: "totals", in: ",a,b,Total\na,0,1,1\nb,1,0,1\nTotal,1,1,2\n", asks: list(`"Total" could head the totals`)},
		{name: "only a row of them", in: ",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\nSum,2,2,2\n", asks: list(`"Sum" could head the totals`)},
		{name: "only a column", in: ",a,b,c,All\na,0,1,1,2\nb,1,0,1,2\nc,1,1,0,2\n", asks: list(`"All" could head the totals`)},
		{name: "names last", in: "a,b,c,node\n0,1,2,a\n1,0,3,b\n2,3,0,c\n", asks: list("form a square", "no two columns", "holds numbers"), answer: "-format matrix", want: "a-b a-c:2 b-c:3"},
		{name: "symmetric", in: "2 1 3\n1 4 5\n3 5 6\n", asks: square, answer: "-format matrix", want: "0-1 0-2:3 1-2:5", notes: list("3 self-loops")},
		{name: "a triangle", in: "0 2 3\n0 0 4\n0 0 0\n", asks: square, answer: "-format matrix", want: "0-1:2 0-2:3 1-2:4"},
		{name: "two nodes", in: "0 5\n5 0\n", asks: square, answer: "-format matrix", want: "0-1:5"},
		{name: "four edges", in: "1 2 3\n2 3 4\n3 4 5\n1 4 2\n", want: "1-2:3 1-4:2 2-3:4 3-4:5"},
		{name: "two edges", in: "1 2\n2 3\n", want: "1-2 2-3"},
		{name: "three edges of pandas", in: ",0,1,2\n0,5,6,1\n1,6,7,2\n2,7,8,3\n", asks: list("form a square", "no two columns", "holds numbers")},
	})
}

func TestAnExcessDiagonalIsAskedAbout(t *testing.T) {
	const grounded = "0-1:2 0-ground:0.5 1-2:3"
	cells := []float64{2.5, -2, 0, -2, 5, -3, 0, -3, 3}
	for form, file := range map[string]string{
		"text":   ",0,1,2\n0,2.5,-2,0\n1,-2,5,-3\n2,0,-3,3\n",
		"dense":  npy("<f8", "3, 3", cells...),
		"sparse": pathCOO([]float64{0, 0, 1, 1, 2}, []float64{0, 1, 1, 2, 2}, vector("<f8", 2.5, -2, 5, -3, 3)),
	} {
		checkGraphs(t, []reading{
			{name: form, in: file, asks: list(`row "0" sums to 0.5`), answer: "-diagonal ground", want: grounded, notes: list(`joined 1 node to the new node "ground"`)},
			{name: form + ", ignored", in: file, flags: "-diagonal ignore", want: "0-1:2 1-2:3", notes: list("ignored the diagonal")},
		})
	}
	checkGraphs(t, []reading{
		{name: "a small excess", in: mtxFile(symmetric, "2 2 3\n1 1 1.0000001\n2 1 -1\n2 2 1\n"), asks: list("-diagonal ground")},
		{name: "rounding", in: mtxFile(symmetric, "2 2 3\n1 1 0.333334\n2 1 -0.3333333\n2 2 0.333333\n"), want: "1-2:0.3333333"},
		{name: "a shortfall", in: mtxFile(symmetric, "2 2 3\n1 1 4\n2 1 -2\n2 2 1\n"), flags: "-diagonal ground", err: `row "2" sums to -1`},
		{name: "ground in node order", in: ",a,z\na,2,-1\nz,-1,1\n", flags: "-diagonal ground", want: "a-ground a-z", notes: list("joined")},
		{name: "a second ground", in: ",a,ground\na,2,-1\nground,-1,1\n", flags: "-diagonal ground", err: "has one already"},
		{name: "no matrix", in: "a b\n", flags: "-diagonal ground", err: "no matrix"},
	})
}

func pathCOO(rows, columns []float64, data string) string {
	return pathCSR("format.npy", layoutOf("coo"), "row.npy", vector("<i4", rows...), "col.npy", vector("<i4", columns...), "data.npy", data)
}

func TestRepeatedEntriesAreSummedFirst(t *testing.T) {
	twice := func(data string) string { return pathCOO([]float64{0, 0}, []float64{1, 1}, data) }
	merged := list("merged 1 repeated edge")
	checkGraphs(t, []reading{
		{name: "resistances", in: twice(vector("<f8", 1, 3)), opts: resistance, want: "0-1:0.25 (2)", notes: merged},
		{name: "truth values", in: twice(vector("|b1", 1, 1)), want: "0-1 (2)", notes: merged},
		{name: "signs", in: twice(vector("<f8", 3, -1)), want: "0-1:2 (2)", notes: merged},
		{name: "the pattern", in: twice(vector("<f8", 3, 5)), opts: ignore, want: "0-1 (2)", notes: merged},
		{name: "a sum of zero", in: twice(vector("<f8", 3, -3)), opts: ignore, want: "(0) (1) (2)", notes: merged},
		{name: "in Matrix Market", in: mtxFile(general, "2 2 2\n1 2 3\n1 2 -1\n"), want: "1-2:2", notes: merged},
		{name: "blocks", in: pathCSR("format.npy", layoutOf("bsr"), "data.npy", npy("<f8", "1, 1, 1", 1)), err: "tocsr()"},
	})
}

func TestWhatStandsForNoEdgeIsNone(t *testing.T) {
	for _, gap := range []float64{math.Inf(1), math.NaN(), 0} {
		checkGraphs(t, []reading{
			{name: "dense", in: npy("<f8", "3, 3", 0, 2, gap, 2, 0, 3, gap, 3, 0), opts: ignore, want: "0-1 1-2"},
			{name: "as text", in: fmt.Sprintf(",a,b,c\na,0,2,%g\nb,2,0,3\nc,%[1]g,3,0\n", gap), opts: ignore, want: "a-b b-c"},
			{name: "stored", in: pathCSR("data.npy", vector("<f8", gap, gap, 3, 3)), opts: ignore, want: "1-2 (0)", notes: list("2 zero weights")},
			{name: "in Matrix Market", in: mtxFile(general, fmt.Sprintln("2 2 1\n1 2", gap)), opts: ignore, want: "(1) (2)", notes: list("1 zero weight")},
		})
	}
	checkGraphs(t, []reading{{name: "an infinite resistance", in: npy("<f8", "2, 2", 0, math.Inf(1), math.Inf(1), 0), opts: resistance, want: "(0) (1)"}})
}

func TestLinksOfJSON(t *testing.T) {
	const links = `"links": [{"source": 0, "target": 1}, {"source": %d, "target": %d}]}`
	checkGraphs(t, []reading{
		{name: "a multigraph", in: `{"multigraph": true, "nodes": [{"id": 0}, {"id": 1}], ` + fmt.Sprintf(links, 1, 0), want: "0-1:2", notes: list("merged")},
		{name: "ids in quotes", in: `{"nodes": [{"id": "1"}, {"id": "0"}, {"id": "2"}], ` + fmt.Sprintf(links, 0, 2),
			asks: list("places in their list"), answer: "-names place", want: "0-1 1-2", notes: list("by their places")},
		{name: "bare ones", in: `{"nodes": ["1", "0", "2"], ` + fmt.Sprintf(links, 0, 2), asks: list("places in their list"), answer: "-names id", want: "0-1 0-2"},
		{name: "which agree with their places", in: `{"nodes": ["0", "1", "2"], ` + fmt.Sprintf(links, 0, 2), want: "0-1 0-2"},
	})
}

func TestZonesAreAskedAbout(t *testing.T) {
	const roads = "<NUMBER OF NODES> 3\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n1 2 ;\n1 3 ;\n2 3 ;\n"
	checkGraphs(t, []reading{
		{name: "dropped", in: roads, flags: "-directions max", asks: list("the nodes before 2 are zones"), answer: "-where zone=no", want: "2-3 (1)"},
		{name: "kept", in: roads, flags: "-directions max -where zone=no -where zone=yes", want: "1-2 1-3 2-3"},
		{name: "none", in: strings.Replace(roads, "NODE> 2", "NODE> 1", 1), flags: "-directions max", want: "1-2 1-3 2-3"},
	})
}

func TestAnEncodingIsNamedAndNeverGuessed(t *testing.T) {
	for name, town := range map[string]string{"windows-1251": "Тверь", "windows-1252": "Zürich", "iso-8859-2": "Łódź", "shift_jis": "東京"} {
		named, err := htmlindex.Get(name)
		require.NoError(t, err)
		for _, file := range []string{"from,to\n1," + town + "\n", `graph [ node [ id 1 ] node [ id "` + town + `" ] edge [ source 1 target "` + town + `" ] ]`} {
			saved, err := named.NewEncoder().String(file)
			require.NoError(t, err)
			checkGraphs(t, []reading{{name: name, in: saved, asks: list("-encoding"), answer: "-encoding " + name, want: "1-" + town}})
		}
	}
	checkGraphs(t, []reading{
		{name: "a mark beats the flag", in: "\ufeff1 é\n", flags: "-encoding windows-1251", want: "1-é"},
		{name: "UTF-16 without a mark", in: "1\x00 \x002\x00", err: "-encoding utf-16le"},
		{name: "and with the flag", in: "1\x00 \x002\x00", flags: "-encoding utf-16le", want: "1-2"},
		{name: "unknown", in: "1 2\n", flags: "-encoding x", err: `the encoding "x" is unknown`},
	})
}

func TestARefusalNamesItsCause(t *testing.T) {
	const underJSON = "{\"made\": 2020, \"by\": \"us\"}\nfrom,to\na,b\n"
	checkGraphs(t, []reading{
		{name: "another separator", in: "from#to#weight\na#b#2\n", err: "give -separator '#'"},
		{name: "given", in: "from#to#weight\na#b#2\n", flags: "-separator #", want: "a-b:2"},
		{name: "beyond ASCII", in: "a→b→2\n", flags: "-separator →", want: "a-b:2"},
		{name: "a table under JSON", in: underJSON, err: "-format csv"},
		{name: "as advised", in: underJSON, flags: "-format csv", want: "a-b"},
		{name: "JSON under a comment", in: "// roads\n" + nodeLink(jsonAB, linkAB), err: "remove the comment"},
		{name: "wide", in: strings.Repeat("1,", 70_000) + "1\n", err: "more than 65536 columns"},
		{name: "wide between spaces", in: strings.Repeat("1 ", 70_000) + "1\n", err: "more than 65536 columns"},
	})
	for kind, file := range map[string]string{
		"TSPLIB":  "NAME : t\nTYPE : TSP\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nEOF\n",
		"GeoJSON": `{"type": "FeatureCollection", "features": [{"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 2]}}]}`,
		"DOT":     "digraph roads {\n a -> b\n}\n",
		"MATLAB":  "MATLAB 5.0 MAT-file",
		"WKT":     "id,geometry\na,POINT (1 2)\nb,POINT (3 4)\n",
	} {
		_, err := joinPoints(t.Context(), file, Radio{Range: 1}, Options{})
		errs := []error{err}
		if kind != "WKT" {
			_, err = Read(t.Context(), strings.NewReader(file), "g", Options{})
			errs = append(errs, err)
		}
		for _, err := range errs {
			require.ErrorContains(t, err, kind)
			assert.NotContains(t, err.Error(), " -")
		}
	}
}

func TestAllQuestionsComeInOneMessage(t *testing.T) {
	_, err := Read(t.Context(), strings.NewReader("from,to,length (km),live\na,b,4,yes\nb,c,8,no\n"), "roads.csv", Options{})
	_, typed := errors.AsType[*QuestionError](err)
	assert.True(t, typed)
	assert.EqualError(t, err, `roads.csv: the file can be read in more than one way; choose with the flags below
  its columns, with a sample row:
    1. "from": "a"
    2. "to": "b"
    3. "length (km)": "4"
    4. "live": "yes"
  line 1: "length (km)" holds numbers, but nothing says that they are weights; are they?
    -weight-column 'length (km)' -weights conductance  a larger number joins two nodes more strongly
    -weight-column 'length (km)' -weights resistance   a larger number keeps them further apart, as a length does
    -weight-column none                                every edge has weight 1
  line 3: "live" is a switch, and is no in 1 row; which rows are edges?
    -where live=yes                 those where it is yes
    -where live=no                  those where it is no
    -where live=yes -where live=no  all of them
  an answer to one question may make those below it needless`)
}

func TestASwitchThatIsOffIsNeverPassedOver(t *testing.T) {
	const both = "a-b b-c"
	for format, file := range attributed("status", "1", "0") {
		if format != "CSV" && format != "comment" {
			checkGraphs(t, []reading{{name: format, in: file, asks: list("is a switch"), answer: "-weight-column none", want: both}})
		}
	}
	checkGraphs(t, []reading{
		{name: "a word", in: "a b {'in_service': True}\nb c {'in_service': False}\n", asks: list("is a switch"), answer: "-weight-column none", want: both},
		{
			name: "beside a missing cell", in: "from,to,in_service\na,b,True\nb,c,NA\na,c,False\n", asks: list("-where in_service=NA"),
			answer: "-where in_service=True -where in_service=NA", want: both,
		},
	})
}

func TestNoOddCellChangesTheGraphUnasked(t *testing.T) {
	checkGraphs(t, []reading{
		{name: "names in brackets are no units", in: "from,to\n[a],[b]\n[b],c\n", want: "[a]-[b] [b]-c"},
		{name: "a failed lookup", in: "from,to\na,b\nb,#N/A\n", asks: list("missing node"), answer: "-names id", want: "#N/A-b a-b"},
		{name: "totals in long form", in: "from,to\na,b\nTotal,a\nTotal,b\n", asks: list("sum up"), answer: "-names id", want: "Total-a Total-b a-b"},
		{name: "a footer", in: "from,to\na,b\nb,c\n\nSource: ONS, 2020\n", asks: list("begin a note"), answer: "-names id", want: "2020-Source: ONS a-b b-c"},
	})
	for _, comment := range []string{"# u v resistance (ohm)", "# Columns: from to resistance", "# from,to,length,in km"} {
		checkGraphs(t, []reading{{name: comment, in: comment + "\na b 4\nb c 8\n", asks: list("-weights resistance"), answer: "-weights resistance", want: "a-b:0.25 b-c:0.125"}})
	}
	for _, gap := range []string{"-", "unknown"} {
		_, err := Read(t.Context(), strings.NewReader("from,to,length\na,b,100\nb,c,"+gap+"\n"), "e.csv", Options{Weights: Resistance})
		assert.ErrorContains(t, err, gap, "a weight that is no number is an error, and no reason to drop the others")
	}
}
