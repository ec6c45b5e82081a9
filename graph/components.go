package graph

import (
	"slices"
	"sync"
)

// Components is the partition of a graph into connected components, numbered
// in the order of their first nodes.
type Components struct {
	of      []int32
	members []int32 // grouped by component, increasing within each
	starts  []int
}

// Components returns the connected components of g. It finds them once, in time linear in its size.
func (g *Graph) Components() *Components {
	if g.components == nil { // the zero graph
		return g.findComponents()
	}
	return g.components()
}

// withComponentCache lets a graph whose rows are set keep its components, once they are found.
func (g *Graph) withComponentCache() *Graph {
	g.components = sync.OnceValue(g.findComponents)
	return g
}

func (g *Graph) findComponents() *Components {
	c := &Components{of: g.firstNodes(), members: make([]int32, g.n), starts: []int{0}}
	for u, first := range c.of {
		if int(first) == u {
			c.of[u] = int32(c.Count())
			c.starts = append(c.starts, 0)
		} else {
			c.of[u] = c.of[first]
		}
		c.starts[c.of[u]+1]++
	}
	for id := range c.Count() {
		c.starts[id+1] += c.starts[id]
	}
	next := slices.Clone(c.starts)
	for u, id := range c.of {
		c.members[next[id]] = int32(u)
		next[id]++
	}
	return c
}

// Count returns the number of components. An isolated node is one.
func (c *Components) Count() int { return len(c.starts) - 1 }

// Of returns the component that holds node u.
func (c *Components) Of(u int) int { return int(c.of[u]) }

// Members returns the nodes of a component in increasing order.
func (c *Components) Members(id int) []int32 { return c.members[c.starts[id]:c.starts[id+1]] }

// Largest returns the first component with the most nodes, or -1 if there is none.
func (c *Components) Largest() int {
	best := -1
	for id := range c.Count() {
		if best < 0 || len(c.Members(id)) > len(c.Members(best)) {
			best = id
		}
	}
	return best
}

// FarPair returns two nodes of the largest component that are many hops apart,
// found by two breadth-first searches. It reports false if g has no edge.
func (g *Graph) FarPair() (u, v int, ok bool) {
	if g.Edges() == 0 {
		return 0, 0, false
	}
	farthest := func(root int) int {
		reached := g.search(root, make([]bool, g.n), nil)
		return int(reached[len(reached)-1])
	}
	c := g.Components()
	u = farthest(int(c.Members(c.Largest())[0]))
	v = farthest(u)
	return min(u, v), max(u, v), true
}

// search marks the unseen nodes that root reaches and appends them, in
// breadth-first order, to the empty slice queue.
func (g *Graph) search(root int, seen []bool, queue []int32) []int32 {
	seen[root] = true
	queue = append(queue, int32(root))
	// Stopping once every node is queued keeps a complete graph linear.
	for head := 0; head < len(queue) && len(queue) < g.n; head++ {
		for _, v := range g.Neighbors(int(queue[head])) {
			if !seen[v] {
				seen[v] = true
				queue = append(queue, v)
			}
		}
	}
	return queue
}
