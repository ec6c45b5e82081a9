package spanning

import (
	"flag"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/solver"
	"github.com/drw/drw/solver/exact"
)

var thorough = flag.Bool("thorough", false, "take as many samples and seeds as for the figures in docs/trees.md")

// effort returns the number of samples or seeds to take.
func effort(usual int64) int64 {
	if *thorough {
		return 10 * usual
	}
	return usual
}

// A smallGraph is one whose trees can all be listed.
type smallGraph struct {
	*graph.Graph
	truth   law
	samples int64   // enough to show the bias of Paper
	opts    Options // with a seed that gives clusters worth jumping across
}

func eachSmallGraph(t *testing.T, test func(*testing.T, smallGraph)) {
	for i, c := range []struct {
		name    string
		graph   *graph.Graph
		trees   int
		samples int64
		seed    uint64
	}{
		{"weighted", weightedLadder(t), 56, 20_000, 3},
		{"2x5", grid(t, 2, 5), 209, 40_000, 1},
		{"3x3", grid(t, 3, 3), 192, 30_000, 1},
	} {
		if testing.Short() && i > 0 {
			break
		}
		t.Run(c.name, func(t *testing.T) {
			truth := trueLaw(t, c.graph)
			require.Len(t, truth, c.trees)
			if *thorough {
				c.samples = 400_000
			}
			test(t, smallGraph{c.graph, truth, c.samples, Options{Phi: 0.5, Eps: 0.1, Seed: c.seed}})
		})
	}
}

// A census is how often each tree came up.
type census struct {
	shares  law
	samples float64
}

func takeCensus(t *testing.T, s *Sampler, g smallGraph) census {
	c, truth := census{law{}, float64(g.samples)}, g.truth
	for _, tree := range drawTrees(t, s, g.samples) {
		c.shares[setOf(tree)] += 1 / c.samples
	}
	for tree := range c.shares {
		require.Contains(t, truth, tree)
	}
	low, high := c.shares.ratios(truth)
	t.Logf("ratios %.2f to %.2f, χ² %.0f on %d degrees, %d beyond ε; %+v", low, high, c.chiSquared(truth), len(truth)-1, c.beyond(truth, g.opts.Eps), s.Stats())
	return c
}

func (c census) chiSquared(truth law) (sum float64) {
	for tree, p := range truth {
		sum += c.samples * (c.shares[tree] - p) * (c.shares[tree] - p) / p
	}
	return sum
}

func (c census) requireFit(t *testing.T, l law) {
	var counts, weights []float64
	for tree, p := range l {
		counts, weights = append(counts, c.shares[tree]*c.samples), append(weights, p)
	}
	testkit.RequireFit(t, counts, weights)
}

// beyond counts the trees whose share is over four standard errors outside 1 ± eps of the truth.
func (c census) beyond(truth law, eps float64) (trees int) {
	for tree, p := range truth {
		if !(math.Abs(c.shares[tree]-p) <= eps*p+4*math.Sqrt(p/c.samples)) {
			trees++
		}
	}
	return trees
}

func TestLawOfWilson(t *testing.T) {
	eachSmallGraph(t, func(t *testing.T, g smallGraph) {
		g.opts.Method = Wilson
		takeCensus(t, newSampler(t, g.Graph, g.opts), g).requireFit(t, g.truth)
	})
}

// With a single cluster the shortcut is the walk of Aldous and Broder.
func TestLawOfFirstVisits(t *testing.T) {
	eachSmallGraph(t, func(t *testing.T, g smallGraph) {
		g.opts.Phi = 1e-9
		s := newSampler(t, g.Graph, g.opts)
		takeCensus(t, s, g).requireFit(t, g.truth)
		require.Zero(t, s.Stats().Jumps)
	})
}

func TestLawOfShortcut(t *testing.T) {
	eachSmallGraph(t, func(t *testing.T, g smallGraph) {
		s := newSampler(t, g.Graph, g.opts)
		c, stats := takeCensus(t, s, g), s.Stats()
		require.Greater(t, stats.Jumps, stats.Samples)
		require.Positive(t, stats.Solves)
		require.Positive(t, stats.Rounds)
		require.Zero(t, c.beyond(g.truth, g.opts.Eps))
		c.requireFit(t, walkLaw(t, s))
	})
}

