package graphio

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// fuzzGraphs requires that any input gives questions or a one-line error that name the
// file, or a graph whose names find their nodes and which reads back once written.
func fuzzGraphs(f *testing.F, formats []Format, seeds ...[]reading) {
	for _, r := range slices.Concat(seeds...) {
		o := withFlags(f, r.opts, r.flags+" "+r.answer)
		f.Add(r.in, uint16(o.Weights)+4*uint16(o.Directions)+20*uint16(o.Header)+60*uint16(o.Names)+240*uint16(o.Diagonal), o.EndColumns[0], o.EndColumns[1], o.WeightColumn)
	}
	for name := range sampleGraphs {
		f.Add(sample(f, name), uint16(0), "", "", "")
	}
	f.Fuzz(func(t *testing.T, in string, choice uint16, from, to, weight string) {
		opts := Options{
			Weights: Weights(choice % 4), Directions: Directions(choice / 4 % 5), Header: Header(choice / 20 % 3),
			Names: Names(choice / 60 % 4), Diagonal: Diagonal(choice / 240 % 3), Decimal: Decimal(choice / 720 % 3),
		}
		if from != "" && to != "" {
			opts.EndColumns = [2]string{from, to}
		}
		if opts.Weights != IgnoreWeights {
			opts.WeightColumn = weight
		}
		for _, opts.Format = range formats {
			checkAnyGraph(t, in, opts)
		}
	})
}

func checkAnyGraph(t *testing.T, in string, opts Options) {
	g, err := Read(t.Context(), strings.NewReader(in), "g", opts)
	if err != nil {
		requireMessage(t, err)
		return
	}
	if g.Nodes() > 1000 {
		return
	}
	for u := range g.Nodes() {
		found, ok := g.Lookup(g.Name(u))
		require.True(t, ok && found == u, "node %q", g.Name(u))
	}
	for _, to := range []Format{EdgeList, CSV, TSV, GraphML} {
		roundTrip(t, g, to)
	}
}

func requireMessage(t *testing.T, err error) {
	message := err.Error()
	require.True(t, strings.HasPrefix(message, "g: "), message)
	open, asked := errors.AsType[*QuestionError](err)
	if !asked {
		require.NotContains(t, message, "\n")
		require.Less(t, len(message), 2000)
		return
	}
	require.Less(t, len(message), 40_000)
	for _, q := range open.Questions {
		require.NotEmpty(t, q.Answers)
		require.NotContains(t, fmt.Sprint(q), "\n")
	}
}

func FuzzEdgeList(f *testing.F) {
	fuzzGraphs(f, []Format{EdgeList}, ruleReadings, separatorReadings, headerReadings, nameReadings, downloadReadings, weightReadings, endReadings, doubtfulReadings, tableReadings)
}
func FuzzMatrixMarket(f *testing.F) { fuzzGraphs(f, []Format{MatrixMarket}, matrixReadings) }
func FuzzMETIS(f *testing.F)        { fuzzGraphs(f, []Format{METIS}, metisReadings) }
func FuzzRoads(f *testing.F)        { fuzzGraphs(f, []Format{DIMACS, TNTP}, dimacsReadings, tntpReadings) }
func FuzzXML(f *testing.F)          { fuzzGraphs(f, []Format{GraphML, GEXF}, graphMLReadings, gexfReadings) }
func FuzzGML(f *testing.F)          { fuzzGraphs(f, []Format{GML}, gmlReadings) }
func FuzzPajek(f *testing.F)        { fuzzGraphs(f, []Format{Pajek}, pajekReadings) }
func FuzzDense(f *testing.F)        { fuzzGraphs(f, []Format{Matrix}, denseReadings) }
func FuzzJSON(f *testing.F)         { fuzzGraphs(f, []Format{JSON}, jsonReadings) }
func FuzzAnyFormat(f *testing.F) {
	fuzzGraphs(f, []Format{AutoFormat}, headerReadings, matrixReadings, metisReadings, dimacsReadings, downloadReadings, denseReadings, otherReadings, tableReadings,
		archiveReadings(zipped), archiveReadings(tarred), numpyReadings)
}

