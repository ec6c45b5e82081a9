package baseline

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/drw/drw/graph"
)

// An edgeTable lists each edge once, under its end of smaller weighted degree,
// called its owner, and draws edges in proportion to their weights.
type edgeTable struct {
	rows    []row
	ends    []int32     // edge e joins its owner ends[2e] to ends[2e+1]
	others  []int32     // ends[2e+1] again, packed for the owner to read
	weights []float64   // nil when all are 1
	alias   []aliasSlot // nil when all weights are 1
}

// A row describes a node, which owns the edges from first to end-1.
type row struct{ first, end, neighbors uint32 }

// An aliasSlot stands for its own edge with probability keep, and else for other.
type aliasSlot struct {
	keep  float64
	other uint32
}

// edgeTableBytes returns the most memory that newEdgeTable holds at once.
func edgeTableBytes(g *graph.Graph) float64 {
	switch {
	case g.Implicit():
		return 0
	case g.Weighted():
		return 12*float64(g.Nodes()) + (12+8+16)*float64(g.Edges())
	}
	return 12*float64(g.Nodes()) + 12*float64(g.Edges())
}

func newEdgeTable(g *graph.Graph) *edgeTable {
	t := &edgeTable{rows: make([]row, g.Nodes()), ends: make([]int32, 0, 2*g.Edges()), others: make([]int32, 0, g.Edges())}
	if g.Weighted() {
		t.weights = make([]float64, 0, g.Edges())
	}
	for u := range g.Nodes() {
		first := len(t.others)
		for v, w := range g.Arcs(u) {
			if du, dv := g.Degree(u), g.Degree(v); du < dv || du == dv && u > v {
				t.ends = append(t.ends, int32(u), int32(v))
				t.others = append(t.others, int32(v))
				if g.Weighted() {
					t.weights = append(t.weights, w)
				}
			}
		}
		t.rows[u] = row{uint32(first), uint32(len(t.others)), uint32(len(g.Neighbors(u)))}
	}
	if g.Weighted() {
		t.alias = newAlias(t.weights)
	}
	return t
}

// newAlias builds Walker's table in one sweep: each slot below the mean is topped
// up from the first slot above it, which is topped up in turn if it falls below.
//
// The engine has its own builder, for each node and in fixed point. A rival shares
// no code with what it is compared to, and stored cells depend on these very bits.
func newAlias(weights []float64) []aliasSlot {
	slots := make([]aliasSlot, len(weights))
	heaviest := slices.Max(weights)
	total := 0.0
	for _, w := range weights {
		total += w / heaviest // which cannot overflow
	}
	for e, w := range weights {
		slots[e] = aliasSlot{keep: w / heaviest * float64(len(weights)) / total, other: uint32(e)}
	}
	donor := 0
	for e := range slots {
		for short := e; short <= e && slots[short].keep < 1; short = donor {
			for donor < len(slots) && slots[donor].keep < 1 {
				donor++
			}
			if donor == len(slots) {
				return slots // what is still missing is rounding
			}
			slots[short].other = uint32(donor)
			slots[donor].keep -= 1 - slots[short].keep
		}
	}
	return slots
}

// draw returns an index into ends: either end of an edge drawn by weight.
func (t *edgeTable) draw(rng *rand.PCG) uint64 {
	end, fraction := bits.Mul64(rng.Uint64(), uint64(len(t.ends)))
	if slot := t.alias[end/2]; float64(fraction>>11)*0x1p-53 >= slot.keep {
		return 2*uint64(slot.other) + end%2
	}
	return end
}

// below returns a uniform number from 0 to n-1, with a bias of at most n/2⁶⁴.
func below(rng *rand.PCG, n int) int32 {
	v, _ := bits.Mul64(rng.Uint64(), uint64(n))
	return int32(v)
}
