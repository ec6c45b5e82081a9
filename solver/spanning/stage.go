package spanning

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver"
)

// A stage is one system on the way to a cluster's exit distribution.
//
// Packets from the entry seldom reach an exit of small chance, so to count it there would take very
// many. Instead, the nodes that one stage has counted well become the sources of the next: their
// potentials say how much current enters the rest, and packets are injected there afresh.
// A potential is a positive sum of those currents, so it inherits their relative error and no more.
type stage struct {
	network *graph.Graph // its nodes, and last a sink for all the others
	nodes   []int        // their places in the cluster
	isGate  []bool
	b       []float64 // the shares of its current, and -1 at the sink
	current float64
}

// firstStage is the whole cluster.
func (sys exitSystem) firstStage() *stage {
	n := len(sys.nodes)
	s := &stage{network: sys.network, nodes: make([]int, n), isGate: make([]bool, n), b: make([]float64, n+1), current: 1}
	for u := range n {
		s.nodes[u] = u
		if sys.entry == everywhere {
			s.b[u] = 1 / float64(n)
		}
	}
	if sys.entry != everywhere {
		s.b[sys.entry] = 1
	}
	s.b[n] = -1
	for _, exit := range sys.gates {
		s.isGate[exit.local] = true
	}
	return s
}

func (s *stage) sink() int { return len(s.nodes) }

// plan prepares a run. From a single source it is planned as a resistance, whose
// target leaves the other nodes out: the usual one would wait for packets to reach
// nodes that hang by light edges and have no bearing on the exits.
func (s *stage) plan(ctx context.Context, opts solver.Options) (*solver.Plan, error) {
	queues, err := solver.New(s.network, opts)
	if err != nil {
		return nil, err
	}
	if source := floats.MaxIdx(s.b); s.b[source] == 1 {
		return queues.PlanResistance(ctx, source, s.sink())
	}
	return queues.Plan(ctx, s.b)
}

func (s *stage) run(ctx context.Context, opts solver.Options) (*solver.Result, error) {
	plan, err := s.plan(ctx, opts)
	if err != nil {
		return nil, err
	}
	return plan.Run(ctx)
}

// reach is the share of the busiest node's sends from which a stage must count a gate. It is a
// choice: a smaller one takes longer runs, and a larger one more stages.
const reach = 1.0 / 30

// worstError returns the largest relative standard error among the nodes that the stage must count: its busiest, and the gates within reach of that.
func (s *stage) worstError(r *solver.Result) (worst float64) {
	sends := make([]float64, s.sink())
	for u := range sends {
		sends[u] = r.Potential[u] * s.network.Degree(u)
	}
	busiest := floats.MaxIdx(sends)
	for u := range sends {
		if u == busiest || s.isGate[u] && sends[u] >= reach*sends[busiest] {
			worst = max(worst, relativeError(r, u))
		}
	}
	return worst
}

// relativeError is +Inf at a node that no packet has reached.
func relativeError(r *solver.Result, u int) float64 {
	if !(r.Potential[u] > 0) {
		return math.Inf(1)
	}
	return r.StdErr[u] / r.Potential[u]
}

// next returns the stage of the gates that are not yet counted, with the uncounted nodes that
// they are joined to, given this one's potentials. It returns nil if no current is left to follow.
func (s *stage) next(x []float64, counted func(u int) bool) (*stage, error) {
	members := s.around(counted)
	sink := len(members)
	rest := &stage{b: make([]float64, sink+1)}
	var edges []graph.Edge
	for i, u := range members {
		rest.nodes = append(rest.nodes, s.nodes[u])
		rest.isGate = append(rest.isGate, s.isGate[u])
		rest.b[i] = s.b[u]
		for v, w := range s.network.Arcs(u) {
			switch j, inside := slices.BinarySearch(members, v); {
			case !inside:
				edges = append(edges, graph.Edge{U: i, V: sink, W: w})
				rest.b[i] += w * x[v]
			case i < j:
				edges = append(edges, graph.Edge{U: i, V: j, W: w})
			}
		}
	}
	total := floats.Sum(rest.b)
	rest.current = s.current * total
	if rest.current == 0 {
		return nil, nil
	}
	for i := range rest.b {
		rest.b[i] /= total
	}
	rest.b[sink] = -1
	var err error
	rest.network, err = graph.FromEdges(sink+1, edges)
	return rest, err
}

// around returns, in order, the uncounted nodes that other such nodes join to an uncounted gate.
func (s *stage) around(counted func(u int) bool) (members []int) {
	seen := make([]bool, s.sink())
	visit := func(u int) {
		if u != s.sink() && !seen[u] && !counted(u) {
			seen[u] = true
			members = append(members, u)
		}
	}
	for u, isGate := range s.isGate {
		if isGate {
			visit(u)
		}
	}
	for head := 0; head < len(members); head++ {
		for v := range s.network.Arcs(members[head]) {
			visit(v)
		}
	}
	slices.Sort(members)
	return members
}
