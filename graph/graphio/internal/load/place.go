package load

import (
	"math"
	"slices"

	"github.com/drw/drw/graph"
)

// Nowhere returns the positions of n nodes that have none.
func Nowhere(n int) []graph.Point {
	return slices.Repeat([]graph.Point{{X: math.NaN(), Y: math.NaN()}}, n)
}

// OnGlobe reports whether p can be a longitude and a latitude in degrees.
func OnGlobe(p graph.Point) bool { return math.Abs(p.X) <= 360 && math.Abs(p.Y) <= 90 }

// Place returns g with positions, in the plane or on the globe.
func Place(g *graph.Graph, points []graph.Point, geographic bool) (*graph.Graph, error) {
	if geographic {
		return g.WithGeographicPoints(points)
	}
	return g.WithPoints(points)
}
