package nearby

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// scatterings place point u of n. Where they can, points have some 50 others within reach(n).
var scatterings = map[string]func(rng *rand.Rand, u, n int) Point{
	"uniform": func(rng *rand.Rand, _, _ int) Point { return Point{rng.Float64(), rng.Float64()} },
	"space": func(rng *rand.Rand, _, n int) Point {
		return Point{rng.Float64(), rng.Float64(), reach(n) * rng.Float64()}
	},
	"clusters": func(rng *rand.Rand, u, _ int) Point {
		return Point{math.Pow(10, float64(u%10)) + rng.NormFloat64()/11, 1e6*float64(u%5) + rng.NormFloat64()/11}
	},
	"line": func(_ *rand.Rand, u, n int) Point { return Point{1, float64(u) * reach(n) / 25} },
	"lattice": func(rng *rand.Rand, _, n int) Point {
		side := math.Sqrt(float64(n)) / 4
		return Point{math.Floor(side * rng.Float64()), math.Floor(side * rng.Float64())}
	},
	"two places": func(_ *rand.Rand, u, _ int) Point { return Point{float64(u % 7 / 6)} },
}

func reach(n int) float64 { return 4 / math.Sqrt(float64(n)) }

func scatter(name string, n int) []Point {
	rng, points := rand.New(rand.NewPCG(1, 2)), make([]Point, n)
	for u := range points {
		points[u] = scatterings[name](rng, u, n)
	}
	return points
}

func treeOf(points []Point) *Tree { return New(len(points), func(u int) Point { return points[u] }) }

func TestSearchesAgreeWithComparingEveryPair(t *testing.T) {
	const n = 400
	for name := range scatterings {
		points := scatter(name, n)
		distance2 := func(u, v int32) float64 {
			return norm2(points[u][0]-points[v][0], points[u][1]-points[v][1], points[u][2]-points[v][2])
		}
		others := make([][]int32, n) // nearest first
		for u := range int32(n) {
			for v := range int32(n) {
				if v != u {
					others[u] = append(others[u], v)
				}
			}
			slices.SortStableFunc(others[u], func(v, w int32) int {
				if name == "line" { // whose steps are equal but for rounding
					return cmp.Compare((u-v)*(u-v), (u-w)*(u-w))
				}
				return cmp.Compare(distance2(u, v), distance2(u, w))
			})
		}
		require := func(neighbors func(int) []int32, joined func(u, v int32) bool) {
			for u := range int32(n) {
				want := slices.DeleteFunc(slices.Clone(others[u]), func(v int32) bool { return !joined(u, v) })
				slices.Sort(want)
				require.True(t, slices.Equal(want, neighbors(int(u))), "%s, node %d", name, u)
			}
		}
		for _, radius := range []float64{0, reach(n), 1, math.Inf(1)} {
			g, err := treeOf(points).Within(t.Context(), radius)
			assert.NoError(t, err)
			require(g.Neighbors, func(u, v int32) bool { return distance2(u, v) <= radius*radius })
		}
		for _, k := range []int{1, 12, 50} {
			g, err := treeOf(points).Nearest(t.Context(), k)
			assert.NoError(t, err)
			require(g.Neighbors, func(u, v int32) bool { return slices.Contains(others[u][:k], v) || slices.Contains(others[v][:k], u) })
		}
	}
}

// Comparing every pair of these points would take minutes.
func TestCoincidentPoints(t *testing.T) {
	const n = 200_000
	tree := treeOf(make([]Point, n))
	_, err := tree.Within(t.Context(), 1)
	assert.ErrorContains(t, err, "more than the 2147483647 edges")
	g, err := tree.Nearest(t.Context(), 1)
	require.NoError(t, err)
	assert.Len(t, g.Neighbors(0), n-1)
}

func TestRefusals(t *testing.T) {
	tree := treeOf(scatter("uniform", 100))
	_, err := tree.Nearest(t.Context(), 100)
	assert.ErrorContains(t, err, "need at least 101 nodes")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = tree.Nearest(cancelled, 1)
	assert.ErrorIs(t, err, context.Canceled)
	_, err = tree.Within(cancelled, 1)
	assert.ErrorIs(t, err, context.Canceled)
}

func BenchmarkJoin(b *testing.B) {
	for _, name := range []string{"uniform", "clusters"} {
		for _, n := range []int{1e5, 1e6} {
			points := scatter(name, n)
			b.Run(fmt.Sprint("within/", name, "/", n), func(b *testing.B) {
				for b.Loop() {
					_, err := treeOf(points).Within(b.Context(), reach(n))
					require.NoError(b, err)
				}
			})
			b.Run(fmt.Sprint("nearest/", name, "/", n), func(b *testing.B) {
				for b.Loop() {
					_, err := treeOf(points).Nearest(b.Context(), 12)
					require.NoError(b, err)
				}
			})
		}
	}
}

func TestTheLeastRadiusConnectsThePointsAndNoLessDoes(t *testing.T) {
	for name := range scatterings {
		tree := treeOf(scatter(name, 400))
		least, err := tree.Connecting(t.Context())
		require.NoError(t, err)
		for radius, connects := range map[float64]bool{least: true, least * (1 - 1e-9): false} {
			g, err := tree.Within(t.Context(), radius)
			require.NoError(t, err)
			assert.Equal(t, connects, g.Components().Count() == 1, "%s within %g", name, radius)
		}
	}
}
