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
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/huge"
	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/internal/parallel"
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
	peers := uint32(g.Nodes() - 1)
	if g.Implicit() {
		return &Layout{rows: kernels.Rows{Peers: peers}}, nil
	}
	if hub, ok := starHub(g); ok {
		return &Layout{rows: kernels.Rows{Peers: peers, Star: true, Hub: uint32(hub)}}, nil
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
	switch {
	case g.Weighted():
		l.fillAliases(g)
	case l.stepsFit(g):
		l.rows.Steps = fill(l, g, setSteps)
	default:
		l.rows.Targets = fill(l, g, func(arcs []uint32, _ uint32, to []uint32) { copy(arcs, to) })
	}
	return l, nil
}

// starHub returns the hub of g, if g is an unweighted star.
func starHub(g *graph.Graph) (hub int, ok bool) {
	leaves := g.Nodes() - 1
	if leaves < 1 || g.Edges() != leaves || g.Weighted() {
		return 0, false
	}
	if row := g.Neighbors(0); len(row) == 1 {
		hub = int(row[0])
	}
	return hub, len(g.Neighbors(hub)) == leaves
}

// stepsFit reports whether every arc joins slots that are an int16 apart. Half the
// bytes keep a graph twice as large in cache.
func (l *Layout) stepsFit(g *graph.Graph) bool {
	widest := parallel.Over(g.Nodes(), 0).Max(func(first, end int) float64 {
		step := 0 // each arc down mirrors one up
		for u := first; u < end && step <= math.MaxInt16; u++ {
			row, from := g.Neighbors(u), int(l.Slot(u))
			if l.order.slots == nil {
				row = row[max(len(row)-1, 0):]
			}
			for _, v := range row {
				step = max(step, int(l.Slot(int(v)))-from)
			}
		}
		return float64(step)
	})
	return widest <= math.MaxInt16
}

// fill returns the arcs between slots, in rows. It has row make each from its slot and its neighbours' slots.
func fill[Arc int16 | uint32 | kernels.Alias](l *Layout, g *graph.Graph, row func(arcs []Arc, from uint32, to []uint32)) []Arc {
	arcs := huge.Make[Arc](2*g.Edges() + kernels.Slack)[:2*g.Edges()]
	parallel.Over(g.Nodes(), 0).Costing(len(arcs)).Each(func(first, end int) {
		var to []uint32
		for u := first; u < end; u++ {
			to = to[:0]
			for _, v := range g.Neighbors(u) {
				to = append(to, l.Slot(int(v)))
			}
			from := l.Slot(u)
			row(arcs[l.rows.Offsets[from]:][:len(to)], from, to)
		}
	})
	return arcs
}

func setSteps(arcs []int16, from uint32, to []uint32) {
	for i, slot := range to {
		arcs[i] = int16(slot - from)
	}
}

func (l *Layout) fillAliases(g *graph.Graph) {
	l.rows.Aliases = fill(l, g, func(arcs []kernels.Alias, _ uint32, to []uint32) {
		for i, slot := range to {
			arcs[i].Own = slot
		}
	})
	var aliases aliasBuilder
	for u := range g.Nodes() {
		aliases.build(&l.rows, int(l.rows.Offsets[l.Slot(u)]), g.Weights(u), g.Degree(u))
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
