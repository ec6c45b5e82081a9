package topology

import (
	"context"
	"math"

	"github.com/drw/drw/graph"
)

// byRule plans a graph whose rows follow from a formula.
func byRule(n int, edges float64, source, sink int, neighbors rowFunc) plan {
	return plan{
		nodes: n,
		edges: edges,
		build: func(ctx context.Context) (*graph.Graph, error) { return fromNeighbors(ctx, n, edges, neighbors) },
		pair:  func(*graph.Graph) (int, int) { return source, sink },
	}
}

// appendRange appends the nodes from lo up to but excluding hi, without u.
func appendRange(row []int32, lo, hi, u int) []int32 {
	for v := lo; v < hi; v++ {
		if v != u {
			row = append(row, int32(v))
		}
	}
	return row
}

func complete(n int, o Options) (plan, error) {
	if o.WeightDecades > 0 {
		return byRule(n, pairs(n), 0, n-1, func(row []int32, u int) []int32 {
			return appendRange(row, 0, n, u)
		}), nil
	}
	build := func(context.Context) (*graph.Graph, error) { return graph.Complete(n) }
	return plan{nodes: n, build: build, pair: firstAndLast}, nil
}

func star(n int, _ Options) (plan, error) {
	return byRule(n, float64(n-1), 1, n-1, func(row []int32, u int) []int32 {
		if u == 0 {
			return appendRange(row, 0, n, u)
		}
		return append(row, 0)
	}), nil
}

func path(n int, _ Options) (plan, error) {
	return byRule(n, float64(n-1), 0, n-1, func(row []int32, u int) []int32 {
		return appendRange(row, max(u-1, 0), min(u+2, n), u)
	}), nil
}

func cycle(n int, _ Options) (plan, error) {
	return byRule(n, float64(n), 0, n/2, func(row []int32, u int) []int32 {
		return append(row, int32((u+n-1)%n), int32((u+1)%n))
	}), nil
}

// binaryTree is numbered like a heap, so the leftmost leaf under a node is
// among the deepest.
func binaryTree(n int, _ Options) (plan, error) {
	leftmostLeaf := func(u int) int {
		for 2*u+1 < n {
			u = 2*u + 1
		}
		return u
	}
	return byRule(n, float64(n-1), leftmostLeaf(1), leftmostLeaf(2), func(row []int32, u int) []int32 {
		if u > 0 {
			row = append(row, int32((u-1)/2))
		}
		return appendRange(row, 2*u+1, min(2*u+3, n), u)
	}), nil
}

func hypercube(n int, _ Options) (plan, error) {
	dimension := int(math.Round(math.Log2(float64(n))))
	n = 1 << dimension
	return byRule(n, float64(n/2*dimension), 0, n-1, func(row []int32, u int) []int32 {
		for bit := range dimension {
			row = append(row, int32(u^1<<bit))
		}
		return row
	}), nil
}

// maxBell caps a barbell's cliques at about a million edges together. Uncapped,
// they would hold 10¹¹ at a million nodes.
const maxBell = 1024

// barbell has the cliques 0..bell-1 and n-bell..n-1, and a path that runs from
// the last node of one to the first of the other.
func barbell(n int, _ Options) (plan, error) {
	bell := min(n/3, maxBell)
	return byRule(n, 2*pairs(bell)+float64(n-2*bell+1), 0, n-1, func(row []int32, u int) []int32 {
		lo := max(u-1, 0)
		hi := min(u+2, n)
		switch {
		case u < bell:
			lo = 0
			hi = max(hi, bell)
		case u >= n-bell:
			lo = min(lo, n-bell)
			hi = n
		}
		return appendRange(row, lo, hi, u)
	}), nil
}

// grid is numbered row by row and spans the unit square.
func grid(n int, _ Options) (plan, error) {
	side := int(math.Round(math.Sqrt(float64(n))))
	n = side * side
	edges := float64(2 * side * (side - 1))
	neighbors := func(row []int32, u int) []int32 {
		if u >= side {
			row = append(row, int32(u-side))
		}
		first := u - u%side
		row = appendRange(row, max(u-1, first), min(u+2, first+side), u)
		if u+side < n {
			row = append(row, int32(u+side))
		}
		return row
	}
	build := func(ctx context.Context) (*graph.Graph, error) {
		g, err := fromNeighbors(ctx, n, edges, neighbors)
		if err != nil {
			return nil, err
		}
		points := make([]graph.Point, n)
		for u := range points {
			points[u] = graph.Point{X: float64(u%side) / float64(side-1), Y: float64(u/side) / float64(side-1)}
		}
		return g.WithPoints(points)
	}
	return plan{nodes: n, edges: edges, placed: true, build: build, pair: firstAndLast}, nil
}
