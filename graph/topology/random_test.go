package topology_test

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/topology"
)

func distance(p, q graph.Point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }

// byDistance returns the indices of points, nearest to target first.
func byDistance(points []graph.Point, target graph.Point) []int {
	order := make([]int, len(points))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(u, v int) int { return cmp.Compare(distance(points[u], target), distance(points[v], target)) })
	return order
}

// assertEven checks by chi-squared that counts are draws of equally likely outcomes.
func assertEven(t *testing.T, counts []float64) {
	t.Helper()
	expected := slices.Repeat([]float64{stat.Mean(counts, nil)}, len(counts))
	assert.Greater(t, distuv.ChiSquared{K: float64(len(counts) - 1)}.Survival(stat.ChiSquare(counts, expected)), 1e-4)
}

// pairCounts returns how often each pair of n nodes is joined over many seeds.
func pairCounts(t *testing.T, name string, n, seeds int, o topology.Options) []float64 {
	counts := make([]float64, n*(n-1)/2)
	for o.Seed = range uint64(seeds) {
		g := generate(t, name, n, o).Graph
		require.Equal(t, n, g.Nodes())
		for e := range g.All() {
			counts[e.V*(e.V-1)/2+e.U]++
		}
	}
	return counts
}

func TestGeometricMatchesBruteForce(t *testing.T) {
	const n = 700
	for _, c := range []float64{0, 0.3, 0.45, 4, 1e200} {
		in := generate(t, "rgg", n, topology.Options{Seed: 3, C: c})
		points, radius := in.Graph.Points(), cmp.Or(c, 1.1)*math.Sqrt(math.Log(n)/n)
		requireEdges(t, in.Graph, func(u, v int) bool { return distance(points[u], points[v]) <= radius })
		assert.Equal(t, c == 0.3 || c == 0.45, len(points) < n, "c = %g", c)
		assert.Equal(t, byDistance(points, graph.Point{X: 0.25, Y: 0.25})[0], in.Source)
		assert.Equal(t, byDistance(points, graph.Point{X: 0.75, Y: 0.75})[0], in.Sink)
	}
}

func TestNearestNeighborsMatchBruteForce(t *testing.T) {
	for _, k := range []int{0, 1, 3, 100, 299} {
		g := generate(t, "rgg-knn", 300, topology.Options{Seed: 3, Degree: k}).Graph
		nearest := make([][]int, g.Nodes())
		for u, p := range g.Points() {
			nearest[u] = byDistance(g.Points(), p)[1 : 1+cmp.Or(k, 12)]
		}
		requireEdges(t, g, func(u, v int) bool { return slices.Contains(nearest[u], v) || slices.Contains(nearest[v], u) })
	}
}

func TestPointsAreUniformAndNumberedLocally(t *testing.T) {
	for _, name := range []string{"rgg", "rgg-knn"} {
		g, counts := generate(t, name, 10_000, topology.Options{Seed: 1}).Graph, make([]float64, 100)
		for _, p := range g.Points() {
			counts[10*int(10*p.Y)+int(10*p.X)]++
		}
		assertEven(t, counts)
		widest := 0
		for e := range g.All() {
			widest = max(widest, e.V-e.U)
		}
		assert.Less(t, widest, 1000, name)
	}
}

func TestErdosRenyiJoinsEachPairIndependently(t *testing.T) {
	const n, seeds = 30, 2000
	p := 5 * math.Log(n) / n
	counts := pairCounts(t, "erdos-renyi", n, seeds, topology.Options{C: 5})
	// Each count is binomial; standardised, they have mean 0 and variance 1.
	mean, variance := stat.MeanVariance(counts, nil)
	assert.InDelta(t, seeds*p, mean, 4*math.Sqrt(seeds*p*(1-p)/float64(len(counts))))
	assert.InEpsilon(t, seeds*p*(1-p), variance, 4*math.Sqrt(2/float64(len(counts))))
}

