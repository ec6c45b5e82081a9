package graphio_test

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/solver/exact"
)

// publicFile returns the path of a data set that is kept beside the repository.
func publicFile(t *testing.T, name string) string {
	path := filepath.Join("../../../shared/graphs", name)
	if _, err := os.Stat(path); err != nil {
		t.Skip("the public graphs are not installed")
	}
	return path
}

// ohmmeter returns a function that gives the resistance between two named nodes.
func ohmmeter(t *testing.T, g *graph.Graph) func(a, b string) float64 {
	solver, err := exact.New(t.Context(), g, exact.Options{})
	require.NoError(t, err)
	return func(a, b string) float64 {
		u, okU := g.Lookup(a)
		v, okV := g.Lookup(b)
		require.True(t, okU && okV, "nodes %s and %s", a, b)
		r, err := solver.Resistance(t.Context(), u, v)
		require.NoError(t, err)
		return r
	}
}

// The resistances come from SciPy's sparse LU.
func TestPublicGraphs(t *testing.T) {
	for _, c := range []struct {
		file       string
		counts     [3]int // nodes, edges, components
		u, v       string
		resistance float64
	}{
		{"karate.mtx", [3]int{34, 78, 1}, "1", "34", 0.253802298},
		{"lesmis.graph", [3]int{77, 254, 1}, "1", "77", 0.279680434},
		{"power.graph", [3]int{4941, 6594, 1}, "1", "4941", 3.93399296},
		{"airfoil1.graph", [3]int{4253, 12289, 1}, "1", "4253", 1.84802935},
		{"hep-th.graph", [3]int{8361, 15751, 1332}, "2", "8358", 1.0564951},
		{"CA-GrQc.txt", [3]int{5242, 14484, 355}, "22", "26196", 0.952310473},
		{"5pt_10x10.mtx", [3]int{100, 180, 1}, "1", "100", 3.01166956},
		{"zenios.mtx", [3]int{2873, 657, 2650}, "180", "1614", 70993.8393},
		{"Geant2012.graphml", [3]int{40, 61, 1}, "NL", "LV", 1.01222767},
		{"Ntt.gml", [3]int{47, 63, 16}, "Washington DC", "Chicago", 0.123497292},
	} {
		t.Run(c.file, func(t *testing.T) {
			file, err := os.Open(publicFile(t, c.file))
			require.NoError(t, err)
			defer file.Close()
			opts := graphio.Options{Warn: func(warning string) { t.Error(warning) }}
			if c.file == "5pt_10x10.mtx" {
				opts.Diagonal = graphio.IgnoreDiagonal
			}
			for _, name := range []string{c.file, "no extension"} {
				_, err = file.Seek(0, 0)
				require.NoError(t, err)
				g, err := graphio.Read(t.Context(), file, name, opts)
				require.NoError(t, err)
				assert.Equal(t, c.counts, [3]int{g.Nodes(), g.Edges(), g.Components().Count()})
				assert.InEpsilon(t, c.resistance, ohmmeter(t, g)(c.u, c.v), 1e-8)
			}
		})
	}
}

func TestAStencilIsGroundedAtItsBoundary(t *testing.T) {
	path := publicFile(t, "5pt_10x10.mtx")
	_, err := graphio.ReadFile(t.Context(), path, graphio.Options{})
	assert.ErrorContains(t, err, "-diagonal ground")
	g, err := graphio.ReadFile(t.Context(), path, graphio.Options{Diagonal: graphio.GroundDiagonal})
	require.NoError(t, err)
	assert.InDelta(t, 0.604, ohmmeter(t, g)("1", "100"), 0.0005)
}

// The resistance comes from NumPy, with the haversine formula.
func TestTrafficSensors(t *testing.T) {
	g, err := graphio.ReadPointsFile(t.Context(), publicFile(t, "graph_sensor_locations.csv"), graphio.Radio{Range: 3000}, graphio.Options{})
	require.NoError(t, err)
	assert.Equal(t, [3]int{207, 1838, 2}, [3]int{g.Nodes(), g.Edges(), g.Components().Count()})
	assert.InEpsilon(t, 0.1680883803, ohmmeter(t, g)("773869", "767541"), 1e-8)
}

// Circuitscape's table has ids in its first row and column, and -1 across components.
func TestCircuitscapeNetwork(t *testing.T) {
	g, err := graphio.ReadFile(t.Context(), publicFile(t, "sgNetworkVerify1_graph_conductances.txt"), graphio.Options{})
	require.NoError(t, err)
	assert.Equal(t, [3]int{67, 163, 4}, [3]int{g.Nodes(), g.Edges(), g.Components().Count()})
	table, err := os.ReadFile(publicFile(t, "sgNetworkVerify1_resistances.out"))
	require.NoError(t, err)
	rows := strings.Split(strings.TrimSpace(string(table)), "\n")
	require.Len(t, rows, 16)
	ids, measure := strings.Fields(rows[0])[1:], ohmmeter(t, g)
	for _, row := range rows[1:] {
		cells := strings.Fields(row)
		for i, cell := range cells[1:] {
			want, err := strconv.ParseFloat(cell, 64)
			require.NoError(t, err)
			got := measure(cells[0], ids[i])
			if want < 0 {
				assert.True(t, math.IsInf(got, 1))
			} else {
				assert.InDelta(t, want, got, 1e-6)
			}
		}
	}
}
