package picture

import (
	"fmt"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/drw/drw/graph"
)

// maxLines is the most edges to draw as shapes, at about 30 bytes of SVG each.
const maxLines = 10000

// mapSize is that of a map that is a whole figure.
var mapSize = vg.Point{X: 5 * vg.Inch, Y: 5.5 * vg.Inch}

// Tree draws a spanning tree or forest of g, placed as in the map of [Solution].
// Colour shows the cluster of each node, if they are given. Otherwise, when the edges are too many
// to follow by eye, it shows the branches: it is the distance along the tree from its first node.
func Tree(t Target, g *graph.Graph, edges []graph.Edge, clusters []int32) error {
	at, err := place(g)
	if err != nil {
		return cannotDraw(t.Path, err)
	}
	unit := make([]graph.Edge, len(edges))
	for i, e := range edges {
		unit[i] = graph.Edge{U: e.U, V: e.V, W: 1}
	}
	tree, err := graph.FromEdges(g.Nodes(), unit)
	if err != nil {
		return cannotDraw(t.Path, err)
	}
	kind := "tree"
	if len(edges) < g.Nodes()-1 {
		kind = "forest"
	}
	title := fmt.Sprintf("Spanning %s on %d nodes", kind, g.Nodes())
	var panel *plot.Plot
	switch {
	case clusters != nil:
		panel = clusteredTree(title, at, edges, newClustering(g, clusters))
	case len(edges) <= maxLines:
		panel = smallTree(title, at, edges)
	default:
		panel = largeTree(title, at, tree)
	}
	return Figure{Panels: Unnamed(panel), panelSize: mapSize}.Save(t)
}

func smallTree(title string, at placement, edges []graph.Edge) *plot.Plot {
	panel := NewPanel(title, at.note, "")
	panel.HideAxes()
	panel.Add(freehand(func(c draw.Canvas) {
		p := newPlane(at.points, c.Rectangle)
		width := treeWidth(&p)
		p.stroke(c, edges, draw.LineStyle{Color: ink, Width: width})
		if len(at.points) <= maxDots {
			for u := range at.points {
				dot(c, p.at(u), 1.8*width, blue)
			}
		}
	}))
	return panel
}

func treeWidth(p *plane) vg.Length { return min(max(p.spacing/16, 0.4), 1.5) }

func largeTree(title string, at placement, tree *graph.Graph) *plot.Plot {
	depth := depths(tree)
	scale := newColourScale(spanOf(depth))
	return scale.panel(title, at.caption("hops along the tree from its first node"), func(c draw.Canvas) {
		p := newPlane(at.points, c.Rectangle)
		r := p.raster()
		for e := range tree.All() {
			r.line(p.at(e.U), p.at(e.V), scale.shade(depth[e.U]))
		}
		r.draw(c, scale.colours...)
	})
}

// depths returns the hops to each node from the first of its component.
func depths(forest *graph.Graph) []float64 {
	depth, seen := make([]float64, forest.Nodes()), make([]bool, forest.Nodes())
	var stack []int32
	for root := range seen {
		if seen[root] {
			continue
		}
		seen[root] = true
		stack = append(stack, int32(root))
		for len(stack) > 0 {
			u := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, v := range forest.Neighbors(int(u)) {
				if !seen[v] {
					seen[v] = true
					depth[v] = depth[u] + 1
					stack = append(stack, v)
				}
			}
		}
	}
	return depth
}
