package nearby

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/huge"
	"github.com/drw/drw/internal/limits"
)

// Within returns the graph that joins the points at most radius apart. It marks and
// counts the edges before it lays them out, and refuses a graph that would not fit.
func (t *Tree) Within(ctx context.Context, radius float64) (*graph.Graph, error) {
	reach2 := radius * radius
	room := min(2*graph.MaxEdges, (float64(limits.Memory())-t.heldBytes())/arcBytes)
	if arcs := t.certainArcs(0, reach2); arcs > room {
		return nil, t.tooDense(arcs)
	}
	offsets, marked := make([]int, len(t.sites)+1), make([]marks, len(t.cells))
	var arcs atomic.Int64
	err := t.eachLeaf(ctx, func() func(int) error {
		s := &rangeSearch{Tree: t, reach2: reach2}
		return func(leaf int) error {
			var found int
			marked[leaf], found = s.mark(&t.cells[leaf], offsets[1:])
			if total := float64(arcs.Add(int64(found))); total > room {
				return t.tooDense(total)
			}
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	for u := range t.sites {
		offsets[u+1] += offsets[u]
	}
	targets := huge.Make[int32](int(arcs.Load()))
	err = t.eachLeaf(ctx, func() func(int) error {
		return func(leaf int) error {
			for i, p := range t.sitesOf(&t.cells[leaf]) {
				marked[leaf].list(i, targets[offsets[p.node]:offsets[p.node]])
			}
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	return graph.FromRows(offsets, targets, nil)
}

// arcBytes allows for an arc, and for its share of the marks.
const arcBytes = 5

// heldBytes is the memory that is in use beside the arcs: the tree, and the offset and
// the position of each node.
func (t *Tree) heldBytes() float64 { return (BytesPerPoint + 24) * float64(len(t.sites)) }

// tooDense returns the error for a graph that has at least so many arcs, if there is one.
func (t *Tree) tooDense(arcs float64) error {
	if arcs > 2*graph.MaxEdges {
		return fmt.Errorf("the graph would have more than the %d edges that are the limit", graph.MaxEdges)
	}
	return limits.Check(fmt.Sprintf("a graph of %.0f edges or more", arcs/2), t.heldBytes()+arcBytes*arcs)
}

// marks holds the neighbours of the points of a leaf, as a row of bits for each.
type marks struct {
	nodes []int32 // the candidates, in increasing order
	bits  []uint64
}

func (m marks) row(i int) []uint64 {
	words := (len(m.nodes) + 63) / 64
	return m.bits[i*words:][:words]
}

// list fills the capacity of targets with the neighbours of the leaf's point i.
func (m marks) list(i int, targets []int32) {
	for w, word := range m.row(i) {
		for ; word != 0; word &= word - 1 {
			targets = append(targets, m.nodes[64*w+bits.TrailingZeros64(word)])
		}
	}
}

type rangeSearch struct {
	*Tree
	reach2     float64
	candidates []site // the points within reach of the current leaf's box
	sorted     []site
	keys       []uint64
}

// mark finds the neighbours of a leaf's points. It sets their degrees, and returns the sum of those.
func (s *rangeSearch) mark(leaf *cell, degrees []int) (m marks, arcs int) {
	s.candidates, s.keys, s.sorted = s.candidates[:0], s.keys[:0], s.sorted[:0]
	s.gather(0, &leaf.box)
	// One sort for the leaf leaves each of its rows sorted.
	for i, p := range s.candidates {
		s.keys = append(s.keys, uint64(p.node)<<32|uint64(i))
	}
	slices.Sort(s.keys)
	m = marks{make([]int32, len(s.keys)), make([]uint64, (len(s.keys)+63)/64*len(s.sitesOf(leaf)))}
	for i, key := range s.keys {
		m.nodes[i], s.sorted = int32(key>>32), append(s.sorted, s.candidates[uint32(key)])
	}
	for i, p := range s.sitesOf(leaf) {
		row, degree := m.row(i), -1
		for w := range row {
			row[w] = reached(p, s.sorted[64*w:min(64*w+64, len(s.sorted))], s.reach2)
			degree += bits.OnesCount64(row[w])
		}
		self, _ := slices.BinarySearch(m.nodes, p.node)
		row[self/64] &^= 1 << (self % 64)
		degrees[p.node], arcs = degree, arcs+degree
	}
	return m, arcs
}

// reached returns a bit for each of up to 64 sites, set if it is within reach of p.
func reached(p site, sites []site, reach2 float64) (word uint64) {
	for i := len(sites) - 1; i >= 0; i-- {
		// The sign of a difference leaves no branch to mispredict.
		q := &sites[i]
		word = word<<1 | ^math.Float64bits(reach2-norm2(p.x-q.x, p.y-q.y, p.z-q.z))>>63
	}
	return word
}

// certainArcs counts the arcs within the cells that are no wider than the reach.
func (t *Tree) certainArcs(at int32, reach2 float64) float64 {
	if len(t.cells) == 0 {
		return 0
	}
	switch c := &t.cells[at]; {
	case c.lo.distance2(&c.hi) <= reach2:
		return float64(c.end-c.first) * float64(c.end-c.first-1)
	case c.upper != 0:
		return t.certainArcs(at+1, reach2) + t.certainArcs(c.upper, reach2)
	}
	return 0
}

// gather adds the points of a cell that are within reach of a box to the candidates.
func (s *rangeSearch) gather(at int32, around *box) {
	c := &s.cells[at]
	switch {
	case around.gap2(&c.lo, &c.hi) > s.reach2:
	case c.upper != 0:
		s.gather(at+1, around)
		s.gather(c.upper, around)
	default:
		count := len(s.candidates)
		kept := slices.Grow(s.candidates, leafSize)[:count+leafSize]
		for i := c.first; i < c.end; i++ {
			// Storing every point leaves no branch to mispredict.
			p := &s.sites[i]
			kept[count] = *p
			if around.gap2(p, p) <= s.reach2 {
				count++
			}
		}
		s.candidates = kept[:count]
	}
}
