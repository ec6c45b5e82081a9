package topology_test

import (
	"math"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/topology"
)

// requireEdges checks every pair u < v of g against a definition.
func requireEdges(t *testing.T, g *graph.Graph, joined func(u, v int) bool) {
	t.Helper()
	for v := range g.Nodes() {
		for u := range v {
			if want := joined(u, v); want != (g.Weight(u, v) == 1) {
				require.Failf(t, "wrong edge", "%d-%d joined: want %t", u, v, want)
			}
		}
	}
}

func TestClassicDefinitions(t *testing.T) {
	tree := func(u, v int) bool { return u == (v-1)/2 }
	lattice := func(u, v int) bool { return v-u == 7 || v-u == 1 && v%7 != 0 }
	cube := func(u, v int) bool { return bits.OnesCount(uint(u^v)) == 1 }
	for _, c := range []struct {
		name                          string
		n, nodes, edges, source, sink int
		joined                        func(u, v int) bool
	}{
		{"complete", 20, 20, 190, 0, 19, func(_, _ int) bool { return true }},
		{"star", 20, 20, 19, 1, 19, func(u, _ int) bool { return u == 0 }},
		{"path", 20, 20, 19, 0, 19, func(u, v int) bool { return v == u+1 }},
		{"cycle", 21, 21, 21, 0, 10, func(u, v int) bool { return v == u+1 || v-u == 20 }},
		{"binary-tree", 3, 3, 2, 1, 2, tree},
		{"binary-tree", 31, 31, 30, 15, 23, tree},
		{"binary-tree", 32, 32, 31, 31, 23, tree},
		{"grid", 43, 49, 84, 0, 48, lattice},
		{"grid", 56, 49, 84, 0, 48, lattice},
		{"hypercube", 23, 32, 80, 0, 31, cube},
		{"hypercube", 45, 32, 80, 0, 31, cube},
		{"barbell", 20, 20, 39, 0, 19, func(u, v int) bool { return v == u+1 || v < 6 || u >= 14 }},
	} {
		t.Run(c.name, func(t *testing.T) {
			in := generate(t, c.name, c.n, topology.Options{})
			require.Equal(t, []int{c.nodes, c.edges, c.source, c.sink}, []int{in.Graph.Nodes(), in.Graph.Edges(), in.Source, in.Sink})
			requireEdges(t, in.Graph, c.joined)
		})
	}
}

func TestDenseFamiliesStaySmall(t *testing.T) {
	assert.True(t, generate(t, "complete", 1e6, topology.Options{}).Graph.Implicit())
	assert.Equal(t, 1024*1023+10_000-2048+1, generate(t, "barbell", 10_000, topology.Options{}).Graph.Edges())
}

func TestGridPoints(t *testing.T) {
	g := generate(t, "grid", 25, topology.Options{}).Graph
	assert.Equal(t, graph.Point{X: 1, Y: 1}, g.Points()[24])
	requireEdges(t, g, func(u, v int) bool { return math.Abs(distance(g.Points()[u], g.Points()[v])-0.25) < 1e-12 })
}
