package topology

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/drw/drw/graph"
)

func geometric(n int, o Options) (plan, error) {
	radius := o.C * math.Sqrt(math.Log(float64(n))/float64(n))
	edges := pairs(n) * min(1, math.Pi*radius*radius)
	return scattered(n, edges, radius, o.Seed, func(ctx context.Context, c *cloud) (*graph.Graph, error) {
		return fromNeighbors(ctx, n, edges, func(row []int32, u int) []int32 {
			return append(row, c.within(u, radius)...)
		})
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
	return scattered(n, edges, radius, o.Seed, func(ctx context.Context, c *cloud) (*graph.Graph, error) {
		nearest, err := c.nearest(ctx, k, radius)
		if err != nil {
			return nil, err
		}
		return fromPairs(ctx, n, func(yield func(u, v int) bool) {
			for arc, target := range nearest {
				u, v := arc/k, int(target)
				if v < u {
					if _, mutual := slices.BinarySearch(nearest[v*k:][:k], int32(u)); mutual {
						continue
					}
				}
				if !yield(u, v) {
					return
				}
			}
		})
	}), nil
}

// scattered plans the graph that join makes of n random points, which it will
// mostly search to the given radius.
func scattered(n int, edges, radius float64, seed uint64, join func(context.Context, *cloud) (*graph.Graph, error)) plan {
	build := func(ctx context.Context) (*graph.Graph, error) {
		c, err := newCloud(ctx, n, radius, seed)
		if err != nil {
			return nil, err
		}
		g, err := join(ctx, c)
		if err != nil {
			return nil, err
		}
		if g, err = g.WithPoints(c.points); err != nil {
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
	best, least := -1, math.Inf(1)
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

// A cloud is uniform points in the unit square, sorted into side × side cells
// row by row, so that the points of adjoining cells in a row are contiguous.
type cloud struct {
	points []graph.Point
	side   int
	starts []int32 // cell i holds points[starts[i]:starts[i+1]]
	found  []int32 // the result of within
}

// newCloud scatters n points over cells about width wide, but no more than n cells.
func newCloud(ctx context.Context, n int, width float64, seed uint64) (*cloud, error) {
	side := max(1, int(min(1/width, math.Sqrt(float64(n)))))
	c := &cloud{points: make([]graph.Point, n), side: side, starts: make([]int32, side*side+1), found: make([]int32, n)}
	// Drawing the points twice, to count and to place, saves an unsorted copy.
	draw := func(visit func(p graph.Point, cell int)) {
		rng := newRand(seed, shapeStream)
		for i := 0; i < n && ctx.Err() == nil; i++ {
			p := graph.Point{X: rng.Float64(), Y: rng.Float64()}
			visit(p, c.band(p.Y)*side+c.band(p.X))
		}
	}
	draw(func(_ graph.Point, cell int) { c.starts[cell+1]++ })
	for cell := range side * side {
		c.starts[cell+1] += c.starts[cell]
	}
	next := slices.Clone(c.starts)
	draw(func(p graph.Point, cell int) {
		c.points[next[cell]] = p
		next[cell]++
	})
	return c, ctx.Err()
}

// band returns the row or column of cells nearest to a coordinate.
func (c *cloud) band(x float64) int {
	return min(int(min(max(x, 0), 1)*float64(c.side)), c.side-1)
}

// within returns the other points at most radius from point u, in increasing
// order. The next call overwrites the result.
func (c *cloud) within(u int, radius float64) []int32 {
	p, found, count := c.points[u], c.found, 0
	left, right := c.band(p.X-radius), c.band(p.X+radius)
	for y, top := c.band(p.Y-radius), c.band(p.Y+radius); y <= top; y++ {
		first, end := c.starts[y*c.side+left], c.starts[y*c.side+right+1]
		for i, q := range c.points[first:end] {
			// Storing every candidate leaves no branch to mispredict.
			found[count] = first + int32(i)
			if squaredDistance(p, q) <= radius*radius {
				count++
			}
		}
	}
	self, _ := slices.BinarySearch(found[:count], int32(u))
	return slices.Delete(found[:count], self, self+1)
}

// nearest returns the k nearest points to each point in turn, each k in
// increasing order. It widens the search from radius until it finds enough.
func (c *cloud) nearest(ctx context.Context, k int, radius float64) ([]int32, error) {
	nearest := make([]int32, 0, len(c.points)*k)
	for u, p := range c.points {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var found []int32
		for r := radius; len(found) < k; r *= 1.25 {
			found = c.within(u, r)
		}
		slices.SortFunc(found, func(v, w int32) int {
			return cmp.Or(cmp.Compare(squaredDistance(p, c.points[v]), squaredDistance(p, c.points[w])), int(v-w))
		})
		slices.Sort(found[:k])
		nearest = append(nearest, found[:k]...)
	}
	return nearest, nil
}
