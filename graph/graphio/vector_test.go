package graphio

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// In these readings, file holds the graph.
const (
	numbers = "1 2\n2 3\n"
	words   = "New York,b\nb,=c\n"
)

var vectorReadings = []reading{
	{name: "rows", file: numbers, in: "# b\n3 -1\n1.0e+00 1\n", want: "[1 0 -1]"},
	{name: "commas", file: numbers, in: "1,5\n2,-5\n", want: "[5 -5 0]"},
	{name: "semicolons", file: numbers, in: "Node;Current\n1;0,5\n2;\u22120,5\n", want: "[0.5 -0.5 0]"},
	{name: "spaces and decimal commas", file: words, in: "b 0,5\n=c -0,5\n", want: "[-0.5 0 0.5]"},
	{name: "names", file: words, in: "New York,2\n'=c,-2\n", want: "[-2 2 0]"},
	{name: "columns by name", file: numbers, in: "value,note,node\n4,x,2\n", want: "[0 4 0]"},
	{name: "commented header", file: numbers, in: "# value node\n1 2\n2 3\n", want: "[0 1 2]"},
	{name: "units", file: numbers, in: "value,node\nA,-\n1,2\n2,3\n", want: "[0 1 2]"},
	{name: "a series of pandas", file: numbers, in: ",0\n1,1\n3,-1\n", want: "[1 0 -1]"},
	{name: "row numbers of R", file: numbers, in: "\"node\" \"value\"\n\"1\" 2 4\n", want: "[0 4 0]"},
	{name: "title", file: numbers, in: "Demands for May\nwho,much\n1,1\n", want: "[1 0 0]"},
	{name: "column", file: numbers, in: "b\n1\n\n0\n-1", want: "[1 0 -1]"},
	{name: "column with decimal commas", file: numbers, in: "1,5\n1,5\n-3,0\n", want: "[1.5 1.5 -3]"},
	{name: "column for names", file: words, in: "1\n0\n-1\n", asks: list("the rows have no names, and the nodes are not numbered from 0 or from 1"),
		answer: "-node-order", want: "[1 0 -1]"},
	{name: "a column for other numbers", file: "1 2\n2 5\n", in: "1\n0\n-1\n", asks: list("-node-order"), answer: "-node-order", want: "[1 0 -1]"},
	{name: "a matrix for names", file: words, in: mtxFile(general, "3 1 1\n2 1 4\n"), asks: list("-node-order")},
	{name: "short column", file: numbers, in: "1\n-1\n", err: "found 2 values for the graph's 3 nodes"},
	{name: "long column", file: numbers, in: "1\n-1\n0\n0\n", err: "line 4: found more values"},
	{name: "word in a column", file: numbers, in: "1\nx\n0\n", err: `line 2: the value "x" is not a number`},
	{name: "one row", file: numbers, in: "1 0 -1\n", err: "line 1: found 3 columns"},
	{name: "unknown node", file: numbers, in: "0 1\n1 -1\n", err: `line 1: the graph has no node "0"; its names run from "1" to "3"`},
	{name: "unknown name first", file: words, in: "Boston,1\nb,-1\n", err: `line 1: the graph has no node "Boston"`},
	{name: "twice", file: numbers, in: "1 1\n1 -1\n", err: `line 2: the node "1" already has a value on line 1`},
	{name: "NaN", file: numbers, in: "1 nan\n", err: "not finite"},
	{name: "no value", file: numbers, in: "1 1\n2 -1\n3\n", err: `line 3: found 1 column in "3", but line 1 has 2`},
	{name: "nodes without values", file: numbers, in: "node,value\n1,\n2,\n3,\n", err: "line 2: the value is missing"},
	{name: "empty", file: numbers, in: "", err: "no values"},
	{name: "only a header", file: numbers, in: "node,value\n", err: "no values"},
	{name: "sparse matrix", file: numbers, in: mtxFile(general, "3 1 1\n2 1 4\n"), want: "[0 4 0]"},
	{name: "row matrix", file: numbers, in: mtxFile("array real general", "1 3\n1\n2\n-3\n"), want: "[1 2 -3]"},
	{name: "outside the matrix", file: numbers, in: mtxFile(general, "3 1 1\n2 2 4\n"), err: "line 3: the entry (2, 2) is outside"},
	{name: "wrong matrix", file: numbers, in: mtxFile("array real general", "2 1\n1\n2\n"), err: "the matrix is 2 by 1"},
	{name: "cut matrix", file: numbers, in: mtxFile("array real general", "3 1\n1\n"), err: "may be cut off"},
}

