package format

import (
	"context"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/internal/nearby"
)

// earthRadius is the mean radius of the Earth, in metres.
const earthRadius = 6_371_008.8

// A space holds the places of the nodes, and measures between them.
type space struct {
	rows     []pointRow
	onSphere bool
	largest  float64 // of the coordinates
}

func (s space) join(ctx context.Context, radio Radio) (*graph.Graph, error) {
	tree := nearby.New(len(s.rows), func(u int) nearby.Point { return s.rows[u].at })
	if radio.LeastRange != nil {
		least, err := tree.Connecting(ctx)
		if err != nil {
			return nil, err
		}
		radio.LeastRange(s.along(least))
	}
	if radio.Nearest > 0 {
		return tree.Nearest(ctx, radio.Nearest)
	}
	reach := radio.Range
	if s.onSphere {
		reach = chord(reach)
	}
	g, err := tree.Within(ctx, reach+slack(reach, s.largest))
	if err != nil || radio.EdgeQuality == 0 {
		return g, err
	}
	return s.weigh(g, radio)
}

// weigh gives each edge the quality of its link.
func (s space) weigh(g *graph.Graph, radio Radio) (*graph.Graph, error) {
	const bytesPerEdge = 8 + 24 // in the two graphs
	if err := limits.Check("a graph with the qualities of its links", bytesPerEdge*float64(g.Edges())); err != nil {
		return nil, err
	}
	offsets := make([]int, 1, g.Nodes()+1)
	targets, weights := make([]int32, 0, 2*g.Edges()), make([]float64, 0, 2*g.Edges())
	for u := range g.Nodes() {
		for _, v := range g.Neighbors(u) {
			share := min(s.distance(u, int(v))/radio.Range, 1)
			targets = append(targets, v)
			weights = append(weights, max(1-float64(share*share*(1-radio.EdgeQuality)), radio.EdgeQuality))
		}
		offsets = append(offsets, len(targets))
	}
	return graph.FromRows(offsets, targets, weights)
}

func (s space) distance(u, v int) float64 {
	a, b := s.rows[u].at, s.rows[v].at
	return s.along(math.Hypot(math.Hypot(a[0]-b[0], a[1]-b[1]), a[2]-b[2]))
}

// along turns a straight distance into that which a user measures. On the sphere it is the inverse of [chord].
func (s space) along(straight float64) float64 {
	if !s.onSphere {
		return straight
	}
	return 2 * earthRadius * math.Asin(min(straight/(2*earthRadius), 1))
}

// onSphere returns a place on the Earth in metres from its centre. Straight lines
// between such points are in the same order of length as great circles.
func onSphere(longitude, latitude float64) nearby.Point {
	sinLon, cosLon := math.Sincos(longitude * math.Pi / 180)
	sinLat, cosLat := math.Sincos(latitude * math.Pi / 180)
	return nearby.Point{earthRadius * cosLat * cosLon, earthRadius * cosLat * sinLon, earthRadius * sinLat}
}

// chord returns the straight distance between the ends of an arc of a great circle.
func chord(metres float64) float64 {
	return 2 * earthRadius * math.Sin(min(metres/earthRadius, math.Pi)/2)
}

// slack allows for the rounding of decimals, without which 0.7 and 0.8 would be more
// than 0.1 apart. It is a few units in the last place of the largest coordinate.
func slack(reach, largest float64) float64 { return min(0x1p-50*(largest+reach), 1e-6*reach) }
