package graphio

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// downloadReadings imitate the files of public collections and of common programs.
var downloadReadings = []reading{
	{name: "SNAP, directed", in: "# Nodes: 3 Edges: 3\r\n# FromNodeId\tToNodeId\r\n30\t7\r\n7\t30\r\n3\t30\r\n", want: "3-30 7-30", notes: list("one edge for each of 1 pair listed both ways and 1 listed one way")},
	{name: "SNAP, signed", in: "# FromNodeId\tToNodeId\tSign\n0\t1\t1\n1\t2\t-1\n", asks: list(`"Sign" holds numbers`), answer: "-weight-column Sign -weights conductance", err: `line 3: the weight "-1" is negative; correct it, or use -weights ignore`},
	{name: "SNAP, seconds from the start", in: "9 1 5\n2 9 8\n9 3 20\n4 9 21\n9 5 21\n6 9 30\n9 7 44\n8 9 45\n9 0 70\n1 2 71\n2 3 90\n", want: "0-9:70 1-2:71 1-9:5 2-3:90 2-9:8 3-9:20 4-9:21 5-9:21 6-9:30 7-9:44 8-9:45"},
	{name: "SocioPatterns", in: "20 1 2\n20 2 3\n40 3 4\n80 4 1\n90 2 4\n", want: "1-20:2 2-20:3 2-90:4 3-40:4 4-80"},
	{name: "KONECT, directed", in: "% asym posweighted\n% 2 2 2\n1 2 3\n2 1 4\n", asks: list(`"1" to "2" has weight 3,`)},
	{name: "KONECT, with times", in: "% asym positive\n1 2  1 1082008561\n2 3  1 1082123439\n", asks: list("the network is directed"), answer: "-directions max", want: "1-2 2-3"},
	{name: "an edge list named as a matrix", file: ".mtx", in: "% sym unweighted\n2 1\n3 1\n", err: "(read as Matrix Market; for an edge list use -format edges)"},
	{name: "DIMACS coordinates", file: ".co.gz", in: "p aux sp co 2\nv 1 73 41\nv 2 74 42\n", err: "node coordinates"},

	{name: "Gephi, nodes", in: "Id,Label,class\n0,Ann,0\n1,Bo,1\n", asks: list("the header names no two columns as the ends", `"class" holds numbers`)},
	{name: "Gephi, edges with the id first", in: "Id,Label,Source,Target\n0,x,1,2\n", want: "1-2"},
	{name: "GDF", in: "nodedef> name,label\na,Ann\nedgedef> node1,node2\na,b\n", err: "a GDF file"},
	{name: "TGF", file: ".tgf", in: "1 Ann\n2 Bo\n#\n1 2\n", err: "Trivial Graph Format"},
	{name: "Cytoscape, edges", in: "SUID,score,shared interaction,shared name\n101,4,pp,A (pp) B\n", asks: list("the header names no two columns as the ends")},
	{name: "SIF", in: "A\tbinds\tB\nB\tcuts\tC\n", asks: list("the third column holds nodes too")},
	{name: "SIF with a header", in: "source type target\nA binds B\nB cuts C\n", want: "A-B B-C"},
	{name: "arrows", in: "1 -> 2\n3 -> 4\n", asks: list("the second column holds only signs")},
	{name: "ratings are no relation", in: "1,jazz,2\n2,folk,1\n", asks: list("the first column counts the rows"), answer: "-end-columns 1,2", want: "1-jazz:2 2-folk"},
	{name: "a lookalike overruled", in: "1 pp 2\n", opts: Options{Format: EdgeList}, want: "1-pp:2"},
	{name: "adjacency list", in: "1: 2 3\n2: 1 3\n3: 1 2\n", err: "adjacency list"},

	{name: "pandas, numbered columns", in: ",0,1,2\n0,5,6,0.5\n1,6,7,2.0\n", asks: list("the header names no two columns as the ends", "column 4 holds numbers")},
	{name: "pandas, shuffled index", in: ",p,q\n7,5,6\n2,6,7\n", asks: list("the header names no two columns as the ends"), answer: "-end-columns p,q", want: "5-6 6-7"},
	{name: "pandas, saved twice", in: ",Unnamed: 0,p,q\n0,0,5,6\n1,1,6,7\n", asks: list("the header names no two columns as the ends"), answer: "-end-columns p,q", want: "5-6 6-7"},
	{name: "pandas, no index", in: "0,1,2\n1,6,0.5\n", asks: list(`"0,1,2" could be an edge or a header`), answer: "-header no", want: "0-1:2 1-6:0.5"},
	{name: "pandas, no header", in: "0,5,6\n1,6,7\n2,7,8\n3,8,9\n4,5,9\n", asks: list("the first column counts the rows"), answer: "-end-columns 1,2", want: "0-5:6 1-6:7 2-7:8 3-8:9 4-5:9"},
	{name: "a margin is no index", in: ",0,1\n,1,2\n", want: "0-1 1-2"},
	{name: "a path is no index", in: "1 2 3\n2 3 1\n3 4 2\n4 5 3\n5 6 1\n", want: "1-2:3 2-3 3-4:2 4-5:3 5-6"},
	{name: "R, write.csv", in: "\"\",\"V1\",\"V2\"\n\"1\",5,6\n\"2\",6,1e+05\n", asks: list("the header names no two columns as the ends"),
		answer: "-end-columns V1,V2", want: "5-6 6-100000"},
	{name: "R, write.table", in: "\"V1\" \"V2\"\n\"1\" 5 6\n\"2\" 6 7\n", asks: list("the header names no two columns as the ends"), answer: "-end-columns V1,V2", want: "5-6 6-7"},
	{name: "R, matrix", in: "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,1\n\"2\",1,0,1\n\"3\",1,1,0\n", asks: list("the numbers form a square", "the header names no two columns as the ends", `"V3" holds numbers`),
		answer: "-format matrix", want: "1-2 1-3 2-3"},

	{name: "NetworkX, several attributes", in: "a b {'weight': 2, 'c': 1}\nb c {'c': 1, 'Weight': 3}\n", asks: list(`"weight", "c" and "Weight" could each be the weight`)},
	{name: "NetworkX, commas", in: "0,1,{'c': 'red', 'weight': 2}\n1,2,{}\n", asks: list(`only some edges have "weight"`), answer: "-weight-column weight", want: "0-1:2 1-2"},
	{name: "NetworkX, no weight", in: "0 1 {'length': 2}\n", asks: list(`"length" holds numbers`), answer: "-weight-column none", want: "0-1"},
	{name: "NetworkX, grid", in: "(0, 0) (0, 1) {}\n", err: "Python tuples"},
	{name: "NetworkX, grid with tabs", in: "(0, 0)\t(0, 1)\t{}\n(0, 1)\t(1, 1)\t{}\n", want: "(0, 0)-(0, 1) (0, 1)-(1, 1)"},
	{name: "NumPy, transposed", in: "0 1 2 3 4\n1 2 3 4 0\n", asks: list("there are 5 columns and no header")},
	{name: "NumPy, directed matrix", in: "0 1 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0\n", asks: list("the numbers form a square"), answer: "-format matrix", want: "0-1 0-3 1-2 2-3"},
	{name: "NumPy, weight first", in: "# weight a b\n2 0 1\n", asks: list("the header names no two columns as the ends")},
	{name: "NumPy, times", in: "# a b time\n0 1 5\n", asks: list("the header names no two columns as the ends", `"time" holds numbers`),
		answer: "-end-columns a,b -weight-column time -weights conductance", want: "0-1:5"},

	{name: "units below a comment", in: "# source target weight\n- - S\n1 2 0.5\n2 3 2\n", want: "1-2:0.5 2-3:2"},
	{name: "units below a comment, weight first", in: "# weight,source,target\n[S],[-],[-]\n5,1,2\n6,2,3\n", want: "1-2:5 2-3:6"},
	{name: "units below a header", in: "source,target,weight\nid,id,S\n1,2,0.5\n", want: "1-2:0.5"},
	{name: "units above names", in: "source,target,weight\n,,S\na,b,0.5\n", want: "a-b:0.5"},
	{name: "a bad weight is no unit", in: "source,target,weight\na,b,S\nc,d,0.5\n", err: `line 2: the weight "S" is not a number`},
}

func TestDownloads(t *testing.T) { checkGraphs(t, downloadReadings) }

func TestMostNodesMayBeIsolated(t *testing.T) {
	const nodes, edges = 3_000_000, 5000
	var file strings.Builder
	file.WriteString(mtxFile("coordinate pattern symmetric", fmt.Sprintln(nodes, nodes, edges)))
	for e := range edges {
		fmt.Fprintln(&file, nodes-e, 1+e)
	}
	g := mustRead(t, file.String())
	assert.Equal(t, [2]int{nodes, edges}, [2]int{g.Nodes(), g.Edges()})
}

// NumPy writes a dense matrix with long zeros, which shrink some 300 times.
func TestAHeaderVouchesForItsGzip(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 80 MB")
	}
	const n = 1800
	zeros := strings.Repeat("0.000000000000000000e+00\n", n)
	packed := gzipped(mtxFile("array real general", fmt.Sprintln(n, n))) + strings.Repeat(gzipped(strings.Repeat(zeros, 18)), n/18)
	require.Less(t, 100*len(packed), n*len(zeros))
	assert.Equal(t, n, mustRead(t, packed).Nodes())
}
