package graphio

import (
	"context"
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func nodeLink(nodes, links string) string {
	return `{"directed": false, "graph": {"a": [NaN, {"nodes": "]"}]}, "nodes": [` + nodes + "],\n" + `"links": [` + links + "]}"
}

const (
	jsonAB   = `{"id": "a"}, {"id": "b"}`
	linkAB   = `{"source": "a", "target": "b"}`
	linkBA   = `{"source": "b", "target": "a"}`
	jsonD3   = `{"name": "x"}, {"name": "y"}, {"name": "z"}`
	adjacent = `{"directed": false, "adjacency": [[{"id": "a", "weight": 2}], [{"id": "b", "weight": 2}], []], "nodes": [{"id": "b"}, {"id": "a"}, {"id": 7}]}`
)

var jsonReadings = []reading{
	{name: "no nodes", in: nodeLink("", ""), want: ""},
	{name: "edges first", in: `{"edges": [{"source": 1, "target": 2.0, "weight": 0.5}], "nodes": [{"id": 2}, {"id": 1}, {"id": 0}]}`, want: "1-2:0.5 (0)"},
	{name: "every link counts", in: nodeLink(jsonAB, linkAB+","+linkBA), want: "a-b:2", notes: list("merged 1 repeated edge")},
	{name: "unless they are arcs", in: strings.Replace(nodeLink(jsonAB, linkAB+","+linkBA), "false", "true", 1), want: "a-b"},
	{name: "adjacency", in: adjacent, want: "a-b:2 (7)"},
	{name: "tuples", in: nodeLink(`{"id": [0, 1]}, {"id": [0, [2, "x"]]}`, `{"source": [0,1], "target": [0,[2,"x"]]}`), want: "(0, (2, x))-(0, 1)"},
	{name: "escapes", in: nodeLink(`{"id": "\u00e9\"\\"}, {"id": "\ud83d\ude00"}`, ""), want: `(é"\) (😀)`},
	{name: "D3, by place", in: nodeLink(jsonD3, `{"source": 2, "target": 0, "value": 4}`), want: "x-z:4 (y)"},
	{name: "D3, by name", in: nodeLink(jsonD3, `{"source": "z", "target": "x"}`), want: "x-z (y)"},
	{name: "names that are numbers", in: nodeLink(`{"name": 10}, {"name": 20}`, `{"source": 10, "target": 20}`), want: "10-20"},
	{name: "and could be places", in: nodeLink(`{"name": 2}, {"name": 0}, {"name": 1}`, `{"source": 2, "target": 0}`), asks: list("the ends of the edges could name the nodes, or be places in their list"),
		answer: "-names label", want: "0-2 (1)"},
	{name: "or must be", in: nodeLink(`{"name": 1}, {"name": 2}, {"name": 3}`, `{"source": 0, "target": 1}`), want: "1-2 (3)"},
	{name: "or are in quotes", in: nodeLink(`{"name": "2"}, {"name": "0"}, {"name": "1"}`, `{"source": 2, "target": 0}`), want: "1-2 (0)"},
	{name: "by place, beside ids", in: nodeLink(`{"id": 5}, {"id": 1}, {"id": 9}`, `{"source": 0, "target": 1}`), want: "1-5 (9)", notes: list("by their places")},
	{name: "other numbers", in: nodeLink(jsonAB, `{"source": "a", "target": "b", "key": 0, "weight": null, "data": {"km": 3}}`), asks: list(`"data.km" holds numbers`),
		answer: "-weight-column none", want: "a-b"},
	{name: "one chosen", in: nodeLink(jsonAB, `{"source": "a", "target": "b", "data": {"km": 3}}`), opts: weight("data.km"), want: "a-b:3"},

	{name: "an unknown node", in: nodeLink(jsonAB, `{"source": "a", "target": "c"}`), err: `line 2: an edge ends at "c", but no one node has that id`},
	{name: "a place too far", in: nodeLink(jsonD3, `{"source": 0, "target": 3}`), err: `ends at "3"`},
	{name: "a name of two nodes", in: nodeLink(jsonD3+`, {"name": "x"}`, `{"source": "x", "target": "y"}`), err: `ends at "x"`},
	{name: "an id twice", in: nodeLink(jsonAB+`, {"id": "a"}`, ""), err: `the id "a" is already`},
	{name: "no target", in: nodeLink(jsonAB, `{"from": "a", "to": "b"}`), err: `lacks its "source" or its "target"`},
	{name: "a bad weight", in: nodeLink(jsonAB, `{"source": "a", "target": "b", "weight": NaN}`), err: `the weight "NaN" is not finite`},
	{name: "a list too few", in: strings.Replace(adjacent, ", []", "", 1), err: "2 lists for 3 nodes"},
	{name: "two lists of edges", in: `{"nodes": [], "links": [], "edges": []}`, err: "a second list of edges"},
	{name: "other JSON", in: `{"elements": {"nodes": []}}`, err: `lacks a list of "nodes"`},
	{name: "two objects", in: nodeLink("", "") + "\n{}", err: "line 3: at byte 1, something follows"},
	{name: "a comma lost", in: nodeLink(jsonAB, linkAB+linkBA), err: "line 2: at byte 41, the JSON is damaged: found '{' where a comma"},
	{name: "a comma too many", in: nodeLink(jsonAB+",", ""), err: "where a value belongs"},
	{name: "a bad escape", in: nodeLink(`{"id": "\q"}`, ""), err: "a bad escape"},
}

func TestJSON(t *testing.T) { checkGraphs(t, jsonReadings) }

func TestWhatPackageJSONWritesReadsBack(outer *testing.T) {
	type node struct {
		ID string `json:"id"`
	}
	type link struct {
		Weight float64 `json:"weight"`
		Source string  `json:"source"`
		Target string  `json:"target"`
	}
	rapid.Check(outer, func(t *rapid.T) {
		g := drawGraph(t, rapid.OneOf(awkwardNames, rapid.StringMatching(`[^\x00]{1,5}`)), anyWeight)
		file := struct {
			Links []link `json:"links"`
			Nodes []node `json:"nodes"`
		}{Links: []link{}}
		for u := range g.Nodes() {
			file.Nodes = append(file.Nodes, node{g.Name(u)})
		}
		for e := range g.All() {
			file.Links = append(file.Links, link{e.W, g.Name(e.U), g.Name(e.V)})
		}
		saved, err := json.MarshalIndent(file, "", rapid.SampledFrom([]string{"", "\t"}).Draw(t, "indent"))
		require.NoError(t, err)
		back, err := Read(context.Background(), strings.NewReader(string(saved)), "", Options{})
		require.NoError(t, err, "%s", saved)
		require.Equal(t, describe(g), describe(back), "%s", saved)
	})
}
