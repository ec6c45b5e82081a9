package graphio

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph/graphio/internal/format"
)

func mtxFile(kind, body string) string { return "%%MatrixMarket matrix " + kind + "\n" + body }

const (
	general   = "coordinate real general"
	symmetric = "coordinate real symmetric"
)

var matrixReadings = []reading{
	{name: "no nodes", in: mtxFile(general, "0 0 0\n"), want: ""},
	{name: "one node", in: mtxFile(general, "1 1 0\n"), want: "(1)"},
	{name: "numbers", in: mtxFile(general, "4 4 3\n1 2 .04\n2 3 12.\n3 4 1.5D+01\n"), want: "1-2:0.04 2-3:12 3-4:15"},
	{name: "loops and zeros", in: mtxFile(symmetric, "3 3 3\n1 1 5\n2 1 1\n3 1 0\n"), want: "1-2 (3)", notes: list("dropped 1 self-loop", "dropped 1 zero weight")},
	{name: "both halves of a symmetric matrix", in: mtxFile(symmetric, "2 2 2\n2 1 3\n1 2 3\n"), want: "1-2:3"},
	{name: "unsymmetric", in: mtxFile(general, "2 2 2\n2 1 3\n1 2 4\n"), asks: list(`"1" to "2" has weight 4,`)},
	{name: "excess diagonal", in: mtxFile(symmetric, "2 2 3\n1 1 4\n2 1 -1\n2 2 1\n"), asks: list("the matrix has the signs of a Laplacian"),
		answer: "-diagonal ignore", want: "1-2", notes: list("ignored the diagonal, which differs from the degree in 1 row")},
	{name: "mixed signs", in: mtxFile(symmetric, "3 3 2\n2 1 -1\n3 1 1\n"), err: "line 4: off the diagonal, this entry and one on line 3 have opposite signs, so this is nei"},
	{name: "mixed signs ignored", in: mtxFile(symmetric, "3 3 2\n2 1 -1\n3 1 2\n"), opts: ignore, want: "1-2 1-3"},
	{name: "dense", in: mtxFile("array real general", "2 2\n0\n3\n3\n0\n"), want: "1-2:3"},
	{name: "dense, weights ignored", in: mtxFile("array real symmetric", "3 3\n0\n3\n0\n0\n0\n0\n"), opts: ignore, want: "1-2 (3)"},
	{name: "complex", in: mtxFile("coordinate complex general", "1 1 0\n"), err: "line 1: the matrix is complex"},
	{name: "skew", in: mtxFile("coordinate real skew-symmetric", "1 1 0\n"), err: "skew-symmetric"},
	{name: "unknown keyword", in: mtxFile("coordinate real symetric", "1 1 0\n"), err: `unknown keyword "symetric"`},
	{name: "rectangular", in: mtxFile(general, "2 3 0\n"), err: "line 2: the matrix is 2 by 3"},
	{name: "declares 50000 and holds one", in: mtxFile(general, "900 900 50000\n1 2 1\n"), err: "line 2: the header declares 50000 entries, but the file holds 1"},
	{name: "too many entries", in: mtxFile(general, "3 3 1\n1 2 1\n2 3 1\n"), err: "line 4: found more than the 1 entries"},
	{name: "extra column", in: mtxFile("coordinate pattern general", "2 2 1\r\n1 2 1\r\n"), err: "line 3: found an extra column"},
	{name: "cut in an entry", in: mtxFile(general, "2 2 1\n1 2"), err: "line 3: found too few columns"},
	{name: "out of range", in: mtxFile(general, "2 2 1\n1 3 1\n"), err: `line 3: found node "3", but line 2 declares only 2 nodes`},
	{name: "from 0", in: mtxFile(general, "3 3 1\n0 1 1\n"), want: "0-1 (2)", notes: list("the nodes count from 0")},
	{name: "from 0 to n", in: mtxFile(general, "3 3 2\n0 1 1\n3 1 1\n"), err: "line 3: found node 0, and node 3 on line 4, but line 2 declares 3 nodes"},
	{name: "commented size above a diagonal", in: mtxFile(symmetric, "%2 2 3\n1 1 1\n2 1 -1\n2 2 1\n"), want: "1-2", notes: list("the size is in the comment on line 2")},
	{name: "a comment like a size", in: mtxFile(general, "% 9 9 9\n2 2 1\n1 2 1\n"), want: "1-2"},
	{name: "no banner", file: ".mtx", in: "3 3 1\n1 2\n", want: "1-2 (3)", notes: list("a general coordinate matrix, without a banner")},
	{name: "content beats the name", file: ".csv", in: mtxFile(general, "2 2 1\n1 2 1\n"), want: "1-2"},
	{name: "no size", in: mtxFile(general, ""), err: "ends without a size line"},
	{name: "a trillion nodes", in: mtxFile(general, "1000000000000 1000000000000 1\n1 2 1\n"), err: "declares 1000000000000 nodes, and the limit is 1073741824"},
	{name: "a trillion entries", in: mtxFile(general, "9 9 1000000000000\n1 2 1\n"), err: "the limit is"},
	{name: "nodes on the header's word", in: mtxFile(general, "20000000 20000000 1\n1 2 1\n"), err: "far more than the rest of the file can touch"},
}