func TestErdosRenyiDegreesAreBinomial(t *testing.T) {
	const n = 20_000
	g, degrees := generate(t, "erdos-renyi", n, topology.Options{Seed: 1}).Graph, make([]float64, n)
	for u := range degrees {
		degrees[u] = g.Degree(u)
	}
	want := distuv.Binomial{N: n - 1, P: 2 * math.Log(n) / n}
	mean, variance := stat.MeanVariance(degrees, nil)
	assert.InDelta(t, want.Mean(), mean, 4*math.Sqrt(2*want.Variance()/n))
	assert.InEpsilon(t, want.Variance(), variance, 4*math.Sqrt(2.0/n))
	assert.Equal(t, 45, generate(t, "erdos-renyi", 10, topology.Options{C: 100}).Graph.Edges())
}

func TestOnlyTheLargestComponentIsKept(t *testing.T) {
	// At mean degree 2 the giant component holds the share s = 1 - exp(-2s).
	const n, share = 20_000, 0.7968
	g := generate(t, "erdos-renyi", n, topology.Options{Seed: 1, C: 2 / math.Log(n)}).Graph
	assert.InEpsilon(t, share*n, g.Nodes(), 0.02)
	assert.Equal(t, 1, g.Components().Count())
	assert.Equal(t, strconv.Itoa(g.Nodes()-1), g.Name(g.Nodes()-1))
}

// A Graph cannot hold a loop or a parallel edge, so the degrees are all there is to check.
func TestRegularAtEveryDegree(t *testing.T) {
	for n := 2; n <= 16; n++ {
		for d := 1 + n%2; d < n; d += 1 + n%2 {
			for seed := range uint64(30) {
				requireRegular(t, generate(t, "regular", n, topology.Options{Seed: seed, Degree: d}).Graph, d)
			}
		}
	}
	g := generate(t, "regular", 5000, topology.Options{}).Graph
	assert.Equal(t, 5000, g.Nodes())
	requireRegular(t, g, 6)
}

func requireRegular(t *testing.T, g *graph.Graph, d int) {
	t.Helper()
	require.Equal(t, float64(d), g.MaxDegree())
	require.Equal(t, g.Nodes()*d, 2*g.Edges())
}

func TestRegularFavorsNoPair(t *testing.T) {
	assertEven(t, pairCounts(t, "regular", 30, 2000, topology.Options{}))
}

func TestRegularReachesEveryGraph(t *testing.T) {
	seen := map[string]float64{}
	for seed := range uint64(3000) {
		g := generate(t, "regular", 6, topology.Options{Seed: seed, Degree: 3}).Graph
		seen[fmt.Sprint(slices.Collect(g.All()))]++
	}
	assert.Len(t, seen, 70, "the labelled cubic graphs on 6 nodes")
	assert.Greater(t, slices.Min(slices.Collect(maps.Values(seen))), 10.0)
}

func TestWeightsAreLogUniform(t *testing.T) {
	plain := generate(t, "rgg", 1000, topology.Options{Seed: 1})
	weighted := generate(t, "rgg", 1000, topology.Options{Seed: 1, WeightDecades: 4})
	require.Equal(t, plain.Graph.Points(), weighted.Graph.Points())
	require.Equal(t, plain.Graph.Edges(), weighted.Graph.Edges())
	counts := make([]float64, 20)
	for e := range plain.Graph.All() {
		counts[int(math.Floor(5*math.Log10(weighted.Graph.Weight(e.U, e.V))))]++
	}
	assertEven(t, counts)
}

func TestShuffleOnlyRenumbers(t *testing.T) {
	o := topology.Options{Seed: 1, WeightDecades: 2}
	natural := generate(t, "rgg", 1000, o)
	o.Shuffle = true
	shuffled := generate(t, "rgg", 1000, o)

	renamed, numbers := make([]int, 1000), make([][]float64, 2)
	for u, p := range natural.Graph.Points() {
		renamed[u] = slices.Index(shuffled.Graph.Points(), p)
		numbers[0], numbers[1] = append(numbers[0], float64(u)), append(numbers[1], float64(renamed[u]))
	}
	assert.InDelta(t, 0, stat.Correlation(numbers[0], numbers[1], nil), 0.12)
	assert.Equal(t, []int{renamed[natural.Source], renamed[natural.Sink]}, []int{shuffled.Source, shuffled.Sink})
	require.Equal(t, natural.Graph.Edges(), shuffled.Graph.Edges())
	for e := range natural.Graph.All() {
		require.Equal(t, e.W, shuffled.Graph.Weight(renamed[e.U], renamed[e.V]))
	}
}
