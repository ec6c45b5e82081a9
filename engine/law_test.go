package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/plain"
	"github.com/drw/drw/internal/testkit"
)

// A simulation advances by some rounds and returns every queue and send count.
type simulation func(rounds int64) (queues, sent []int64)

func onEngine(t *testing.T, e pinnedEngine, p Process, initial []int64) simulation {
	require.NoError(t, e.Start(p))
	for u, q := range initial {
		if q != 0 {
			require.NoError(t, e.Add(u, q))
		}
	}
	return func(rounds int64) (queues, sent []int64) {
		require.NoError(t, e.Run(t.Context(), rounds))
		s := stateOf(e.Engine)
		return s.Queues, s.Sent
	}
}

func onPlainLoop(g *graph.Graph, p Process, initial []int64) simulation {
	var sources []plain.Source
	for _, s := range p.Sources {
		sources = append(sources, plain.Source(s))
	}
	loop := plain.New(g, sources, p.Sink, p.Seed)
	for u, q := range initial {
		loop.Queues[u] = uint32(q)
	}
	return func(rounds int64) (queues, sent []int64) {
		for range rounds {
			loop.Round()
		}
		for u := range g.Nodes() {
			queues, sent = append(queues, int64(loop.Queues[u])), append(sent, int64(loop.Sent[u]))
		}
		return queues, sent
	}
}

// onGeneralLoop is the definition of the process with signs or a capacity.
func onGeneralLoop(g *graph.Graph, p Process, initial []int64) simulation {
	walk, random := plain.New(g, nil, NoSink, p.Seed), rand.New(rand.NewPCG(p.Seed, 1))
	queues, sent, phases := make([]int64, g.Nodes()), make([]int64, g.Nodes()), make([]float64, len(p.Sources))
	copy(queues, initial)
	for i := range phases {
		phases[i] = random.Float64()
	}
	return func(rounds int64) (_, _ []int64) {
		for range rounds {
			for i, s := range p.Sources {
				if !p.Signed {
					phases[i] = random.Float64()
				}
				whole := math.Floor(phases[i] + s.Rate)
				phases[i] += s.Rate - whole
				queues[s.Node] += int64(whole)
			}
			next := make([]int64, len(queues))
			for u, q := range queues {
				sign := min(max(q, -1), 1)
				packets := min(sign*q, max(p.Capacity, 1))
				next[u], sent[u] = next[u]+q-sign*packets, sent[u]+sign*packets
				for range packets {
					next[walk.Neighbor(u)] += sign
				}
			}
			if queues = next; !p.Signed && p.Sink != NoSink {
				queues[p.Sink] = 0
			}
		}
		return queues, sent
	}
}

// observe returns statistics of a run from its first rounds to its steady state.
func observe(g *graph.Graph, run simulation) (statistics []float64) {
	for _, rounds := range []int64{1, 2, 7, 30, 160} {
		queues, sent := run(rounds)
		var total, busy, squares, sends, perDegree, drift float64
		for u, q := range queues {
			size := math.Abs(float64(q))
			total, busy, squares, sends = total+size, busy+min(size, 1), squares+size*size, sends+float64(sent[u])
			perDegree, drift = perDegree+float64(sent[u])/max(g.Degree(u), 1), drift+float64(q)*float64(u)
		}
		statistics = append(statistics, total, busy, squares, sends, perDegree, drift)
		for _, u := range []int{1, 2, len(sent) / 2, len(sent) - 1} {
			statistics = append(statistics, float64(queues[u]), float64(sent[u]))
		}
	}
	return statistics
}

// requireSameLaw compares the means and the spreads of two samples.
func requireSameLaw(t *testing.T, a, b []float64, statistic int) {
	t.Helper()
	centre := (stat.Mean(a, nil) + stat.Mean(b, nil)) / 2
	for moment, f := range []func(float64) float64{
		func(x float64) float64 { return x },
		func(x float64) float64 { return math.Abs(x - centre) },
	} {
		var means, variances [2]float64
		for i, sample := range [][]float64{a, b} {
			values := make([]float64, len(sample))
			for j, x := range sample {
				values[j] = f(x)
			}
			means[i], variances[i] = stat.MeanVariance(values, nil)
		}
		limit := 4.5 * math.Sqrt((variances[0]+variances[1])/float64(len(a)))
		require.InDelta(t, means[0], means[1], limit, "moment %d of statistic %d", moment+1, statistic)
	}
}

// heaps returns queues of up to 300 packets, more than planes or bytes hold, at every step-th node.
func heaps(g *graph.Graph, step int) []int64 {
	queues := make([]int64, g.Nodes())
	for u := 1; u < g.Nodes(); u += step {
		if g.Degree(u) > 0 {
			queues[u] = []int64{3, 11, 12, 16, 17, 40, 300}[u/step%7]
		}
	}
	return queues
}

