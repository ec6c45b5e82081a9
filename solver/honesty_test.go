package solver

import (
	"cmp"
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
	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/internal/estimate"
)

var (
	honestySeeds = flag.Int("honesty", 0, "print the table of the stopping rule's record over this many seeds")
	firstSeed    = flag.Uint64("first-seed", 1, "the first of those seeds")
	capacity     = flag.Int64("capacity", 1, "the capacity in that table; -1 is unlimited")
)

// An honestyCase is a topology, optionally weighted or with a dead end, or a public graph and a pair.
type honestyCase struct {
	name    string
	n       int
	decades float64
	deadEnd int  // the size of a clique behind an edge of weight 0.05
	sparse  bool // whether the dead end is a regular graph instead
	pair    [2]string
	eps     float64
}

func (c honestyCase) String() string {
	name := c.name
	if c.decades > 0 {
		name += fmt.Sprintf(", weights 1 to %g", math.Pow(10, c.decades))
	}
	if c.deadEnd > 0 {
		name += fmt.Sprint(", dead end of ", c.deadEnd)
	}
	if c.eps > 0 {
		name += fmt.Sprint(", ε = ", c.eps)
	}
	return name
}

func (c honestyCase) build(t *testing.T) (*graph.Graph, []float64) {
	if c.n == 0 {
		g := publicGraph(t, c.name)
		source, hasSource := g.Lookup(c.pair[0])
		sink, hasSink := g.Lookup(c.pair[1])
		require.True(t, hasSource && hasSink)
		return g, unit(t, g, source, sink)
	}
	instance := testkit.Topology(t, c.name, c.n, c.decades)
	g := instance.Graph
	if n := g.Nodes(); c.deadEnd > 0 {
		edges := append(slices.Collect(g.All()), graph.Edge{U: n / 2, V: n, W: 0.05})
		for e := range testkit.Topology(t, map[bool]string{false: "complete", true: "regular"}[c.sparse], c.deadEnd, 0).Graph.All() {
			edges = append(edges, graph.Edge{U: n + e.U, V: n + e.V, W: 1})
		}
		var err error
		g, err = graph.FromEdges(n+c.deadEnd, edges)
		require.NoError(t, err)
	}
	return g, unit(t, g, instance.Source, instance.Sink)
}

// A record is how the default rule did on one graph over many seeds.
type record struct {
	met     float64 // the share of runs that met the target
	covered float64 // the share of nodes within two standard errors
	z       float64 // the root mean square of error over standard error

	// These are ratios of medians. The oracle's are at its accepted rate.
	rounds, messages float64    // over the oracle's
	forecast         [2]float64 // the rounds and the messages, over the forecast's
}

