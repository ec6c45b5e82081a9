package exact_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/solver/exact"
)

// rationalSolve solves Lx = b without rounding, with the ground at 0 and taking up what b fails to sum to.
func rationalSolve(g *graph.Graph, b []float64, ground int) (x, currents []float64) {
	n, rat := g.Nodes(), func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	rows := make([][]big.Rat, n) // of L, with b as a last column
	for u := range rows {
		rows[u] = make([]big.Rat, n+1)
		if u == ground {
			rows[u][u].SetInt64(1)
			continue
		}
		rows[u][n].SetFloat64(b[u])
		for v, w := range g.Arcs(u) {
			rows[u][u].Add(&rows[u][u], rat(w))
			rows[u][v].SetFloat64(-w)
		}
	}
	for u := n - 1; u > 0; u-- {
		for v := range u {
			ratio := new(big.Rat).Quo(&rows[v][u], &rows[u][u])
			for k := 0; k <= n && ratio.Sign() != 0; k++ {
				rows[v][k].Sub(&rows[v][k], new(big.Rat).Mul(ratio, &rows[u][k]))
			}
		}
	}
	potentials := make([]*big.Rat, n)
	for u, row := range rows {
		for v := range u {
			row[n].Sub(&row[n], new(big.Rat).Mul(&row[v], potentials[v]))
		}
		potentials[u] = new(big.Rat).Quo(&row[n], &row[u])
		value, _ := potentials[u].Float64()
		x = append(x, value)
	}
	for e := range g.All() {
		drop := new(big.Rat).Sub(potentials[e.U], potentials[e.V])
		current, _ := drop.Mul(drop, rat(e.W)).Float64()
		currents = append(currents, current)
	}
	return x, currents
}

func circuit(t *testing.T, g *graph.Graph, b []float64, ground int) exact.Circuit {
	t.Helper()
	c, err := newSolver(t, g).Circuit(t.Context(), b, ground)
	require.NoError(t, err)
	return c
}

// Every potential and every current has 12 digits of its own, however small it is.
func TestCircuitMatchesRationalsOverThirtyDecades(t *testing.T) {
	for seed := range uint64(*circuits) {
		random := rand.New(rand.NewPCG(seed, 1))
		n := 8 + random.IntN(14)
		g, b, ends := randomGraph(t, seed, n, random.IntN(2*n), 30), make([]float64, n), random.Perm(n)
		b[ends[0]], b[ends[1]] = 1, -1
		c := circuit(t, g, b, ends[1])
		require.Empty(t, c.Doubt)
		x, currents := rationalSolve(g, b, ends[1])
		got := slices.Concat(c.X, c.Currents())
		for i, want := range slices.Concat(x, currents) {
			require.InDelta(t, want, got[i], 1e-12*math.Abs(want), "seed %d, value %d", seed, i)
		}
		assert.InEpsilon(t, x[ends[0]], resistance(t, newSolver(t, g), ends[0], ends[1]), 1e-12)

		for u := range b {
			b[u] = g.Degree(u)
		}
		want, _ := rationalSolve(g, b, n-1)
		times, err := newSolver(t, g).HittingTimes(t.Context(), n-1)
		require.NoError(t, err)
		assert.InEpsilonSlice(t, want[:n-1], times[:n-1], 1e-4, "seed %d", seed)
	}
}

func TestCircuitWithManySinksIsRightOrInDoubt(t *testing.T) {
	for seed := range uint64(20) {
		g, b := randomGraph(t, seed, 12, 8, 30), []float64{3, -1, 0, -2, 0, 1, -1, 0, 0, 4, -4, 0}
		c := circuit(t, g, b, 10)
		x, currents := rationalSolve(g, b, 10)
		assert.InDeltaSlice(t, currents, c.Currents(), 1e-12)
		if c.Doubt == "" {
			assert.Less(t, relativeError(x, c.X), 1e-6, "seed %d", seed)
		}
	}
	g := build(t, 4, edge(0, 1, 1e15), edge(1, 2, 1e-15), edge(2, 3, 1e15))
	assert.Contains(t, circuit(t, g, []float64{1, -1, 1, -1}, 3).Doubt, "cancel")
}

