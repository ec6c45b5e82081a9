package kernels

import (
	"math/bits"

	"github.com/drw/drw/internal/huge"
)

// Rotors make each node serve its neighbours in turn.
//
// A node whose count of sends is s, and whose start is a fraction f, takes its arc number
// (⌊f·d⌋ + s) mod d. If its arcs differ in weight, it takes the one that the draw f + s·(√5 − 1)/2
// picks. A positive packet takes that arc and then raises s. A negative one lowers s first.
//
// Calls for different nodes may be concurrent.
type Rotors struct {
	rows   *Rows
	wheels []wheel  // by node, and one more, if the arcs are of equal weight
	draws  []uint64 // each node's next draw, if they are not
}

// A wheel repeats a node's offset in the rows, so that a hop finds it in the cache line of its turn.
type wheel struct {
	first uint32
	turn  uint32 // the next arc, counted from the first
}

// golden is (√5 − 1)/2 as a fraction of 2⁶⁴. No step spreads its multiples more evenly round a circle.
const golden = 0x9e3779b97f4a7c15

// NewRotors returns the rotors of so many nodes. Each must be given its place by [Rotors.Place].
func NewRotors(rows *Rows, nodes int) *Rotors {
	if rows.Aliases != nil {
		return &Rotors{rows: rows, draws: huge.Make[uint64](nodes)}
	}
	r := &Rotors{rows: rows, wheels: huge.Make[wheel](nodes + 1)}
	for u, first := range rows.Offsets {
		r.wheels[u].first = first
	}
	return r
}

// Place sets a node's rotor from its start, which is a fraction of 2⁶⁴, and its count of sends.
func (r *Rotors) Place(u uint32, start uint64, sent int64) {
	if r.draws != nil {
		r.draws[u] = start + uint64(sent)*golden
		return
	}
	degree := int64(max(r.rows.degree(u), 1))
	first, _ := bits.Mul64(start, uint64(degree))
	r.wheels[u].turn = uint32((int64(first) + sent%degree + degree) % degree)
}

func (r *Rows) degree(u uint32) uint32 {
	switch {
	case r.Offsets != nil:
		return r.Offsets[u+1] - r.Offsets[u]
	case r.Star && u != r.Hub:
		return 1
	}
	return r.Peers
}

// forward returns the arc after a given one, and backward the arc before it. Neither has a branch to mispredict.
func forward(turn, degree uint32) uint32  { return (turn + 1) & uint32(int32(turn+1-degree)>>31) }
func backward(turn, degree uint32) uint32 { return turn - 1 + degree&uint32(int32(turn-1)>>31) }

// turn moves the rotor of a node with arcs of equal weight, and returns the arc that the packet takes.
func turn(rotor *uint32, degree uint32, sign int8) (arc uint32) {
	if sign < 0 {
		*rotor = backward(*rotor, degree)
		return *rotor
	}
	arc = *rotor
	*rotor = forward(arc, degree)
	return arc
}

// spin is turn for arcs of unequal weight. It returns a draw.
func spin(rotor *uint64, sign int8) (draw uint64) {
	back := uint64(sign >> 7)
	draw = *rotor - golden&back
	*rotor = draw + golden&^back
	return draw
}

func (r *Rotors) nextArc(u uint32, sign int8) uint32 {
	w := &r.wheels[u]
	return w.first + turn(&w.turn, r.wheels[u+1].first-w.first, sign)
}

// Next is [Set.Turn] for a single node.
func (r *Rotors) Next(u uint32, sign int8) uint32 {
	rows := r.rows
	switch {
	case r.draws != nil:
		return rows.Pick(u, spin(&r.draws[u], sign))
	case rows.Star && u != rows.Hub:
		return rows.Hub
	case rows.Offsets == nil:
		peer := turn(&r.wheels[u].turn, rows.Peers, sign)
		return peer + (u-peer-1)>>31 // skip u itself: add 1 if peer ≥ u
	}
	arc := r.nextArc(u, sign)
	if rows.Steps != nil {
		return u + uint32(rows.Steps[arc])
	}
	return rows.Targets[arc]
}

// Turn is [Set.Hop] by rotors: it replaces each node by the neighbour that a packet of
// the given sign goes to, and moves the node's rotor. It overwrites the scratch space.
func (s Set) Turn(nodes []uint32, sign int8, scratch []uint64, r *Rotors) {
	scratch = scratch[:len(nodes)]
	switch {
	case r.draws != nil:
		for i, u := range nodes {
			scratch[i] = spin(&r.draws[u], sign)
		}
		s.Hop(nodes, scratch, r.rows)
	case r.rows.Offsets == nil:
		for i, u := range nodes {
			nodes[i] = r.Next(u, sign)
		}
	default:
		s.routines().turn(nodes, sign, scratch, r)
	}
}

// turnGo takes two passes, as [Set.Hop] does.
func turnGo(nodes []uint32, sign int8, arcs []uint64, r *Rotors) {
	for i, u := range nodes {
		arcs[i] = uint64(r.nextArc(u, sign))
	}
	r.rows.follow(nodes, arcs)
}
