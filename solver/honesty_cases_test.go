package solver

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/internal/vec"
)

// An honestyCase is a graph and a right-hand side. The graph is a public file if
// n is 0, and otherwise a topology, which may have weights or something attached.
type honestyCase struct {
	name     string
	n        int
	decades  float64
	deadEnd  int     // the size of a clique behind an edge of weight 0.05
	sparse   bool    // whether the dead end is a regular graph instead
	tail     int     // the length of a path that hangs from the last node, and ends at the sink
	weakSink float64 // the weight of the edge behind which the sink hangs

	pair   [2]string // the source and the sink, if not the topology's own
	demand string    // a key of demands, if not a unit current
	eps    float64

	// leastZ is the RMS z under which the bars are too wide, if not 0.5. Where the error
	// is only the rounding of injections, the batches overstate it.
	leastZ  float64
	erratic bool // whether the length of a run depends so much on its seed that a mean needs many

	signedOnly bool // the paper's process would take long: it has a run for each sink, and crawls through a weak edge
}

func (c honestyCase) String() string {
	name := c.name
	add := func(wanted bool, words ...any) {
		if wanted {
			name += ", " + fmt.Sprint(words...)
		}
	}
	add(c.decades > 0, "weights 1 to ", math.Pow(10, c.decades))
	add(c.deadEnd > 0, "dead end of ", c.deadEnd)
	add(c.tail > 0, "tail of ", c.tail)
	add(c.weakSink > 0, "sink behind ", c.weakSink)
	add(c.n > 0 && c.pair[0] != "", c.pair[0], " to ", c.pair[1])
	add(c.demand != "", c.demand)
	add(c.eps > 0, "ε = ", c.eps)
	return name
}

func (c honestyCase) build(t *testing.T) (*graph.Graph, []float64) {
	g, source, sink := c.graph(t)
	if c.pair[0] != "" {
		var hasSource, hasSink bool
		source, hasSource = g.Lookup(c.pair[0])
		sink, hasSink = g.Lookup(c.pair[1])
		require.True(t, hasSource && hasSink)
	}
	if c.demand == "" {
		return g, unit(t, g, source, sink)
	}
	b := make([]float64, g.Nodes())
	demands[c.demand](b, byDegree(g), sink)
	return g, b
}

func (c honestyCase) graph(t *testing.T) (g *graph.Graph, source, sink int) {
	if c.n == 0 {
		return publicGraph(t, c.name), 0, 0
	}
	in := testkit.Topology(t, c.name, c.n, c.decades)
	n, sink := in.Graph.Nodes(), in.Sink
	var attached []graph.Edge
	if c.deadEnd > 0 {
		attached = append(attached, graph.Edge{U: n / 2, V: n, W: 0.05})
		for e := range testkit.Topology(t, map[bool]string{false: "complete", true: "regular"}[c.sparse], c.deadEnd, 0).Graph.All() {
			attached = append(attached, graph.Edge{U: n + e.U, V: n + e.V, W: 1})
		}
		n += c.deadEnd
	}
	for _, w := range append(slices.Repeat([]float64{1}, c.tail), c.weakSink) {
		if w > 0 {
			attached, sink, n = append(attached, graph.Edge{U: n - 1, V: n, W: w}), n, n+1
		}
	}
	if attached == nil {
		return in.Graph, in.Source, sink
	}
	g, err := graph.FromEdges(n, append(slices.Collect(in.Graph.All()), attached...))
	require.NoError(t, err)
	return g, in.Source, sink
}

// byDegree lists the nodes from the leaves to the hubs.
func byDegree(g *graph.Graph) []int {
	nodes := make([]int, g.Nodes())
	for u := range nodes {
		nodes[u] = u
	}
	slices.SortStableFunc(nodes, func(u, v int) int { return cmp.Compare(g.Degree(u), g.Degree(v)) })
	return nodes
}

// demands fill in a right-hand side, given the nodes by degree and the graph's usual sink.
// The leaves are the half of the nodes with the least degree, and the hubs the four with the most.
var demands = map[string]func(b []float64, nodes []int, sink int){
	"every node a source": func(b []float64, nodes []int, sink int) { drain(fill(b, nodes, 1), sink) },
	"leaves to a hub":     func(b []float64, nodes []int, _ int) { drain(fill(b, nodes[:len(b)/2], 1), nodes[len(b)-1]) },
	"hubs to a leaf":      func(b []float64, nodes []int, _ int) { drain(fill(b, nodes[len(b)-4:], 1), nodes[0]) },
	"a hub to the leaves": func(b []float64, nodes []int, _ int) { drain(fill(b, nodes[:len(b)/2], -1), nodes[len(b)-1]) },
	"half to half": func(b []float64, nodes []int, _ int) {
		half := len(b) / 2
		fill(fill(b, nodes[:half], 1), nodes[half:2*half], -1)
	},
	"one to two": func(b []float64, _ []int, _ int) { copy(b, []float64{0, 2, -1, -1}) },
	"one to all": func(b []float64, nodes []int, _ int) { drain(fill(b, nodes, -1), 0) },
	"top to bottom": func(b []float64, _ []int, _ int) {
		for u := range b {
			b[u] = float64(1 - 2*u/len(b)*2)
		}
	},
	"alternating signs": func(b []float64, _ []int, _ int) {
		for u := range len(b) &^ 1 {
			b[u] = float64(1 - u%2*2)
		}
	},
	"sources over six decades": func(b []float64, _ []int, sink int) { drain(sixDecades(b), sink) },
	"both signs over six decades": func(b []float64, _ []int, _ int) {
		for u := range sixDecades(b) {
			b[u] *= float64(1 - u%2*2)
		}
		drain(b, floats.MinIdx(b))
	},
	"normal b": func(b []float64, _ []int, _ int) { vec.Center(floats.AddTo(b, b, denseDemand(len(b)))) },
}

