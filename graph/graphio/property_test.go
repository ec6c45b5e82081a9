package graphio

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/output"
)

var awkwardNames = rapid.OneOf(
	rapid.SampledFrom([]string{"source", "target", "u", "v", "c", "p", "1", "2", "007", "7", "1.0", "0,5", "1 2 3", "-1", "NaN", "{}", "sep=;"}),
	rapid.StringMatching(`[a1é ,;|"'#%=+@\t\n\r\x{feff}{.-]{1,4}`),
)

// drawGraph draws a graph whose nodes are numbered from 1, or named by gen.
func drawGraph(t *rapid.T, gen *rapid.Generator[string], weight *rapid.Generator[float64]) *graph.Graph {
	n := rapid.IntRange(2, 12).Draw(t, "n")
	labels := load.Range(1, n)
	if gen != nil {
		var table load.NameTable
		for _, name := range rapid.SliceOfN(gen, n, n).Draw(t, "names") {
			table.Code([]byte(name))
		}
		labels = table.Finish().Labels
	}
	node := rapid.IntRange(0, labels.Len()-1)
	edges := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) graph.Edge {
		return graph.Edge{U: node.Draw(t, "u"), V: node.Draw(t, "v"), W: weight.Draw(t, "w")}
	}), 0, 4*n).Draw(t, "edges")
	if rapid.Bool().Draw(t, "connected") {
		for u := 1; u < labels.Len(); u++ {
			edges = append(edges, graph.Edge{U: u - 1, V: u, W: 1})
		}
	}
	g, err := graph.FromEdges(labels.Len(), edges)
	require.NoError(t, err)
	g, err = g.WithLabels(labels)
	require.NoError(t, err)
	return g
}

// roundTrip reports whether g could be written, and if so requires it to read back.
func roundTrip(t require.TestingT, g *graph.Graph, format Format) bool {
	var file bytes.Buffer
	if Write(context.Background(), &file, g, format) != nil {
		return false
	}
	content, name := file.String(), ""
	if format == METIS {
		name = "g.graph" // a few tiny graphs cannot be told from edge lists
	}
	back, err := Read(context.Background(), &file, name, Options{})
	require.NoError(t, err, "%q", content)
	require.Equal(t, describe(g), describe(back), "%q", content)
	return true
}

var anyWeight = rapid.OneOf(rapid.Just(1.0), rapid.Just(1.234), rapid.Float64Range(math.SmallestNonzeroFloat64, 1e300))

func TestNumberedGraphsReadBack(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		g := drawGraph(t, nil, anyWeight)
		for _, format := range []Format{CSV, TSV, MatrixMarket, METIS, DIMACS, GraphML} {
			require.True(t, roundTrip(t, g, format))
		}
		require.Equal(t, !strings.Contains(describe(g), "("), roundTrip(t, g, EdgeList))
	})
}

func TestNamedGraphsReadBack(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		g := drawGraph(t, awkwardNames, anyWeight)
		require.True(t, roundTrip(t, g, CSV))
		require.True(t, roundTrip(t, g, TSV))
		require.True(t, roundTrip(t, g, GraphML))
		roundTrip(t, g, EdgeList)
	})
}

// The rows are those of solve's -currents and -out.
func TestOurResultsReadBackAsPairsAndVectors(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		g := drawGraph(t, rapid.OneOf(awkwardNames, rapid.StringMatching(`[a\r\n\x1a"]{1,4}`)), rapid.Just(1.0))
		var currents, potentials bytes.Buffer
		edges, nodes := output.NewCSV(&currents, "u", "v", "current"), output.NewCSV(&potentials, "node", "potential", "stderr")
		var pairs [][2]int
		var values []float64
		for u := range g.Nodes() {
			v := (u + 1) % g.Nodes()
			pairs, values = append(pairs, [2]int{u, v}), append(values, float64(u))
			edges.Name(g.Name(u))
			edges.Name(g.Name(v))
			edges.Float(0.5)
			edges.EndRow()
			nodes.Name(g.Name(u))
			nodes.Int(int64(u))
			nodes.Float(0.5)
			nodes.EndRow()
		}
		require.NoError(t, cmp.Or(edges.Flush(), nodes.Flush()))
		source := func(file bytes.Buffer) text.Source { return text.Source{Reader: &file, Size: -1} }
		gotPairs, err := scan(context.Background(), source(currents), Options{}, func(s *text.Scanner) ([][2]int, error) {
			return format.ReadPairs(s, g, load.WithHeader, [2]string{})
		})
		require.NoError(t, err, "%q", &currents)
		require.Equal(t, pairs, gotPairs, "%q", &currents)
		gotValues, err := scan(context.Background(), source(potentials), Options{}, func(s *text.Scanner) ([]float64, error) { return format.ReadVector(s, g, false) })
		require.NoError(t, err, "%q", &potentials)
		require.Equal(t, values, gotValues, "%q", &potentials)
	})
}
