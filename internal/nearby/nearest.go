package nearby

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/csr"
)

// Nearest returns the graph that joins two points if either is among the other's k
// nearest. Of two points at one distance, that of the lower node is the nearer.
// Distances that differ only by the rounding of the coordinates are one distance, so the
// graph is the same in any unit.
func (t *Tree) Nearest(ctx context.Context, k int) (*graph.Graph, error) {
	n := len(t.sites)
	if n <= k {
		return nil, fmt.Errorf("%d nearest neighbours need at least %d nodes, and there are %d", k, k+1, n)
	}
	// Each choice is stored, and then makes up to two arcs.
	if err := t.tooDense(3 * float64(n) * float64(k)); err != nil {
		return nil, err
	}
	chosen := make([]int32, n*k)
	root := &t.cells[0]
	largest := max(-root.lo.x, -root.lo.y, -root.lo.z, root.hi.x, root.hi.y, root.hi.z)
	err := t.eachLeaf(ctx, func() func(int) error {
		s := nearestSearch{Tree: t, largest: largest, best: make([]choice, k+1)}
		return func(leaf int) error {
			for i := t.cells[leaf].first; i < t.cells[leaf].end; i++ {
				for j, c := range s.nearest(i, k) {
					chosen[int(i)*k+j] = c.site
				}
			}
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	for arc, j := range chosen {
		// Of two points that choose each other, the lower node has the edge.
		i := arc / k
		if t.sites[j].node < t.sites[i].node && slices.Contains(chosen[int(j)*k:][:k], int32(i)) {
			chosen[arc] = -1
		}
	}
	return csr.FromPairs(ctx, n, func(yield func(u, v int) bool) {
		for i, p := range t.sites {
			for _, j := range chosen[i*k:][:k] {
				if j >= 0 && !yield(int(p.node), int(t.sites[j].node)) {
					return
				}
			}
		}
	})
}

// A choice is one of the points nearest to another.
type choice struct {
	distance2  float64
	node, site int32
}

// before reports whether c is nearer than a node at a squared distance.
func (c choice) before(distance2 float64, node int32) bool {
	return c.distance2 < distance2 || c.distance2 == distance2 && c.node < node
}

type nearestSearch struct {
	*Tree
	largest float64 // of the coordinates
	from    site
	best    []choice   // so far, nearest first
	tied    [2]float64 // the squared distances from the first to the second count as the first
}

// nearest returns the k points that are nearest to a site. It looks for one more, to see whether the last is tied.
func (s *nearestSearch) nearest(self int32, k int) []choice {
	s.from = s.sites[self]
	s.run(self, [2]float64{})
	last := math.Sqrt(s.best[k-1].distance2)
	// Rounding moves a distance by a few units in the last place of the largest coordinate.
	slack := min(0x1p-48*s.largest, 1e-6*last)
	if tied := [2]float64{(last - slack) * (last - slack), (last + slack) * (last + slack)}; s.best[k].distance2 <= tied[1] {
		s.run(self, tied)
	}
	return s.best[:k]
}

func (s *nearestSearch) run(self int32, tied [2]float64) {
	s.tied = tied
	for j := range s.best {
		s.best[j] = choice{distance2: math.Inf(1)}
	}
	s.search(0, self)
}

// rank returns the squared distance that another counts as. It never falls as that rises.
func (s *nearestSearch) rank(distance2 float64) float64 {
	if distance2 <= s.tied[1] && distance2 > s.tied[0] {
		return s.tied[0]
	}
	return distance2
}

// search offers the points of a cell, other than the site self, to the best.
func (s *nearestSearch) search(at, self int32) {
	c, best := &s.cells[at], s.best
	last := len(best) - 1
	if c.upper == 0 {
		for i := c.first; i < c.end; i++ {
			p := &s.sites[i]
			d := s.rank(s.from.distance2(p))
			if best[last].before(d, p.node) || i == self {
				continue
			}
			j := last
			for ; j > 0 && !best[j-1].before(d, p.node); j-- {
				best[j] = best[j-1]
			}
			best[j] = choice{d, p.node, i}
		}
		return
	}
	near, far := at+1, c.upper
	toNear, toFar := s.rank(s.cells[near].gap2(&s.from, &s.from)), s.rank(s.cells[far].gap2(&s.from, &s.from))
	if toFar < toNear {
		near, far, toNear, toFar = far, near, toFar, toNear
	}
	if !best[last].before(toNear, s.cells[near].least) {
		s.search(near, self)
	}
	if !best[last].before(toFar, s.cells[far].least) {
		s.search(far, self)
	}
}
