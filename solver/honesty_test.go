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
	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/internal/estimate"
)

var (
	honestySeeds = flag.Int("honesty", 0, "print the table of the stopping rule's record over this many seeds")
	firstSeed    = flag.Uint64("first-seed", 1, "the first of those seeds")
	oracleSeeds  = flag.Int("oracles", 15, "how many of them the oracle runs too")
	routing      = flag.String("routing", "random", "the routing in that table")
	capacity     = flag.Int64("capacity", 1, "the capacity in that table; -1 is unlimited")
)

// A record is how the default rule did on one graph over many seeds.
type record struct {
	met     float64 // the share of runs that met the target
	covered float64 // the share of nodes within two standard errors
	wild    float64 // the share beyond five
	z       float64 // the root mean square of error over standard error
	stderr  float64 // the median standard error, over the largest potential
	sent    float64 // the messages of the mean run

	// These are ratios of means. The oracle's are at its accepted rate.
	rounds, messages float64    // over the oracle's
	forecast         [2]float64 // the rounds and the messages, over the forecast's
}

func tryRule(t *testing.T, g *graph.Graph, b []float64, opts Options, seeds int) record {
	truth := solve(t, g, b, Options{Process: Exact}).Potential
	opts.SkipCheck, opts.Workers, opts.Eps = true, 1, cmp.Or(opts.Eps, 0.1)
	results, oracles := make([]*Result, seeds), make([]*Result, min(seeds, *oracleSeeds))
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
	var stderrs, squares, small []float64
	largest := floats.Norm(truth, math.Inf(1))
	for _, result := range results {
		deviation := floats.SubTo(make([]float64, len(truth)), result.Potential, truth)
		for u, stderr := range result.StdErr {
			size, z := max(math.Abs(deviation[u]), stderr)/largest, ratio(deviation[u], stderr)
			if size <= 1e-7 { // the referee's own tolerance: a potential that is exact, and says so, has no z
				continue
			}
			stderrs = append(stderrs, stderr/largest)
			if z <= 2 {
				r.covered++
			} else if !(z <= 5) {
				r.wild++
			}
			if !(size <= 1e-4) { // a smaller bar is not too wide, even if there is no error at all
				squares = append(squares, z*z)
			} else {
				small = append(small, z*z)
			}
		}
		if estimate.Measure(deviation, truth, result.Guaranteed).Within(opts.Eps) {
			r.met++
		}
	}
	if len(squares) == 0 {
		squares = small // they are all that there is to judge
	}
	if len(stderrs) == 0 { // every potential of every run is exact, and says so
		stderrs, squares, r.covered = []float64{0}, []float64{1}, 1
	}
	forecast, err := plan(t, g, b, opts).Forecast(t.Context(), opts.Process)
	require.NoError(t, err)
	mean := func(runs []*Result, count func(*Result) int64) float64 {
		var counts []float64
		for _, run := range runs {
			counts = append(counts, float64(count(run)))
		}
		return vec.Mean(counts)
	}
	rounds, messages := mean(results, func(r *Result) int64 { return r.Rounds }), mean(results, func(r *Result) int64 { return r.Messages })
	nodes := float64(len(stderrs))
	simulated := rounds
	if forecast.Runs > 1 { // a result counts the slowest system's rounds for each, and a forecast their own
		simulated = mean(results, func(r *Result) int64 { return int64(r.NodeRounds) }) / float64(g.Nodes())
	}
	return record{
		met: r.met / float64(seeds), covered: r.covered / nodes, wild: r.wild / nodes, z: math.Sqrt(vec.Mean(squares)),
		stderr: median(stderrs), sent: messages,
		rounds:   rounds / mean(oracles, func(r *Result) int64 { return lastSample(r).Rounds }),
		messages: messages / mean(oracles, func(r *Result) int64 { return lastSample(r).Messages }),
		forecast: [2]float64{simulated / forecast.Rounds, messages / forecast.Moves},
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func (r record) check(t *testing.T, covered, leastZ float64) {
	assert.True(t, r.met >= 0.95, "only %.2f of runs met the target", r.met)
	assert.True(t, r.covered >= covered, "only %.2f of nodes lie within two standard errors", r.covered)
	assert.True(t, r.wild < 0.005, "%.3f of nodes lie beyond five standard errors", r.wild)
	assert.True(t, r.z >= leastZ, "the standard errors are inflated: z is %.2f", r.z)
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
				tryRule(t, g, b, opts, 20).check(t, 0.85, 0.5)
			})
		}
	}
}

// In each case an injector's batches, or all those beyond the ground, can be alike by chance.
func TestCalmBatchesGiveNoFalseErrorBar(t *testing.T) {
	testkit.Slow(t)
	for _, c := range []honestyCase{
		{name: "star", n: 501, demand: "half to half"}, {name: "complete", n: 20, weakSink: 0.001},
		{name: "grid", n: 16, weakSink: 0.02}, {name: "star", n: 64, demand: "sources over six decades"},
		{name: "complete", n: 20, tail: 12, pair: [2]string{"31", "30"}, eps: 0.3},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			g, b := c.build(t)
			r := tryRule(t, g, b, Options{Process: Signed, Eps: c.eps}, 30)
			assert.True(t, r.covered >= 0.9 && r.wild < 0.005, "%.2f within two standard errors, %.3f beyond five", r.covered, r.wild)
		})
	}
}

