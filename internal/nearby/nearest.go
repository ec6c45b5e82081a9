package nearby

import (
	"context"
	"fmt"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/csr"
)

// Nearest returns the graph that joins two points if either is among the other's k
// nearest. Of two points at one distance, that of the lower node is the nearer.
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
	last := make([]choice, n) // the farthest choice of each site
	err := t.eachLeaf(ctx, func() func(int) error {
		s := nearestSearch{Tree: t, best: make([]choice, k)}
		return func(leaf int) error {
			for i := t.cells[leaf].first; i < t.cells[leaf].end; i++ {
				for j := range s.best {
					s.best[j] = choice{distance2: math.Inf(1)}
				}
				s.from = t.sites[i]
				s.search(0, i)
				for j, c := range s.best {
					chosen[int(i)*k+j] = c.site
				}
				last[i] = s.best[k-1]
			}
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	for arc, j := range chosen {
		// Of two points that choose each other, the lower node has the edge.
		p, q := &t.sites[arc/k], &t.sites[j]
		chosen[arc] = q.node
		if q.node < p.node && !last[j].before(p.distance2(q), p.node) {
			chosen[arc] = -1
		}
	}
	return csr.FromPairs(ctx, n, func(yield func(u, v int) bool) {
		for i, p := range t.sites {
			for _, v := range chosen[i*k:][:k] {
				if v >= 0 && !yield(int(p.node), int(v)) {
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
	from site
	best []choice // so far, nearest first
}

// search offers the points of a cell, other than the site self, to the best.
func (s *nearestSearch) search(at, self int32) {
	c, best := &s.cells[at], s.best
	last := len(best) - 1
	if c.upper == 0 {
		for i := c.first; i < c.end; i++ {
			p := &s.sites[i]
			d := s.from.distance2(p)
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
	toNear, toFar := s.cells[near].gap2(&s.from, &s.from), s.cells[far].gap2(&s.from, &s.from)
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
