package kernels

import (
	"math/bits"

	"github.com/drw/drw/internal/huge"
)

const (
	// TableRounds is how many hops a [Table] holds for each node: one for each 16 bits of a [Block].
	TableRounds = 32

	// MaxTableDegree is the most arcs that a node in a [Table] may have.
	MaxTableDegree = 4096
)

// A Table holds a hop of every node for each of [TableRounds] rounds. A node's row
// of arcs is then read once for all of them, and a round reads its hops in order.
type Table struct {
	hops       // by round and then node
	stride int // from one round's hops to the next's

	rows    *Rows
	arcs    hops     // of the rows
	columns []uint16 // for each arc, if they are weighted
}

// hops are in one of two forms.
type hops struct {
	steps   []int16
	targets []uint32
}

// A hop is a step or a target.
type hop interface{ int16 | uint32 }

// tileNodes is how many nodes are drawn for before their hops go to the table, in whole cache lines.
const tileNodes = 32

// FitTable reports whether the arcs are stored, and at most [MaxTableDegree] for each node.
func (r *Rows) FitTable() bool {
	for u := range len(r.Offsets) - 1 {
		if r.Offsets[u+1]-r.Offsets[u] > MaxTableDegree {
			return false
		}
	}
	return r.Steps != nil || r.Targets != nil || r.Aliases != nil
}

// NewTable returns an empty table for rows that fit one. Arcs of equal weight must have
// [Slack] spare capacity. Weighted ones keep a compact copy of themselves for all their
// tables, of 4 or 6 bytes an arc, and must not change afterwards.
func NewTable(r *Rows) *Table {
	if !r.FitTable() || r.Aliases == nil && max(cap(r.Steps)-len(r.Steps), cap(r.Targets)-len(r.Targets)) < Slack {
		panic("kernels: NewTable needs rows that fit a table, with slack")
	}
	// Rounds that start a multiple of 4 kB apart would share cache sets.
	t := &Table{rows: r, arcs: hops{r.Steps, r.Targets}, stride: (len(r.Offsets)+2047)&^2047 + tileNodes}
	if r.Aliases != nil {
		compact := r.compacted()
		t.arcs, t.columns = compact.arcs, compact.columns
	}
	if t.arcs.steps != nil {
		t.steps = huge.Make[int16](TableRounds * t.stride)
	} else {
		t.targets = huge.Make[uint32](TableRounds * t.stride)
	}
	return t
}

// Draw gives new hops to the nodes from one up to another, the first a multiple of 32.
//
// A node takes a block of the stream as 32 fractions of 16 bits, and multiplies
// each by its degree. The whole part picks the arc. That is exactly fair if the
// remaining fraction is at least 2¹⁶ mod degree, by Lemire's argument, so a block
// in which any is less is drawn again: one in 80 at degree 50. On weighted rows a
// coin then decides between that arc and its [Alias].
func (s Set) Draw(t *Table, from, to int, stream SFC) {
	if from%tileNodes != 0 {
		panic("kernels: Draw starts at a multiple of 32")
	}
	if t.columns != nil {
		s.drawWeighted(t, from, to, stream)
		return
	}
	rest := to - (to-from)%tileNodes
	stream = s.routines().draw(t, from, rest, stream)
	if rest < to {
		drawGo(t, rest, to, stream)
	}
}

func drawGo(t *Table, from, to int, stream SFC) SFC {
	offsets := t.rows.Offsets[from : to+1]
	if t.steps != nil {
		drawHops(t.steps[from:], t.stride, offsets, t.arcs.steps, &stream)
	} else {
		drawHops(t.targets[from:], t.stride, offsets, t.arcs.targets, &stream)
	}
	return stream
}

// unfair holds 2¹⁶ mod degree.
var unfair = func() (t [MaxTableDegree + 1]uint16) {
	for degree := 1; degree < len(t); degree++ {
		t[degree] = uint16(1 << 16 % degree)
	}
	return t
}()

// A tile holds some nodes' hops by round and then node, with room for the last node's column.
type tile[H hop] [(TableRounds + 1) * tileNodes]H

func (t *tile[H]) column(node int) *[TableRounds * tileNodes]H {
	return (*[TableRounds * tileNodes]H)(t[node:])
}

func (t *tile[H]) store(table []H, stride int) {
	for round := range TableRounds {
		line := [tileNodes]H(t[round*tileNodes:]) // a copy from a local needs no call
		*(*[tileNodes]H)(table[round*stride:]) = line
	}
}

func drawHops[H hop](table []H, stride int, offsets []uint32, arcs []H, stream *SFC) {
	var tile tile[H]
	for first, nodes := 0, len(offsets)-1; first < nodes; first += tileNodes {
		for u := first; u < min(first+tileNodes, nodes); u++ {
			column, row := tile.column(u-first), arcs[offsets[u]:offsets[u+1]]
			if len(row) == 0 {
				row = []H{0} // it never sends, but takes its block as in the vector kernels
			}
			for fair := false; !fair; {
				fair = follow(column, row, stream)
			}
		}
		tile.store(table[first:], stride)
	}
}

// follow draws a block for a node's column of a tile, and reports whether it was fair.
func follow[H hop](column *[TableRounds * tileNodes]H, row []H, stream *SFC) (fair bool) {
	degree, least := uint64(len(row)), unfair[len(row)]
	fair = true
	_, _ = column[0], stream.A[0] // checks for nil outside the loop
	for w := range stream.A {
		var draw uint64
		draw, stream.A[w], stream.B[w], stream.C[w] = sfcStep(stream.A[w], stream.B[w], stream.C[w], stream.Counter)
		a, b, c, d := uint64(uint16(draw))*degree, uint64(uint32(draw)>>16)*degree, uint64(uint16(draw>>32))*degree, draw>>48*degree
		if uint16(a) < least || uint16(b) < least || uint16(c) < least || uint16(d) < least {
			fair = false
			continue
		}
		to := (*[4 * tileNodes]H)(column[4*tileNodes*w:])
		to[0], to[tileNodes], to[2*tileNodes], to[3*tileNodes] = row[a>>16], row[b>>16], row[c>>16], row[d>>16]
	}
	stream.Counter++
	return fair
}

// Read appends to nodes, for each set bit i of the bitmap, where node first+i
// hops in the given round of the table. It needs spare capacity in nodes for
// every bit of the bitmap.
func (s Set) Read(nodes []uint32, bitmap []uint64, first uint32, t *Table, round int) []uint32 {
	room, from := nodes[len(nodes):len(nodes)+64*len(bitmap)], round*t.stride+int(first)
	if t.steps != nil {
		return nodes[:len(nodes)+s.routines().readSteps(room, bitmap, first, t.steps[from:from+len(room)])]
	}
	return nodes[:len(nodes)+s.routines().readTargets(room, bitmap, first, t.targets[from:from+len(room)])]
}

func readStepsGo(nodes []uint32, bitmap []uint64, first uint32, steps []int16) (count int) {
	for w, word := range bitmap {
		for steps := (*[64]int16)(steps[64*w:]); word != 0; word &= word - 1 {
			i := bits.TrailingZeros64(word) & 63
			nodes[count] = first + uint32(i) + uint32(steps[i])
			count++
		}
		first += 64
	}
	return count
}

func readTargetsGo(nodes []uint32, bitmap []uint64, _ uint32, targets []uint32) (count int) {
	for w, word := range bitmap {
		for targets := (*[64]uint32)(targets[64*w:]); word != 0; word &= word - 1 {
			nodes[count] = targets[bits.TrailingZeros64(word)&63]
			count++
		}
	}
	return count
}
