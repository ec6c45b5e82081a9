package shard

import (
	"math"

	"github.com/drw/drw/graph"
)

// An order is a permutation and its inverse. The zero order is the identity.
type order struct{ slots, nodes []uint32 }

func (o *order) slot(node int) uint32 {
	if o.slots == nil {
		return uint32(node)
	}
	return o.slots[node]
}

// chooseOrder keeps the graph's own numbering unless it scatters neighbours and
// growing balls does clearly better. On an expander nothing does.
func chooseOrder(g *graph.Graph) order {
	own := scatter(g, order{})
	if own < 0.2 {
		return order{}
	}
	if grown := growBalls(g); scatter(g, grown) < 0.6*own {
		return grown
	}
	return order{}
}

// scatter returns the share of arcs, from a sample of nodes, that span more than two shards.
// On a very large graph an arc may span more, as long as it fits the 16 bits of a step.
func scatter(g *graph.Graph, o order) float64 {
	const samples, arcsPerNode = 4096, 64
	if g.Nodes() <= 2*Size {
		return 0
	}
	reach := uint32(max(2*Size, min(g.Nodes()/128, math.MaxInt16)))
	far, seen := 0, 0
	for i := range samples {
		u := int(int64(i) * int64(g.Nodes()) / samples)
		row := g.Neighbors(u)
		for j := 0; j < len(row); j += 1 + len(row)/arcsPerNode {
			seen++
			if a, b := o.slot(u), o.slot(int(row[j])); max(a, b)-min(a, b) > reach {
				far++
			}
		}
	}
	return float64(far) / float64(max(seen, 1))
}

// growBalls fills each shard by breadth-first search from one node. The next
// ball starts beside the oldest node that still has a neighbour without a slot,
// so the balls themselves come in breadth-first order and any run of shards has
// a short boundary. Every row is read at most twice.
func growBalls(g *graph.Graph) order {
	const unplaced = math.MaxUint32
	n := g.Nodes()
	o := order{slots: make([]uint32, n), nodes: make([]uint32, 0, n)}
	for u := range o.slots {
		o.slots[u] = unplaced
	}
	place := func(u int32) {
		o.slots[u] = uint32(len(o.nodes))
		o.nodes = append(o.nodes, uint32(u))
	}

	oldest, arc, root := 0, 0, int32(0)
	nextCentre := func() int32 {
		for ; oldest < len(o.nodes); oldest, arc = oldest+1, 0 {
			for row := g.Neighbors(int(o.nodes[oldest])); arc < len(row); arc++ {
				if o.slots[row[arc]] == unplaced {
					return row[arc]
				}
			}
		}
		for o.slots[root] != unplaced {
			root++
		}
		return root
	}

	for len(o.nodes) < n {
		head := len(o.nodes)
		full := min(n, head-head%Size+Size)
		for place(nextCentre()); head < len(o.nodes) && len(o.nodes) < full; head++ {
			for _, v := range g.Neighbors(int(o.nodes[head])) {
				if len(o.nodes) == full {
					break
				}
				if o.slots[v] == unplaced {
					place(v)
				}
			}
		}
	}
	return o
}
