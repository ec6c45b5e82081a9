package graphio

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func ends(from, to string) Options { return Options{EndColumns: [2]string{from, to}} }
func weight(column string) Options { return Options{WeightColumn: column} }

const twoLengths = "from,to,r_ohm,length_km\na,b,2,50\nb,c,3,70\n"

var weightReadings = []reading{
	{name: "a bare time as a resistance", in: "u,v,time\na,b,4\n", opts: resistance, want: "a-b:0.25"},
	{name: "a clock under any name", in: "u,v,call_time\na,b,1082040961\n", opts: resistance, asks: list(`"call_time" holds numbers`), answer: "-weight-column none", want: "a-b"},
	{name: "numbered rows", in: "u,v,number\na,b,1\nb,c,2\n", asks: list(`"number" holds numbers`), answer: "-weight-column none", want: "a-b b-c"},
	{name: "ids are no weights", in: "u,v,line_id,osmid,lineID\na,b,5,6,7\n", want: "a-b"},
	{name: "a quantity beats a duration", in: "u,v,travel_time,score\na,b,5,6\n", asks: list(`"travel_time" and "score" could each be the weight`),
		answer: "-weight-column score -weights conductance", want: "a-b:6"},
	{name: "two durations", in: "u,v,travel_time,wait_time\na,b,5,6\n", asks: list(`"travel_time" and "wait_time" could each be the weight`),
		answer: "-weight-column none", want: "a-b"},
	{name: "two lengths", in: twoLengths, want: "a-b:0.5 b-c:0.3333333333333333"},
	{name: "a weight beside a capacity", in: "u,v,capacity,weight\na,b,5,6\n", want: "a-b:6"},
	{name: "a tie", in: "u,v,cost,length\na,b,5,6\n", asks: list(`"cost" and "length" could each be the weight`)},

	{name: "by name", in: twoLengths, opts: weight("R_Ohm"), want: "a-b:0.5 b-c:0.3333333333333333"},
	{name: "by position", in: twoLengths, opts: weight("3"), want: "a-b:0.5 b-c:0.3333333333333333"},
	{name: "none", in: twoLengths, opts: weight("none"), want: "a-b b-c"},
	{name: "a name that is a number", in: "p,q,2019,2020\na,b,1,2\n", opts: weight("2020"), asks: list("the header names no two columns as the ends"),
		answer: "-end-columns p,q", want: "a-b:2"},
	{name: "the exact case wins", in: "u,v,r,R\na,b,2,3\n", opts: weight("R"), want: "a-b:3"},
	{name: "in a comment", in: "# p q len cap\n1 2 3 4\n", opts: weight("cap"), asks: list("the header names no two columns as the ends"),
		answer: "-end-columns p,q", want: "1-2:4"},
	{name: "without a header", in: "1 2 3 4\n", opts: weight("4"), want: "1-2:4"},
	{name: "in a dictionary", in: "a b {'weight': 2, 'len km': 3}\n", opts: weight("len km"), want: "a-b:3"},
	{name: "not in a dictionary", in: "a b {'len': 3}\nb c {}\n", opts: weight("len"), err: `line 2: "len" is missing from 1 edge, starting with this one`},
	{name: "unknown", in: twoLengths, opts: weight("x"), err: `line 1: -weight-column names "x", which is not in the header "from,to,r_ohm,length_km"`},
	{name: "beyond the last", in: "1 2 3\n", opts: weight("4"), err: "give a position from 1 to 3"},
	{name: "named twice", in: "u,v,r,r\na,b,2,3\n", opts: weight("r"), err: "both column 3 and column 4"},
	{name: "an end", in: twoLengths, opts: weight("to"), err: "which is read as an end"},
	{name: "and ignored", in: twoLengths, opts: Options{WeightColumn: "3", Weights: IgnoreWeights}, err: "give one of them"},
	{name: "in a matrix", in: mtxFile(general, "2 2 1\n1 2 3\n"), opts: weight("3"), err: "the format is mtx, in which -weight-column can only be none"},
	{name: "none in a matrix", in: mtxFile(general, "2 2 1\n1 2 3\n"), opts: weight("none"), want: "1-2"},
}

func TestWeightColumns(t *testing.T) {
	checkGraphs(t, weightReadings)
}

const namesAndIDs = "source_name,source_id,target_id,target_name,weight\nash,1,2,elm,1\nelm,2,3,fir,1\n"

