// Package shard lays a graph out for the engine.
//
// Each node gets a slot, and each run of [Size] slots is a shard: a block of
// compressed sparse rows whose counters fit the first-level cache. Neighbours
// get nearby slots where the graph allows it. The layout depends on the graph
// alone, never on the machine, because random streams belong to shards.
//
// Programs use this package through package engine.
package shard

import (
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/huge"
	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/kernels"
)

// Size is the number of slots in every shard but the last.
const Size = 4096

// A Layout is a graph with its nodes renumbered as slots. It is safe for concurrent use.
type Layout struct {
	rows  kernels.Rows
	order order
}

// New lays g out in time linear in its size.
func New(g *graph.Graph) (*Layout, error) {
	// The complete graph is too large to store. The star is not, but its runs are
	// billions of rounds that would each wait for three cache misses in turn.
	if peers := g.Nodes() - 1; g.Implicit() {
		return &Layout{rows: kernels.Rows{Peers: uint32(peers)}}, nil
	} else if peers > 0 && g.Edges() == peers && len(g.Neighbors(0)) == peers && !g.Weighted() {
		return &Layout{rows: kernels.Rows{Peers: uint32(peers), Star: true}}, nil
	}
	arcs, arcBytes := 2*g.Edges(), 4+4.0 // in the graph and in the layout
	if g.Weighted() {
		arcBytes = 12 + 12
	}
	if err := limits.Check("simulating this graph", arcBytes*float64(arcs)); err != nil {
		return nil, err
	}
	l := &Layout{order: chooseOrder(g)}
	offsets := huge.Make[uint32](g.Nodes() + 1)
	for s := range g.Nodes() {
		offsets[s+1] = offsets[s] + uint32(len(g.Neighbors(l.Node(uint32(s)))))
	}
	l.rows.Offsets = offsets
	if g.Weighted() {
		l.rows.Aliases = huge.Make[kernels.Alias](arcs)
	} else {
		l.rows.Targets = huge.Make[uint32](arcs)
	}
	l.fill(g)
	return l, nil
}

func (l *Layout) fill(g *graph.Graph) {
	var aliases aliasBuilder
	for u := range g.Nodes() {
		first := l.rows.Offsets[l.Slot(u)]
		neighbors := g.Neighbors(u)
		if !g.Weighted() {
			row := l.rows.Targets[first:][:len(neighbors)]
			for i, v := range neighbors {
				row[i] = l.Slot(int(v))
			}
			continue
		}
		row := l.rows.Aliases[first:][:len(neighbors)]
		for i, v := range neighbors {
			row[i].Own = l.Slot(int(v))
		}
		aliases.build(row, g.Weights(u), g.Degree(u))
	}
}

// Rows returns the arcs between slots. They must not be modified.
func (l *Layout) Rows() *kernels.Rows { return &l.rows }

// Slot returns the slot of a node.
func (l *Layout) Slot(node int) uint32 { return l.order.slot(node) }

// Node returns the node in a slot.
func (l *Layout) Node(slot uint32) int {
	if l.order.nodes == nil {
		return int(slot)
	}
	return int(l.order.nodes[slot])
}
