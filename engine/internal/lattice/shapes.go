package lattice

import (
	"math/bits"
	"slices"

	"github.com/drw/drw/graph"
)

// A shape divides the places into runs, which are strips of any length with only
// their taps filled in. No two taps may read the same port of the same place.

// diagonalRuns is the shape of a graph whose arcs mostly join numbers that differ
// by one of two amounts, as in a path, a ladder, a grid or a torus.
func diagonalRuns(g *graph.Graph) []Strip {
	edges := make([]int32, g.Nodes()) // by the difference of their ends
	for e := range g.All() {
		edges[e.V-e.U]++
	}
	run := Strip{To: (g.Nodes() + BlockSize - 1) &^ (BlockSize - 1)}
	for port := 0; port < int(g.MaxDegree()); port += 2 {
		offset := slices.Index(edges, slices.Max(edges))
		run.Taps, edges[offset] = append(run.Taps, Tap{port, offset}, Tap{port + 1, -offset}), 0
	}
	return []Strip{run}
}

// isHeap reports whether g is a binary tree in which u has the children 2u+1 and 2u+2.
func isHeap(g *graph.Graph) bool {
	for e := range g.All() {
		if e.U != (e.V-1)/2 {
			return false
		}
	}
	return true
}

// mirror reverses the bits below the leading one. Applied to a heap's positions,
// from 1, it lays each level out as all the left children and then all the right
// ones, both in their parents' order.
func mirror(position uint32) uint32 {
	if position == 0 {
		return 0
	}
	level := bits.Len32(position) - 1
	return 1<<level | bits.Reverse32(position)>>(32-level)
}

// heapRuns is the shape of a heap. The level that starts at place p is p long, and
// the children of its node x are x+p and x+2p. The top levels are smaller than a
// block, so their arcs are strays.
func heapRuns(g *graph.Graph) []Strip {
	const up, left, right = 0, 1, 2
	runs := []Strip{{To: BlockSize}}
	for level := BlockSize; level <= g.Nodes(); level *= 2 {
		var below []Tap
		if 2*level <= g.Nodes() {
			below = []Tap{{up, level}, {up, 2 * level}}
		}
		if half := level / 2; half < BlockSize {
			runs = append(runs, Strip{From: level, To: 2 * level, Taps: below})
		} else {
			runs = append(runs,
				Strip{From: level, To: level + half, Taps: append([]Tap{{left, -half}}, below...)},
				Strip{From: level + half, To: 2 * level, Taps: append([]Tap{{right, -level}}, below...)})
		}
	}
	return runs
}
