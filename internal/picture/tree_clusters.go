package picture

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/output"
)

// hues tell clusters apart. They are Okabe and Ito's, without the yellow that is faint on paper.
var hues = []color.Color{
	blue, orange, color.RGBA{G: 0x9e, B: 0x73, A: 0xff}, color.RGBA{R: 0xcc, G: 0x79, B: 0xa7, A: 0xff}, color.RGBA{R: 0x56, G: 0xb4, B: 0xe9, A: 0xff}, red,
}

// A clustering gives each cluster one of the hues, and as far as they go, another than its neighbours'.
type clustering struct {
	of   []int32 // by node
	hues []uint8 // by cluster
}

func newClustering(g *graph.Graph, of []int32) clustering {
	c := clustering{of, make([]uint8, slices.Max(of)+1)}
	earlier := make([][]int32, len(c.hues))
	for e := range g.All() {
		if a, b := min(of[e.U], of[e.V]), max(of[e.U], of[e.V]); a != b {
			earlier[b] = append(earlier[b], a)
		}
	}
	for id := range c.hues {
		touching := make([]int, len(hues))
		for _, other := range earlier[id] {
			touching[c.hues[other]]++
		}
		c.hues[id] = uint8(slices.Index(touching, slices.Min(touching)))
	}
	return c
}

// shade returns the place of an edge's colour: that of its cluster, or for an edge between two, the one after the hues.
func (c clustering) shade(e graph.Edge) uint8 {
	if c.of[e.U] != c.of[e.V] {
		return uint8(len(hues))
	}
	return c.hues[c.of[e.U]]
}

func clusteredTree(title string, at placement, edges []graph.Edge, clusters clustering) *plot.Plot {
	panel := NewPanel(title, at.caption(output.Counted(len(clusters.hues), "cluster")+" in colours, and in black the edges between them"), "")
	panel.HideAxes()
	colours := append(slices.Clone(hues), ink)
	panel.Add(freehand(func(c draw.Canvas) {
		p := newPlane(at.points, c.Rectangle)
		if len(edges) > maxLines {
			r := p.raster()
			for _, e := range edges {
				r.line(p.at(e.U), p.at(e.V), clusters.shade(e))
			}
			r.draw(c, colours...)
			return
		}
		width := treeWidth(&p)
		for shade, colour := range colours {
			if some := slices.DeleteFunc(slices.Clone(edges), func(e graph.Edge) bool { return int(clusters.shade(e)) != shade }); len(some) > 0 {
				p.stroke(c, some, draw.LineStyle{Color: colour, Width: 1.3 * width})
			}
		}
		for u := 0; u < len(at.points) && len(at.points) <= maxDots; u++ {
			dot(c, p.at(u), 1.8*width, hues[clusters.hues[clusters.of[u]]])
		}
	}))
	return panel
}
