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
	d.depths = make([]int32, g.Nodes())
	var laws []exitLaw
	for _, law := range exits {
		laws = append(laws, exitLaw{cdf: law})
	}
	a, c := &paperSampler{Sampler: newSampler(t, g, Options{Method: Paper})}, census{law{}, 4000}
	for number := range uint64(c.samples) {
		w := &walker{random: newStream(1, forSamples, number)}
		_, err := a.join(t.Context(), w, d, clusters, laws)
		require.NoError(t, err)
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

// The walk starts at a leader, which is one hop from either gate, and the next hop reaches the other cluster.
func TestAStepBetweenClustersCostsItsHops(t *testing.T) {
	g := testkit.Topology(t, "cycle", 6, 0).Graph
	d := &decomposition{of: []int32{0, 0, 1, 1, 1, 0}, leaders: []int32{0, 3}, depths: []int32{0, 1, 1, 0, 1, 1}}
	clusters, _ := d.clusters(g)
	a := &paperSampler{Sampler: newSampler(t, g, Options{Method: Paper})}
	either := exitLaw{cdf: cdf{0.5, 1}}
	rounds, err := a.join(t.Context(), &walker{random: newStream(1, forSamples, 0)}, d, clusters, []exitLaw{either, either})
	require.NoError(t, err)
	require.EqualValues(t, 2, rounds)
}

// With one cluster there is nothing to solve or join. Its walk covers a cycle of n nodes in n(n-1)/2 steps on average.
func TestDistributedRoundsOfOneCluster(t *testing.T) {
	const n, trees = 20, 2000
	s := newSampler(t, testkit.Topology(t, "cycle", n, 0).Graph, Options{Method: Paper, Phi: 1e-9})
	drawTrees(t, s, trees)
	rounds := s.Stats().Distributed
	require.EqualValues(t, trees, rounds.Trees)
	require.EqualValues(t, trees*n, rounds.Agreement, "to the far side and back")
	require.EqualValues(t, trees*(n+n/2+1), rounds.Decomposition)
	require.InEpsilon(t, n*(n-1)/2, float64(rounds.Clusters)/trees, 0.05)
	require.Zero(t, rounds.Joining)
}

func TestClustersRunSideBySide(t *testing.T) {
	s := newSampler(t, grid(t, 16, 16), Options{Method: Paper, Phi: 0.6, Eps: 0.4, Seed: 1})
	drawTrees(t, s, 1)
	stats := s.Stats()
	require.Greater(t, stats.Solves, int64(8))
	require.Less(t, stats.Distributed.Clusters, stats.Rounds, "which is their sum")
	require.GreaterOrEqual(t, stats.Distributed.Clusters, stats.Rounds/stats.Solves, "the slowest takes at least the mean")
	require.GreaterOrEqual(t, stats.Distributed.Joining, stats.Solves-1)
}
