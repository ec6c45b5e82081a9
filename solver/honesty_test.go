package solver

import (
	"flag"
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/solver/internal/estimate"
)

var honestySeeds = flag.Int("honesty", 0, "print the table of the stopping rule's record over this many seeds")

// An honestyCase is a topology, optionally weighted or with a dead end.
type honestyCase struct {
	topology string
	n        int
	decades  float64
	deadEnd  int // the size of a clique behind an edge of weight 0.05
}

func (c honestyCase) String() string {
	name := c.topology
	if c.decades > 0 {
		name += fmt.Sprintf(", weights 1 to %g", math.Pow(10, c.decades))
	}
	if c.deadEnd > 0 {
		name += ", dead end"
	}
	return name
}

func (c honestyCase) build(t *testing.T) (*graph.Graph, []float64) {
	instance := testkit.Topology(t, c.topology, c.n, c.decades)
	g := instance.Graph
	if n := g.Nodes(); c.deadEnd > 0 {
		edges := append(slices.Collect(g.All()), graph.Edge{U: n / 2, V: n, W: 0.05})
		for u := n; u < n+c.deadEnd; u++ {
			for v := n; v < u; v++ {
				edges = append(edges, graph.Edge{U: u, V: v, W: 1})
			}
		}
		var err error
		g, err = graph.FromEdges(n+c.deadEnd, edges)
		require.NoError(t, err)
	}
	return g, unit(t, g, instance.Source, instance.Sink)
}

// A record is how the default rule did on one graph over many seeds.
type record struct {
	met      float64 // the share of runs that met the target
	covered  float64 // the share of nodes within two standard errors
	z        float64 // the root mean square of error over standard error
	overhead float64 // the median of all rounds over the oracle's at its accepted rate
	forecast float64 // the median of all rounds over the forecast
}

func tryRule(t *testing.T, g *graph.Graph, b []float64, process Process, seeds int) record {
	truth := solve(t, g, b, Options{Process: Exact}).Potential
	results, oracles := make([]*Result, seeds), make([]*Result, seeds)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range seeds {
		group.Go(func() (err error) {
			opts := Options{Process: process, Seed: uint64(i + 1), SkipCheck: true, Workers: 1}
			if results[i], err = Solve(t.Context(), g, b, opts); err != nil {
				return err
			}
			opts.Stop = StopOracle
			oracles[i], err = Solve(t.Context(), g, b, opts)
			return err
		})
	}
	require.NoError(t, group.Wait())

	var r record
	var rounds, needed []float64
	nodes, tolerance := 0.0, 1e-4*slices.Max(truth) // a potential that is exact, and says so, has no z
	for i, result := range results {
		deviation := make([]float64, len(truth))
		for u, x := range result.Potential {
			if deviation[u] = x - truth[u]; max(math.Abs(deviation[u]), result.StdErr[u]) > tolerance {
				z := ratio(deviation[u], result.StdErr[u])
				if nodes, r.z = nodes+1, r.z+z*z; z <= 2 {
					r.covered++
				}
			}
		}
		if estimate.Measure(deviation, truth, result.Guaranteed).Within(0.1) {
			r.met++
		}
		rounds, needed = append(rounds, float64(result.Rounds)), append(needed, float64(lastSample(oracles[i]).Rounds))
	}
	forecast, err := plan(t, g, b, Options{Process: process}).Forecast(t.Context(), process)
	require.NoError(t, err)
	return record{r.met / float64(seeds), r.covered / nodes, math.Sqrt(r.z / nodes), median(rounds) / median(needed), median(rounds) / forecast.Rounds}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func (r record) check(t *testing.T) {
	assert.True(t, r.met >= 0.95, "only %.2f of runs met the target", r.met)
	assert.True(t, r.covered >= 0.85, "only %.2f of nodes lie within two standard errors", r.covered)
	assert.True(t, r.z >= 0.5, "the standard errors are inflated: z is %.2f", r.z)
}

func TestDefaultRuleIsHonest(t *testing.T) {
	testkit.Slow(t)
	for _, c := range []honestyCase{{"regular", 128, 0, 0}, {"grid", 64, 1, 0}, {"star", 50, 0, 0}, {"grid", 16, 0, 5}} {
		for _, process := range []Process{Paper, Signed} {
			t.Run(fmt.Sprint(c, " ", process), func(t *testing.T) {
				g, b := c.build(t)
				r := tryRule(t, g, b, process, 20)
				r.check(t)
				assert.True(t, 0.2 < r.forecast && r.forecast < 5, "the run takes %.2f times the forecast", r.forecast)
			})
		}
	}
}

func TestErrorsIncludeTheTransient(t *testing.T) {
	g := testkit.Topology(t, "complete", 5000, 0).Graph
	r := solve(t, g, unit(t, g, 0, 1), Options{Beta: 0.25, Rounds: 15_000, Trace: true})
	assert.True(t, r.Check.L2 > 0.12, "after three hitting times the graph is still filling")
	assert.True(t, lastSample(r).EstimatedError > r.Check.L2)

	covered := 0
	for u, x := range r.Potential {
		if math.Abs(x-r.Check.Exact[u]) <= 2*r.StdErr[u] {
			covered++
		}
	}
	assert.Greater(t, covered, 4750)
}

// TestHonestyTable is `make honesty`.
func TestHonestyTable(t *testing.T) {
	if *honestySeeds == 0 {
		t.Skip("needs -honesty")
	}
	var cases []honestyCase
	for _, name := range topology.Names() {
		n := 512
		if slices.Contains([]string{"path", "cycle", "barbell"}, name) {
			n = 48
		}
		cases = append(cases, honestyCase{name, n, 0, 0})
	}
	cases = append(cases,
		honestyCase{"rgg", 16384, 0, 0}, honestyCase{"regular", 16384, 0, 0},
		honestyCase{"grid", 256, 2, 0}, honestyCase{"rgg", 512, 3, 0}, honestyCase{"star", 256, 2, 0},
		honestyCase{"grid", 256, 0, 10}, honestyCase{"regular", 256, 0, 20})

	fmt.Println("| Graph | Nodes | Process | Met the target | Within 2 s.e. | RMS z | Rounds ÷ oracle's | Rounds ÷ forecast |")
	fmt.Println("|---|--:|---|--:|--:|--:|--:|--:|")
	for _, c := range cases {
		for _, process := range []Process{Paper, Signed} {
			t.Run(fmt.Sprint(c, " ", c.n, " ", process), func(t *testing.T) {
				g, b := c.build(t)
				r := tryRule(t, g, b, process, *honestySeeds)
				fmt.Printf("| %s | %d | %s | %.0f%% | %.0f%% | %.2f | %.1f | %.1f |\n",
					c, g.Nodes(), process, 100*r.met, 100*r.covered, r.z, r.overhead, r.forecast)
				r.check(t)
			})
		}
	}
}
