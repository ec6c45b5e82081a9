package graphio

import (
	"context"
	"fmt"
	"html"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/drw/drw/graph"
)

func gmlGraph(content string) string {
	return "graph [ node [ id 1 ] node [ id 70 ]\n" + content + " ]"
}

var gmlReadings = []reading{
	{name: "brackets on the next line", in: "# c\nCreator \"x [\"\nVersion 1\ngraph\n[\nnode\n[\nid 5\n]\n]\n", want: "(5)"},
	{name: "no spaces", in: `graph[node[id 1 label"a"]node[id 2 label"b"]edge[source 1 target 2]]`, want: "a-b"},
	{name: "parallel edges", in: gmlGraph("edge [ source 1 target 70 ]\nedge [ source 070 target 1 ]"), want: "1-70:2", notes: list("merged 1 repeated edge")},
	{name: "directed, said last", in: gmlGraph("edge [ source 1 target 70 ] edge [ source 70 target 1 ] directed 1"), want: "1-70"},
	{name: "nested keys", in: gmlGraph("edge [ source 1 graphics [ weight 9 Line [ source 3 ] ] target 70 ] # ]\n"), want: "1-70"},
	{name: "a value", in: gmlGraph("edge [ source 1 target 70 value 2.5E0 ]"), want: "1-70:2.5"},
	{name: "a weight beats a value", in: gmlGraph("edge [ source 1 target 70 value 2 weight 3 ]"), want: "1-70:3"},
	{name: "in either order", in: gmlGraph("edge [ source 1 target 70 weight 3 value 2 ]"), want: "1-70:3"},
	{name: "a value that is a word", in: gmlGraph(`edge [ source 1 target 70 value "x" ]`), want: "1-70"},
	{name: "a chosen string", in: gmlGraph(`edge [ source 1 target 70 km "4" ]`), opts: weight("km"), want: "1-70:4"},
	{name: "entities", in: `graph [ node [ id 1 label "&quot;&auml;&#233;&#x41;&amp;lt; R&D &copyx; ] #" ] ]`, want: `("äéA&lt; R&D &copyx; ] #)`},
	{name: "names where labels repeat", in: `graph [ node [ id 1 label "x" name "a" ] node [ id 2 label "x" name "b" ] ]`, want: "(a) (b)"},
	{name: "no id", in: gmlGraph("node [ ]"), err: "line 2: this node has no id"},
	{name: "no value", in: gmlGraph("edge [ source ]"), err: `line 2: the key "source" has no value`},
	{name: "a value lost", in: gmlGraph("edge [ source target 70 ]"), err: `line 2: found "70" where a key belongs`},
	{name: "a bracket lost", in: gmlGraph("node [ id 2\nnode [ id 3 ]"), err: "line 3: this node is inside another"},
	{name: "a bracket too many", in: gmlGraph("]\nnode [ id 3 ]"), err: "line 3: this node is outside the graph"},
	{name: "a quote lost", in: gmlGraph("node [ id 2 label \"x ]\n\n"), err: "line 2: a quote is never closed"},
	{name: "two graphs", in: gmlGraph("") + gmlGraph(""), err: "a second graph"},
}

const twoVertices = "*Vertices 2\n"