// Batches overstate the rounding of injections, and a packet that seldom comes has a variance far above its usual error.
func TestRoundingAndRarePacketsGiveNoWideErrorBar(t *testing.T) {
	testkit.Slow(t)
	for _, c := range []honestyCase{{name: "star", n: 501, demand: "half to half", leastZ: 0.42}, {name: "complete", n: 20, weakSink: 0.001, leastZ: 0.5}} {
		g, b := c.build(t)
		r := tryRule(t, g, b, Options{Process: Signed}, 30)
		assert.True(t, r.z >= c.leastZ, "%v: z is %.2f", c, r.z)
	}
}

// With these seeds the injectors' phases leave a few packets without an opposite, which keep the hub busy at any rate.
func TestSurplusPacketsDropNoRate(t *testing.T) {
	g, b := honestyCase{name: "star", n: 128, demand: "both signs over six decades"}.build(t)
	usual := solve(t, g, b, Options{Process: Signed, Seed: 1})
	for _, seed := range []uint64{49, 53, 316} {
		r := solve(t, g, b, Options{Process: Signed, Seed: seed})
		requirePassed(t, r)
		assert.True(t, lastSample(r).MaxEta > 0.7 && r.Beta >= usual.Beta && r.Rounds < 2*usual.Rounds, "seed %d: η %g, β %g, %d rounds", seed, lastSample(r).MaxEta, r.Beta, r.Rounds)
	}
}

// The terms of the sum are several times its size.
func TestPapersSplitMeetsTheTargetOfTheSum(t *testing.T) {
	testkit.Slow(t)
	g, b := honestyCase{name: "path", n: 10, demand: "alternating signs"}.build(t)
	for seed := range uint64(10) {
		requirePassed(t, solve(t, g, b, Options{Process: Paper, Eps: 0.2, Seed: seed}))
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

// seedsFor gives a row up to ten times the seeds. Where all nodes share one error a run is
// a single sample of the coverage, so a row has all that it can afford, and a dead end that holds most nodes has all.
func seedsFor(t *testing.T, c honestyCase, p *Plan) int {
	const most, budget = 10, 5e6 // in moves and rounds, for each of the seeds asked for
	if c.sparse || c.erratic {
		return most * *honestySeeds
	}
	forecast, err := p.Forecast(t.Context(), p.choice.process)
	require.NoError(t, err)
	return *honestySeeds * int(min(max(budget/(forecast.Moves+forecast.Rounds), 1), most))
}

// TestHonestyTable is `make honesty`.
func TestHonestyTable(t *testing.T) {
	if *honestySeeds == 0 {
		t.Skip("needs -honesty")
	}
	opts, met := Options{Capacity: *capacity, Routing: Routing(*routing)}, []float64{}
	if opts.Capacity < 0 {
		opts.Capacity = Unlimited
	}
	require.NoError(t, opts.Validate())
	fmt.Println("| Graph | Nodes | Process | Seeds | Met the target | Within 2 s.e. | Beyond 5 | RMS z | Median s.e. | Messages | Rounds ÷ oracle's | Messages ÷ oracle's | Rounds ÷ forecast | Messages ÷ forecast |")
	fmt.Println("|---|--:|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|")
	for _, c := range slices.Concat(unitCases(), awkwardCases(), slowModeCases(opts.Routing), fineCases(opts.Routing)) {
		for _, opts.Process = range simulated {
			if opts.Validate() != nil || opts.Process == Paper && c.signedOnly {
				continue // signed packets take no capacity
			}
			t.Run(fmt.Sprint(c, " ", c.n, " ", opts.Process), func(t *testing.T) {
				g, b := c.build(t)
				opts.Eps = c.eps
				seeds := seedsFor(t, c, plan(t, g, b, opts))
				r := tryRule(t, g, b, opts, seeds)
				fmt.Printf("| %s | %d | %s | %d | %.4g%% | %.1f%% | %.2f%% | %.2f | %.2g | %.3g | %.1f | %.1f | %.1f | %.1f |\n",
					c, g.Nodes(), opts.Process, seeds, 100*r.met, 100*r.covered, 100*r.wild, r.z, r.stderr, r.sent, r.rounds, r.messages, r.forecast[0], r.forecast[1])
				r.check(t, 0.9, cmp.Or(c.leastZ, 0.5))
				met = append(met, r.met)
			})
		}
	}
	fmt.Printf("\nOverall, %.1f%% of runs met the target.\n", 100*vec.Mean(met))
	assert.True(t, vec.Mean(met) >= 0.99)
}
