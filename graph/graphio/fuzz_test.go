package graphio

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/nodefile"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/graph/graphio/internal/unpack"
)

// fuzzGraphs requires that any input gives a one-line error that names the
// file, or a graph whose names find their nodes and which reads back once written.
func fuzzGraphs(f *testing.F, format Format, seeds ...[]reading) {
	for _, r := range slices.Concat(seeds...) {
		f.Add(r.in, uint8(r.opts.Weights)+3*uint8(r.opts.Directions)+12*uint8(r.opts.Header)+36*uint8(r.opts.Names), r.opts.EndColumns[0], r.opts.EndColumns[1], r.opts.WeightColumn)
	}
	for name := range sampleGraphs {
		f.Add(sample(f, name), uint8(0), "", "", "")
	}
	f.Fuzz(func(t *testing.T, in string, choice uint8, from, to, weight string) {
		opts := Options{Format: format, Weights: Weights(choice % 3), Directions: Directions(choice / 3 % 4), Header: Header(choice / 12 % 3)}
		if opts.Names = Names(choice / 36 % 3); from != "" && to != "" {
			opts.EndColumns = [2]string{from, to}
		}
		if opts.Weights != IgnoreWeights {
			opts.WeightColumn = weight
		}
		opts.Warn = func(warning string) { requireMessage(t, warning) }
		g, err := Read(t.Context(), strings.NewReader(in), "g", opts)
		if err != nil {
			requireMessage(t, err.Error())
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
	})
}

func requireMessage(t *testing.T, message string) {
	require.True(t, strings.HasPrefix(message, "g: "), message)
	require.NotContains(t, message, "\n")
	require.Less(t, len(message), 2000)
}

func FuzzEdgeList(f *testing.F) {
	fuzzGraphs(f, EdgeList, ruleReadings, separatorReadings, headerReadings, nameReadings, downloadReadings, weightReadings, endReadings, doubtfulReadings, tableReadings)
}
func FuzzMatrixMarket(f *testing.F) { fuzzGraphs(f, MatrixMarket, matrixReadings) }
func FuzzMETIS(f *testing.F)        { fuzzGraphs(f, METIS, metisReadings) }
func FuzzDIMACS(f *testing.F)       { fuzzGraphs(f, DIMACS, dimacsReadings) }
func FuzzGraphML(f *testing.F)      { fuzzGraphs(f, GraphML, graphMLReadings) }
func FuzzGEXF(f *testing.F)         { fuzzGraphs(f, GEXF, gexfReadings) }
func FuzzGML(f *testing.F)          { fuzzGraphs(f, GML, gmlReadings) }
func FuzzPajek(f *testing.F)        { fuzzGraphs(f, Pajek, pajekReadings) }
func FuzzDense(f *testing.F)        { fuzzGraphs(f, Matrix, denseReadings) }
func FuzzJSON(f *testing.F)         { fuzzGraphs(f, JSON, jsonReadings) }
func FuzzNPY(f *testing.F)          { fuzzGraphs(f, NPY, numpyReadings) }
func FuzzTNTP(f *testing.F)         { fuzzGraphs(f, TNTP, tntpReadings) }
func FuzzArchive(f *testing.F) {
	fuzzGraphs(f, AutoFormat, archiveReadings(zipped), archiveReadings(tarred))
}
func FuzzAnyFormat(f *testing.F) {
	fuzzGraphs(f, AutoFormat, headerReadings, matrixReadings, metisReadings, dimacsReadings, downloadReadings, denseReadings, otherReadings, tableReadings)
}

// fuzzNodeFiles is like fuzzGraphs for the files that go with a graph.
func fuzzNodeFiles(f *testing.F, seeds []reading, read func(*testing.T, *text.Scanner, *graph.Graph) error) {
	graphs := map[bool]*graph.Graph{false: mustRead(f, numbers), true: mustRead(f, words)}
	for _, r := range seeds {
		f.Add(r.in, r.file == words)
	}
	f.Fuzz(func(t *testing.T, in string, named bool) {
		opts := Options{Warn: func(warning string) { requireMessage(t, warning) }}
		_, err := scan(t.Context(), unpack.Source{Reader: strings.NewReader(in), Name: "g", Size: -1}, opts, func(s *text.Scanner) (bool, error) {
			return true, read(t, s, graphs[named])
		})
		if err != nil {
			requireMessage(t, err.Error())
		}
	})
}

func FuzzVector(f *testing.F) {
	fuzzNodeFiles(f, vectorReadings, func(t *testing.T, s *text.Scanner, g *graph.Graph) error {
		x, err := nodefile.ReadVector(s, g)
		require.True(t, err != nil || len(x) == g.Nodes())
		for _, value := range x {
			require.True(t, math.Abs(value) <= math.MaxFloat64)
		}
		return err
	})
}

func FuzzPairs(f *testing.F) {
	fuzzNodeFiles(f, pairReadings, func(t *testing.T, s *text.Scanner, g *graph.Graph) error {
		pairs, err := nodefile.ReadPairs(s, g, load.AutoHeader)
		require.True(t, err != nil || len(pairs) > 0)
		for _, pair := range pairs {
			require.True(t, min(pair[0], pair[1]) >= 0 && max(pair[0], pair[1]) < g.Nodes())
		}
		return err
	})
}

func FuzzPoints(f *testing.F) {
	for _, r := range slices.Concat(pointReadings, positionReadings) {
		f.Add(r.in, strings.Join(r.opts.PointColumns, ","), uint8(0))
	}
	known := mustRead(f, numbers)
	f.Fuzz(func(t *testing.T, in, columns string, choice uint8) {
		opts := Options{Header: Header(choice % 3), Separator: Separator(choice / 3 % 6), Warn: func(warning string) { requireMessage(t, warning) }}
		if n := strings.Count(columns, ","); n > 0 && n < 4 {
			opts.PointColumns = strings.Split(columns, ",")
		}
		joined, errJoined := joinPoints(t.Context(), in, Radio{Range: 5, Nearest: int(choice / 18 % 3)}, opts)
		_, errPlaced := build(t.Context(), unpack.Source{Reader: strings.NewReader(in), Name: "g", Size: -1}, opts, func(b *load.Builder) (*graph.Graph, error) {
			return nodefile.ReadPositions(b, known)
		})
		if errPlaced != nil {
			requireMessage(t, errPlaced.Error())
		}
		if errJoined != nil {
			requireMessage(t, errJoined.Error())
		} else {
			require.Len(t, joined.Points(), joined.Nodes())
			require.NotContains(t, fmt.Sprint(joined.Points()), "NaN")
		}
	})
}

// FuzzNPZ changes the arrays and not their archive, whose checksums would stop nearly every change.
func FuzzNPZ(f *testing.F) {
	for _, layout := range []string{"csr", "csc", "coo"} {
		f.Add(layoutOf(layout), vector("<i8", 3, 3), vector("<f8", 2, 2, 3, 3), vector("<i4", 0, 1, 3, 4), vector(">i4", 1, 0, 2, 1))
	}
	f.Add(layoutOf("coo"), vector("<i8", 3, 3), vector("|b1", 1), npy("<i4", "2, 1", 0, 1), "")
	f.Fuzz(func(t *testing.T, layout, shape, data, major, minor string) {
		arrays := []string{"format.npy", layout, "shape.npy", shape, "data.npy", data, "indptr.npy", major, "row.npy", major, "indices.npy", minor, "col.npy", minor}
		if minor == "" {
			arrays = append(arrays, "coords.npy", major)
		}
		if _, err := Read(t.Context(), strings.NewReader(zipped(arrays...)), "g", Options{}); err != nil {
			requireMessage(t, err.Error())
		}
	})
}
