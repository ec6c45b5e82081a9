package topology

import (
	"context"
	"fmt"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/nearby"
)

func geometric(n int, o Options) (plan, error) {
	radius := o.C * math.Sqrt(math.Log(float64(n))/float64(n))
	edges := pairs(n) * min(1, math.Pi*radius*radius)
	return scattered(n, edges, radius, o.Seed, func(ctx context.Context, t *nearby.Tree) (*graph.Graph, error) {
		return t.Within(ctx, radius)
	}), nil
}

// nearestNeighbors joins two points if either is among the other's k nearest.
func nearestNeighbors(n int, o Options) (plan, error) {
	k := o.Degree
	if n <= k {
		return plan{}, fmt.Errorf("%d nearest neighbours need at least %d nodes", k, k+1)
	}
	// A disc of this radius holds πk/2 points on average, so usually k or more.
	radius := math.Sqrt(float64(k) / float64(2*n))
	edges := min(pairs(n), float64(n*k))
	return scattered(n, edges, radius, o.Seed, func(ctx context.Context, t *nearby.Tree) (*graph.Graph, error) {
		return t.Nearest(ctx, k)
	}), nil
}

// scattered plans the graph that join makes of n random points. Those within
// the given radius of each other get nearby numbers.
func scattered(n int, edges, radius float64, seed uint64, join func(context.Context, *nearby.Tree) (*graph.Graph, error)) plan {
	build := func(ctx context.Context) (*graph.Graph, error) {
		points, err := scatter(ctx, n, radius, seed)
		if err != nil {
			return nil, err
		}
		g, err := join(ctx, nearby.New(n, func(u int) nearby.Point { return nearby.Point{points[u].X, points[u].Y} }))
		if err != nil {
			return nil, err
		}
		if g, err = g.WithPoints(points); err != nil {
			return nil, err
		}
		return largestComponent(g)
	}
	pair := func(g *graph.Graph) (source, sink int) {
		source = closest(g.Points(), graph.Point{X: 0.25, Y: 0.25}, -1)
		return source, closest(g.Points(), graph.Point{X: 0.75, Y: 0.75}, source)
	}
	return plan{nodes: n, edges: edges, placed: true, build: build, pair: pair}
}

// closest returns the index of the point nearest to target, other than except.
func closest(points []graph.Point, target graph.Point, except int) int {
	best := -1
	least := math.Inf(1)
	for u, p := range points {
		if d := squaredDistance(p, target); d < least && u != except {
			best, least = u, d
		}
	}
	return best
}

// The conversions forbid a fused multiply-add, which only some processors would use.
func squaredDistance(p, q graph.Point) float64 {
	dx, dy := p.X-q.X, p.Y-q.Y
	return float64(dx*dx) + float64(dy*dy)
}

// scatter returns n uniform points in the unit square, in the order of their cells, row
// by row. The cells are about width wide, but no more than n.
func scatter(ctx context.Context, n int, width float64, seed uint64) ([]graph.Point, error) {
	side := max(1, int(min(1/width, math.Sqrt(float64(n)))))
	band := func(x float64) int { return min(int(x*float64(side)), side-1) }
	// Drawing the points twice, to count and to place, saves an unsorted copy.
	draw := func(visit func(p graph.Point, cell int)) {
		rng := newRand(seed, shapeStream)
		for i := 0; i < n && ctx.Err() == nil; i++ {
			p := graph.Point{X: rng.Float64(), Y: rng.Float64()}
			visit(p, band(p.Y)*side+band(p.X))
		}
	}
	points, next := make([]graph.Point, n), make([]int32, side*side+1)
	draw(func(_ graph.Point, cell int) { next[cell+1]++ })
	for cell := range side * side {
		next[cell+1] += next[cell]
	}
	draw(func(p graph.Point, cell int) {
		points[next[cell]] = p
		next[cell]++
	})
	return points, ctx.Err()
}
