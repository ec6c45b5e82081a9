package topology_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/drw/drw/graph/topology"
)

func TestRamanujanEigenvalueBound(t *testing.T) {
	for _, c := range []struct {
		degree, nodes int
		bipartite     bool
	}{
		{6, 336, true}, {6, 660, false}, {4, 120, true}, {4, 336, true}, {4, 660, false},
		{8, 1320, true}, {12, 168, false}, {18, 1092, false},
	} {
		if testing.Short() && c.nodes > 400 {
			continue
		}
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			g := generate(t, "ramanujan", c.nodes, topology.Options{Degree: c.degree}).Graph
			require.Equal(t, c.nodes, g.Nodes())
			requireRegular(t, g, c.degree)
			adjacency := mat.NewSymDense(c.nodes, nil)
			for e := range g.All() {
				adjacency.SetSym(e.U, e.V, 1)
			}
			var eigen mat.EigenSym
			require.True(t, eigen.Factorize(adjacency, false))
			nontrivial := eigen.Values(nil)[:c.nodes-1]
			if c.bipartite {
				assert.InDelta(t, -c.degree, nontrivial[0], 1e-9)
				nontrivial = nontrivial[1:]
			}
			assert.LessOrEqual(t, max(-nontrivial[0], nontrivial[len(nontrivial)-1]), 2*math.Sqrt(float64(c.degree-1)))
		})
	}
}

func TestRamanujanTakesTheNearestSize(t *testing.T) {
	for n, want := range map[int]int{
		2: 336, 498: 336, 499: 660, 2048: 2184, 4096: 3420, 5000: 4896,
		12_150: 12_144, 12_170: 12_180, 16_384: 14_880, 32_768: 34_440, 65_536: 79_464,
	} {
		g := generate(t, "ramanujan", n, topology.Options{}).Graph
		assert.Equal(t, want, g.Nodes(), "n = %d", n)
		assert.Equal(t, 1, g.Components().Count())
		requireRegular(t, g, 6)
	}
}
