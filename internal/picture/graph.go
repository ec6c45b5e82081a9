package picture

import (
	"fmt"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/output"
)

// Graph draws g, placed as in the map of [Solution]. Colour shows each node's degree, and
// rings mark the nodes outside the largest component, if they are few.
func Graph(t Target, g *graph.Graph) error {
	at, err := place(g)
	if err != nil {
		return cannotDraw(t.Path, err)
	}
	components := g.Components()
	largest := components.Largest()
	outside := marks{ringed: "outside the largest component"}
	degrees := make([]float64, g.Nodes())
	for u := range degrees {
		degrees[u] = g.Degree(u)
		if components.Of(u) != largest {
			outside.rings = append(outside.rings, u)
		}
	}
	quantity := "degree"
	if g.Weighted() {
		quantity = "weighted degree"
	}
	title := fmt.Sprintf("%s in %s", output.Counted(g.Nodes(), "node"), output.Counted(components.Count(), "component"))
	panel := field{at, g, degrees, newColourScale(spanOf(degrees)), outside}.panel(title, quantity)
	return Figure{Panels: Unnamed(panel), panelSize: mapSize}.Save(t)
}
