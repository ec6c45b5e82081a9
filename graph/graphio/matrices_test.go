package graphio

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/drw/drw/graph"
)

var asMatrix = Options{Format: Matrix}

const cycleOf4 = "0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n"

var denseReadings = []reading{
	{name: "a Laplacian", in: "2 -2 0\n-2 5 -3\n0 -3 3\n", asks: list("the numbers form a square"), answer: "-format matrix", want: "0-1:2 1-2:3"},
	{name: "an excess diagonal", in: ",a,b,c\na,9,-2,0\nb,-2,5,-3\nc,0,-3,3\n", asks: list("the matrix has the signs of a Laplacian"), answer: "-diagonal ignore", want: "a-b:2 b-c:3", notes: list("ignored the diagonal, which differs from the degree in 1 row")},
	{name: "mixed signs", in: "0 2 -1\n2 0 1\n-1 1 0\n", asks: list("the numbers form a square"), answer: "-format matrix", err: "opposite signs"},
	{name: "unequal halves", in: ",a,b,c\na,0,1,0\nb,2,0,0\nc,0,0,0\n", asks: list(`"a" to "b" has weight 1,`)},
	{name: "names along the top", in: "c;b;a\n0;0,5;0\n0,5;0;2\n0;2;0\n", asks: list("the numbers form a square", "the header names no two columns as the ends", `"a" holds numbers`),
		answer: "-format matrix", want: "a-b:2 b-c:0.5"},
	{name: "down the side", in: "c,0,1,0\nb,1,0,2\na,0,2,0\n", asks: list("the numbers form a square"), answer: "-format matrix", want: "a-b:2 b-c"},
	{name: "rows in another order", in: "node,a,b,c\nc,0,2,0\na,0,1,0\nb,1,0,2\n", want: "a-b b-c:2"},
	{name: "names like ends", in: ",u,v,w\nu,0,1,0\nv,1,0,2\nw,0,2,0\n", want: "u-v v-w:2"},
	{name: "two nodes", in: ",a,b\na,0,3\nb,3,0\n", want: "a-b:3"},
	{name: "numbered rows", in: ",a,b,c\n0,0,1,0\n1,1,0,2\n2,0,2,0\n", asks: list("the numbers form a square", "the header names no two columns as the ends", `"c" holds numbers`),
		answer: "-format matrix", want: "a-b b-c:2"},
	{name: "R, write.table", in: "\"V1\" \"V2\" \"V3\"\n\"1\" 0 1 0\n\"2\" 1 0 2\n\"3\" 0 2 0\n", asks: list("the numbers form a square", "the header names no two columns as the ends", `"V3" holds numbers`),
		answer: "-format matrix", want: "1-2 2-3:2"},
	{name: "R, respelled columns", in: "\"\",\"a.b\",\"X7\",\"c\"\n\"a b\",0,1,0\n\"7\",1,0,2\n\"c\",0,2,0\n", want: "7-a b 7-c:2"},
	{name: "truth values", in: ",a,b,c\na,False,True,False\nb,True,False,TRUE\nc,False,True,False\n", want: "a-b b-c"},
	{name: "names in a comment", in: "# a,b,c\n0,1,0\n1,0,2\n0,2,0\n", asks: list("the numbers form a square"), answer: "-format matrix", want: "a-b b-c:2"},
	{name: "or a sentence", in: "# my own matrix\n0 1 0\n1 0 2\n0 2 0\n", asks: list("the numbers form a square"), answer: "-format matrix -header no", want: "0-1 1-2:2"},
	{name: "confirmed", in: "# a b c\n0 1 0\n1 0 2\n0 2 0\n", opts: Options{Header: WithHeader}, asks: list("the numbers form a square", "the header names no two columns as the ends", "column 1 holds numbers"),
		answer: "-format matrix", want: "a-b b-c:2"},
	{name: "a title", in: "Links\n" + cycleOf4, asks: list("the numbers form a square"), answer: "-format matrix", want: "0-1 0-3 1-2 2-3"},
	{name: "numbered columns", in: "0 1 2 3\n" + cycleOf4, asks: list("the numbers form a square"), answer: "-format matrix", want: "0-1 0-3 1-2 2-3"},
	{name: "ids on both sides", in: "0 5 6 7\n5 0 1 0\n6 1 0 2\n7 0 2 0\n", opts: Options{Header: WithHeader}, want: "5-6 6-7:2"},
	{name: "unconfirmed", in: "0 5 6 7\n5 0 1 0\n6 1 0 2\n7 0 2 0\n", asks: list("the numbers form a square", `"0" to "5" has weight 6,`),
		answer: "-format matrix -header no", want: "0-1:5 0-2:6 0-3:7 1-2 2-3:2"},

	{name: "small enough for edges", in: "0 1 2\n0 0 3\n1 2 0\n", asks: list("the numbers form a square"), answer: "-format edges", want: "0-1:2 (2)", notes: list("dropped 1 self-loop", "dropped 1 zero weight")},
	{name: "and a matrix", in: "0 1 2\n0 0 3\n0 0 0\n", opts: asMatrix, want: "0-1 0-2:2 1-2:3"},
	{name: "edges that are square", in: "source,target,weight,a,b\n" + "1,2,1,0,0\n2,3,1,0,0\n3,4,1,0,0\n4,5,1,0,0\n5,6,1,0,0\n", want: "1-2 2-3 3-4 4-5 5-6"},
	{name: "square with a switch", in: "a,b,weight,year,live\n1,2,2,7,True\n2,3,3,7,True\n3,4,1,7,True\n4,5,1,7,True\n5,6,1,7,True\n", asks: list("the header names no two columns as the ends"),
		answer: "-end-columns a,b", want: "1-2:2 2-3:3 3-4 4-5 5-6"},
	{name: "only square", in: "1 2 0 0 0\n0 1 3 0 0\n0 0 1 1 0\n0 0 0 1 1\n0 0 0 0 1\n", want: "0-1:2 1-2:3 2-3 3-4", notes: list("dropped 5 self-loops")},
	{name: "a cross-tabulation", in: ",2,3,4\n1,0,1,0\n2,0,0,2\n3,0,0,0\n", opts: asMatrix, err: "line 1: the rows and the columns have different numbers, as in a cross-tabulation, so they"},
	{name: "one node", in: "0\n", opts: asMatrix, want: "(0)"},
	{name: "cut off", in: "0 1 0 0 0\n1 0 1 0 0\n0 1 0 1 0\n", asks: list("there are 5 columns and no header")},
	{name: "too tall", in: "0 1\n1 0\n1 1\n0 0\n", opts: asMatrix, err: "line 3: found more than 2 rows"},
	{name: "an empty cell", in: ",a,b,c\na,0,,1\nb,1,0,1\nc,1,1,0\n", err: "line 2: the entry is missing"},
	{name: "a faulty cell, without names", in: "0,1,0,0,1\n1,0,1,0,0\n0,1,0,1,0\n0,0,1,0,x\n1,0,0,1,0\n", err: `line 4: the entry "x" is not a number`},
	{name: "a gap of R's", in: "a,b,c,d\n0,1,0,NA\n1,0,1,0\n0,1,0,1\nNA,0,1,0\n", asks: list("the numbers form a square", "the header names no two columns as the ends", `"c" and "d" could each be the weight`, `"NA" could stand for a missing node`, `"0" to "1" has weight 2 (from 2 repeats),`),
		answer: "-format matrix", err: `line 2: the entry "NA" is not a number`},
	{name: "two sets of nodes", in: ",p,q,r\na,0,1,1\nb,1,0,1\nc,1,1,0\n", asks: list("the numbers form a square", "the header names no two columns as the ends", `"r" holds numbers`),
		answer: "-format matrix", err: `line 2: the row "a" has no column of that name`},
	{name: "a name twice", in: "a,a,c\n0,1,0\n1,0,2\n0,2,0\n", asks: list("the numbers form a square", "the header names no two columns as the ends", `"c" holds numbers`),
		answer: "-format matrix", err: `the name "a" of a column is empty or comes twice`},
	{name: "empty", opts: asMatrix, err: "no matrix"},
}

