package exact

import (
	"context"
	"slices"

	"github.com/drw/drw/internal/parallel"
)

// A grouping divides nodes into groups, and may leave some out.
type grouping struct {
	group   []int32 // by node, or -1
	members []int32 // those of group g are members[starts[g]:starts[g+1]], in increasing order
	starts  []int32
}

func newGrouping(group []int32, count int) grouping {
	starts := make([]int32, count+2)
	for _, g := range group {
		if g >= 0 {
			starts[g+2]++
		}
	}
	for g := range count {
		starts[g+2] += starts[g+1]
	}
	members := make([]int32, starts[count+1])
	for u, g := range group {
		if g >= 0 {
			members[starts[g+1]] = int32(u)
			starts[g+1]++
		}
	}
	return grouping{group, members, starts[:count+1]}
}

func (g grouping) groups() int { return len(g.starts) - 1 }

// A contraction merges the nodes of a graph by group.
type contraction struct {
	*laplacian
	grouping
	row *tally
}

// contract returns the graph in which each group of l's nodes has become one node. Arcs of weight 0
// vanish, and so do the nodes of no group, which must have no other arcs.
func contract(ctx context.Context, l *laplacian, groups grouping) (*laplacian, error) {
	count := groups.groups()
	c := contraction{l, groups, newTally(count)}
	arcs := c.estimateArcs()
	coarse := &laplacian{
		offsets: make([]int, count+1), degrees: make([]float64, count),
		targets: make([]int32, 0, arcs), weights: make([]float64, 0, arcs), pass: parallel.Over(count, l.pass.Workers),
	}
	for g := range count {
		if g%256 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		c.gather(g)
		coarse.appendRow(g, c.row)
	}
	return coarse, nil
}

// estimateArcs sizes the result from a sample of its rows, so that arrays of
// hundreds of megabytes seldom have to grow.
func (c *contraction) estimateArcs() int {
	const stride, spare = 31, 3 // one row in 31, and a tenth more for luck: choices, not fits
	sampled := 0
	for g := stride / 2; g < c.groups(); g += stride {
		c.gather(g)
		sampled += len(c.row.keys)
	}
	return min(sampled*(stride+spare), len(c.targets))
}

// gather sets c.row to the weight from group g to each other group.
func (c *contraction) gather(g int) {
	c.row.reset()
	for _, u := range c.members[c.starts[g]:c.starts[g+1]] {
		first := c.offsets[u]
		for i, v := range c.targets[first:c.offsets[u+1]] {
			if to := c.group[v]; int(to) != g {
				c.row.add(to, c.weight(first+i))
			}
		}
	}
}

// appendRow adds row u, placing lower neighbours from its front and higher ones
// from its back. Those in other blocks go first, and so lie at the ends.
func (l *laplacian) appendRow(u int, row *tally) {
	front := l.offsets[u]
	back := l.offsets[u] + len(row.keys)
	l.offsets[u+1] = back
	l.targets = slices.Grow(l.targets, len(row.keys))[:back]
	l.weights = slices.Grow(l.weights, len(row.keys))[:back]
	place := func(v int32) {
		arc := front
		if int(v) < u {
			front++
		} else {
			back--
			arc = back
		}
		l.targets[arc], l.weights[arc] = v, row.totals[v]
		l.degrees[u] += row.totals[v]
	}
	for _, inside := range []bool{false, true} {
		for _, v := range row.keys {
			if sameBlock(u, v) == inside {
				place(v)
			}
		}
	}
}

// A tally adds up weights by key, and is cleared in time proportional to the
// keys in use.
type tally struct {
	keys   []int32 // those with a positive total, in order of appearance
	totals []float64
}

func newTally(keys int) *tally { return &tally{totals: make([]float64, keys)} }

func (t *tally) add(key int32, w float64) {
	if w == 0 {
		return
	}
	if t.totals[key] == 0 {
		t.keys = append(t.keys, key)
	}
	t.totals[key] += w
}

func (t *tally) reset() {
	for _, key := range t.keys {
		t.totals[key] = 0
	}
	t.keys = t.keys[:0]
}
