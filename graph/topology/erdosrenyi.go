package topology

import (
	"context"
	"iter"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/csr"
)

func erdosRenyi(n int, o Options) (plan, error) {
	p := min(1, o.C*math.Log(float64(n))/float64(n))
	build := func(ctx context.Context) (*graph.Graph, error) {
		g, err := csr.FromPairs(ctx, n, randomPairs(n, p, o.Seed))
		if err != nil {
			return nil, err
		}
		return largestComponent(g)
	}
	return plan{nodes: n, edges: p * pairs(n), build: build, pair: firstAndLast}, nil
}

// randomPairs yields each pair u < v with probability p, and the same ones every
// time it is run. The number of pairs passed over before the next is geometric,
// ⌊ln U / ln(1-p)⌋ for U uniform in (0, 1], so an edge costs one draw.
func randomPairs(n int, p float64, seed uint64) iter.Seq2[int, int] {
	return func(yield func(u, v int) bool) {
		rng := newRand(seed, shapeStream)
		logMiss := math.Log1p(-p)
		for u, v := 0, 0; ; {
			skip := math.Log(1-rng.Float64()) / logMiss
			if !(skip < pairs(n)) {
				return
			}
			for v += 1 + int(skip); v >= n; v += u + 1 - n {
				u++
				if u == n-1 {
					return
				}
			}
			if !yield(u, v) {
				return
			}
		}
	}
}
