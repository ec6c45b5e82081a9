package solver

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

// strip returns a grid of three rows, on which a small residual could hide the largest error.
func strip(t *testing.T, n int) *graph.Graph {
	var edges []graph.Edge
	for u := range n - 3 {
		edges = append(edges, graph.Edge{U: u, V: u + 3, W: 1}, graph.Edge{U: u, V: u - u%3 + (u+1)%3, W: 1})
	}
	g, err := graph.FromEdges(n, edges)
	require.NoError(t, err)
	return g
}

// hubs returns two nodes that share many neighbours, and behind the first a third with leaves of its own.
func hubs(t *testing.T) *graph.Graph {
	const shared, leaves = 100_000, 10_000
	edges := []graph.Edge{{U: 0, V: 2, W: 1}}
	for u := 3; u < 3+shared; u++ {
		edges = append(edges, graph.Edge{U: 0, V: u, W: 1}, graph.Edge{U: 1, V: u, W: 1})
	}
	for u := range leaves {
		edges = append(edges, graph.Edge{U: 2, V: 3 + shared + u, W: 1})
	}
	g, err := graph.FromEdges(3+shared+leaves, edges)
	require.NoError(t, err)
	return g
}

func TestARoughRefereeStillChecks(t *testing.T) {
	testkit.Slow(t)
	const eps = 0.3
	roughly := 0
	for name, g := range map[string]*graph.Graph{
		"strip": strip(t, 120_000), "hubs": hubs(t), "grid": testkit.Topology(t, "grid", 110_000, 0).Graph,
		"rgg": testkit.Topology(t, "rgg", 20_000, 0).Graph, "barbell": testkit.Topology(t, "barbell", 1500, 0).Graph,
	} {
		n := g.Nodes()
		rough, fine := newSolver(t, g, Options{Eps: eps}), newSolver(t, g, Options{Process: Exact})
		trickle := make([]float64, n) // whose far sink hardly shows in a residual
		trickle[0], trickle[1], trickle[n-1] = 100_000, -99_999, -1
		for i, b := range [][]float64{unit(t, g, 0, n-1), unit(t, g, 0, 1), denseDemand(n), trickle} {
			truth := func(s *Solver) []float64 {
				p, err := s.Plan(t.Context(), b)
				require.NoError(t, err)
				x, _, err := s.network.Exact(t.Context(), p.equation.b)
				require.NoError(t, err)
				return x
			}
			want, got := truth(fine), truth(rough)
			if !floats.Equal(want, got) {
				roughly++
			}
			for _, norm := range []float64{2, math.Inf(1)} {
				assert.Less(t, floats.Distance(want, got, norm)/floats.Norm(want, norm), eps/100, "%s, b number %d", name, i)
			}
		}
	}
	assert.GreaterOrEqual(t, roughly, 6, "the graphs must be large enough to be solved roughly")
}

// The graph is large enough for every pass to be shared.
func TestALargeSolveHasTheSameBitsOnAnyCores(t *testing.T) {
	testkit.Slow(t)
	var results [2]*Result
	for i, cores := range []int{1, 3} {
		testkit.Procs(t, cores)
		in := testkit.Topology(t, "erdos-renyi", 70_000, 0)
		results[i] = solve(t, in.Graph, unit(t, in.Graph, in.Source, in.Sink), Options{Process: Signed, Routing: RoutingRotor})
		requirePassed(t, results[i])
	}
	one, three := results[0], results[1]
	assert.True(t, floats.Equal(one.Potential, three.Potential) && floats.Equal(one.StdErr, three.StdErr) && floats.Equal(one.Check.Exact, three.Check.Exact))
}
