package graph

import (
	"slices"
	"sync/atomic"

	"github.com/drw/drw/internal/parallel"
)

// firstNodes returns the first node of each node's component.
//
// It joins every node to just two of its neighbours, which in most graphs already makes one giant
// set. Only the nodes outside that need their other edges read (the Afforest method of Sutton, Ben-Nun and Barak).
func (g *Graph) firstNodes() []int32 {
	f, pass := make(forest, g.n), parallel.Over(g.n, 0)
	each := func(visit func(u int32)) {
		pass.Each(func(from, to int) {
			for u := int32(from); u < int32(to); u++ {
				visit(u)
			}
		})
	}
	each(func(u int32) { f[u] = u })
	each(func(u int32) {
		if row := g.Neighbors(int(u)); len(row) > 0 {
			f.join(u, row[0])
			f.join(u, row[len(row)-1])
		}
	})
	giant := f.commonRoot()
	each(func(u int32) {
		if f.root(u) == f.root(giant) {
			return
		}
		for _, v := range g.Neighbors(int(u)) {
			f.join(u, v)
		}
	})
	for u, parent := range f {
		f[u] = f[parent]
	}
	return f
}

// A forest holds sets of nodes, as the parent of each. A parent is lower than its child, and a root is its own.
// Its methods may be called at the same time.
type forest []int32

func (f forest) root(u int32) int32 {
	for {
		parent := atomic.LoadInt32(&f[u])
		above := atomic.LoadInt32(&f[parent])
		if above == parent {
			return parent
		}
		atomic.StoreInt32(&f[u], above)
		u = above
	}
}

func (f forest) join(u, v int32) {
	for {
		u, v = f.root(u), f.root(v)
		if u == v || atomic.CompareAndSwapInt32(&f[max(u, v)], max(u, v), min(u, v)) {
			return
		}
	}
}

// commonRoot returns the root of a set that has most of the nodes, if any has.
func (f forest) commonRoot() int32 {
	var roots [15]int32
	for i := 0; i < len(roots) && len(f) > 0; i++ {
		roots[i] = f.root(int32((2*i + 1) * len(f) / (2 * len(roots))))
	}
	slices.Sort(roots[:])
	return roots[len(roots)/2]
}