var metisReadings = []reading{
	{name: "isolated first and last", in: "4 1\n\n3\n2\n\n", want: "2-3 (1) (4)"},
	{name: "blank lines at the end", in: "2 1\n2\n1\n\n\n", want: "1-2"},
	{name: "last blank line lost", file: ".graph", in: "3 1\n2\n1\n", want: "1-2 (3)", notes: list("no line for 1 isolated node at the end")},
	{name: "comments between", in: "2 1 001\n% a\n2 7\n% b\n1 7\n", asks: list("this line could be an edge"), answer: "-format metis", want: "1-2:7"},
	{name: "node sizes", file: ".graph", in: "2 1 100\n5 2\n5 1\n", want: "1-2"},
	{name: "a multigraph of DIMACS10", in: "3 3 100\n2 2\n1 1 3\n2\n", want: "1-2:2 2-3", notes: list("the format 100 means a multigraph, as in DIMACS10", "merged 2 repeated edges")},
	{name: "one without repeats", file: ".graph", in: "2 1 100\n2\n1\n", want: "1-2", notes: list("multigraph")},
	{name: "neither meaning", file: ".graph", in: "3 4 100\n2 2\n1 1 3\n2\n", err: "the format 100 is taken to mean that each line starts with a node's size, as in METIS, and not a multigraph"},
	{name: "a loop", file: ".graph", in: "2 2\n1 2\n1\n", want: "1-2", notes: list("1 self-loop")},
	{name: "cut off", file: ".graph", in: "4 3\n2\n1 3\n", err: "line 1: the header declares 4 nodes, but the file has lines for 2"},
	{name: "cut off, unnamed", in: "4 3\n2\n1 3\n", err: "may be cut off"},
	{name: "wrong edge count", file: ".graph", in: "2 2\n2\n1\n", err: "declares 2 edges, which makes 4 neighbours, but the file lists 2"},
	{name: "one way", file: ".graph", in: "3 1\n2\n3\n\n", err: "line 2: node 1 lists node 2, which does not list it back"},
	{name: "stray blank line", file: ".graph", in: "2 1\n2\n\n1\n", err: "line 4: found \"1\" after the 2 nodes"},
	{name: "no weight", file: ".graph", in: "2 1 1\n2 1\n1\n", err: "line 3: neighbour 1 has no weight"},
	{name: "no node weight", file: ".graph", in: "2 0 10\n1\n\n", err: "line 3: found \"\", but the format on line 1 calls for 1 number"},
	{name: "node 0", file: ".graph", in: "2 1\n1\n0\n", err: "line 3: found node 0"},
	{name: "bad format", file: ".graph", in: "2 1 2\n2\n1\n", err: "where a METIS header"},
	{name: "a trillion nodes", file: ".graph", in: "1000000000000 1\n2\n1\n", err: "the limit is"},
	{name: "nodes on the header's word", file: ".graph", in: "10000000 1\n2\n1\n", err: "far more than the rest of the file can touch"},
	{name: "a cycle fits both formats", in: "3 3\n2 3\n1 3\n1 2\n", asks: list("this line could be an edge"), answer: "-format metis", want: "1-2 1-3 2-3"},
	{name: "a cycle forced", in: "3 3\n2 3\n1 3\n", opts: Options{Format: EdgeList}, want: "1-3 2-3", notes: list("self-loop")},
	{name: "one edge and a blank line", in: "5 0\n\n", want: "0-5"},
	{name: "an edge list named METIS", file: ".graph", in: "1 2\n2 3\n3 1\n", want: "1-2 1-3 2-3"},
}