var pairReadings = []reading{
	{name: "order and repeats stay", file: numbers, in: "3 1\n2 2\n3 1\n", want: "[[2 0] [1 1] [2 0]]"},
	{name: "names", file: words, in: "New York;'=c\n", want: "[[1 0]]"},
	{name: "our own output", file: numbers, in: "u,v,resistance,stderr\n1,3,2,0\n", want: "[[0 2]]"},
	{name: "title and columns by name", file: words, in: "Trips\nid,from,to\nt1,b,=c\n", want: "[[2 0]]"},
	{name: "nodes named like a header", file: "from to\nu v\nv w\n", in: "u v\n", want: "[[0 1]]"},
	{name: "commented header", file: numbers, in: "# id source target\n1 2 3\n", want: "[[1 2]]"},
	{name: "row numbers of pandas", file: numbers, in: ",0,1\n0,1,3\n", asks: list("the header names no two columns as the ends")},
	{name: "row numbers of R", file: numbers, in: "\"V1\" \"V2\"\n\"1\" 2 3\n", asks: list("the header names no two columns as the ends"),
		answer: "-pairs-columns V1,V2", want: "[[1 2]]"},
	{name: "row numbers of R and names", file: numbers, in: "\"from\" \"to\"\n\"1\" 2 3\n", want: "[[1 2]]"},
	{name: "unknown header", file: numbers, in: "p,q\n1,2\n", want: "[[0 1]]"},
	{name: "unknown node first", file: words, in: "zz,b\nb,b\n", err: `line 1: the graph has no node "zz"`},
	{name: "a failed formula", file: numbers, in: "1,2\n#N/A,3\n", err: `line 2: "#N/A,3" starts with a spreadsheet's error`},
	{name: "hashtags", file: "go,#fun\n", in: "go,go\n#fun,go\n", err: `line 2: this line would be a comment, but starts with the node "#fun"`},
	{name: "numbered columns", file: "0 1\n1 2\n", in: "0,1\n0,2\n", asks: list(`"0,1" could be a pair or a header`), answer: "-pairs-header no", want: "[[0 1] [0 2]]"},
	{name: "a header promised", file: "0 1\n1 2\n", in: "0,1\n0,2\n", opts: Options{PairsHeader: WithHeader}, want: "[[0 2]]"},
	{name: "a header denied", file: "0 1\n1 2\n", in: "0,1\n0,2\n", opts: Options{PairsHeader: NoHeader}, want: "[[0 1] [0 2]]"},
	{name: "the graph's header is not theirs", file: numbers, in: "1 2\n", opts: Options{Header: WithHeader}, want: "[[0 1]]"},
	{name: "bare row numbers of R", file: numbers, in: "from to\n1 2 3\n2 3 1\n", asks: list(`the header "from to" has no name for one column`),
		answer: "-pairs-columns 2,3", want: "[[1 2] [2 0]]"},
	{name: "an index", file: "0 1\n1 2\n2 3\n", in: "0,1,3\n1,0,2\n", asks: list("counts the rows"), answer: "-pairs-columns 2,3", want: "[[1 3] [0 2]]"},
	{name: "one node", file: numbers, in: "1 2\n3\n", err: `line 2: found 1 column in "3", but line 1 has 2`},
	{name: "extra column", file: numbers, in: "1 2\n1 2 3\n", err: "line 2: found 3 columns"},
	{name: "only a header", file: numbers, in: "u,v\n", err: "no pairs"},
	{name: "empty", file: numbers, in: "", err: "no pairs"},
}

func TestVectors(t *testing.T) {
	for _, r := range vectorReadings {
		t.Run(r.name, func(t *testing.T) {
			r.check(t, func(opts Options) (string, error) {
				x, err := ReadVectorFile(t.Context(), tempFile(t, r.in), mustRead(t, r.file), opts)
				return fmt.Sprint(x), err
			})
		})
	}
}

func TestPairs(t *testing.T) {
	for _, r := range pairReadings {
		t.Run(r.name, func(t *testing.T) {
			r.check(t, func(opts Options) (string, error) {
				pairs, err := ReadPairsFile(t.Context(), tempFile(t, r.in), mustRead(t, r.file), opts)
				return fmt.Sprint(pairs), err
			})
		})
	}
}

func TestSampleVectorsAndPairs(t *testing.T) {
	g := mustRead(t, sample(t, "bridge.txt"))
	for _, name := range []string{"bridge-b.csv", "bridge-b.txt", "bridge-b.mtx"} {
		x, err := ReadVectorFile(t.Context(), filepath.Join(samples, name), g, Options{})
		require.NoError(t, err)
		assert.Equal(t, []float64{1.5, 0, 0, -0.5, -1}, x, name)
	}
	pairs, err := ReadPairsFile(t.Context(), filepath.Join(samples, "bridge-pairs.csv"), g, Options{})
	require.NoError(t, err)
	assert.Equal(t, [][2]int{{0, 4}, {2, 1}, {3, 3}}, pairs)
}
