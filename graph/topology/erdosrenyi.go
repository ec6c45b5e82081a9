package topology

import (
	"context"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/csr"
	"github.com/drw/drw/internal/huge"
	"github.com/drw/drw/internal/parallel"
)

func erdosRenyi(n int, o Options) (plan, error) {
	p := min(1, o.C*math.Log(float64(n))/float64(n))
	build := func(ctx context.Context) (*graph.Graph, error) {
		upper, err := randomPairs(ctx, n, p, o.Seed)
		if err != nil {
			return nil, err
		}
		g, err := upper.Graph(ctx)
		if err != nil {
			return nil, err
		}
		return largestComponent(g)
	}
	return plan{nodes: n, edges: p * pairs(n), build: build, pair: firstAndLast}, nil
}

// randomPairs takes each pair u < v with probability p. The number of pairs passed over before
// the next is geometric, ⌊ln U / ln(1-p)⌋ for U uniform in (0, 1], so an edge costs one draw.
func randomPairs(ctx context.Context, n int, p float64, seed uint64) (csr.Upper, error) {
	const spare = 6 // standard deviations of the number of edges
	expected := p * pairs(n)
	upper := csr.Upper{Offsets: make([]int, 1, n+1), Targets: huge.Make[int32](int(expected + spare*math.Sqrt(expected)))[:0]}
	rng, logMiss := newRand(seed, shapeStream), math.Log1p(-p)
	skips := make([]float64, min(1<<18, cap(upper.Targets)+1))
	for u, v := 0, 0; ctx.Err() == nil; {
		for i := range skips {
			skips[i] = 1 - rng.Float64()
		}
		parallel.Over(len(skips), 0).Each(func(from, to int) {
			for i := from; i < to; i++ {
				skips[i] = math.Log(skips[i]) / logMiss
			}
		})
		for _, skip := range skips {
			if !(skip < pairs(n)) {
				skip = pairs(n)
			}
			for v += 1 + int(skip); v >= n; v += u + 1 - n {
				upper.Offsets = append(upper.Offsets, len(upper.Targets))
				if u++; u == n {
					return upper, nil
				}
			}
			upper.Targets = append(upper.Targets, int32(v))
		}
	}
	return csr.Upper{}, ctx.Err()
}
