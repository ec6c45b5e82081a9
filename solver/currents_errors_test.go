package solver

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

// currentScores returns the share of the currents within two standard errors of the truth, and the
// median error in standard errors, over some seeds. It leaves out the components without current.
func currentScores(t testing.TB, g *graph.Graph, b []float64, opts Options, seeds uint64) (within, middle float64) {
	components, live := g.Components(), map[int]bool{}
	for u, x := range b {
		live[components.Of(u)] = live[components.Of(u)] || x != 0
	}
	var scores []float64
	for seed := range seeds {
		opts.Seed = 1 + seed
		r := solve(t, g, b, opts)
		for e, current := range r.Currents(g) {
			if live[components.Of(e.U)] {
				miss := current - e.W*(r.Check.Exact[e.U]-r.Check.Exact[e.V])
				z := math.Abs(miss) / (e.W * r.DropStdErr(e.U, e.V))
				scores = append(scores, z)
				if z <= 2 {
					within++
				}
			}
		}
	}
	return within / float64(len(scores)), median(scores)
}

func farCurrent(t testing.TB, g *graph.Graph) []float64 {
	u, v, _ := g.FarPair()
	return unit(t, g, u, v)
}

func TestCurrentsHaveHonestErrors(t *testing.T) {
	testkit.Slow(t)
	grid, weighted := testkit.Topology(t, "grid", 100, 0).Graph, testkit.Topology(t, "rgg", 60, 2).Graph
	sinks := make([]float64, 100)
	sinks[0], sinks[45], sinks[99] = 3e5, -1e5, -2e5
	for name, c := range map[string]struct {
		g    *graph.Graph
		b    []float64
		opts Options
	}{
		"grid":      {grid, farCurrent(t, grid), Options{}},
		"weighted":  {weighted, farCurrent(t, weighted), Options{Canonical: true}},
		"two sinks": {grid, sinks, Options{}},
		"raw":       {grid, farCurrent(t, grid), Options{Beta: 0.05, Rounds: 20_000}},
	} {
		for _, c.opts.Process = range simulated {
			within, middle := currentScores(t, c.g, c.b, c.opts, 4)
			assert.True(t, within >= 0.9 && middle >= 0.3, "%s, %s: %.3f within two, and the median is %.2f", name, c.opts.Process, within, middle)
		}
	}
}

// BenchmarkErrorBars measures the currents' standard errors on the public graphs.
func BenchmarkErrorBars(b *testing.B) {
	for _, name := range []string{
		"karate.mtx", "lesmis.graph", "5pt_10x10.mtx", "zenios.mtx", "sgNetworkVerify1_graph_conductances.txt", "Geant2012.graphml", "Ntt.gml",
		"airfoil1.graph", "power.graph", "hep-th.graph", "CA-GrQc.txt",
	} {
		for _, opts := range []Options{{Process: Paper}, {Process: Signed}, {Process: Signed, Routing: RoutingRotor, Currents: true}} {
			b.Run(fmt.Sprintf("graph=%s/process=%s/routing=%s", name, opts.Process, cmp.Or(opts.Routing, RoutingRandom)), func(b *testing.B) {
				g, seeds := publicGraph(b, name), uint64(20)
				if g.Edges() > 1000 {
					seeds = 1
				}
				within, middle := currentScores(b, g, farCurrent(b, g), opts, seeds)
				b.ReportMetric(within, "within-two")
				b.ReportMetric(middle, "median")
			})
		}
	}
}

func TestSkippingTheDropsChangesNothingElse(t *testing.T) {
	g := testkit.Graph(t, 6, [3]float64{0, 1, 1}, [3]float64{1, 2, 1}, [3]float64{3, 4, 1}, [3]float64{4, 5, 1})
	b := []float64{1, 0, -1, 1, 0, -1}
	whole, lean := solve(t, g, b, Options{}), solve(t, g, b, Options{SkipDrops: true})
	assert.Equal(t, whole.Potential, lean.Potential)
	assert.Equal(t, whole.StdErr, lean.StdErr)
	assert.True(t, math.IsNaN(lean.DropStdErr(0, 1)))

	stored := Options{SkipDrops: true, Checkpoint: filepath.Join(t.TempDir(), "run")}
	solve(t, g, b, stored)
	stored.SkipDrops = false
	assert.Equal(t, whole.DropStdErr(0, 1), solve(t, g, b, stored).DropStdErr(0, 1))
}