func TestDenseMatrices(t *testing.T) { checkGraphs(t, denseReadings) }

// npy saves an array from the description of the format alone.
func npy(dtype, shape string, values ...float64) string {
	order := map[byte]binary.AppendByteOrder{'<': binary.LittleEndian, '>': binary.BigEndian}[dtype[0]]
	var body []byte
	for _, x := range values {
		switch dtype[1:] {
		case "f8":
			body = order.AppendUint64(body, math.Float64bits(x))
		case "f4":
			body = order.AppendUint32(body, math.Float32bits(float32(x)))
		case "i8":
			body = order.AppendUint64(body, uint64(int64(x)))
		case "i4":
			body = order.AppendUint32(body, uint32(int32(x)))
		default:
			body = append(body, byte(int8(x)))
		}
	}
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }\n", dtype, shape)
	return "\x93NUMPY\x01\x00" + string(binary.LittleEndian.AppendUint16(nil, uint16(len(header)))) + header + string(body)
}

func vector(dtype string, values ...float64) string {
	return npy(dtype, fmt.Sprint(len(values), ","), values...)
}

func layoutOf(name string) string {
	return npy("|S3", "", float64(name[0]), float64(name[1]), float64(name[2]))
}

// pathCSR is a path of three nodes. The arguments are the names and the contents of arrays to replace or add.
func pathCSR(changes ...string) string {
	return zipped(slices.Concat([]string{
		"indices.npy", vector("<i4", 1, 0, 2, 1), "indptr.npy", vector("<i4", 0, 1, 3, 4), "format.npy", layoutOf("csr"),
		"shape.npy", vector("<i8", 3, 3), "data.npy", vector("<f8", 2, 2, 3, 3),
	}, changes)...)
}

