package queues

import (
	"slices"

	"github.com/drw/drw/graph"
)

// leaks are the ways in which a send can fail to arrive, as far as the exact solver can allow for them.
type leaks struct {
	loss  float64
	links Links
}

// carried returns the part of an edge's weight that its link lets through.
func (l leaks) carried(weight float64) float64 {
	if l.links == "" {
		return weight
	}
	return weight * weight
}

// arriving returns the part that reaches the other end.
func (l leaks) arriving(weight float64) float64 { return (1 - l.loss) * l.carried(weight) }

// lost returns the part of a node's degree on which its packets leave the network.
func (l leaks) lost(g *graph.Graph, u int) (lost float64) {
	if l.links == "" {
		return l.loss * g.Degree(u)
	}
	for _, w := range g.Arcs(u) {
		lost += l.loss * l.carried(w)
		if l.links == Lossy {
			lost += w * (1 - w)
		}
	}
	return lost
}

// equivalent returns a graph with the part's nodes, whose potentials x under a unit current to the first sink
// give the sends: node u sends a packet d_u·x_u times, where d_u is its degree in the part.
//
// Each edge keeps the weight that arrives, and each node has what it loses as an edge to that sink. The other
// sinks hand their edges to it, and hang from it so that the graph stays connected.
func (p *part) equivalent(l leaks) (*graph.Graph, error) {
	g, ground := p.graph, p.sinks[0]
	if l == (leaks{}) && len(p.sinks) == 1 {
		return g, nil
	}
	merged := make([]int, g.Nodes())
	for u := range merged {
		merged[u] = u
	}
	edges := make([]graph.Edge, 0, g.Edges()+g.Nodes()+len(p.sinks))
	for _, u := range p.sinks[1:] {
		merged[u] = ground
		edges = append(edges, graph.Edge{U: u, V: ground, W: g.MaxDegree()})
	}
	for e := range g.All() {
		edges = append(edges, graph.Edge{U: merged[e.U], V: merged[e.V], W: l.arriving(e.W)})
	}
	for u := range g.Nodes() {
		edges = append(edges, graph.Edge{U: merged[u], V: ground, W: l.lost(g, u)})
	}
	return graph.FromEdges(g.Nodes(), edges)
}

// potentialsOfComplete is the solution on that graph for a complete one, whose edges are too many to list. A send
// reaches any one other node with chance c, so the sends are v_u = J_u + c·(V − v_u), where V is their sum.
func (p *part) potentialsOfComplete(loss float64) []float64 {
	degree := float64(p.graph.Nodes() - 1)
	c := (1 - loss) / degree
	total := 1 / (loss + c*float64(len(p.sinks)))
	x := slices.Repeat([]float64{c * total / (1 + c) / degree}, p.graph.Nodes())
	for _, source := range p.sources {
		x[source.Node] += source.Rate / (1 + c) / degree
	}
	for _, u := range p.sinks {
		x[u] = 0
	}
	return x
}
