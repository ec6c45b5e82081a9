package picture

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/layout"
)

// A plane places a graph's points on a canvas, at one scale in both directions.
type plane struct {
	points  []graph.Point
	centre  graph.Point
	middle  vg.Point // where the centre goes
	scale   float64
	spacing vg.Length    // between neighbours, were the points spread evenly
	frame   vg.Rectangle // around the points, half a spacing clear of them
}

// newPlane fits points, which must not be empty, into area.
func newPlane(points []graph.Point, area vg.Rectangle) plane {
	lo, hi := layout.Bounds(points)
	width, height := hi.X-lo.X, hi.Y-lo.Y
	gaps := float64(max(len(points)-1, 1))
	// A k×k lattice has k−1 gaps to a side, and points on a line have n−1 in all.
	spacing := max(math.Sqrt(width)*math.Sqrt(height)/max(math.Sqrt(gaps+1)-1, 1), max(width, height)/gaps)
	if spacing < 1e-300 {
		spacing = 1
	}
	width += spacing
	height += spacing
	scale := min(float64(area.Size().X)/width, float64(area.Size().Y)/height)
	middle := area.Min.Add(area.Size().Scale(0.5))
	half := vg.Point{X: vg.Length(width * scale / 2), Y: vg.Length(height * scale / 2)}
	return plane{
		points: points, centre: graph.Point{X: lo.X/2 + hi.X/2, Y: lo.Y/2 + hi.Y/2}, middle: middle,
		scale: scale, spacing: vg.Length(spacing * scale),
		frame: vg.Rectangle{Min: middle.Sub(half), Max: middle.Add(half)},
	}
}

// at returns the place of node u.
func (p *plane) at(u int) vg.Point {
	return p.middle.Add(vg.Point{
		X: vg.Length((p.points[u].X - p.centre.X) * p.scale),
		Y: vg.Length((p.points[u].Y - p.centre.Y) * p.scale),
	})
}

// crowding returns the distance from a typical node to its nearest neighbour in g. It is
// less than the spacing where the points cluster.
func (p *plane) crowding(g *graph.Graph) vg.Length {
	var shortest []float64
	for u := 0; u < g.Nodes(); u += g.Nodes()/1000 + 1 {
		least := float64(p.spacing)
		for _, v := range g.Neighbors(u) {
			d := p.at(u).Sub(p.at(int(v)))
			least = min(least, math.Hypot(float64(d.X), float64(d.Y)))
		}
		shortest = append(shortest, least)
	}
	slices.Sort(shortest)
	return vg.Length(shortest[len(shortest)/2])
}

// raster returns a blank raster over the frame. Once nodes are only a few pixels
// apart its cells are larger, since noise at every pixel does not compress.
func (p *plane) raster() *raster {
	if p.spacing < 3*pixel {
		return newRaster(p.frame, 2)
	}
	return newRaster(p.frame, 1)
}

// stroke draws edges as shapes.
func (p *plane) stroke(c draw.Canvas, edges []graph.Edge, style draw.LineStyle) {
	var path vg.Path
	for _, e := range edges {
		path.Move(p.at(e.U))
		path.Line(p.at(e.V))
	}
	c.SetLineStyle(style)
	c.Stroke(path)
}
