package spanning

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/solver"
)

// systemOf returns the exit system of the cluster that holds node 0, given each node's side.
func systemOf(t *testing.T, g *graph.Graph, entry int, of ...int32) exitSystem {
	clusters, _ := (&decomposition{of: of, leaders: make([]int32, 2)}).clusters(g)
	network, err := clusters[of[0]].network(g)
	require.NoError(t, err)
	return exitSystem{&clusters[of[0]], network, entry}
}

func exitChances(t *testing.T, g *graph.Graph, sys exitSystem, opts Options) []float64 {
	opts.Method = Shortcut
	found, err := newSampler(t, g, opts).findExits(t.Context(), sys)
	require.NoError(t, err)
	return found.chances
}

// On a cycle, leaving an arc of three nodes is the gambler's ruin.
func TestExitsOfAnArc(t *testing.T) {
	g := testkit.Topology(t, "cycle", 6, 0).Graph
	for entry, first := range map[int]float64{0: 0.75, 2: 0.25, everywhere: 0.5} {
		sys := systemOf(t, g, entry, 0, 0, 0, 1, 1, 1)
		require.InDeltaSlice(t, []float64{first, 1 - first}, exitChances(t, g, sys, Options{Process: solver.Exact}), 1e-7)
	}
}

func TestExitsMatchTheReferee(t *testing.T) {
	const eps = 0.1
	for name, g := range map[string]*graph.Graph{
		"grid":          grid(t, 12, 12),
		"weighted grid": testkit.Topology(t, "grid", 64, 1).Graph,
		"regular":       testkit.Topology(t, "regular", 100, 0).Graph,
	} {
		if testing.Short() && !g.Weighted() {
			continue
		}
		for _, process := range []solver.Process{solver.Paper, solver.Signed} {
			worst, solves := 0.0, int64(0)
			for seed := uint64(0); solves < effort(6); seed++ {
				opts := Options{Process: process, Phi: 0.4, Eps: eps, Seed: seed}
				for _, c := range newSampler(t, g, opts).shortcuts.clusters {
					if !c.needsSolver() {
						continue
					}
					network, err := c.network(g)
					require.NoError(t, err)
					sys := exitSystem{&c, network, c.gates[0].local}
					got, want := exitChances(t, g, sys, opts), exitChances(t, g, sys, Options{Process: solver.Exact})
					require.Positive(t, floats.Min(got))
					require.NotEqual(t, want, got)
					floats.Div(got, want)
					worst, solves = max(worst, floats.Max(got)-1, 1-floats.Min(got)), solves+1
				}
			}
			t.Logf("%s, %s: the largest relative error of an exit in %d solves is %.3f", name, process, solves, worst)
			require.True(t, worst <= eps/2, "%s, %s: %g", name, process, worst)
		}
	}
}

// No packet from the entry reaches node 2, yet its exit must be as rare as it really is.
func TestAnExitBehindALightEdgeKeepsItsChance(t *testing.T) {
	g := testkit.Graph(t, 4, [][3]float64{{0, 1, 1}, {1, 2, 1e-9}, {0, 3, 1}, {2, 3, 1e-9}}...)
	chances := exitChances(t, g, systemOf(t, g, 0, 0, 0, 0, 1), Options{})
	require.InEpsilon(t, 0.5e-9, chances[1], 0.02)
}

// Along a comb the chances fall by a factor of 2.6 at each tooth, to 10⁻¹².
func TestRareExitsKeepTheirRelativeError(t *testing.T) {
	const teeth = 30
	var edges [][3]float64
	for u := 0.0; u < teeth; u++ {
		edges = append(edges, [3]float64{u, u + 1, 1}, [3]float64{u, teeth + 1, 1})
	}
	g := testkit.Graph(t, teeth+2, edges...)
	sys := systemOf(t, g, 0, append(make([]int32, teeth+1), 1)...)
	require.InEpsilonSlice(t, exitChances(t, g, sys, Options{Process: solver.Exact}), exitChances(t, g, sys, Options{}), 0.05)
}