var numpyReadings = []reading{
	{name: "a Laplacian of bytes", in: npy("|i1", "2, 2", 3, -3, -3, 3), want: "0-1:3"},
	{name: "in a plain archive", in: zipped("arr_0.npy", npy(">f4", "2, 2", 0, 0.5, 0.5, 0)), want: "0-1:0.5"},
	{name: "not square", in: npy("<f8", "1, 2", 0, 1), err: "the shape [1 2]"},
	{name: "three dimensions", in: npy("<f8", "1, 1, 1", 0), err: "more than two dimensions"},
	{name: "cut off", in: npy("<f8", "2, 2", 0, 1, 1), err: "g: entry 4: the array is cut off"},
	{name: "two arrays", in: npy("<f8", "1, 1", 0) + npy("<f8", "1, 1", 0), err: "goes on after its last element"},
	{name: "objects", in: npy("|O", "2, 2"), err: "never unpickled"},
	{name: "a long header", in: "\x93NUMPY\x02\x00\xff\xff\xff\x7f", err: "the limit is 65536"},
	{name: "not text", in: npy("<f8", "1, 1", 0), opts: Options{Format: EdgeList}, err: "not the edges that -format says"},
	{name: "not an array", in: "1 2\n", opts: Options{Format: NPZ}, err: "not the npz that -format says"},

	{name: "coords", in: pathCSR("format.npy", layoutOf("coo"), "coords.npy", npy("<i8", "2, 4", 0, 1, 1, 2, 1, 0, 2, 1)), want: "0-1:2 1-2:3"},
	{name: "a stored zero", in: pathCSR("data.npy", vector("<f8", 0, 0, 3, 3)), want: "1-2:3 (0)", notes: list("2 zero weights (first on entry 1)")},
	{name: "unequal halves", in: pathCSR("data.npy", vector("<f8", 2, 5, 3, 3)), asks: list(`"0" to "1" has weight 2,`)},
	{name: "by columns", in: pathCSR("format.npy", layoutOf("csc"), "data.npy", vector("<f8", 2, 5, 3, 3)), asks: list(`"0" to "1" has weight 5,`)},
	{name: "NaN", in: pathCSR("data.npy", vector("<f8", 2, math.NaN(), 3, 3)), err: "entry 2: the weight NaN is not finite"},
	{name: "pickled data", in: pathCSR("data.npy", npy("|O", "4,")), err: "the array data holds Python objects"},
	{name: "complex", in: pathCSR("data.npy", npy("<c16", "4,")), err: "the dtype c16"},
	{name: "diagonals", in: pathCSR("format.npy", layoutOf("dia")), err: "tocsr()"},
	{name: "rectangular", in: pathCSR("shape.npy", vector("<i8", 3, 4)), err: "3 by 4"},
	{name: "a column outside", in: pathCSR("indices.npy", vector("<i4", 1, -1, 2, 1)), err: "entry 2: the array indices has -1 where a whole number from 0 to 2 belongs"},
	{name: "rows that run back", in: pathCSR("indptr.npy", vector("<i4", 0, 3, 1, 4)), err: "the array indptr has 1"},
	{name: "entries left over", in: pathCSR("indptr.npy", vector("<i4", 0, 1, 3, 3)), err: "3 of the 4 entries"},
	{name: "too few columns", in: pathCSR("indices.npy", vector("<i4", 1)), err: "has 1 element and should have 4"},
	{name: "no rows", in: pathCSR("format.npy", layoutOf("coo")), err: "the array row is missing"},
	{name: "a trillion nodes", in: pathCSR("shape.npy", vector("<i8", 1e12, 1e12)), err: "the limit is"},
	{name: "nodes on the header's word", in: pathCSR("shape.npy", vector("<i8", 2e7, 2e7)), err: "far more than the rest of the file can touch"},
}