// Each case starts far from its steady state. Unless it names a way to stay on,
// the engine chooses as it goes.
func TestEveryWayHasTheLawOfThePlainLoop(t *testing.T) {
	topology := func(name string, n int, decades float64) *graph.Graph {
		return testkit.Topology(t, name, n, decades).Graph
	}
	small, square, weighted, complete := topology("barbell", 12, 1), topology("grid", 256, 0), topology("regular", 200, 2), topology("complete", 150, 0)
	grid, path, tree, cycle := topology("grid", 23*23, 0), topology("path", 530, 0), topology("binary-tree", 2300, 0), topology("cycle", 70, 0)
	degrees, geometric := hubs(t, 1, 2, 3, 31, 32, 33, 64, 65, 150), topology("rgg-knn", 200, 0)
	torus, holes := mesh(t, 5, 9, true, 0), mesh(t, 65, 9, false, 0.2)
	for name, c := range map[string]struct {
		way     Way
		graph   *graph.Graph
		process Process
		initial []int64
	}{
		"frontier at rest":          {Frontier, small, Process{Sources: spread(small, 2, 0.004, false)}, nil},
		"frontier congested":        {Frontier, small, Process{Sources: spread(small, 1, 0.9, false)}, heaps(small, 1)},
		"frontier signed":           {Frontier, small, Process{Sources: spread(small, 3, 0.3, true), Signed: true}, nil},
		"sweep rare sources":        {Sweep, square, Process{Sources: spread(square, 1, 0.02, false)}, nil},
		"sweep congested":           {Sweep, weighted, Process{Sources: spread(weighted, 2, 0.7, false)}, heaps(weighted, 9)},
		"sweep complete":            {Sweep, complete, Process{Sources: spread(complete, 50, 0.3, false)}, nil},
		"sweep signed":              {Sweep, weighted, Process{Sources: spread(weighted, 1, 0.45, true), Signed: true}, nil},
		"tables degrees":            {Tables, degrees, Process{Sources: spread(degrees, 3, 0.05, false), Sink: 101}, nil},
		"tables congested":          {Tables, degrees, Process{Sink: NoSink}, slices.Concat(slices.Repeat([]int64{300}, 9), make([]int64, 150))},
		"tables signed":             {Tables, geometric, Process{Sources: spread(geometric, 1, 0.45, true), Signed: true}, nil},
		"changing to tables":        {"", geometric, Process{Sources: spread(geometric, 1, 0.02, false)}, nil},
		"planes grid":               {Planes, grid, Process{Sources: spread(grid, 11, 0.02, false)}, nil},
		"planes congested":          {Planes, grid, Process{Sources: spread(grid, 24, 0.9, false), Sink: 2}, heaps(grid, 5)},
		"planes path":               {Planes, path, Process{Sources: spread(path, 17, 0.6, false), Sink: 512}, heaps(path, 11)},
		"planes tree":               {Planes, tree, Process{Sources: spread(tree, 300, 0.9, false), Sink: 1100}, heaps(tree, 23)},
		"planes cycle":              {Planes, cycle, Process{Sink: NoSink}, heaps(cycle, 17)},
		"planes torus":              {Planes, torus, Process{Sources: spread(torus, 9, 0.3, false)}, nil},
		"planes with holes":         {Planes, holes, Process{Sink: NoSink}, heaps(holes, 13)},
		"frontier capacity 2":       {Frontier, small, Process{Sources: spread(small, 4, 1.3, false), Capacity: 2}, heaps(small, 1)},
		"frontier unlimited signed": {Frontier, small, Process{Sources: spread(small, 3, 2.5, true), Signed: true, Capacity: Unlimited}, heaps(small, 1)},
		"sweep capacity 5":          {Sweep, small, Process{Sources: spread(small, 4, 2.6, false), Capacity: 5}, heaps(small, 1)},
		"sweep capacity 2 signed":   {Sweep, small, Process{Sources: spread(small, 3, 1.7, true), Signed: true, Capacity: 2}, nil},
		"sweep unlimited":           {Sweep, small, Process{Sources: spread(small, 12, 3.2, false), Capacity: Unlimited}, heaps(small, 1)},
		"tables capacity 5":         {Tables, degrees, Process{Sources: spread(degrees, 50, 1.5, false), Sink: 8, Capacity: 5}, heaps(degrees, 20)},
		"changing to sweep":         {"", weighted, Process{Sources: spread(weighted, 1, 0.02, false)}, nil},
		"changing to planes":        {"", square, Process{Sources: spread(square, 1, 0.003, false)}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			oracle, seeds := onPlainLoop, min(500, 130_000/c.graph.Nodes())
			if c.process.Signed || c.process.Capacity > 1 {
				oracle = onGeneralLoop
			}
			if c.process.Capacity > 1 {
				seeds = 150
			}
			if testing.Short() {
				seeds = max(seeds/10, 20)
			}
			e := pinned(t, c.graph, Options{}, c.way)
			var got, want [70][]float64
			for seed := range seeds {
				c.process.Seed = uint64(seed)
				ours, theirs := observe(c.graph, onEngine(t, e, c.process, c.initial)), observe(c.graph, oracle(c.graph, c.process, c.initial))
				for i := range got {
					got[i], want[i] = append(got[i], ours[i]), append(want[i], theirs[i])
				}
				require.Equal(t, c.way != Frontier, e.Way() != Frontier)
			}
			for i := range got {
				requireSameLaw(t, got[i], want[i], i)
			}
		})
	}
}
