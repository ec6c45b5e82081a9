package spanning

import (
	"errors"
	"fmt"
	"slices"

	"github.com/drw/drw/graph"
)

// ErrTooLong is wrapped by the error for a walk that is forecast to pass
// [Options.MaxSteps]. Very unequal weights are the usual cause.
var ErrTooLong = errors.New("the random walk would take too long")

// A walkGraph is a graph made ready for walking.
type walkGraph struct {
	graph      *graph.Graph
	bridges    []graph.Edge // taken out of graph, since every tree has them
	components *graph.Components
	roots      []int32   // the heaviest node of each component
	volumes    []float64 // the sum of the degrees in each
	cdfs       []cdf     // among each node's neighbours; nil if the graph has no weights
	steps      float64   // a low estimate of one tree's walk
}

// longWalk is the length from which a walk that covers the graph leaves out the
// bridges. A shorter one crosses them, as the published methods do. It is a
// budget, not a fit: about a second.
const longWalk = 1e8

// newWalkGraph prepares g for the walk of the method in opts.
func newWalkGraph(g *graph.Graph, opts Options) (*walkGraph, error) {
	t := survey(g, opts.Method)
	if opts.Method == Wilson || t.steps > min(longWalk, opts.MaxSteps) {
		if bridges := findBridges(g); len(bridges) > 0 {
			rest, err := subgraph(g, func(e graph.Edge) bool {
				_, isBridge := slices.BinarySearchFunc(bridges, e, compareEdges)
				return !isBridge
			})
			if err != nil {
				return nil, err
			}
			t = survey(rest, opts.Method)
			t.bridges = bridges
		}
	}
	if t.steps > opts.MaxSteps {
		return nil, fmt.Errorf("%w: a bottleneck holds it up for about %.2g steps, and the limit is %.2g", ErrTooLong, t.steps, opts.MaxSteps)
	}
	if t.graph.Weighted() {
		t.cdfs = make([]cdf, g.Nodes())
		for u := range t.cdfs {
			t.cdfs[u] = newCDF(slices.Clone(t.graph.Weights(u)))
		}
	}
	return t, nil
}

// survey chooses the roots and estimates the walk. Wilson's walks end at the root,
// so they end soonest where a walk spends most of its time.
func survey(g *graph.Graph, method Method) *walkGraph {
	t := &walkGraph{graph: g, components: g.Components()}
	for id := range t.components.Count() {
		members := t.components.Members(id)
		root, volume := members[0], 0.0
		for _, u := range members {
			volume += g.Degree(int(u))
			if g.Degree(int(u)) > g.Degree(int(root)) {
				root = u
			}
		}
		t.roots = append(t.roots, root)
		t.volumes = append(t.volumes, volume)
	}
	t.steps = t.leastSteps(method)
	return t
}

// subgraph returns the graph with g's nodes and the edges that keep accepts.
func subgraph(g *graph.Graph, keep func(graph.Edge) bool) (*graph.Graph, error) {
	edges := make([]graph.Edge, 0, g.Edges())
	for e := range g.All() {
		if keep(e) {
			edges = append(edges, e)
		}
	}
	return graph.FromEdges(g.Nodes(), edges)
}

func compareEdges(a, b graph.Edge) int {
	if a.U != b.U {
		return a.U - b.U
	}
	return a.V - b.V
}

// findBridges returns, in order, the edges that lie on no cycle: those of a
// depth-first tree below which no other edge leads back up.
func findBridges(g *graph.Graph) (bridges []graph.Edge) {
	if g.Implicit() {
		return nil
	}
	type frame struct{ node, parent, next int32 }
	var stack []frame
	order, low := make([]int32, g.Nodes()), make([]int32, g.Nodes())
	clock := int32(0)
	enter := func(node, parent int32) {
		clock++
		order[node], low[node] = clock, clock
		stack = append(stack, frame{node: node, parent: parent})
	}
	for start := range int32(g.Nodes()) {
		if order[start] == 0 {
			enter(start, start)
		}
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			u, parent := top.node, top.parent
			if neighbors := g.Neighbors(int(u)); int(top.next) < len(neighbors) {
				v := neighbors[top.next]
				top.next++
				if order[v] == 0 {
					enter(v, u)
				} else if v != parent {
					low[u] = min(low[u], order[v])
				}
				continue
			}
			stack = stack[:len(stack)-1]
			if low[u] > order[parent] {
				bridges = append(bridges, graph.Edge{U: int(min(u, parent)), V: int(max(u, parent))})
			}
			low[parent] = min(low[parent], low[u])
		}
	}
	slices.SortFunc(bridges, compareEdges)
	return bridges
}