func TestLawOfPaperIsBiased(t *testing.T) {
	eachSmallGraph(t, func(t *testing.T, g smallGraph) {
		g.opts.Method = Paper
		exactExits, ownPhi := g.opts, g.opts
		exactExits.Process, ownPhi.Phi = solver.Exact, 0
		settings := []Options{g.opts}
		if g.Weighted() && !testing.Short() || *thorough {
			settings = append(settings, exactExits) // so the solver is not to blame
		}
		if !g.Weighted() {
			settings = append(settings, ownPhi) // as in Theorem 3
		}
		for _, opts := range settings {
			c := takeCensus(t, newSampler(t, g.Graph, opts), g)
			require.True(t, distuv.ChiSquared{K: float64(len(g.truth) - 1)}.Survival(c.chiSquared(g.truth)) < 1e-6)
			if g.Nodes() != 9 { // on the 3×3 grid the bias is spread thinly, and no one tree stands out
				require.Positive(t, c.beyond(g.truth, g.opts.Eps))
			}
		}
	})
}

// Without sampling error, over several decompositions and solves.
func TestLawOfShortcutIsWithinEpsForEveryTree(t *testing.T) {
	eachSmallGraph(t, func(t *testing.T, g smallGraph) {
		for process, tolerance := range map[solver.Process]float64{solver.Paper: g.opts.Eps, solver.Signed: g.opts.Eps, solver.Exact: 1e-6} {
			worst, solves := 0.0, int64(0)
			for seed := range effort(5) {
				g.opts.Process, g.opts.Seed = process, uint64(seed)
				s := newSampler(t, g.Graph, g.opts)
				low, high := walkLaw(t, s).ratios(g.truth)
				worst, solves = max(worst, 1-low, high-1), solves+s.Stats().Solves
			}
			t.Logf("%s: the worst tree is off by %.2g, after %d solves", process, worst, solves)
			require.Positive(t, solves)
			require.True(t, worst <= tolerance, "%s is off by %g", process, worst)
		}
	})
}

// The walk crosses a heavy pair a thousand times for each exit, and the tree hangs on the rare ones.
func TestShortcutIsWithinEpsOnUnequalWeights(t *testing.T) {
	g := testkit.Graph(t, 5, [][3]float64{{0, 1, 1000}, {1, 2, 1}, {2, 3, 1000}, {3, 4, 1}, {4, 0, 1}}...)
	truth, worst, solves := trueLaw(t, g), 0.0, int64(0)
	for seed := range effort(5) {
		s := newSampler(t, g, Options{Method: Shortcut, Seed: uint64(seed) + 1})
		low, high := walkLaw(t, s).ratios(truth)
		worst, solves = max(worst, 1-low, high-1), solves+s.Stats().Solves
	}
	t.Logf("the worst tree is off by %.2g, after %d solves", worst, solves)
	require.Positive(t, solves)
	require.True(t, worst <= 0.1, "a tree is off by %g", worst)
}

func TestTheDefaultIsExact(t *testing.T) {
	g := grid(t, 2, 2)
	require.Equal(t, Wilson, newSampler(t, g, Options{Seed: 1, Workers: 1, MaxSteps: 1e6}).Options().Method)
	for _, opts := range []Options{{Phi: 0.5}, {Process: solver.Paper}, {Eps: 0.1}} {
		require.Equal(t, Shortcut, newSampler(t, g, opts).Options().Method)
	}
}

// An edge is in the tree with probability w·R.
func TestEdgeFrequencies(t *testing.T) {
	for _, name := range []string{"karate.mtx", "lesmis.graph"} {
		for _, method := range []Method{Wilson, Shortcut} {
			t.Run(name+"/"+string(method), func(t *testing.T) {
				if testing.Short() && name != "karate.mtx" {
					t.Skip("slow under the race detector")
				}
				g, samples := publicGraph(t, name), effort(2000)
				s := newSampler(t, g, Options{Method: method, Phi: 0.5, Seed: 1})
				counts := map[graph.Edge]float64{}
				for _, tree := range drawTrees(t, s, samples) {
					for _, e := range tree {
						counts[e]++
					}
				}
				allowance := 0.0
				if method == Shortcut {
					require.Positive(t, s.Stats().Solves)
					allowance = s.opts.Eps / 2
				}
				referee, err := exact.New(t.Context(), g, exact.Options{})
				require.NoError(t, err)
				worst, worstScore := 0.0, 0.0
				for e := range g.All() {
					r, err := referee.Resistance(t.Context(), e.U, e.V)
					require.NoError(t, err)
					p := min(e.W*r, 1)
					miss, sigma := math.Abs(counts[e]/float64(samples)-p), math.Sqrt(p*(1-p)/float64(samples))+1e-7
					require.True(t, miss <= 4.5*sigma+allowance*min(p, 1-p), "%v is off by %g from %g", e, miss, p)
					worst, worstScore = max(worst, miss), max(worstScore, miss/sigma)
				}
				t.Logf("largest difference %.4f, largest in standard errors %.1f; %+v", worst, worstScore, s.Stats())
			})
		}
	}
}