func tryRule(t *testing.T, g *graph.Graph, b []float64, opts Options, seeds int) record {
	truth := solve(t, g, b, Options{Process: Exact}).Potential
	opts.SkipCheck, opts.Workers, opts.Eps = true, 1, cmp.Or(opts.Eps, 0.1)
	results, oracles := make([]*Result, seeds), make([]*Result, min(seeds, 15))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range seeds {
		group.Go(func() (err error) {
			opts := opts
			opts.Seed = *firstSeed + uint64(i)
			if results[i], err = Solve(t.Context(), g, b, opts); err != nil || i >= len(oracles) {
				return err
			}
			opts.Stop = StopOracle
			oracles[i], err = Solve(t.Context(), g, b, opts)
			return err
		})
	}
	require.NoError(t, group.Wait())

	var r record
	nodes, tolerance := 0.0, 1e-4*slices.Max(truth) // a potential that is exact, and says so, has no z
	for _, result := range results {
		deviation := make([]float64, len(truth))
		for u, x := range result.Potential {
			if deviation[u] = x - truth[u]; max(math.Abs(deviation[u]), result.StdErr[u]) > tolerance {
				z := ratio(deviation[u], result.StdErr[u])
				if nodes, r.z = nodes+1, r.z+z*z; z <= 2 {
					r.covered++
				}
			}
		}
		if estimate.Measure(deviation, truth, result.Guaranteed).Within(opts.Eps) {
			r.met++
		}
	}
	forecast, err := plan(t, g, b, opts).Forecast(t.Context(), opts.Process)
	require.NoError(t, err)
	middle := func(runs []*Result, count func(*Result) int64) float64 {
		var counts []float64
		for _, run := range runs {
			counts = append(counts, float64(count(run)))
		}
		return median(counts)
	}
	rounds, messages := middle(results, func(r *Result) int64 { return r.Rounds }), middle(results, func(r *Result) int64 { return r.Messages })
	return record{
		met: r.met / float64(seeds), covered: r.covered / nodes, z: math.Sqrt(r.z / nodes),
		rounds:   rounds / middle(oracles, func(r *Result) int64 { return lastSample(r).Rounds }),
		messages: messages / middle(oracles, func(r *Result) int64 { return lastSample(r).Messages }),
		forecast: [2]float64{rounds / forecast.Rounds, messages / forecast.Moves},
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func (r record) check(t *testing.T, covered float64) {
	assert.True(t, r.met >= 0.95, "only %.2f of runs met the target", r.met)
	assert.True(t, r.covered >= covered, "only %.2f of nodes lie within two standard errors", r.covered)
	assert.True(t, r.z >= 0.5, "the standard errors are inflated: z is %.2f", r.z)
	for _, ratio := range r.forecast {
		assert.True(t, 1.0/3 < ratio && ratio < 3, "the run takes %.2f times the forecast", ratio)
	}
}

func TestDefaultRuleIsHonest(t *testing.T) {
	testkit.Slow(t)
	for _, c := range []honestyCase{{name: "regular", n: 128}, {name: "grid", n: 64, decades: 1}, {name: "star", n: 50}, {name: "grid", n: 16, deadEnd: 5}} {
		for _, opts := range []Options{{Process: Paper}, {Process: Signed}, {Process: Paper, Capacity: 4}, {Process: Paper, Capacity: Unlimited}} {
			t.Run(fmt.Sprint(c, " ", opts.Process, " ", opts.Capacity), func(t *testing.T) {
				g, b := c.build(t)
				tryRule(t, g, b, opts, 20).check(t, 0.85)
			})
		}
	}
}

// No packet will ever reach the leaf. That is within ε of a large graph's potentials, and not of a small one's.
func TestForecastKnowsWhetherAnUnvisitedLeafMatters(t *testing.T) {
	for _, process := range simulated {
		for _, n := range []int{100, 1024} {
			grid := testkit.Topology(t, "grid", n, 0).Graph
			g, err := graph.FromEdges(n+1, append(slices.Collect(grid.All()), graph.Edge{U: n / 2, V: n, W: 1e-13}))
			require.NoError(t, err)
			p := plan(t, g, unit(t, g, 0, n-1), Options{Process: process})
			forecast, err := p.Forecast(t.Context(), process)
			require.NoError(t, err)
			if n == 100 {
				raw := solve(t, g, unit(t, g, 0, n-1), Options{Process: process, Beta: 1.0 / 32, Rounds: 1e6, Trace: true})
				assert.True(t, lastSample(raw).EstimatedError > 0.1 && forecast.Rounds > 1e12, "%s: %g rounds", process, forecast.Rounds)
				continue
			}
			require.Less(t, forecast.Rounds, 1e7, process)
			r, err := p.Run(t.Context())
			require.NoError(t, err)
			assert.True(t, r.Check.Passed, process)
			assert.InDelta(t, 0, math.Log(float64(r.Rounds)/forecast.Rounds), math.Log(3), process)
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
	opts, met := Options{Capacity: *capacity}, []float64{}
	if opts.Capacity < 0 {
		opts.Capacity = Unlimited
	}
	require.NoError(t, opts.Validate())
	fmt.Println("| Graph | Nodes | Process | Met the target | Within 2 s.e. | RMS z | Rounds ÷ oracle's | Messages ÷ oracle's | Rounds ÷ forecast | Messages ÷ forecast |")
	fmt.Println("|---|--:|---|--:|--:|--:|--:|--:|--:|--:|")
	for _, c := range honestyCases() {
		for _, opts.Process = range simulated {
			if opts.Validate() != nil {
				continue // signed packets take no capacity
			}
			t.Run(fmt.Sprint(c, " ", c.n, " ", opts.Process), func(t *testing.T) {
				g, b := c.build(t)
				opts.Eps = c.eps
				seeds := *honestySeeds
				if c.sparse { // its nodes share one error, so that a run is a single sample of the coverage
					seeds *= 10
				}
				r := tryRule(t, g, b, opts, seeds)
				fmt.Printf("| %s | %d | %s | %.4g%% | %.0f%% | %.2f | %.1f | %.1f | %.1f | %.1f |\n",
					c, g.Nodes(), opts.Process, 100*r.met, 100*r.covered, r.z, r.rounds, r.messages, r.forecast[0], r.forecast[1])
				r.check(t, 0.9)
				met = append(met, r.met)
			})
		}
	}
	fmt.Printf("\nOverall, %.1f%% of runs met the target.\n", 100*vec.Mean(met))
	assert.True(t, vec.Mean(met) >= 0.98)
}

func honestyCases() (cases []honestyCase) {
	for _, name := range topology.Names() {
		n := 512
		if slices.Contains([]string{"path", "cycle", "barbell"}, name) {
			n = 48
		}
		cases = append(cases, honestyCase{name: name, n: n})
	}
	public := func(file, source, sink string) honestyCase {
		return honestyCase{name: file, pair: [2]string{source, sink}}
	}
	return append(cases, []honestyCase{
		{name: "rgg", n: 16384}, {name: "regular", n: 16384},
		{name: "grid", n: 256, decades: 2}, {name: "rgg", n: 512, decades: 3}, {name: "star", n: 256, decades: 2}, {name: "binary-tree", n: 127, decades: 2},
		{name: "grid", n: 256, deadEnd: 10}, {name: "regular", n: 256, deadEnd: 20}, {name: "regular", n: 16, deadEnd: 48, sparse: true},
		{name: "grid", n: 100, eps: 0.03}, {name: "rgg", n: 256, eps: 0.03},
		public("karate.mtx", "1", "34"), public("lesmis.graph", "1", "77"), public("5pt_10x10.mtx", "1", "100"),
		public("Geant2012.graphml", "NL", "LV"), public("Ntt.gml", "Washington DC", "Chicago"), public("zenios.mtx", "180", "1614"),
		public("sgNetworkVerify1_graph_conductances.txt", "0", "7"), public("power.graph", "1", "4941"),
		public("airfoil1.graph", "1", "4253"), public("hep-th.graph", "2", "8358"), public("CA-GrQc.txt", "22", "26196"),
	}...)
}
