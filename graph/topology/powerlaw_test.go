package topology_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/drw/drw/graph/topology"
)

// In the limit, a share m(m+1)/(k(k+1)) of the nodes have degree k or more. If nodes
// were drawn uniformly, the share would fall geometrically.
func TestPowerLawHasTheTailOfPreferentialAttachment(t *testing.T) {
	const n = 100_000
	for _, m := range []int{1, 3} {
		g := generate(t, "power-law", n, topology.Options{Seed: 1, Degree: m}).Graph
		assert.EqualValues(t, m*(m+1)/2+m*(n-m-1), g.Edges())
		for _, k := range []int{m, m + 1, 4 * m, 16 * m} {
			count := 0
			for u := range n {
				if len(g.Neighbors(u)) >= k {
					count++
				}
			}
			assert.InEpsilon(t, float64(m*(m+1))/float64(k*(k+1)), float64(count)/n, 0.1, "m = %d, k = %d", m, k)
		}
	}
}
