package picture

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/layout"
)

// A placement is where a map draws the nodes of a graph.
type placement struct {
	points  []graph.Point
	laidOut bool
	onEarth bool   // whether the points are in degrees of latitude
	note    string // what a reader must know of the points, or ""
}

// place takes the positions of g, or lays it out if most of its nodes have none.
func place(g *graph.Graph) (placement, error) {
	if g.Nodes() == 0 {
		return placement{}, errors.New("the graph has no nodes")
	}
	if err := cmp.Or(checkPoints(g), layout.Check(g)); err != nil {
		return placement{}, err
	}
	unplaced := layout.Unplaced(g)
	if 2*unplaced > g.Nodes() && layout.Fits(g) {
		return placement{points: layout.Of(g), laidOut: true, note: "a computed layout, not real positions"}, nil
	}
	p := placement{points: g.Points(), onEarth: g.Geographic()}
	if g.Geographic() || unplaced > 0 {
		p.points = slices.Clone(p.points)
	}
	if g.Geographic() {
		flatten(p.points)
	}
	if unplaced > 0 {
		layout.Complete(g, p.points)
		p.note = fmt.Sprintf("no position for %d of %d nodes: their places are guessed", unplaced, g.Nodes())
	}
	return p, nil
}

// checkPoints reports a point of g that has no place on a plane, and is not marked as unknown.
func checkPoints(g *graph.Graph) error {
	for u, p := range g.Points() {
		if !(drawable(p.X) && drawable(p.Y) || math.IsNaN(p.X) && math.IsNaN(p.Y)) {
			return fmt.Errorf("node %q has the coordinates (%g, %g)", g.Name(u), p.X, p.Y)
		}
	}
	return nil
}

// flatten projects longitudes and latitudes so that distances are true at the middle
// latitude. A region that lies across the 180th meridian stays in one piece.
func flatten(points []graph.Point) {
	eastward := slices.Clone(points)
	for u, p := range eastward {
		eastward[u].X = math.Mod(p.X+360, 360)
		points[u].X = math.Remainder(p.X, 360)
	}
	lo, hi := layout.Bounds(points)
	if west, east := layout.Bounds(eastward); hi.X-lo.X > 180 && east.X-west.X < 180 {
		copy(points, eastward)
	}
	squeeze := math.Cos((lo.Y + hi.Y) / 2 * math.Pi / 180)
	for u := range points {
		points[u].X *= squeeze
	}
}

// caption returns the label below a map: what it shows, and then the note.
func (p placement) caption(shown string) string { return strings.TrimSpace(shown + "\n" + p.note) }

// fills reports whether the points cover most of the box around them, as those of a mesh
// do. A map can then be a picture of regions, without the edges.
func (p placement) fills() bool {
	const side = 12
	lo, hi := layout.Bounds(p.points)
	band := func(x, lo, hi float64) int { return int((x - lo) / (hi - lo + 1e-300) * (side - 1e-9)) }
	var cells [side * side]int
	for _, at := range p.points {
		cells[band(at.Y, lo.Y, hi.Y)*side+band(at.X, lo.X, hi.X)]++
	}
	slices.Sort(cells[:])
	return !p.laidOut && 4*cells[len(cells)/10]*len(cells) > len(p.points)
}
