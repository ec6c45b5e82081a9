package baseline

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/topology"
)

// gossip is the iteration as it is defined, with a flow on each edge.
func gossip(g *graph.Graph, b []float64, draws []draw) (x []float64, messages float64) {
	x, flow := make([]float64, g.Nodes()), map[[2]int]float64{}
	for _, d := range draws {
		u := int(d.node)
		lack := b[u]
		for v := range g.Arcs(u) {
			lack -= flow[[2]int{u, v}]
		}
		for v, w := range g.Arcs(u) {
			flow[[2]int{u, v}] += w * lack / g.Degree(u)
			flow[[2]int{v, u}] -= w * lack / g.Degree(u)
			messages++
		}
		u, v := int(d.u), int(d.v)
		shift := (flow[[2]int{u, v}]/g.Weight(u, v) - x[u] + x[v]) / 2
		x[u], x[v], messages = x[u]+shift, x[v]-shift, messages+2
	}
	return x, messages
}

func drawsOf(g *graph.Graph, b []float64, rounds int) []draw {
	draws := make([]draw, rounds)
	must(NewKaczmarz(g, b, 7)).fill(draws)
	return draws
}

func TestKaczmarzIsTheEdgeFlowIteration(t *testing.T) {
	for _, name := range topology.Names() {
		for _, decades := range []float64{0, 3} {
			g, b := system(t, name, 60, decades)
			want, messages := gossip(g, b, drawsOf(g, b, 300))
			k := must(NewKaczmarz(g, b, 7))
			assert.Less(t, relativeError(after(t, k, 300), want), 1e-12, "%s %g", name, decades)
			assert.Equal(t, messages, k.Messages(), "%s %g", name, decades)
		}
	}
}

// The joint law shows that each draw is right and that the two are independent.
func TestKaczmarzDrawsByWeight(t *testing.T) {
	const rounds, n = 300_000, 7
	for _, c := range []struct {
		name    string
		decades float64
	}{{"complete", 0}, {"binary-tree", 0}, {"complete", 1}, {"star", 1.5}} {
		g, b := system(t, c.name, n, c.decades)
		var counts [n][n][n]float64
		for _, d := range drawsOf(g, b, rounds) {
			counts[d.node][min(d.u, d.v)][max(d.u, d.v)]++
		}
		var got, want []float64
		for e := range g.All() {
			for u := range n {
				got, want = append(got, counts[u][e.U][e.V]), append(want, g.Degree(u)*e.W)
			}
		}
		require.Equal(t, float64(rounds), sum(got), "a pair that is no edge was drawn")
		floats.Scale(rounds/sum(want), want)
		assert.Greater(t, distuv.ChiSquared{K: float64(len(got) - 1)}.Survival(stat.ChiSquare(got, want)), 1e-4, c)
	}
}

func TestAliasTableIsExact(t *testing.T) {
	g, _ := system(t, "star", 1000, 6)
	for _, weights := range [][]float64{{3}, {0.1, 0.1, 0.1}, {9, 1, 1}, {1, 1, 9}, {5, 5, 5, 1}, {1e308, 1e308, 1e300}, g.Weights(0)} {
		chances := make([]float64, len(weights))
		for e, slot := range newAlias(weights) {
			chances[e] += min(slot.keep, 1)
			chances[slot.other] += 1 - min(slot.keep, 1)
		}
		for e, w := range weights {
			require.InEpsilon(t, w/weights[0], chances[e]/chances[0], 1e-9)
		}
	}
}

// Along an eigenvector the mean errors of y and of x - y each shrink by
// a = λ/2m a round, which leaves (1+ta)(1-a)^t of x to be found after t rounds.
func TestKaczmarzMeanErrorFollowsItsLaw(t *testing.T) {
	const n, seeds = 24, 200
	g, _ := system(t, "cycle", n, 0)
	b, lambda := cosine(n, 1)
	a := lambda / (2 * n)
	for _, rounds := range []float64{500, 1500, 4000} {
		left := make([]float64, seeds)
		for seed := range left {
			x := after(t, must(NewKaczmarz(g, b, uint64(seed))), int64(rounds))
			left[seed] = 1 - lambda*floats.Dot(x, b)/floats.Dot(b, b)
		}
		mean, spread := stat.MeanStdDev(left, nil)
		assert.InDelta(t, (1+rounds*a)*math.Pow(1-a, rounds), mean, 4*stat.StdErr(spread, seeds))
		assert.Less(t, spread, mean)
	}
}

func TestKaczmarzReachesTheRefereeAtItsRate(t *testing.T) {
	for _, name := range slowCases() {
		for _, decades := range []float64{0, 1} {
			g, b := system(t, name, 40, decades)
			bounds, want := judge(t, g, b)
			total := 0.0
			for e := range g.All() {
				total += e.W
			}
			k, scale := must(NewKaczmarz(g, b, 1)), int64(total/bounds.Low)
			assert.Greater(t, relativeError(after(t, k, scale), want), 0.1, "%s %g", name, decades)
			assert.Less(t, relativeError(after(t, k, 80*scale), want), 1e-7, "%s %g", name, decades)
		}
	}
}
