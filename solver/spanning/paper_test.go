package spanning

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

// requireJoins fails unless the edges that join the clusters of d have the given law.
func requireJoins(t *testing.T, g *graph.Graph, d *decomposition, exits []cdf, want law) {
	clusters, _ := d.clusters(g)
	a, c := &paperSampler{Sampler: newSampler(t, g, Options{Method: Paper})}, census{law{}, 4000}
	for number := range uint64(c.samples) {
		w := &walker{random: newStream(1, forSamples, number)}
		require.NoError(t, a.join(t.Context(), w, d, clusters, exits))
		c.shares[setOf(w.tree)] += 1 / c.samples
	}
	require.Len(t, c.shares, len(want))
	c.requireFit(t, want)
}

func TestPaperLinksTwoClustersByWeight(t *testing.T) {
	g := testkit.Graph(t, 4, [][3]float64{{0, 1, 1}, {2, 3, 1}, {0, 2, 1}, {0, 3, 2}, {1, 3, 5}}...)
	d := &decomposition{of: []int32{0, 0, 1, 1}, leaders: []int32{0, 2}}
	requireJoins(t, g, d, []cdf{{0.9, 1}, {0.9, 1}}, law{pair(0, 2): 1, pair(0, 3): 2, pair(1, 3): 5})
}

// The walk leaves {0, 1} for 2 nine times in ten. From 2 it then reaches 3 by way of
// {0, 1} with chance a = (0.1 + 0.9a)/2, and from 3 it reaches 2 so with b = (0.9 + 0.1b)/2.
func TestPaperWalksByTheExitDistributions(t *testing.T) {
	const a, b = 1.0 / 11, 9.0 / 19
	d := &decomposition{of: []int32{0, 0, 1, 2}, leaders: []int32{0, 2, 3}}
	requireJoins(t, grid(t, 2, 2), d, []cdf{{0.9, 1}, {1}, {1}}, law{
		pair(0, 2) | pair(1, 3): 0.9*a + 0.1*b,
		pair(0, 2) | pair(2, 3): 0.9 * (1 - a),
		pair(1, 3) | pair(2, 3): 0.1 * (1 - b),
	})
}
