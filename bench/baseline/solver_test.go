package baseline

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/solver/exact"
)

// makers build each solver; another variant gives other parameters.
var makers = map[string]func(g *graph.Graph, b []float64, variant uint64) (Solver, error){
	"kaczmarz": func(g *graph.Graph, b []float64, variant uint64) (Solver, error) { return NewKaczmarz(g, b, variant) },
	"chebyshev": func(g *graph.Graph, b []float64, variant uint64) (Solver, error) {
		bounds := APriori(g)
		bounds.High += float64(variant)
		return NewChebyshev(g, b, bounds)
	},
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// system returns a generated graph and a random b.
func system(t testing.TB, name string, n int, decades float64) (*graph.Graph, []float64) {
	g := must(topology.New(t.Context(), name, n, topology.Options{Seed: 1, WeightDecades: decades})).Graph
	b, rng := make([]float64, g.Nodes()), rand.New(rand.NewPCG(1, 2))
	for u := range b {
		b[u] = rng.NormFloat64()
	}
	return g, centred(b)
}

// slowCases returns the topologies for tests that run to convergence.
func slowCases() []string {
	if testing.Short() {
		return []string{"complete", "star", "grid"}
	}
	return topology.Names()
}

// judge returns the referee's bounds and solution.
func judge(t *testing.T, g *graph.Graph, b []float64) (Bounds, []float64) {
	referee := must(exact.New(t.Context(), g, exact.Options{Tolerance: 1e-11}))
	return must(Measured(t.Context(), referee)), must(referee.Solve(t.Context(), b)).X
}

func after(t testing.TB, s Solver, rounds int64) []float64 {
	require.NoError(t, s.Step(t.Context(), rounds))
	return s.Potentials()
}

func relativeError(x, want []float64) float64 {
	return floats.Distance(x, want, 2) / floats.Norm(want, 2)
}

// cosine returns the eigenvector of a cycle with the given number of waves, and its eigenvalue.
func cosine(n, waves int) ([]float64, float64) {
	v, angle := make([]float64, n), 2*math.Pi*float64(waves)/float64(n)
	for u := range v {
		v[u] = math.Cos(angle * float64(u))
	}
	return v, 4 * math.Pow(math.Sin(angle/2), 2)
}

// eachKind runs a test for each solver on an implicit, a plain and a weighted graph.
func eachKind(t *testing.T, test func(t *testing.T, fresh func() Solver)) {
	for solver, maker := range makers {
		for name, decades := range map[string]float64{"complete": 0, "grid": 0, "rgg": 2} {
			g, b := system(t, name, 200, decades)
			t.Run(solver+"/"+name, func(t *testing.T) { test(t, func() Solver { return must(maker(g, b, 0)) }) })
		}
	}
}

func TestResumingChangesNothing(t *testing.T) {
	eachKind(t, func(t *testing.T, fresh func() Solver) {
		whole, pieces := fresh(), fresh()
		for _, rounds := range []int64{0, 1, 1, 300, 7, 691} {
			after(t, pieces, rounds)
			saved := must(pieces.MarshalBinary())
			pieces = fresh()
			require.NoError(t, pieces.UnmarshalBinary(saved))
		}
		assert.Equal(t, after(t, whole, 1000), pieces.Potentials())
		assert.Equal(t, int64(1000), pieces.Rounds())
		assert.Equal(t, whole.Messages(), pieces.Messages())
		assert.Equal(t, must(whole.MarshalBinary()), must(pieces.MarshalBinary()))
	})
}

func TestDamagedStateIsRefused(t *testing.T) {
	eachKind(t, func(t *testing.T, fresh func() Solver) {
		s := fresh()
		after(t, s, 10)
		saved := must(s.MarshalBinary())
		s = fresh()
		for i := 0; i < len(saved); i += 37 {
			flipped := slices.Clone(saved)
			flipped[i] ^= 1
			require.ErrorContains(t, s.UnmarshalBinary(flipped), "damaged")
			require.Error(t, s.UnmarshalBinary(saved[:i]))
		}
		assert.Equal(t, must(fresh().MarshalBinary()), must(s.MarshalBinary()))
	})
}

func TestForeignStateIsRefused(t *testing.T) {
	ring := func(order [4]int, weights [4]float64) *graph.Graph {
		var edges []graph.Edge
		for i, u := range order {
			edges = append(edges, graph.Edge{U: u, V: order[(i+1)%4], W: weights[i]})
		}
		return must(graph.FromEdges(4, edges))
	}
	order, weights, b := [4]int{0, 1, 2, 3}, [4]float64{1, 1, 2, 2}, []float64{1, 0, 0, -1}
	var solvers []Solver
	for _, maker := range makers {
		solvers = append(solvers,
			must(maker(ring(order, weights), b, 0)),
			must(maker(ring(order, weights), b, 1)),
			must(maker(ring(order, weights), []float64{1, 0, -1, 0}, 0)),
			must(maker(ring(order, [4]float64{2, 2, 1, 1}), b, 0)),
			must(maker(ring(order, [4]float64{1, 1, 1, 1}), b, 0)),
			must(maker(ring([4]int{0, 2, 1, 3}, [4]float64{1, 1, 1, 1}), b, 0)))
	}
	for i, from := range solvers {
		for _, to := range solvers[:i] {
			assert.ErrorContains(t, to.UnmarshalBinary(must(from.MarshalBinary())), "another")
		}
	}
}

func TestStepStops(t *testing.T) {
	eachKind(t, func(t *testing.T, fresh func() Solver) {
		s := fresh()
		ctx, cancel := context.WithCancel(t.Context())
		go cancel()
		require.ErrorIs(t, s.Step(ctx, math.MaxInt64), context.Canceled)
		assert.Equal(t, after(t, fresh(), s.Rounds()+5), after(t, s, 5))
		assert.ErrorContains(t, s.Step(t.Context(), -1), "-1 rounds")
	})
}

func TestBadSystemsAreRefused(t *testing.T) {
	triangle, split := must(graph.Complete(3)), must(graph.FromEdges(3, []graph.Edge{{U: 0, V: 1, W: 1}}))
	large := must(graph.Complete(4e6))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(1e8))
	for _, c := range []struct {
		g    *graph.Graph
		b    []float64
		want string
	}{
		{triangle, []float64{1, -1}, "2 entries for 3 nodes"},
		{triangle, []float64{1, 0, 0}, "sum to 0"},
		{triangle, []float64{1, math.NaN(), -1}, "finite"},
		{triangle, []float64{math.Inf(1), 0, 0}, "finite"},
		{split, []float64{1, -1, 0}, "connected"},
		{must(graph.Complete(0)), nil, "an edge"},
		{large, make([]float64, 4e6), "memory"},
	} {
		for name, maker := range makers {
			_, err := maker(c.g, c.b, 0)
			assert.ErrorContains(t, err, c.want, name)
		}
	}
}

func BenchmarkStep(b *testing.B) {
	for _, solver := range []string{"kaczmarz", "chebyshev"} {
		for _, c := range []struct {
			name    string
			decades float64
		}{{"complete", 0}, {"star", 0}, {"path", 0}, {"binary-tree", 0}, {"grid", 0}, {"erdos-renyi", 0}, {"rgg", 0}, {"rgg", 2}} {
			g, demand := system(b, c.name, 1<<14, c.decades)
			name := solver + "/" + c.name
			if g.Weighted() {
				name += "-weighted"
			}
			b.Run(name, func(b *testing.B) {
				s := must(makers[solver](g, demand, 0))
				b.ResetTimer()
				require.NoError(b, s.Step(b.Context(), int64(b.N)))
			})
		}
	}
}
