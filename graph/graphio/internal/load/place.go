package load

import (
	"math"
	"regexp"
	"slices"
	"strings"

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

// An Axis is what the name of a column or an attribute says of a coordinate.
type Axis int

// The axes.
const (
	NoAxis Axis = iota
	X
	Y
	Z
	Longitude
	Latitude
)

// axisWords match the word of a name that gives its axis.
var axisWords = [...]*regexp.Regexp{
	X: Whole(`x|east(ing)?s?`), Y: Whole(`y|north(ing)?s?`), Z: Whole(`z`),
	Longitude: Whole(`lo?ng?|longitudes?|longitud`), Latitude: Whole(`lat|latitudes?|latitud`),
}

var (
	// placeWord matches the words that only say that a number is a coordinate, or give its unit.
	placeWord = regexp.MustCompile(`coord(inate)?s?|pos(ition)?|loc(ation)?|utm|wgs|decimal|deg(rees)?|point|centroid`)
	unitWord  = Whole(`[kcm]?m|ft|met(re|er)s|dd|\d+`)
	nameWord  = regexp.MustCompile(`\p{Lu}*\p{Ll}+|\p{Lu}+|\d+`)
)

// AxisOf returns the axis that a name such as x, x_location or stop_lat gives. It
// also counts the words that could make the column something else, as in x_error.
func AxisOf(name string) (axis Axis, otherWords int) {
	for _, written := range nameWord.FindAllString(name[:min(len(name), 100)], -1) {
		for _, w := range strings.Fields(placeWord.ReplaceAllString(strings.ToLower(written), " ")) {
			switch i := slices.IndexFunc(axisWords[:], func(p *regexp.Regexp) bool { return p != nil && p.MatchString(w) }); {
			case i >= 0 && (axis == NoAxis || Axis(i) >= Longitude && axis < Longitude):
				axis = Axis(i)
			case !unitWord.MatchString(w):
				otherWords++
			}
		}
	}
	return axis, otherWords
}
