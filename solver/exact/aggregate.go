package exact

import (
	"cmp"
	"slices"
)

// The first two are fitted for speed, which BenchmarkMillion measures.
const (
	// strength is how heavy an edge must be, relative to the heaviest at a node,
	// for the node to follow it into a group.
	strength = 0.5
	// quorum is the share of its followers that must be free for a node to found
	// a group. A lower one gives smaller groups and more levels.
	quorum = 0.4
	// free is the group of a node that is in none yet.
	free = -1
)

// An aggregation divides nodes into small connected groups of two or more.
// Every node but a group's first joins along one of its own strong edges. An
// error that varies within a group therefore has high energy, which smoothing
// removes, and two heavy clusters are never fused across a light edge.
type aggregation struct {
	*laplacian
	heaviest []float64 // the largest weight at each node
	group    []int32
	count    int
}

// aggregate returns the group of each node of l and the number of groups.
func aggregate(l *laplacian) (group []int32, count int) {
	n := l.nodes()
	a := aggregation{laplacian: l, heaviest: slices.Repeat([]float64{1}, n), group: slices.Repeat([]int32{free}, n)}
	if l.weights != nil {
		for u := range n {
			a.heaviest[u] = slices.Max(l.weights[l.offsets[u]:l.offsets[u+1]])
		}
	}
	for u := range n {
		if a.group[u] == free {
			a.found(u)
		}
	}
	pull := newTally(n)
	for u := range n {
		if a.group[u] == free {
			a.join(u, pull)
		}
	}
	return a.group, a.count
}

func (a *aggregation) strong(arc, forNode int) bool {
	return a.weight(arc) >= strength*a.heaviest[forNode]
}

// found starts a group of u and the free nodes that would follow it, unless
// too many of those that would are taken.
func (a *aggregation) found(u int) {
	willing, available := 0, 0
	for arc := a.offsets[u]; arc < a.offsets[u+1]; arc++ {
		if v := int(a.targets[arc]); a.strong(arc, v) {
			willing++
			if a.group[v] == free {
				available++
			}
		}
	}
	if float64(available) <= quorum*float64(willing) {
		return
	}
	a.group[u] = int32(a.count)
	for arc := a.offsets[u]; arc < a.offsets[u+1]; arc++ {
		if v := int(a.targets[arc]); a.group[v] == free && a.strong(arc, v) {
			a.group[v] = a.group[u]
		}
	}
	a.count++
}

// join adds u to the group that its strong edges pull it to hardest. If they
// reach no group, it pairs u with its heaviest neighbour.
func (a *aggregation) join(u int, pull *tally) {
	pull.reset()
	var partner int32
	for arc := a.offsets[u]; arc < a.offsets[u+1]; arc++ {
		switch v := a.targets[arc]; {
		case a.group[v] != free && a.strong(arc, u):
			pull.add(a.group[v], a.weight(arc))
		case a.weight(arc) == a.heaviest[u]:
			partner = v
		}
	}
	if len(pull.keys) == 0 {
		a.group[u], a.group[partner] = int32(a.count), int32(a.count)
		a.count++
		return
	}
	a.group[u] = slices.MaxFunc(pull.keys, func(g, h int32) int { return cmp.Compare(pull.totals[g], pull.totals[h]) })
}