var pajekReadings = []reading{
	{name: "no vertex lines", in: "% c\n*Network n\n*VERTICES 3\n*arcs\n*edges\n1 2\n2 1 2\n", want: "1-2:3 (3)", notes: list("merged 1 repeated edge")},
	{name: "some vertex lines", in: twoVertices + "2 \"b\"\n*Edges\n1 2\n", want: "1-2", notes: list("has no label")},
	{name: "labels that are other numbers", in: "*Vertices 3\n1 3\n2 1\n3 2\n*Edges\n1 2\n", want: "1-3 (2)"},
	{name: "their ids", in: "*Vertices 3\n1 3\n2 1\n3 2\n*Edges\n1 2\n", opts: Options{Names: IDNames}, want: "1-2 (3)"},
	{name: "arcs beside an edge", in: twoVertices + "*Arcs\n1 2 3\n2 1 3\n*Edges\n2 1 1\n", want: "1-2:4"},
	{name: "lists", in: "*Vertices 4\n*Edgeslist\n1 2 3\n4\n*Arcslist\n3 4\n4 3\n", want: "1-2 1-3 3-4"},
	{name: "a matrix", in: "*Vertices 3\n*Matrix\n0 2 0\n2 0\n0.5\n0 0.5 0\n", want: "1-2:2 2-3:0.5"},
	{name: "a matrix of two modes", in: "*Vertices 3 1\n*Matrix\n4 5\n", want: "1-2:4 1-3:5"},
	{name: "drawing parameters", in: "*Vertices 3\n*Edges\n1 2 3 w 9 c Red\n2 3 c Blue w 9\n", want: "1-2:3 2-3"},
	{name: "a parameter that may be the weight", in: twoVertices + "*Edges\n1 2 1.0 l \"r 7\" conductance 2\n", asks: list(`"weight" and "conductance" could each be the weight`),
		answer: "-weight-column weight", want: "1-2"},
	{name: "without a weight", in: twoVertices + "*Edges\n1 2 conductance 2\n", want: "1-2:2"},
	{name: "chosen after an interval", in: twoVertices + "*Edges\n1 2 1.0 [1-5] conductance 2\n", opts: weight("conductance"), want: "1-2:2"},
	{name: "a chosen parameter", in: twoVertices + "*Edges\n1 2 3 c Red w 9\n", opts: weight("w"), want: "1-2:9"},
	{name: "quotes as NetworkX writes them", in: twoVertices + "1 \"a \"q\" b\" 0.0 0.0 ellipse\n2 c\\d 0.0 0.0 ellipse k \"v w\"\n*edges\n1 2 1.0\n", want: `a "q" b-c\d`},
	{name: "and as igraph does", in: twoVertices + "1 \"a \\\"q\\\" \\\\\" ic \"Red\"\n2 \"&#34;\"\n*Edges\n1 2\n", want: `"-a "q" \`},
	{name: "relations", in: twoVertices + "*Edges :1 \"likes\"\n1 2\n*Arcs :2\n1 2\n", asks: list("the network is directed"), answer: "-directions max", want: "1-2:2", notes: list("the edges of every relation count")},
	{name: "a project", in: "*Network n\n" + twoVertices + "*Edges\n1 2\n*Partition p\n*Vertices 2\n7\n8\n", want: "1-2"},
	{name: "from 0", in: twoVertices + "*Edges\n0 1\n", want: "0-1", notes: list("count from 0")},
	{name: "two networks", in: twoVertices + "*Edges\n" + twoVertices, err: "line 3: a second graph"},
	{name: "out of range", in: twoVertices + "*Edges\n1 3\n", err: `line 3: found node "3", but line 1 declares only 2 nodes`},
	{name: "a bad weight", in: twoVertices + "*Edges\n1 2 x\n", err: `line 3: the weight "x" is not a number`},
	{name: "cut among the vertices", in: twoVertices + "1 a\n", err: "line 2: the file ends without *Edges"},
	{name: "cut in a label", in: twoVertices + "1 \"a", err: "line 2: in \"1 \\\"a\", the label's quote is never closed"},
	{name: "cut in a keyword", in: twoVertices + "*Ed", err: "line 2: found \"*Ed\""},
	{name: "cut in an edge", in: twoVertices + "*Edges\n1", err: "line 3: found \"1\", but an edge needs two nodes"},
	{name: "cut before a weight", in: twoVertices + "*Edges\n1 2 5\n2 1", err: "line 4: the file stops"},
	{name: "cut in a weight", in: twoVertices + "*Edges\n1 2 5.", want: "1-2:5"},
	{name: "cut in a matrix", in: twoVertices + "*Matrix\n0 1\n", err: "line 2: this matrix needs 2 by 2 values, but has 2"},
	{name: "nodes on the header's word", in: "*Vertices 20000000\n*Edges\n1 2\n", err: "far more than the rest of the file can touch"},
}

func TestGML(t *testing.T)   { checkGraphs(t, gmlReadings) }
func TestPajek(t *testing.T) { checkGraphs(t, pajekReadings) }

func TestKeywordsInAnyCase(t *testing.T) {
	keyword := regexp.MustCompile(`\b(graphml|gexf|graph|nodes?|edges?|key|data|id|source|target|label|name|weight|value|undirected|Vertices|Edges)\b`)
	for _, name := range []string{"towns.graphml", "towns.gexf", "towns.gml", "towns.net"} {
		loud := keyword.ReplaceAllStringFunc(sample(t, name), strings.ToUpper)
		assert.Equal(t, towns, describe(mustRead(t, "\n\n"+strings.ReplaceAll(loud, "\n", "\n\n"))), name)
	}
}

func TestEveryCutGivesALine(t *testing.T) {
	for _, name := range []string{"towns.graphml", "towns.gexf", "towns.gml", "bridge-networkx.json"} {
		whole := strings.TrimSpace(sample(t, name))
		for size := len("Creator \""); size < len(whole); size++ {
			_, err := Read(t.Context(), strings.NewReader(whole[:size]), name, Options{})
			require.Error(t, err, "%q", whole[:size])
			require.Regexp(t, "^"+name+`: line \d+: .*cut off`, err.Error())
		}
	}
}

// A dialect saves a graph as another program would, from the specification alone.
type dialect struct {
	head, node, middle, edge, tail string
	escape                         func(string) string
}

var dialects = map[string]dialect{
	"GraphML": {"<graphml>" + labelKey + weightKey + "<graph><!-- %d nodes -->", `<node id="n%d"><data key="l">%s</data></node>`, "",
		`<edge source="n%d" target="n%d"><data key="w">%v</data></edge>`, "</graph></graphml>", html.EscapeString},
	"GEXF": {`<gexf><graph><nodes count="%d">`, `<node id="%d" label="%s"/>`, "</nodes><edges>",
		`<edge source="%d" target="%d" weight="%v"/>`, "</edges></graph></gexf>", html.EscapeString},
	"GML":   {"graph [ size %d", `node [ id %d label "%s" ]`, "", "edge [ source %d target %d weight %v ]", "]", html.EscapeString},
	"Pajek": {"*Vertices %d", `%d "%s"`, "*Edges", "%d %d %v", "", strings.NewReplacer(`"`, "&#34;", `\`, `\\`).Replace},
}

func (d dialect) save(t *rapid.T, g *graph.Graph) string {
	order := make([]int, g.Nodes())
	for u := range order {
		order[u] = u + 1
	}
	ids := rapid.Permutation(order).Draw(t, "ids")
	lines := []string{fmt.Sprintf(d.head, g.Nodes())}
	for u, id := range ids {
		lines = append(lines, fmt.Sprintf(d.node, id, d.escape(g.Name(u))))
	}
	lines = append(lines, d.middle)
	for e := range g.All() {
		if rapid.Bool().Draw(t, "reversed") {
			e.U, e.V = e.V, e.U
		}
		lines = append(lines, fmt.Sprintf(d.edge, ids[e.U], ids[e.V], e.W))
	}
	return strings.Join(append(lines, d.tail), rapid.SampledFrom([]string{"\n", "\r\n", "\r", "\n\n  "}).Draw(t, "line end"))
}

func TestEveryDialectReadsBack(outer *testing.T) {
	labels := rapid.OneOf(rapid.SampledFrom([]string{"1", "2", "007", "1.5", "&amp;", "*Edges"}), rapid.StringMatching(`[a1é東"'&<>\[\]#%\\][a1 "&<\]\\]{0,3}`))
	for name, d := range dialects {
		outer.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			g := drawGraph(t, labels, anyWeight)
			file := d.save(t, g)
			back, err := Read(context.Background(), strings.NewReader(file), "", Options{})
			require.NoError(t, err, file)
			require.Equal(t, describe(g), describe(back), file)
		}))
	}
}