var dimacsReadings = []reading{
	{name: "lengths", in: "c x\np sp 2 2\na 1 2 4\na 2 1 4\n", opts: resistance, want: "1-2:0.25"},
	{name: "lengths as conductances", in: "p sp 2 1\na 1 2 4\n", asks: list("the numbers on the arcs of a shortest-path problem are lengths", "the network is directed"),
		answer: "-weights conductance -directions max", want: "1-2:4"},
	{name: "a loop of length 0", in: "p sp 2 2\na 1 1 0\na 1 2 1\n", opts: resistance, asks: list("the network is directed"), answer: "-directions max", want: "1-2", notes: list("dropped 1 self-loop")},
	{name: "flow", in: "p max 2 1\nn 1 s\nn 2 t\na 1 2 9\n", asks: list("the network is directed"), answer: "-directions max", want: "1-2:9"},
	{name: "PACE", in: "p tw 3 2\n1 2\n2 3\n", want: "1-2 2-3"},
	{name: "edges counted once", in: "p col 2 1\ne 1 2\ne 2 1\n", want: "1-2"},
	{name: "twice too many", in: "p col 3 1\ne 1 2\ne 2 3\n", err: "declares 1 edge lines, but the file holds 2"},
	{name: "cut off", in: "p edge 3 2\ne 1 2\n", err: "may be cut off"},
	{name: "cut in a line", in: "p sp 3 2\na 1 2 5\na 2 3", asks: list("the numbers on the arcs of a shortest-path problem are lengths"),
		answer: "-weights resistance", err: "line 3: found 2 numbers, but line 2 has 3"},
	{name: "costs", in: "p min 2 1\na 1 2 0 4 1\n", err: "more than two nodes and a weight"},
	{name: "no problem line", file: ".gr", in: "a 1 2 3\n", err: "where a DIMACS problem line"},
	{name: "two problem lines", in: "p edge 2 0\np edge 2 0\n", err: "line 2: found"},
	{name: "nodes named c and p", in: "c p 1\np e 2\n", want: "c-p e-p:2"},
}

const (
	tntpHead = "<NUMBER OF NODES> 3\n<END OF METADATA>\n"
	tntpFull = "<NUMBER OF ZONES> 1\n<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n\n" +
		"~ \tInit node \tTerm node \tCapacity \tLength (ft)\tFree Flow Time \t;\n\t1\t2\t900\t4\t6\t;\n\t2\t1\t900\t4\t6;\n"
)

var tntpReadings = []reading{
	{name: "lengths", in: tntpHead + "~ init_node term_node length ;\n1 2 4 ;\n2 3 4 ;\n", opts: resistance, asks: list("the network is directed"),
		answer: "-directions max", want: "1-2:0.25 2-3:0.25"},
	{name: "a note under the names", in: tntpHead + "~ init_node term_node length ;\n~ in miles\n1 2 4 ;\n", opts: resistance, asks: list("the network is directed"),
		answer: "-directions max", want: "1-2:0.25 (3)"},
	{name: "several numbers", in: tntpFull, asks: list("no column of a road network is a conductance")},
	{name: "one chosen", in: tntpFull, opts: weight("free_flow_time"), want: "1-2:6 (3)"},
	{name: "the usual columns", in: tntpHead + "1 2 900 4 ;\n", opts: weight("capacity"), asks: list("the network is directed"), answer: "-directions max", want: "1-2:900 (3)"},
	{name: "an unknown column", in: tntpFull, opts: weight("toll"), err: `-weight-column names "toll"`},
	{name: "cut off", in: tntpFull[:strings.LastIndex(tntpFull, "\t2\t1")], asks: list("no column of a road network is a conductance"), answer: "-weights resistance", err: "declares 2 links, but the file holds 1"},
	{name: "cut in a line", in: strings.TrimSuffix(tntpFull, "\t6;\n"), asks: list("no column of a road network is a conductance"), answer: "-weights resistance", err: "line 8: found"},
	{name: "trips", in: "<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n", err: "a table of trips"},
}