func TestSeriesCarriesOneCurrent(t *testing.T) {
	for _, w := range []float64{1e4, 1e8, 1e12, 1e70, 1e300} {
		g := build(t, 3, edge(0, 1, 1/w), edge(1, 2, w))
		for ground, sign := range map[int]float64{2: 1, 0: -1} {
			c := circuit(t, g, []float64{sign, 0, -sign}, ground)
			assert.InEpsilonSlice(t, []float64{sign, sign}, c.Currents(), 1e-12, "%g", w)
			assert.Equal(t, w > 1e100, c.Doubt != "")
		}
	}
}

// A long tail carries no current, and makes the graph too large for long arithmetic.
func TestCurrentsOfALargeGraphHaveDigitsOfTheTotal(t *testing.T) {
	const n, tail = 20, 33_000
	for seed := range uint64(4) {
		core, b := randomGraph(t, seed, n, n, 30), make([]float64, n+tail)
		edges := slices.Collect(core.All())
		for u := n; u < n+tail; u++ {
			edges = append(edges, edge(u-1, u, 1))
		}
		b[3], b[11] = 1, -1
		_, want := rationalSolve(core, b, 11)
		assert.InDeltaSlice(t, append(want, make([]float64, tail)...), circuit(t, build(t, n+tail, edges...), b, 11).Currents(), 1e-14)
	}
}

// An expander of this size fills in too much to eliminate.
func TestLargeGraphWithWideWeightsIsInDoubt(t *testing.T) {
	instance := generate(t, "regular", 6000, 16)
	s := newSolver(t, instance.Graph)
	c, err := s.Circuit(t.Context(), unitCurrent(instance), instance.Sink)
	require.NoError(t, err)
	assert.Contains(t, c.Doubt, "the weights span 16 decades")
	assert.Nil(t, c.Currents)
	_, err = s.Solve(t.Context(), unitCurrent(instance))
	assert.ErrorIs(t, err, exact.ErrDoubt)
	_, err = s.Resistance(t.Context(), instance.Source, instance.Sink)
	assert.ErrorIs(t, err, exact.ErrDoubt)
}

func TestLeadsOfALargeGraphCarryTheirCurrents(t *testing.T) {
	const n = 6000
	core := generate(t, "regular", n, 0).Graph
	leads := []graph.Edge{edge(n+1, n, 1e8), edge(n, 0, 1e-8), edge(n, n+2, 1e-12), edge(5, 6+n/2, 1e-3)}
	g := build(t, n+3, append(slices.Collect(core.All()), leads...)...)
	b := make([]float64, n+3)
	b[n+1], b[17] = 1, -1
	c := circuit(t, g, b, 17)
	require.Empty(t, c.Doubt)
	assert.InEpsilon(t, 1e8+resistance(t, newSolver(t, core), 0, 17), c.X[n+1], 1e-12)
	assert.Equal(t, c.X[n], c.X[n+2])

	currents := c.Currents()
	for e := range g.All() { // Kirchhoff's law, with b as what is left over
		b[e.U] -= currents[0]
		b[e.V] += currents[0]
		currents = currents[1:]
	}
	assert.InDeltaSlice(t, make([]float64, n+3), b, 1e-7)
}

func TestSolveIsRightOrFailsOverSixtyDecades(t *testing.T) {
	for seed := range uint64(100) {
		in := testkit.Topology(t, "grid", 12*12, 0)
		random := rand.New(rand.NewPCG(seed, 5))
		edges := slices.Collect(in.Graph.All())
		for i := range edges {
			edges[i].W = math.Pow(10, float64(40+20*(seed%2))*random.Float64())
		}
		g := build(t, 144, edges...)
		solution, err := newSolver(t, g).Solve(t.Context(), unitCurrent(in))
		require.NoError(t, err)
		assert.Less(t, relativeError(centred(circuit(t, g, unitCurrent(in), in.Sink).X), solution.X), 1e-6, "seed %d", seed)
	}
}
