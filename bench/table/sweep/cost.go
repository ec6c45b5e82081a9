package sweep

import (
	"math"

	"github.com/drw/drw/bench/table"
)

// A shape is a rough account of a graph. It orders the cells, paces the progress
// bar and rations memory, and has no part in any result.
type shape struct {
	degree     float64 // the arcs stored for each node
	hitting    float64 // the longest hitting time
	relaxation float64
}

func shapeOf(id table.ID) shape {
	n := float64(id.Size)
	log := math.Log(n)
	switch id.Topology {
	case table.BinaryTree:
		return shape{2, 3 * n * log, 2 * n}
	case table.Grid:
		return shape{4, n * log, n / 2}
	case table.ErdosRenyi:
		return shape{2 * log, 1.2 * n, 2}
	case table.RGG:
		return shape{4 * log, 1.4 * n, n / (4 * log)}
	case table.RGGKNN:
		return shape{14, 1.6 * n, n / 15}
	case table.Ramanujan:
		return shape{6, 1.2 * n, 4}
	case table.Path:
		return shape{2, n * n, n * n / 5}
	}
	return shape{2, n, 1} // the complete graph and the star
}

// cost returns about how many nanoseconds of one core a cell takes.
func cost(id table.ID) float64 {
	n, s := float64(id.Size), shapeOf(id)
	setUp, product := 1e6+500*n*s.degree, n*(8+1.5*s.degree)
	if k := id.Solver.Capacity(); k > 1 {
		return setUp + 5*s.hitting*n*float64(min(k, 64))
	}
	switch id.Solver {
	case table.DRW:
		if id.Topology == table.Star { // its rounds are many and nearly empty
			return setUp + 1e5*n
		}
		return setUp + (5*s.hitting+3e4)*(n+100)
	case table.Signed:
		return setUp + 10*s.relaxation*(n+100)
	case table.Zouzias:
		return setUp + 3*n*s.relaxation*(30+3*s.degree)
	case table.Tutunov:
		return setUp + 3*math.Pow(n, 1.5)*product
	}
	return setUp + 8*math.Sqrt(s.relaxation)*product
}

// footprint returns about how many bytes a cell needs.
func footprint(id table.ID) float64 { return float64(id.Size) * (600 + 40*shapeOf(id).degree) }
