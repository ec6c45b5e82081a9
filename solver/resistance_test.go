package solver

import (
	"math"
	"os"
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
	for seed := range uint64(5) {
		opts := Options{Process: Paper, Seed: seed}
		one, all = one+resistances(t, g, opts, [2]int{1, 2})[0].Rounds, all+solve(t, g, unit(t, g, 1, 2), opts).Rounds
	}
	assert.Less(t, 2*one, all)
}

func TestTheoremTakesKappaFromTheDegrees(t *testing.T) {
	p, err := newSolver(t, testkit.Topology(t, "star", 5, 0).Graph, Options{Stop: StopTheorem}).PlanResistance(t.Context(), 1, 2)
	require.NoError(t, err)
	assert.Equal(t, 3.0/(16*4), p.opts.Kappa)
}

func TestResistancesMatchCircuitscape(t *testing.T) {
	testkit.Slow(t)
	g := publicGraph(t, "sgNetworkVerify1_graph_conductances.txt")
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
	node := func(i int) int {
		u, ok := g.Lookup(strconv.Itoa(int(table[0][i])))
		require.True(t, ok)
		return u
	}
	var pairs [][2]int
	var want []float64
	for i := 1; i < len(table); i++ {
		for j := i; j < len(table); j++ {
			pairs, want = append(pairs, [2]int{node(i), node(j)}), append(want, table[i][j])
		}
	}
	require.Len(t, pairs, 120)
	for i, r := range resistances(t, g, Options{Eps: 0.05}, pairs...) {
		if want[i] < 0 {
			assert.True(t, math.IsInf(r.Value, 1))
		} else {
			assert.InDelta(t, want[i], r.Value, 0.05*want[i])
		}
	}
}
