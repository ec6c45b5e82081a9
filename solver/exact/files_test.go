package exact_test

import (
	"errors"
	"io/fs"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph/graphio"
)

// The expected resistances come from SciPy's sparse LU.
func TestRealGraphs(t *testing.T) {
	for _, c := range []struct {
		file, from, to string
		want           float64
	}{
		{"karate.mtx", "1", "34", 0.253802298},
		{"lesmis.graph", "1", "77", 0.279680434},
		{"power.graph", "1", "4941", 3.93399296},
		{"airfoil1.graph", "1", "4253", 1.84802935},
		{"hep-th.graph", "2", "8358", 1.0564951},
		{"CA-GrQc.txt", "22", "26196", 0.952310473},
		{"zenios.mtx", "180", "1614", 70993.8393},
	} {
		t.Run(c.file, func(t *testing.T) {
			g, err := graphio.ReadFile(t.Context(), "../../../shared/graphs/"+c.file, graphio.Options{})
			if errors.Is(err, fs.ErrNotExist) {
				t.Skip("the public graphs are not beside the repository")
			}
			require.NoError(t, err)
			u, foundFrom := g.Lookup(c.from)
			v, foundTo := g.Lookup(c.to)
			require.True(t, foundFrom && foundTo)
			s := newSolver(t, g)
			assert.InEpsilon(t, c.want, resistance(t, s, u, v), 1e-8)

			b, components := make([]float64, g.Nodes()), g.Components()
			for id := range components.Count() {
				members := components.Members(id)
				for i, current := range randomCurrents(len(members)) {
					b[members[i]] = current
				}
			}
			solution, err := s.Solve(t.Context(), b)
			require.NoError(t, err)
			assert.LessOrEqual(t, residual(g, solution.X, b), 1e-8)
			assert.LessOrEqual(t, solution.Iterations, 45)
		})
	}
}