func fill(b []float64, nodes []int, value float64) []float64 {
	for _, u := range nodes {
		b[u] = value
	}
	return b
}

// drain lets one node balance the others.
func drain(b []float64, u int) { b[u] -= floats.Sum(b) }

func sixDecades(b []float64) []float64 {
	random := rand.New(rand.NewPCG(3, 4))
	for u := range b {
		b[u] = math.Pow(10, -6*random.Float64())
	}
	return b
}

// unitCases have one source and one sink, which are far apart.
func unitCases() (cases []honestyCase) {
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

// awkwardCases have other right-hand sides, or a pair that is close or behind a weak edge.
func awkwardCases() []honestyCase {
	return []honestyCase{
		{name: "grid", n: 100, demand: "every node a source"}, {name: "regular", n: 128, demand: "every node a source"},
		{name: "star", n: 64, demand: "every node a source"}, {name: "power-law", n: 256, demand: "every node a source"},
		{name: "path", n: 12, demand: "alternating signs"}, {name: "grid", n: 81, demand: "alternating signs", signedOnly: true},
		{name: "complete", n: 16, demand: "alternating signs"}, {name: "power-law", n: 256, demand: "alternating signs", signedOnly: true},
		{name: "star", n: 501, demand: "half to half", leastZ: 0.4, signedOnly: true}, {name: "star", n: 13, demand: "half to half"},
		{name: "star", n: 256, demand: "leaves to a hub"}, {name: "star", n: 256, demand: "a hub to the leaves", signedOnly: true},
		{name: "binary-tree", n: 127, demand: "leaves to a hub"}, {name: "power-law", n: 256, demand: "leaves to a hub"},
		{name: "power-law", n: 256, demand: "hubs to a leaf"}, {name: "power-law", n: 256, demand: "a hub to the leaves", signedOnly: true},
		{name: "rgg", n: 256, demand: "sources over six decades"}, {name: "star", n: 64, demand: "sources over six decades"},
		{name: "rgg", n: 256, demand: "both signs over six decades", signedOnly: true}, {name: "star", n: 128, demand: "both signs over six decades", signedOnly: true},
		{name: "grid", n: 16, demand: "both signs over six decades"}, {name: "rgg", n: 256, decades: 2, demand: "normal b", signedOnly: true},
		{name: "complete", n: 20, weakSink: 0.001, signedOnly: true}, {name: "complete", n: 20, weakSink: 0.001, demand: "every node a source", signedOnly: true},
		{name: "grid", n: 16, weakSink: 0.02},
		{name: "complete", n: 30, tail: 30, pair: [2]string{"59", "58"}, erratic: true}, {name: "complete", n: 30, tail: 30, pair: [2]string{"0", "1"}},
		{name: "complete", n: 30, tail: 30, pair: [2]string{"59", "0"}},
		{name: "complete", n: 10, tail: 10}, {name: "complete", n: 10, tail: 10, demand: "every node a source"},
		{name: "power-law", n: 2000, pair: [2]string{"0", "1"}}, {name: "power-law", n: 512, pair: [2]string{"2", "5"}},
		{name: "grid", n: 256, pair: [2]string{"119", "120"}}, {name: "path", n: 32, pair: [2]string{"15", "16"}},
	}
}

// slowModeCases have a rounding that a bottleneck or many injectors turn into an error which all the nodes share.
func slowModeCases(routing Routing) []honestyCase {
	if routing != RoutingRotor {
		return nil
	}
	return []honestyCase{
		{name: "complete", n: 8, deadEnd: 8, demand: "one to two"}, {name: "complete", n: 8, deadEnd: 8, pair: [2]string{"1", "2"}},
		{name: "barbell", n: 48, demand: "one to two"},
		{name: "grid", n: 576, demand: "top to bottom", signedOnly: true}, {name: "grid", n: 256, demand: "one to all", signedOnly: true},
	}
}

// fineCases have a target that only rotors reach in a test's time.
func fineCases(routing Routing) []honestyCase {
	if routing != RoutingRotor {
		return nil
	}
	cases := []honestyCase{
		{name: "grid", n: 256}, {name: "rgg", n: 512}, {name: "regular", n: 512}, {name: "binary-tree", n: 127}, {name: "path", n: 32},
		{name: "grid", n: 256, decades: 2}, {name: "grid", n: 64, deadEnd: 10}, {name: "power-law", n: 256, demand: "every node a source"},
		{name: "rgg", n: 256, demand: "normal b", signedOnly: true}, {name: "lesmis.graph", pair: [2]string{"1", "77"}},
		{name: "power.graph", pair: [2]string{"1", "4941"}, signedOnly: true},
	}
	for i := range cases {
		cases[i].eps = 0.01
	}
	return cases
}