var endReadings = []reading{
	{name: "names pair with names", in: namesAndIDs, asks: list("the header names several pairs of columns"), answer: "-end-columns source_name,target_name", want: "ash-elm elm-fir"},
	{name: "ids pair with ids", in: "src_name,src_id,dst_id\nash,1,2\n", want: "1-2"},
	{name: "a total is no target", in: "from_city,total,to_city\na,5,b\n", asks: list(`"total" holds numbers`), answer: "-weight-column total -weights conductance", want: "a-b:5"},
	{name: "unlike ends", in: "origin,dest_airport,weight\na,b,2\n", want: "a-b:2"},
	{name: "voltages", in: "from_kv,to_kv,from_bus,to_bus,weight\n110,220,a,b,1\n220,110,b,c,1\n", want: "a-b b-c"},
	{name: "times", in: "start_time,end_time,u,v\n5,9,a,b\n", asks: list(`"start_time" and "end_time" could each be the weight`), answer: "-weight-column none", want: "a-b"},
	{name: "only measures", in: "from_kv,to_kv,p,q\n1,2,a,b\n", asks: list("the header names no two columns as the ends"), answer: "-end-columns from_kv,to_kv", want: "1-2"},
	{name: "twins", in: "name,bus0,bus1,weight\n1,1,2,1\n2,2,3,1\n3,1,3,1\n", want: "1-2 1-3 2-3"},
	{name: "twins further on", in: "line,kind,gene_a,gene_b,weight\nx,k,a,b,2\ny,k,b,c,3\n", asks: list("the header names no two columns as the ends"),
		answer: "-end-columns gene_a,gene_b", want: "a-b:2 b-c:3"},
	{name: "twins that are no ends", in: "p,q,s1,s2,weight\na,b,x,y,2\nb,c,y,x,3\n", asks: list("the header names no two columns as the ends", `"x" to "y" has weight 2,`),
		answer: "-end-columns p,q", want: "a-b:2 b-c:3"},
	{name: "bare row numbers of R", in: "from to weight\n1 a b 2\n2 b c 2\n", asks: list(`the header "from to weight" has no name for one column`),
		answer: "-end-columns 2,3", want: "a-b:2 b-c:2"},
	{name: "those of a subset", in: "from\tto\n4\ta\tb\n9\tb\tc\n", asks: list(`the header "from\tto" has no name for one column`), answer: "-end-columns 2,3", want: "a-b b-c"},
	{name: "those before numbers", in: "V1 V2\n1 5 6\n2 6 7\n", asks: list(`the header "V1 V2" has no name for one column`), answer: "-end-columns 2,3", want: "5-6 6-7"},
	{name: "a comment has them elsewhere", in: "# day u v\n6 1 2\n", asks: list(`"day" holds numbers`)},
	{name: "a column without a name", in: "from to\n5 6 1\n6 7 2\n", asks: list(`the header "from to" has no name for one column`)},

	{name: "by name", in: namesAndIDs, opts: ends("source_id", "TARGET_ID"), want: "1-2 2-3"},
	{name: "by position", in: namesAndIDs, opts: ends("2", "3"), want: "1-2 2-3"},
	{name: "names show the header", in: "Friends\nwho,since,whom\nann,May,bo\n", opts: ends("who", "whom"), want: "ann-bo"},
	{name: "after an index", in: "7 1 2 5\n8 2 3 6\n", opts: ends("2", "3"), want: "1-2:5 2-3:6"},
	{name: "around a relation", in: "A binds B\nB cuts C\n", opts: ends("1", "3"), want: "A-B B-C"},
	{name: "unknown", in: namesAndIDs, opts: ends("source_id", "x"), err: `-end-columns names "x", which is not in the header`},
	{name: "no header", in: "1 2\n", opts: ends("p", "q"), err: "no header has that name"},
	{name: "the same", in: "1 2\n", opts: ends("1", "1"), err: "column 1 for both ends"},
	{name: "just one", in: "1 2\n", opts: ends("1", ""), err: "needs two columns"},
	{name: "not a table", in: "p edge 2 1\ne 1 2\n", opts: ends("1", "2"), err: "the format is dimacs, which has no columns"},
}

func TestEndColumns(t *testing.T) { checkGraphs(t, endReadings) }

const parallelLines = "id,from,to,resistance\nL1,a,b,2\nL2,b,a,2\nL3,b,c,1\nL4,c,d,1\n"