// FuzzNodeFiles reads each input as a vector, as pairs and as a list of nodes.
func FuzzNodeFiles(f *testing.F) {
	graphs := map[bool]*graph.Graph{false: mustRead(f, numbers), true: mustRead(f, words)}
	for _, r := range slices.Concat(vectorReadings, pairReadings) {
		f.Add(r.in, r.file == words, uint8(r.opts.PairsHeader))
	}
	f.Fuzz(func(t *testing.T, in string, named bool, header uint8) {
		g := graphs[named]
		isNode := func(u int) { require.True(t, 0 <= u && u < g.Nodes()) }
		if x, ok := scanAny(t, in, func(s *text.Scanner) ([]float64, error) { return format.ReadVector(s, g, true) }); ok {
			require.Len(t, x, g.Nodes())
			for _, value := range x {
				require.True(t, math.Abs(value) <= math.MaxFloat64)
			}
		}
		if pairs, ok := scanAny(t, in, func(s *text.Scanner) ([][2]int, error) {
			return format.ReadPairs(s, g, load.Header(header%3), [2]string{})
		}); ok {
			require.NotEmpty(t, pairs)
			for _, pair := range pairs {
				isNode(pair[0])
				isNode(pair[1])
			}
		}
		if nodes, ok := scanAny(t, in, func(s *text.Scanner) ([]int, error) { return format.ReadNodes(s, g) }); ok {
			require.NotEmpty(t, nodes)
			for _, u := range nodes {
				isNode(u)
			}
		}
	})
}

func scanAny[T any](t *testing.T, in string, parse func(*text.Scanner) (T, error)) (T, bool) {
	result, err := scan(t.Context(), text.Source{Reader: strings.NewReader(in), Name: "g", Size: -1}, Options{}, parse)
	if err != nil {
		requireMessage(t, err)
	}
	return result, err == nil
}

func FuzzPoints(f *testing.F) {
	for _, r := range slices.Concat(pointReadings, positionReadings) {
		f.Add(r.in, strings.Join(r.opts.PointColumns, ","), uint8(0))
	}
	known := mustRead(f, numbers)
	f.Fuzz(func(t *testing.T, in, columns string, choice uint8) {
		opts := Options{Header: Header(choice % 3), Separator: Separator(choice / 3 % 6)}
		if n := strings.Count(columns, ","); n > 0 && n < 4 {
			opts.PointColumns = strings.Split(columns, ",")
		}
		joined, errJoined := joinPoints(t.Context(), in, Radio{Range: 5, Nearest: int(choice / 18 % 3)}, opts)
		_, errPlaced := build(t.Context(), text.Source{Reader: strings.NewReader(in), Name: "g", Size: -1}, opts, func(b *load.Builder) (*graph.Graph, error) {
			return format.ReadPositions(b, known)
		})
		if errPlaced != nil {
			requireMessage(t, errPlaced)
		}
		if errJoined != nil {
			requireMessage(t, errJoined)
		} else {
			require.Len(t, joined.Points(), joined.Nodes())
			require.NotContains(t, fmt.Sprint(joined.Points()), "NaN")
		}
	})
}

// FuzzNumPy changes the arrays and not their archive, whose checksums would stop nearly every change.
// It also reads the data as a dense matrix.
func FuzzNumPy(f *testing.F) {
	for _, layout := range []string{"csr", "csc", "coo"} {
		f.Add(layoutOf(layout), vector("<i8", 3, 3), vector("<f8", 2, 2, 3, 3), vector("<i4", 0, 1, 3, 4), vector(">i4", 1, 0, 2, 1))
	}
	f.Add("", "", npy("<f8", "2, 2", 3, -2, -2, 2), "", "")
	f.Add(layoutOf("coo"), vector("<i8", 3, 3), vector("|b1", 1), npy("<i4", "2, 1", 0, 1), "")
	f.Fuzz(func(t *testing.T, layout, shape, data, major, minor string) {
		arrays := []string{"format.npy", layout, "shape.npy", shape, "data.npy", data, "indptr.npy", major, "row.npy", major, "indices.npy", minor, "col.npy", minor}
		if minor == "" {
			arrays = append(arrays, "coords.npy", major)
		}
		checkAnyGraph(t, zipped(arrays...), Options{})
		checkAnyGraph(t, data, Options{Format: NPY})
	})
}
