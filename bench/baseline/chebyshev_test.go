package baseline

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/graph"
)

func TestChebyshevAppliesItsPolynomial(t *testing.T) {
	const n = 16
	g, _ := system(t, "cycle", n, 0)
	// The last is as ill-conditioned as a-priori bounds at 10⁵ nodes.
	for _, bounds := range []Bounds{{0.1, 4}, {1e-4, 9}, {4e-15, 4}} {
		width, decay := bounds.High-bounds.Low, 2*math.Atanh(math.Sqrt(bounds.Low/bounds.High))
		for _, waves := range []int{1, 3, 7} {
			b, lambda := cosine(n, waves)
			c := must(NewChebyshev(g, b, bounds))
			for _, more := range []int64{1, 1, 1, 20, 100_000} {
				x, k := after(t, c, more), float64(c.Rounds())
				want := math.Cos(k*math.Acos((bounds.High+bounds.Low-2*lambda)/width)) / math.Cosh(k*decay)
				require.InDelta(t, want, 1-lambda*floats.Dot(x, b)/floats.Dot(b, b), 1e-9, "%v, round %g", bounds, k)
			}
		}
	}
}

func TestChebyshevReachesTheRefereeAtItsRate(t *testing.T) {
	const eps = 1e-6
	for _, name := range slowCases() {
		for _, decades := range []float64{0, 1} {
			g, b := system(t, name, 40, decades)
			measured, want := judge(t, g, b)
			assumed := APriori(g)
			assert.Less(t, assumed.Low, measured.Low)
			for _, bounds := range []Bounds{measured, assumed} {
				rounds := bounds.Rounds(eps)
				require.LessOrEqual(t, rounds, math.Sqrt(bounds.High/bounds.Low)/2*math.Log(2/eps)+1)
				c, lastMiss := must(NewChebyshev(g, b, bounds)), 0.0
				after(t, c, int64(0.8*rounds)-1)
				for stride := int64(1 + rounds/200); float64(c.Rounds()) < 1.2*rounds; {
					if !(relativeError(after(t, c, stride), want) <= eps) {
						lastMiss = float64(c.Rounds())
					}
				}
				assert.Less(t, lastMiss, rounds, "%s %g %v", name, decades, bounds)
				assert.Positive(t, lastMiss, "%s %g %v: faster than its rate", name, decades, bounds)
			}
		}
	}
}

func TestChebyshevOnAHugeCompleteGraph(t *testing.T) {
	const n = 200_000
	g, b := system(t, "complete", n, 0)
	bounds := Bounds{n, n}
	c := must(NewChebyshev(g, b, bounds))
	floats.Scale(1.0/n, b)
	assert.Equal(t, 1.0, bounds.Rounds(1e-12))
	assert.Less(t, relativeError(after(t, c, 1), b), 1e-12)
	assert.Less(t, relativeError(after(t, c, 2), b), 1e-12)
	assert.Equal(t, 3.0*n*(n-1), c.Messages())
}

func TestAPriori(t *testing.T) {
	assert.Equal(t, Bounds{6.0 / 64, 6}, APriori(must(graph.Complete(4))))
	g := must(graph.FromEdges(3, []graph.Edge{{U: 0, V: 1, W: 2}, {U: 1, V: 2, W: 8}}))
	assert.Equal(t, Bounds{20.0 / (27 * 4), 20}, APriori(g))
}

func TestBadBoundsAreRefused(t *testing.T) {
	g, b := system(t, "star", 10, 0)
	for _, bounds := range []Bounds{{0, 10}, {11, 10}, {math.NaN(), 10}, {1, math.NaN()}, {1, math.Inf(1)}, {1, 8}} {
		_, err := NewChebyshev(g, b, bounds)
		assert.ErrorContains(t, err, "spectral bound", bounds)
	}
}
