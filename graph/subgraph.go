package graph

import "slices"

// Component returns component id of c, which must be g's own partition, as a
// graph. Its node i is c.Members(id)[i], with that node's name and position.
// If g is connected the result is g itself.
func (g *Graph) Component(c *Components, id int) *Graph { return g.closedPart(c.Members(id)) }

// Union is [Graph.Component] for several different components. It also returns their nodes, in increasing order.
func (g *Graph) Union(c *Components, ids []int) (*Graph, []int32) {
	nodes := c.Members(ids[0])
	if len(ids) > 1 {
		nodes = nil
		for _, id := range ids {
			nodes = append(nodes, c.Members(id)...)
		}
		slices.Sort(nodes)
	}
	return g.closedPart(nodes), nodes
}

// closedPart returns the graph of some nodes, in increasing order, which have no edge to any other.
func (g *Graph) closedPart(nodes []int32) *Graph {
	if len(nodes) == g.n {
		return g
	}
	sub := &Graph{n: len(nodes), offsets: make([]int, len(nodes)+1), labels: subset{g.names(), nodes}, globe: g.globe}
	for i, u := range nodes {
		sub.offsets[i+1] = sub.offsets[i] + len(g.Neighbors(int(u)))
	}
	position := positionIn(nodes, g.n)
	sub.targets = make([]int32, 0, sub.offsets[sub.n])
	for _, u := range nodes {
		for _, v := range g.Neighbors(int(u)) {
			sub.targets = append(sub.targets, position(v))
		}
		if g.points != nil {
			sub.points = append(sub.points, g.points[u])
		}
	}
	if slices.ContainsFunc(nodes, g.hasWeights) {
		sub.weights, sub.degrees = make([]float64, 0, len(sub.targets)), make([]float64, sub.n)
		for i, u := range nodes {
			sub.weights = append(sub.weights, g.Weights(int(u))...)
			sub.degrees[i] = g.degrees[u]
		}
	}
	return sub.withComponentCache()
}

func (g *Graph) hasWeights(u int32) bool {
	return slices.ContainsFunc(g.Weights(int(u)), func(w float64) bool { return w != 1 })
}

// positionIn returns the inverse of nodes, an increasing subset of 0..n-1. Only
// a large subset gets a table, so that splitting a graph into many small
// components does not cost n for each.
func positionIn(nodes []int32, n int) func(int32) int32 {
	if len(nodes) < n/16 {
		return func(u int32) int32 {
			i, _ := slices.BinarySearch(nodes, u)
			return int32(i)
		}
	}
	table := make([]int32, n)
	for i, u := range nodes {
		table[u] = int32(i)
	}
	return func(u int32) int32 { return table[u] }
}

// subset names some nodes of a larger graph.
type subset struct {
	whole Labels
	nodes []int32
}

func (s subset) Len() int          { return len(s.nodes) }
func (s subset) Name(u int) string { return s.whole.Name(int(s.nodes[u])) }

func (s subset) Lookup(name string) (int, bool) {
	u, ok := s.whole.Lookup(name)
	if !ok {
		return 0, false
	}
	return slices.BinarySearch(s.nodes, int32(u))
}