// doubtfulReadings are files that can be taken for something else.
var doubtfulReadings = []reading{
	{name: "some pairs both ways", in: parallelLines, opts: resistance, want: "a-b:0.5 b-c c-d", notes: list("one edge for each of 1 pair listed both ways and 2 listed one way")},
	{name: "summed", in: parallelLines, opts: Options{Weights: Resistance, Directions: SumDirections}, want: "a-b b-c c-d"},
	{name: "some arcs both ways", in: "p edge 3 3\ne 1 2\ne 2 1\ne 2 3\n", want: "1-2 2-3", notes: list("one edge for each of 1 pair listed both ways and 1 listed one way")},

	{name: "KONECT, multiple edges", in: "% sym positive\n1 2\n2 1\n", want: "1-2:2", notes: list("merged 1 repeated edge")},
	{name: "KONECT, counted edges", in: "% sym positive\n1 2 3\n2 1 4\n", want: "1-2:7", notes: list("merged 1 repeated edge")},
	{name: "KONECT, multiple weights", in: "% sym multiposweighted\n1 2 .5 99\n2 1 2 100\n", want: "1-2:2.5", notes: list("merged 1 repeated edge")},
	{name: "KONECT, multiple signs", in: "% sym multisigned\n1 2 1\n2 1 -1\n", opts: ignore, want: "1-2:2", notes: list("merged 1 repeated edge")},
	{name: "KONECT, signs", in: "% sym signed\n1 2 -1\n", err: "negative"},
	{name: "KONECT, single edges", in: "% sym unweighted\n1 2\n2 1\n", want: "1-2"},
	{name: "KONECT, directed", in: "% asym positive\n1 2\n2 1\n", want: "1-2"},
	{name: "KONECT, ratings", in: "% sym weighted\n1 2 4\n", asks: list("column 3 holds numbers"), answer: "-weight-column 3 -weights conductance", want: "1-2:4"},
	{name: "KONECT, multiple ratings", in: "% sym multiweighted\n1 2 4\n2 1 3\n", asks: list("column 3 holds numbers"), answer: "-weight-column 3 -weights conductance", want: "1-2:7", notes: list("merged 1 repeated edge")},
	{name: "KONECT, dynamic", in: "% sym dynamic\n1 2 +1 5\n2 3 +1 6\n2 1 -1 7\n3 4 1 8\n3 4 -1 9\n3 4 1 10\n", want: "2-3 3-4 (1)", notes: list("the dynamic network as it stands after its last change")},
	{name: "KONECT, dynamic arcs", in: "% asym dynamic\n1 2 1\n2 1 1\n1 2 -1\n2 3 1\n2 3 -1\n", opts: ignore, asks: list("the network is directed"),
		answer: "-directions max", want: "1-2 (3)", notes: list("the dynamic network as it stands after its last change")},
	{name: "KONECT, removed twice", in: "% sym dynamic\n1 2 1\n2 3 -1\n", want: "1-2 (3)", notes: list("the dynamic network as it stands after its last change", "no edge for 1 pair removed more often than added")},
	{name: "KONECT, no event", in: "% sym dynamic\n1 2 1\n2 3 2\n", err: "line 3: found \"2 3 2\", but in a dynamic network"},

	{name: "KONECT, cut off", in: "% sym unweighted\n% 4 4 4\n1 2\n2 3\n3 4\n", err: "line 2: this comment counts 4 edges, but the file ends on line 5 after 3"},
	{name: "SNAP, cut in half", in: "# Nodes: 3 Edges: 4\n1\t2\n2\t3\n", err: "line 1: this comment counts 4 edges, but the file ends on line 3 after 2"},

	{name: "hashtags with attributes", in: "ann bob {}\nbob cy {}\n#go ann {}\n#go cy {}\n", err: `line 3: this line could be a comment, or an edge from the node "#go"`},
	{name: "a hashtag among numbers", in: "1 2 0.5\n%go 2 3\n", err: `line 2: this line could be a comment, or an edge from the node "%go"`},
	{name: "a hashtag with a short row", in: "from,to,note\na,b,x\n#go,b\n", err: `line 3: this line could be a comment, or an edge from the node "#go"`},

	{name: "LGL", in: "# 0\n1 2\n2 3\n# 1\n3 1\n", err: "line 1: this looks like igraph's LGL"},
	{name: "LGL without weights", in: "# a\nb\nc\n# d\ne\n", err: "LGL"},
	{name: "LGL by its name", file: ".lgl", in: "# a\nb 2\n", err: "LGL"},
	{name: "perhaps LGL", in: "# 0\n1 2\n2 3\n", err: "line 1: this looks like igraph's LGL, in which each comment names a node"},
	{name: "edges grouped by source", in: "# 1\n1 2\n# 2\n2 3\n", want: "1-2 2-3"},
	{name: "a one-word comment", in: "# edges\n1 2\n2 3\n", want: "1-2 2-3"},

	{name: "numbered columns", in: "0,1\n0,2\n2,1\n", asks: list(`"0,1" could be an edge or a header`), answer: "-header no", want: "0-1 0-2 1-2"},
	{name: "numbered columns between tabs", in: "0\t1\n1\t2\n", asks: list(`"0\t1" could be an edge or a header`), answer: "-header no", want: "0-1 1-2"},
	{name: "numbered columns confirmed", in: "0,1\n0,2\n2,1\n", opts: Options{Header: WithHeader}, want: "0-2 1-2"},

	{name: "one number in two ways", in: "\"from\",\"to\"\n\"a\",1e+05\n100000,\"b\"\n\"b\",\"c\"\n", want: "100000-b 1e+05-a b-c", notes: list(`"1e+05" and "100000" are two nodes`)},
	{name: "neither of them plain", in: "a 2e3\na 2E+03\na b\n", want: "2E+03-a 2e3-a a-b", notes: list(`"2e3" and "2E+03" are two nodes`)},

	{name: "names of two words", in: "Ann Lee Bob Ray\nBob Ray Cy Fox\nCy Fox Ann Lee\n", asks: list("the third column holds nodes too")},
	{name: "and a weight", in: "Ann Lee Bob Ray 2\nBob Ray Cy Fox 3\n", asks: list("the third column holds nodes too", "column 5 holds numbers")},
	{name: "in one column", in: "Ann Lee Bob\nBob Ray Cy\n", asks: list("the third column holds nodes too")},

	{name: "a comment after a METIS header", in: "3 2 % a path\n2\n1 3\n2\n", want: "1-2 2-3"},
	{name: "after neighbours", in: "3 2\n2 % first\n1 3 # second\n2\n", want: "1-2 2-3"},
	{name: "in Matrix Market", in: mtxFile(general, "2 2 1 % size\n1 2 3 % entry\n"), want: "1-2:3"},
	{name: "in DIMACS", in: "p edge 2 1 % size\ne 1 2 # edge\n", want: "1-2"},
}

