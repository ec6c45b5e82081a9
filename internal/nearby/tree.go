// Package nearby joins points in space to those near them. It is the one neighbour
// search, for generated graphs and for positions from a file.
//
// The points go into a k-d tree that is cut near medians. The time therefore follows
// the points and the edges found, however the points cluster or coincide.
package nearby

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/drw/drw/internal/parallel"
)

// A Point is a place in space. In a plane its last coordinate is 0.
type Point [3]float64

// MaxCoordinate bounds the size of a coordinate, so that no squared distance overflows.
const MaxCoordinate = 1e150

// BytesPerPoint bounds the memory of a [Tree].
const BytesPerPoint = 44

// leafSize is the most points in a leaf. The points of a leaf share one search, so a
// larger leaf has fewer searches and more candidates for each point.
const leafSize = 40

// A Tree holds the points of the nodes 0 to n−1.
type Tree struct {
	sites []site // the points of each cell are contiguous
	cells []cell // the root is first, and a cell's lower half follows it
}

// A cell is a box of the tree, with its points.
type cell struct {
	box
	first, end int32 // in sites
	upper      int32 // the cell of the upper half, or 0 in a leaf
	least      int32 // the lowest node
}

// New returns the tree of n points, which must not pass [MaxCoordinate]. It may ask for several at the same time.
func New(n int, at func(u int) Point) *Tree {
	t := &Tree{sites: make([]site, n)}
	parallel.Over(n, 0).Each(func(from, to int) {
		for u := from; u < to; u++ {
			p := at(u)
			t.sites[u] = site{p[0], p[1], p[2], int32(u)}
		}
	})
	if n > 0 {
		t.cells = t.grow(nil, 0, n)
	}
	return t
}

func (t *Tree) sitesOf(c *cell) []site { return t.sites[c.first:c.end] }

// eachLeaf visits the leaves on all cores, with a function from newVisitor for each core.
func (t *Tree) eachLeaf(ctx context.Context, newVisitor func() func(leaf int) error) error {
	const run = 256 // cells that a core takes at a time, which are near each other
	visiting, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	parallel.Pass{Items: len(t.cells), Grain: run}.EachWorker(func() func(from, to int) {
		visit := newVisitor()
		return func(from, to int) {
			for i := from; i < to && visiting.Err() == nil; i++ {
				if t.cells[i].upper != 0 {
					continue
				}
				if err := visit(i); err != nil {
					fail(err)
				}
			}
		}
	})
	return cmp.Or(ctx.Err(), context.Cause(visiting))
}

// sharedSites is the fewest whose two halves are worth growing at the same time.
const sharedSites = 1 << 15

// grow appends the cell of some sites, and all the cells within it.
func (t *Tree) grow(cells []cell, first, end int) []cell {
	sites, here := t.sites[first:end], len(cells)
	c := cell{first: int32(first), end: int32(end)}
	if len(sites) <= leafSize {
		c.box, c.least = box{sites[0], sites[0]}, sites[0].node
		for _, s := range sites {
			c.box, c.least = c.union(box{s, s}), min(c.least, s.node)
		}
		return append(cells, c)
	}
	middle := first + split(sites)
	if len(sites) < sharedSites {
		cells = t.grow(append(cells, c), first, middle)
		c.upper = int32(len(cells))
		cells = t.grow(cells, middle, end)
	} else {
		upper := make(chan []cell)
		go func() { upper <- t.grow(nil, middle, end) }()
		cells = t.grow(append(cells, c), first, middle)
		c.upper = int32(len(cells))
		cells = graft(cells, <-upper)
	}
	a, b := &cells[here+1], &cells[c.upper]
	c.box, c.least = a.union(b.box), min(a.least, b.least)
	cells[here] = c
	return cells
}

// graft appends the cells of a tree that was grown apart.
func graft(cells, apart []cell) []cell {
	for i := range apart {
		if apart[i].upper != 0 {
			apart[i].upper += int32(len(cells))
		}
	}
	return append(cells, apart...)
}

// split moves the sites that are lower along their widest axis to the front, and
// returns how many they are. A sample gives the axis and the median.
func split(sites []site) int {
	var sample [15]site
	around := box{sites[0], sites[0]}
	for i := range sample {
		sample[i] = sites[(2*i+1)*len(sites)/(2*len(sample))]
		around = around.union(box{sample[i], sample[i]})
	}
	axis := around.widest()
	var values [len(sample)]float64
	for i := range sample {
		values[i] = sample[i].along(axis)
	}
	slices.Sort(values[:])
	median, lower := values[len(values)/2], 0
	for i := range sites {
		// Swapping every site leaves no branch to mispredict.
		below := math.Float64bits(sites[i].along(axis)-median) >> 63
		sites[i], sites[lower] = sites[lower], sites[i]
		lower += int(below)
	}
	if min(lower, len(sites)-lower) > len(sites)/8 {
		return lower
	}
	// The sample has misled, or many points coincide. Sorting makes halves of any.
	for _, s := range sites {
		around = around.union(box{s, s})
	}
	axis = around.widest()
	slices.SortFunc(sites, func(a, b site) int { return cmp.Or(cmp.Compare(a.along(axis), b.along(axis)), int(a.node-b.node)) })
	return len(sites) / 2
}
