package load

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/nearby"
)

// A file may give a node up to three positions. They are listed best first.
const (
	onGlobe = iota // longitude and latitude
	inPlane        // x and y, or pos
	drawn          // where a drawing program has put it
	positionKinds
)

// A coordinate says where the value of an attribute goes.
type coordinate struct {
	kind, axis int
	ok         bool
}

// bothAxes is the axis of an attribute that holds a whole position.
const bothAxes = 2

// positions collects those of each kind, by the index of a node's id.
type positions struct {
	points      [positionKinds][]graph.Point
	placed      [positionKinds]int
	axes        [positionKinds][2]string // the attributes, as the file spells them
	coordinates map[string]coordinate    // by attribute
	// Geographic says that x and y are a longitude and a latitude.
	Geographic bool
}

func (p *positions) coordinate(attribute string) coordinate {
	c, known := p.coordinates[attribute]
	if known || len(p.coordinates) > 1<<10 {
		return c
	}
	axis, otherWords := AxisOf(attribute)
	switch lower := strings.ToLower(attribute); {
	case lower == "pos" || lower == "position":
		c = coordinate{inPlane, bothAxes, true}
	case otherWords > 0:
	case axis == X || axis == Y:
		c = coordinate{inPlane, int(axis - X), true}
	case axis == Longitude || axis == Latitude:
		c = coordinate{onGlobe, int(axis - Longitude), true}
	}
	p.coordinates[attribute] = c
	return c
}

// describePlace notes an attribute of a node if it is a coordinate. A position serves
// only the maps, so one that cannot be read is left out, and stops nothing.
func (p *positions) describePlace(nd *Node, attribute string, value []byte) {
	c := p.coordinate(attribute)
	if !c.ok {
		return
	}
	at := &nd.At[c.kind]
	if c.axis != bothAxes {
		at[c.axis] = number(value)
		p.axes[c.kind][c.axis] = attribute
		return
	}
	// A position is a list such as "(1, 2)", or comes as one number after another.
	p.axes[c.kind] = [2]string{attribute}
	for word := range bytes.FieldsFuncSeq(value, func(r rune) bool { return strings.ContainsRune("()[],! \t\n", r) }) {
		if nd.listed < len(at) {
			at[nd.listed] = number(word)
		}
		nd.listed++
	}
}

// Draw gives a node the place that a drawing has for it, under the name of its element.
func (p *positions) Draw(nd *Node, element string, x, y float64) {
	nd.At[drawn], p.axes[drawn] = [2]float64{x, y}, [2]string{element}
}

// DrawOnScreen is Draw for a y that grows downwards, which is turned so that a map is upright.
func (p *positions) DrawOnScreen(nd *Node, element string, x, y float64) { p.Draw(nd, element, x, 0-y) }

// Coordinate returns the number in a value, or NaN.
func Coordinate(value string) float64 { return number([]byte(value)) }

func number(value []byte) float64 {
	if x, ok := text.Float(text.Trim(value)); ok {
		return x
	}
	return math.NaN()
}

// keep stores the positions of the node whose id has an index.
func (p *positions) keep(nd *Node, index int) {
	for kind, at := range nd.At {
		point := graph.Point{X: at[0], Y: at[1]}
		if !(max(math.Abs(point.X), math.Abs(point.Y)) <= nearby.MaxCoordinate) || kind == onGlobe && !OnGlobe(point) {
			continue
		}
		if missing := index + 1 - len(p.points[kind]); missing > 0 {
			p.points[kind] = append(p.points[kind], Nowhere(missing)...)
		}
		p.points[kind][index] = point
		p.placed[kind]++
	}
}

func (p *positions) peakBytes() float64 {
	return 48 * float64(len(p.points[onGlobe])+len(p.points[inPlane])+len(p.points[drawn]))
}

// place returns g with the best kind of position that at least half as many nodes have as
// any other. Programs that know no positions put every node at one, which counts for none.
func (n *Network) place(g *graph.Graph, nodes []uint32) (*graph.Graph, error) {
	for kind, points := range n.points {
		first := slices.IndexFunc(points, func(p graph.Point) bool { return !math.IsNaN(p.X) })
		if g.Nodes() > 1 && !slices.ContainsFunc(points, func(p graph.Point) bool { return !math.IsNaN(p.X) && p != points[first] }) {
			n.placed[kind] = 0
		}
	}
	most := slices.Max(n.placed[:])
	if most == 0 {
		return g, nil
	}
	kind := slices.IndexFunc(n.placed[:], func(placed int) bool { return 2*placed >= most })
	points := Nowhere(g.Nodes())
	geographic := kind == onGlobe || kind == inPlane && n.Geographic
	for index, p := range n.points[kind] {
		points[nodes[index]] = p
		geographic = geographic && (math.IsNaN(p.X) || OnGlobe(p))
	}
	copy(n.Reading.Axes[:], n.axes[kind][:])
	return Place(g, points, geographic)
}
