package solver

import (
	"context"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

func resistances(t *testing.T, g *graph.Graph, opts Options, pairs ...[2]int) []Resistance {
	t.Helper()
	results, err := newSolver(t, g, opts).Resistances(t.Context(), pairs)
	require.NoError(t, err)
	return results
}

func TestResistanceClosedForms(t *testing.T) {
	for name, want := range map[string]float64{"path": 4, "cycle": 4 * 6 / 10.0, "complete": 2 / 10.0} {
		for _, process := range simulated {
			r := resistances(t, testkit.Topology(t, name, 10, 0).Graph, Options{Process: process, Eps: 0.05}, [2]int{1, 5})[0]
			assert.InEpsilon(t, want, r.Value, 0.05, "%s %s", name, process)
			assert.InDelta(t, math.Abs(r.Value/want-1), r.Error, 1e-6)
		}
	}
}

// Foster's theorem: w·R summed over the edges is one less than the number of nodes.
func TestFoster(t *testing.T) {
	g := testkit.Topology(t, "grid", 16, 1).Graph
	var pairs [][2]int
	for e := range g.All() {
		pairs = append(pairs, [2]int{e.U, e.V})
	}
	for _, process := range simulated {
		sum := 0.0
		for _, r := range resistances(t, g, Options{Process: process}, pairs...) {
			sum += g.Weight(r.U, r.V) * r.Value
		}
		assert.InEpsilon(t, 15, sum, 0.02)
	}
}

func TestPairIsTheSameAloneAndInAList(t *testing.T) {
	g := series(t, 1)
	listed := resistances(t, g, Options{}, [2]int{1, 2}, [2]int{6, 6}, [2]int{0, 3}, [2]int{0, 6})
	assert.Equal(t, resistances(t, g, Options{Workers: 1}, [2]int{0, 3})[0], listed[2])
	assert.Equal(t, Resistance{U: 6, V: 6, Converged: true}, listed[1])
	assert.Equal(t, Resistance{U: 0, V: 6, Value: math.Inf(1), Converged: true}, listed[3])
	_, err := newSolver(t, g, Options{}).Resistances(t.Context(), [][2]int{{0, 7}})
	assert.ErrorContains(t, err, "not in a graph of 7 nodes")
}

func TestResistanceStopsBeforeEveryNodeIsKnown(t *testing.T) {
	g, one, all := testkit.Topology(t, "regular", 500, 0).Graph, int64(0), int64(0)
	for seed := range uint64(3) {
		opts := Options{Process: Paper, Seed: seed, Eps: 0.05}
		one, all = one+resistances(t, g, opts, [2]int{1, 2})[0].Rounds, all+solve(t, g, unit(t, g, 1, 2), opts).Rounds
	}
	assert.Less(t, 2*one, all)
}

func TestTheoremTakesKappaFromTheDegrees(t *testing.T) {
	p, err := newSolver(t, testkit.Topology(t, "star", 5, 0).Graph, Options{Stop: StopTheorem}).PlanResistance(t.Context(), 1, 2)
	require.NoError(t, err)
	assert.Equal(t, 3.0/(16*4), p.equation.opts.Kappa)
}

// circuitscape returns a public graph, some of its nodes, and the matrix of their resistances, with -1 for no path.
func circuitscape(t *testing.T) (g *graph.Graph, nodes []int, matrix [][]float64) {
	g = publicGraph(t, "sgNetworkVerify1_graph_conductances.txt")
	text, err := os.ReadFile(testkit.PublicGraph(t, "sgNetworkVerify1_resistances.out"))
	require.NoError(t, err)
	var table [][]float64
	for line := range strings.Lines(strings.TrimSpace(string(text))) {
		var row []float64
		for field := range strings.FieldsSeq(line) {
			x, err := strconv.ParseFloat(field, 64)
			require.NoError(t, err)
			row = append(row, x)
		}
		table = append(table, row)
	}
	for _, row := range table[1:] {
		u, ok := g.Lookup(strconv.Itoa(int(row[0])))
		require.True(t, ok)
		nodes, matrix = append(nodes, u), append(matrix, row[1:])
	}
	require.Len(t, nodes, 15)
	return g, nodes, matrix
}

func TestResistancesMatchCircuitscape(t *testing.T) {
	testkit.Slow(t)
	g, nodes, matrix := circuitscape(t)
	// share returns that of the joined pairs which are within a relative error.
	share := func(results []Resistance, eps float64) float64 {
		var within, joined float64
		for _, r := range results {
			want := matrix[slices.Index(nodes, r.U)][slices.Index(nodes, r.V)]
			require.Equal(t, want < 0, math.IsInf(r.Value, 1))
			if want >= 0 {
				joined++
				if math.Abs(r.Value-want) <= eps*want {
					within++
				}
			}
		}
		return within / joined
	}
	exact := amongNodes(t, g, Options{Process: Exact}, nodes)
	require.Len(t, exact, 105)
	assert.Equal(t, 1.0, share(exact, 1e-8))

	var pairs [][2]int
	for _, r := range exact {
		pairs = append(pairs, [2]int{r.U, r.V})
	}
	assert.Equal(t, 1.0, share(resistances(t, g, Options{Eps: 0.05}, pairs...), 0.05))
	for _, process := range simulated {
		var results []Resistance
		for seed := range uint64(5) {
			results = append(results, amongNodes(t, g, Options{Process: process, Seed: seed}, nodes)...)
		}
		assert.True(t, share(results, 0.1) >= 0.95, process)
	}
}

func TestAPairThatIsCutShortKeepsItsCheck(t *testing.T) {
	g := testkit.Topology(t, "path", 600, 0).Graph
	ctx, opts := stopAfter(t, 30, Options{Process: Paper})
	pairs, err := newSolver(t, g, opts).Resistances(ctx, [][2]int{{0, 599}})
	require.ErrorIs(t, err, context.Canceled)
	assert.InEpsilon(t, 1-pairs[0].Value/599, pairs[0].Error, 1e-6)
}
