package topology

import (
	"context"
	"fmt"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/csr"
)

// powerLaw is Barabási and Albert's preferential attachment. It starts from a clique
// of m+1 nodes, and joins each later node to m distinct earlier ones, drawn in
// proportion to their degrees. The share of nodes with degree k falls as k⁻³.
func powerLaw(n int, o Options) (plan, error) {
	m := o.Degree
	if n <= m {
		return plan{}, fmt.Errorf("%d edges from each new node need at least %d nodes", m, m+1)
	}
	edges := pairs(m+1) + float64(m)*float64(n-m-1)
	build := func(ctx context.Context) (*graph.Graph, error) {
		ends, err := attach(ctx, n, m, int(edges), o.Seed)
		if err != nil {
			return nil, err
		}
		return csr.FromPairs(ctx, n, func(yield func(u, v int) bool) {
			for edge := range slices.Chunk(ends, 2) {
				if !yield(int(edge[0]), int(edge[1])) {
					return
				}
			}
		})
	}
	return plan{nodes: n, edges: edges, build: build, pair: firstAndLast}, nil
}

// attach returns the two ends of one edge after another. A node stands there once for
// each of its edges, so a uniform entry is a node drawn by degree.
func attach(ctx context.Context, n, m, edges int, seed uint64) ([]int32, error) {
	rng := newRand(seed, shapeStream)
	ends := make([]int32, 0, 2*edges)
	for u := range int32(m + 1) {
		for v := range u {
			ends = append(ends, u, v)
		}
	}
	chosenBy := make([]int32, n) // the last node that joined each
	for u := int32(m + 1); int(u) < n; u++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for earlier := len(ends); len(ends) < earlier+2*m; {
			if v := ends[rng.IntN(earlier)]; chosenBy[v] != u {
				chosenBy[v] = u
				ends = append(ends, u, v)
			}
		}
	}
	return ends, nil
}
