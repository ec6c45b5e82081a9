package law

import (
	"math/rand/v2"
	"testing"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

// Spread returns sources on every step-th node from 1. Signed ones alternate.
func Spread[Source ~struct {
	Node int
	Rate float64
}](g *graph.Graph, step int, rate float64, signed bool) (sources []Source) {
	for u := 1; u < g.Nodes(); u += step {
		sources = append(sources, Source{u, rate})
		if signed {
			rate = -rate
		}
	}
	return sources
}

// heaps returns queues of up to 300 packets, more than planes or bytes hold, at every step-th node.
func heaps(g *graph.Graph, step int) []int64 {
	queues := make([]int64, g.Nodes())
	for u := 1; u < g.Nodes(); u += step {
		if g.Degree(u) > 0 {
			queues[u] = []int64{3, 11, 12, 16, 17, 40, 300}[u/step%7]
		}
	}
	return queues
}

// Mesh returns a grid in its natural order, with its sides joined if it wraps, and
// without the given share of its edges.
func Mesh(t testing.TB, width, height int, wraps bool, missing float64) *graph.Graph {
	var rows [][3]float64
	random := rand.New(rand.NewPCG(1, 2))
	for u := range width * height {
		x, y := u%width, u/width
		if (wraps || x+1 < width) && random.Float64() >= missing {
			rows = append(rows, [3]float64{float64(u), float64(y*width + (x+1)%width), 1})
		}
		if (wraps || y+1 < height) && random.Float64() >= missing {
			rows = append(rows, [3]float64{float64(u), float64((y+1)%height*width + x), 1})
		}
	}
	return testkit.Graph(t, width*height, rows...)
}

// Hubs returns a graph whose first nodes have the given degrees. They share the
// other nodes as neighbours, and the last degree must be the largest.
func Hubs(t testing.TB, degrees ...int) *graph.Graph {
	var rows [][3]float64
	others := degrees[len(degrees)-1]
	for u, degree := range degrees {
		for i := range degree {
			rows = append(rows, [3]float64{float64(u), float64(len(degrees) + (17*u+i)%others), 1})
		}
	}
	return testkit.Graph(t, len(degrees)+others, rows...)
}
