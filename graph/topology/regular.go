package topology

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/drw/drw/graph"
)

func regular(n int, o Options) (plan, error) {
	d := o.Degree
	switch {
	case n <= d:
		return plan{}, fmt.Errorf("degree %d needs at least %d nodes", d, d+1)
	case n*d%2 != 0:
		return plan{}, fmt.Errorf("the odd degree %d needs an even number of nodes", d)
	}
	edges := float64(n * d / 2)
	build := func(ctx context.Context) (*graph.Graph, error) {
		neighbors, err := regularRows(ctx, n, d, newRand(o.Seed, shapeStream))
		if err != nil {
			return nil, err
		}
		g, err := fromNeighbors(ctx, n, edges, neighbors)
		if err != nil {
			return nil, err
		}
		return largestComponent(g)
	}
	return plan{nodes: n, edges: edges, build: build, pair: firstAndLast}, nil
}

// regularRows draws a simple d-regular graph. A dense one is drawn as the
// complement of a sparse one, in which every flaw can be switched away.
func regularRows(ctx context.Context, n, d int, rng *rand.Rand) (rowFunc, error) {
	m, err := newPairing(ctx, n, min(d, n-1-d), rng)
	if err != nil {
		return nil, err
	}
	if err := m.simplify(ctx, rng); err != nil {
		return nil, err
	}
	if m.d == d {
		return func(row []int32, u int) []int32 { return append(row, m.row(int32(u))...) }, nil
	}
	return func(row []int32, u int) []int32 {
		absent := m.row(int32(u))
		lo := 0
		slices.Sort(absent)
		for _, v := range absent {
			row = appendRange(row, lo, int(v), u)
			lo = int(v) + 1
		}
		return appendRange(row, lo, n, u)
	}, nil
}

// A pairing is a d-regular multigraph. A loop stands twice in its node's row.
type pairing struct {
	n, d    int
	targets []int32
}

func (m pairing) row(u int32) []int32 { return m.targets[int(u)*m.d:][:m.d] }

// newPairing gives each node d half-edges and matches them uniformly at random.
func newPairing(ctx context.Context, n, d int, rng *rand.Rand) (pairing, error) {
	m := pairing{n, d, make([]int32, n*d)}
	free := make([]uint32, n*d)
	for i := range free {
		free[i] = uint32(i)
	}
	for ; len(free) > 0; free = free[2:] {
		if err := ctx.Err(); err != nil {
			return pairing{}, err
		}
		mate := 1 + rng.IntN(len(free)-1)
		a, b := free[0], free[mate]
		free[mate] = free[1]
		m.targets[a], m.targets[b] = int32(b/uint32(d)), int32(a/uint32(d))
	}
	return m, nil
}

// simplify removes the loops and parallel edges, of which there are about d²/4
// however many nodes there are.
func (m pairing) simplify(ctx context.Context, rng *rand.Rand) error {
	seenFrom := slices.Repeat([]int32{-1}, m.n)
	for u := range int32(m.n) {
		if err := ctx.Err(); err != nil {
			return err
		}
		row := m.row(u)
		for i, v := range row {
			if v == u || seenFrom[v] == u {
				m.switchAway(u, i, rng)
			}
			seenFrom[row[i]] = u
		}
	}
	return nil
}

// switchAway replaces u's i-th edge u-v and a random edge x-y with the new edges
// u-x and v-y. Some x-y will do whenever 2d < n: since u-v is a flaw, more than
// d nodes are strangers to u, and their edges cannot all end among the at most
// d nodes that v is or is joined to.
func (m pairing) switchAway(u int32, i int, rng *rand.Rand) {
	v := m.row(u)[i]
	for {
		arc := rng.IntN(len(m.targets))
		x := int32(arc / m.d)
		y := m.targets[arc]
		if m.strangers(u, x) && m.strangers(v, y) {
			m.row(u)[i], m.targets[arc] = x, u
			m.row(v)[slices.Index(m.row(v), u)] = y
			m.row(y)[slices.Index(m.row(y), x)] = v
			return
		}
	}
}

func (m pairing) strangers(u, v int32) bool { return u != v && !slices.Contains(m.row(u), v) }