func TestNumPy(t *testing.T) { checkGraphs(t, numpyReadings) }

func TestASparseMatrixStaysWithinMemory(t *testing.T) {
	const entries = 3 << 20
	column := npy("|i1", fmt.Sprint(entries, ","))
	zeros, ones := column+strings.Repeat("\x00", entries), column+strings.Repeat("\x01", entries)
	file := pathCSR("format.npy", layoutOf("coo"), "row.npy", zeros, "col.npy", ones, "data.npy", ones)
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(30e6))
	_, err := Read(t.Context(), strings.NewReader(file), "g", Options{})
	assert.ErrorContains(t, err, "of memory")
}

// saveMatrix saves the adjacency matrix of g or its Laplacian, in any of the forms that count nodes from 0.
func saveMatrix(t *rapid.T, g *graph.Graph) string {
	n, laplacian, order := g.Nodes(), rapid.Bool().Draw(t, "Laplacian"), rapid.SampledFrom([]string{"<", ">"}).Draw(t, "byte order")
	var cells, rows, columns, data []float64
	starts := []float64{0}
	for u := range n {
		for v := range n {
			x := g.Weight(u, v)
			if laplacian && u == v {
				x = g.Degree(u)
			} else if laplacian {
				x = -x
			}
			cells = append(cells, x)
			if x != 0 {
				rows, columns, data = append(rows, float64(u)), append(columns, float64(v)), append(data, x)
			}
		}
		starts = append(starts, float64(len(data)))
	}
	switch form := rapid.SampledFrom([]string{"csr", "csc", "coo", "npy", " ", ",", ";", "\t"}).Draw(t, "form"); form {
	case "npy":
		return npy(order+"f4", fmt.Sprint(n, ", ", n), cells...)
	case "csr", "csc", "coo":
		return zipped("format.npy", layoutOf(form), "shape.npy", vector(order+"i8", float64(n), float64(n)), "data.npy", vector(order+"f8", data...),
			"indptr.npy", vector(order+"i4", starts...), "indices.npy", vector(order+"i4", columns...), "row.npy", vector(order+"i8", rows...), "col.npy", vector(order+"i8", columns...))
	default:
		named, table := rapid.Bool().Draw(t, "names"), ""
		for u := 0; named && u < n; u++ {
			table += form + fmt.Sprint(u)
		}
		for u := range n {
			table += "\n"
			if named {
				table += fmt.Sprint(u) + form
			}
			table += strings.ReplaceAll(strings.Trim(fmt.Sprint(cells[u*n:][:n]), "[]"), " ", form)
		}
		return table
	}
}

func TestEveryFormOfAMatrixReadsBack(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		g := drawGraph(t, nil, rapid.SampledFrom([]float64{1, 0.5, 12.25}))
		if g.Nodes() < 3 {
			return
		}
		g, err := g.WithLabels(graph.Numbered(0, g.Nodes()))
		require.NoError(t, err)
		file := saveMatrix(t, g)
		back, err := Read(context.Background(), strings.NewReader(file), "", Options{})
		if _, asked := errors.AsType[*QuestionError](err); asked && g.Nodes() < 5 { // so few columns could be edges
			back, err = Read(context.Background(), strings.NewReader(file), "", asMatrix)
		}
		require.NoError(t, err, "%q", file)
		require.Equal(t, describe(g), describe(back), "%q", file)
	})
}
