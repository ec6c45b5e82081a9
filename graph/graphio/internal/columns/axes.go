package columns

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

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
	X: whole(`x|east(ing)?s?`), Y: whole(`y|north(ing)?s?`), Z: whole(`z`),
	Longitude: whole(`lo?ng?|longitudes?|longitud`), Latitude: whole(`lat|latitudes?|latitud`),
}

var (
	// placeWord matches the words that only say that a number is a coordinate, or give its unit.
	placeWord = regexp.MustCompile(`coord(inate)?s?|pos(ition)?|loc(ation)?|utm|wgs|decimal|deg(rees)?|point|centroid`)
	unitWord  = whole(`[kcm]?m|ft|met(re|er)s|dd|\d+`)
	word      = regexp.MustCompile(`\p{Lu}*\p{Ll}+|\p{Lu}+|\d+`)
)

// AxisOf returns the axis that a name such as x, x_location or stop_lat gives. It
// also counts the words that could make the column something else, as in x_error.
func AxisOf(name string) (axis Axis, otherWords int) {
	for _, written := range word.FindAllString(name[:min(len(name), 100)], -1) {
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

// namedAxes holds, for each axis, the columns of a header that fit it best.
type namedAxes [Latitude + 1][]int

func findAxes(header []string) (found namedAxes) {
	var fewest [len(found)]int
	for c, name := range header[:min(len(header), 1<<10)] {
		switch axis, others := AxisOf(name); {
		case axis == NoAxis, others > 1, axis == Z && others > 0: // z_score is no height
		case found[axis] == nil || others < fewest[axis]:
			found[axis], fewest[axis] = []int{c}, others
		case others == fewest[axis]:
			found[axis] = append(found[axis], c)
		}
	}
	return found
}

func (a *namedAxes) geographic() bool { return a[Longitude] != nil && a[Latitude] != nil }
func (a *namedAxes) planar() bool     { return a[X] != nil && a[Y] != nil }

// namesAxes reports whether a row that may be a header names two coordinates.
func namesAxes(row text.Row) bool {
	found := findAxes(row.Fields)
	return found.geographic() || found.planar()
}

// holdsPositions reports whether a table that would be read as edges has a node and its
// coordinates on each row. It is only possible if x and y, with whole numbers, could as
// well be the ends.
func (l *Layout) holdsPositions() (possible, sure bool) {
	header := cmp.Or(l.Header, commentedHeader(l.Table, namesAxes))
	if header == nil || l.named || l.chosen {
		return false, false
	}
	found := findAxes(header.Fields)
	axes := slices.Concat(found[X], found[Y])
	if found.geographic() {
		axes = slices.Concat(found[Longitude], found[Latitude])
	}
	if !namesAxes(*header) || !mostlyNumbers(l.Body, axes[0]) || !mostlyNumbers(l.Body, axes[1]) {
		return false, false
	}
	weighed := len(matching(header.Fields, weightName)) > 0
	if !slices.Contains(axes, l.From) && !slices.Contains(axes, l.To) {
		// The rows may be edges with a place of their own.
		return false, !weighed && !l.weightChosen && l.meaning != load.IgnoreWeights && overlap(l.Body, l.From, l.To) == 0
	}
	bare := PlainName(header.Field(l.From)) == "x" && PlainName(header.Field(l.To)) == "y" &&
		every(l.Body, l.From, load.IsWhole) && every(l.Body, l.To, load.IsWhole)
	if bare && (weighed || l.From == 0 || header.Field(0) == "") {
		return !weighed, false
	}
	return true, true
}
