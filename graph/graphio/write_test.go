package graphio

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
)

func written(t *testing.T, g *graph.Graph, format Format) string {
	var out strings.Builder
	require.NoError(t, Write(t.Context(), &out, g, format))
	return out.String()
}

func TestWrittenForms(t *testing.T) {
	weighted, err := graph.FromEdges(3, []graph.Edge{{U: 1, V: 0, W: 0.5}, {U: 1, V: 2, W: 2e6}})
	require.NoError(t, err)
	plain := mustRead(t, sample(t, "path.graph"))
	for _, c := range []struct {
		g      *graph.Graph
		format Format
		want   string
	}{
		{weighted, EdgeList, "0 1 0.5\n1 2 2000000\n"},
		{weighted, METIS, "3 2 1\n2 0.5\n1 0.5 3 2000000\n2 2000000\n"},
		{weighted, MatrixMarket, mtxFile(symmetric, "3 3 2\n2 1 0.5\n3 2 2000000\n")},
		{mustRead(t, "u,v,w\n1,2,2\n1,3,1\n2,3,1\n"), EdgeList, "# source target weight\n1 2 2\n1 3 1\n2 3 1\n"},
		{mustRead(t, "from,to\na,b\nc,\"NA\"\n"), EdgeList, "# source target\n\"NA\" c\na b\n"},
		{plain, METIS, sample(t, "path.graph")},
		{plain, MatrixMarket, sample(t, "path.mtx")},
		{plain, DIMACS, "p edge 4 2\ne 2 1\ne 4 2\n"},
		{plain, CSV, "source,target,weight\n1,2,1\n2,4,1\n3,3,0\n"},
		{mustRead(t, "=a,\"b, c\"\n"), CSV, "source,target,weight\n'=a,\"b, c\",1\n"},
		{mustRead(t, "=a,\"b, c\"\n"), TSV, "source\ttarget\tweight\n'=a\t\"b, c\"\t1\n"},
		{mustRead(t, "=a,\"b, c\"\n"), EdgeList, "=a \"b, c\"\n"},
	} {
		assert.Equal(t, c.want, written(t, c.g, c.format))
	}
}

func TestWhatAFormatChangesIsSaid(t *testing.T) {
	for _, format := range []Format{MatrixMarket, METIS, DIMACS} {
		assert.Contains(t, Changes(mustRead(t, "0 1\n1 2\n"), format), "the nodes 0 to 2 become 1 to 3")
		assert.Empty(t, Changes(mustRead(t, "1 2\n2 3\n"), format))
	}
	assert.Contains(t, Changes(mustRead(t, "C# Go\n"), EdgeList), `NetworkX would cut a line at the # in "C#"`)
	assert.Empty(t, Changes(mustRead(t, "C# Go\n"), CSV))
}

func TestWrittenGraphML(t *testing.T) {
	g, err := mustRead(t, "R&D <b> 0.5\n").WithPoints([]graph.Point{{X: 0, Y: 1}, {X: 0.25, Y: -2}})
	require.NoError(t, err)
	assert.Equal(t, `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="x" for="node" attr.name="x" attr.type="double"/>
  <key id="y" for="node" attr.name="y" attr.type="double"/>
  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>
  <graph edgedefault="undirected">
    <node id="&lt;b&gt;"><data key="x">0</data><data key="y">1</data></node>
    <node id="R&amp;D"><data key="x">0.25</data><data key="y">-2</data></node>
    <edge source="&lt;b&gt;" target="R&amp;D"><data key="weight">0.5</data></edge>
  </graph>
</graphml>
`, written(t, g, GraphML))
}

func TestWhatAFormatCannotHold(t *testing.T) {
	complete, err := graph.Complete(1e6)
	require.NoError(t, err)
	empty, err := graph.FromEdges(0, nil)
	require.NoError(t, err)
	for _, c := range []struct {
		g      *graph.Graph
		format Format
		want   string
	}{
		{complete, EdgeList, "has 499999500000 edges"},
		{complete, METIS, "has 499999500000 edges"},
		{empty, CSV, "no nodes"},
		{mustRead(t, "a b\n"), MatrixMarket, `would lose the name "a"`},
		{mustRead(t, "1 3\n"), METIS, `would lose the name "3"`},
		{mustRead(t, "1 2\n3 3\n"), EdgeList, `would lose the node "3"`},
		{mustRead(t, "source,target,weight\nfrom,to,1\n"), EdgeList, "taken for a header"},
		{mustRead(t, "1 2\n"), AutoFormat, "choose a format"},
		{mustRead(t, "1 2\n"), GML, "choose a format"},
		{mustRead(t, "a\x01 b\n"), GraphML, "XML cannot hold"},
	} {
		var out bytes.Buffer
		assert.ErrorContains(t, Write(t.Context(), &out, c.g, c.format), c.want)
		assert.Zero(t, out.Len())
	}
}

func TestWriteFile(t *testing.T) {
	g := mustRead(t, sample(t, "bridge.txt"))
	dir := t.TempDir()
	for _, name := range []string{"g.txt", "g.csv.gz", "g.tsv", "g.MTX.GZ", "g.graph", "g.col", "g.graphml"} {
		file := filepath.Join(dir, name)
		require.NoError(t, WriteFile(t.Context(), file, g))
		back, err := ReadFile(t.Context(), file, Options{})
		require.NoError(t, err)
		assert.Equal(t, bridge, describe(back), name)
		content, err := os.ReadFile(file)
		require.NoError(t, err)
		assert.Equal(t, strings.Count(name, ".") == 2, bytes.HasPrefix(content, []byte("\x1f\x8b")), name)
	}
	assert.ErrorContains(t, WriteFile(t.Context(), filepath.Join(dir, "g.png"), g), "gives no format")
	assert.ErrorContains(t, WriteFile(t.Context(), filepath.Join(dir, "no.mtx"), mustRead(t, "a b\n")), "no.mtx: this format")
	assert.NoFileExists(t, filepath.Join(dir, "no.mtx"))
}

// The graph would take gigabytes to write, so the test ends only if Write stops.
func TestWriteStopsEarly(t *testing.T) {
	g, err := graph.Complete(60_000)
	require.NoError(t, err)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	r, closed := io.Pipe()
	require.NoError(t, r.Close())
	for format := EdgeList; format <= GraphML; format++ {
		assert.ErrorIs(t, Write(cancelled, io.Discard, g, format), context.Canceled)
		assert.ErrorIs(t, Write(t.Context(), closed, g, format), io.ErrClosedPipe)
	}
}