const notEdges = "not like a list of edges; only a model"

// otherReadings are files that hold no graph. No advice on them may lead to one.
var otherReadings = []reading{
	{name: "a raster", in: "ncols 5\nnrows 5\ncellsize 1\n" + strings.Repeat("1 2 3 4 5\n", 5), err: "a raster, and " + notEdges},
	{name: "its weights ignored", in: "NCOLS 2\r\nNROWS 1\r\n1 2\r\n", opts: ignore, err: notEdges},
	{name: "one of GRASS", in: "north: 5\nsouth: 0\n1 2 3\n", err: notEdges},
	{name: "MATPOWER", in: "function mpc = case9\n%CASE9\nmpc.version = '2';\n", err: "a MATPOWER case"},
	{name: "a part of one", in: "%% bus data\nmpc.bus = [\n1 3 0 0;\n];\n", err: "a MATPOWER case"},
	{name: "EPANET", in: "; Net1\n[TITLE]\nA network\n[JUNCTIONS]\n10 710 0\n", err: "EPANET"},
	{name: "an unknown model", in: "1 2\n7 0.5\n" + strings.Repeat("1 2 3 4 5\n", 5), err: "does not look like a list of edges: from here its lines have between 2 and 5 columns"},
	{name: "lists of neighbours", in: "10 20 30\n20 10 30 40 50\n30 10\n40 20\n50 20\n", err: "does not look like a list of edges"},
	{name: "a node named ncols", in: "ncols 5\n5 x\n", want: "5-ncols 5-x"},
}

func TestOtherFiles(t *testing.T) {
	checkGraphs(t, otherReadings)
	for _, r := range otherReadings {
		if _, err := Read(t.Context(), strings.NewReader(r.in), "g", r.opts); err != nil {
			assert.NotRegexp(t, "-weight|-format", err.Error())
		}
	}
}

func TestTNTP(t *testing.T)         { checkGraphs(t, tntpReadings) }
func TestMatrixMarket(t *testing.T) { checkGraphs(t, matrixReadings) }
func TestMETIS(t *testing.T)        { checkGraphs(t, metisReadings) }
func TestDIMACS(t *testing.T)       { checkGraphs(t, dimacsReadings) }

// Every line of a long cycle has two numbers, and the sample ends before the file.
func TestLongCycleWithoutAName(t *testing.T) {
	const n = 3 * format.METISSampleRows
	for _, stride := range []int{1, n/2 - 1} { // neighbours inside the sample, and beyond it
		var rows, edges strings.Builder
		fmt.Fprintln(&rows, n, n)
		for u := range n {
			fmt.Fprintln(&rows, (u+stride)%n+1, (u+n-stride)%n+1)
			fmt.Fprintln(&edges, n-u, (n-u-1+stride)%n+1)
		}
		checkGraphs(t, []reading{{in: rows.String(), asks: list("a METIS header"), answer: "-format metis", want: describe(mustRead(t, edges.String()))}})
	}
}

func TestOptionsAsText(t *testing.T) {
	var format Format
	for text, want := range map[string]Format{"METIS": METIS, "txt": EdgeList, "mtx": MatrixMarket, "auto": AutoFormat} {
		require.NoError(t, format.UnmarshalText([]byte(text)))
		assert.Equal(t, want, format)
	}
	assert.EqualError(t, new(Weights).UnmarshalText([]byte("ohms")), "want auto, conductance, resistance or ignore")
	text, err := MeanDirections.MarshalText()
	require.NoError(t, err)
	assert.Equal(t, "mean", string(text))
	_, err = Header(3).MarshalText()
	assert.Error(t, err)
}

func TestFormatOf(t *testing.T) {
	format, err := FormatOf("dir.csv/Road.MTX.GZ")
	require.NoError(t, err)
	assert.Equal(t, MatrixMarket, format)
	_, err = FormatOf("road.gz")
	assert.ErrorContains(t, err, "end it in .txt")
}