func TestDoubtfulFiles(t *testing.T) { checkGraphs(t, doubtfulReadings) }

func TestReport(t *testing.T) {
	attributes := [2]string{"source", "target"}
	for in, want := range map[string]Reading{
		twoLengths:                                     {Format: CSV, Ends: [2]string{"from", "to"}, Weight: "r_ohm", Inverted: true},
		"1\t2\t3\n":                                    {Format: TSV, Ends: [2]string{"1", "2"}, Weight: "3"},
		"a b {}\n":                                     {Format: EdgeList, Ends: [2]string{"1", "2"}},
		"a b {'weight': 2}\n":                          {Format: EdgeList, Ends: [2]string{"1", "2"}, Weight: "weight"},
		mtxFile(general, "2 2 1\n1 2 3\n"):             {Format: MatrixMarket, Ends: [2]string{"row", "column"}, Weight: "value"},
		sample(t, "path.graph"):                        {Format: METIS, Ends: [2]string{"line", "neighbour"}},
		"p edge 2 1\ne 1 2 3\n":                        {Format: DIMACS, Ends: [2]string{"u", "v"}, Weight: "w"},
		sample(t, "towns.graphml"):                     {Format: GraphML, Ends: attributes, Weight: "weight", Names: "name"},
		sample(t, "towns.gexf"):                        {Format: GEXF, Ends: attributes, Weight: "weight", Names: "label"},
		sample(t, "towns.gml"):                         {Format: GML, Ends: attributes, Weight: "value", Names: "label"},
		zipped("d/g.net", twoVertices+"*Edges\n1 2\n"): {Format: Pajek, Member: "d/g.net", Ends: attributes, Names: "id"},
	} {
		var got Reading
		_, err := Read(t.Context(), strings.NewReader(in), "g", Options{Report: func(r Reading) { got = r }})
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}
