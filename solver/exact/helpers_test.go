package exact_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/solver/exact"
)

var circuits = flag.Int("circuits", 40, "the number of random graphs to compare with a rational solve")

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true", "rapid.checks": "60"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func generate(t testing.TB, name string, n int, decades float64) topology.Instance {
	t.Helper()
	instance, err := topology.New(t.Context(), name, n, topology.Options{Seed: 1, WeightDecades: decades})
	require.NoError(t, err)
	return instance
}

func build(t require.TestingT, n int, edges ...graph.Edge) *graph.Graph {
	g, err := graph.FromEdges(n, edges)
	require.NoError(t, err)
	return g
}

func edge(u, v int, w float64) graph.Edge { return graph.Edge{U: u, V: v, W: w} }

func newSolver(t testing.TB, g *graph.Graph) *exact.Solver {
	t.Helper()
	s, err := exact.New(t.Context(), g, exact.Options{})
	require.NoError(t, err)
	return s
}

func resistance(t testing.TB, s *exact.Solver, u, v int) float64 {
	t.Helper()
	r, err := s.Resistance(t.Context(), u, v)
	require.NoError(t, err)
	return r
}

func unitCurrent(instance topology.Instance) []float64 {
	b := make([]float64, instance.Graph.Nodes())
	b[instance.Source], b[instance.Sink] = 1, -1
	return b
}

func centred(x []float64) []float64 {
	floats.AddConst(-floats.SumCompensated(x)/float64(len(x)), x)
	return x
}

func randomCurrents(n int) []float64 {
	random, b := rand.New(rand.NewPCG(3, 4)), make([]float64, n)
	for u := range b {
		b[u] = random.NormFloat64()
	}
	return centred(b)
}

func relativeError(want, got []float64) float64 {
	return floats.Distance(want, got, 2) / floats.Norm(want, 2)
}

// residual recomputes ‖b - Lx‖/‖b‖ edge by edge.
func residual(g *graph.Graph, x, b []float64) float64 {
	lx := make([]float64, len(b))
	for e := range g.All() {
		lx[e.U] += e.W * (x[e.U] - x[e.V])
		lx[e.V] -= e.W * (x[e.U] - x[e.V])
	}
	return relativeError(b, lx)
}

// denseLaplacian returns M^-½ L M^-½ for the diagonal mass M.
func denseLaplacian(g *graph.Graph, mass func(u int) float64) *mat.SymDense {
	l := mat.NewSymDense(g.Nodes(), nil)
	for u := range g.Nodes() {
		l.SetSym(u, u, g.Degree(u)/mass(u))
	}
	for e := range g.All() {
		l.SetSym(e.U, e.V, -e.W/math.Sqrt(mass(e.U)*mass(e.V)))
	}
	return l
}

func unitMass(int) float64 { return 1 }

// denseSolve solves Lx = b with the last node at potential 0.
func denseSolve(t require.TestingT, g *graph.Graph, b []float64) []float64 {
	n := g.Nodes()
	var factor mat.Cholesky
	require.True(t, factor.Factorize(denseLaplacian(g, unitMass).SliceSym(0, n-1)))
	x := make([]float64, n)
	require.NoError(t, factor.SolveVecTo(mat.NewVecDense(n-1, x[:n-1]), mat.NewVecDense(n-1, b[:n-1])))
	return x
}

func denseEigenvalues(t require.TestingT, g *graph.Graph, mass func(u int) float64) []float64 {
	var eigen mat.EigenSym
	require.True(t, eigen.Factorize(denseLaplacian(g, mass), false))
	return eigen.Values(nil)
}

// randomGraph returns a random tree, long or bushy, with extra edges and
// log-uniform weights.
func randomGraph(t require.TestingT, seed uint64, n, extra int, decades float64) *graph.Graph {
	random := rand.New(rand.NewPCG(seed, 0))
	weight := func() float64 { return math.Pow(10, decades*random.Float64()) }
	reach := 1 + random.IntN(1<<random.IntN(10))
	var edges []graph.Edge
	for u := 1; u < n; u++ {
		edges = append(edges, edge(u, u-1-random.IntN(min(u, reach)), weight()))
	}
	for range extra {
		u := random.IntN(n)
		edges = append(edges, edge(u, (u+random.IntN(4*reach))%n, weight()))
	}
	return build(t, n, edges...)
}

// withDeadEnd hangs a clique of five new nodes off node 0.
func withDeadEnd(t require.TestingT, g *graph.Graph, link float64) *graph.Graph {
	n := g.Nodes()
	edges := append(slices.Collect(g.All()), edge(0, n, link))
	for u := range 5 {
		for v := range u {
			edges = append(edges, edge(n+u, n+v, 1))
		}
	}
	return build(t, n+5, edges...)
}
