package engine

import "github.com/drw/drw/kernels"

// Footprint returns about the most bytes that simulating a graph takes: for the
// layout that [New] makes, and for each engine that shares it. Edges are those
// stored, which in an implicit graph are none. Rotors take the place of the hop tables, and less room.
func Footprint(nodes, edges int, weighted bool) (layout, fork float64) {
	n, arcs := float64(nodes), 2*float64(edges)
	switch {
	case edges == 0:
		return 0, (20 + 4) * n
	case weighted && 12*arcs <= cache:
		return 12*n + 12*arcs, (20 + 8) * n
	case weighted: // tables add a compact copy of the rows
		return 14*n + (12+6)*arcs, (20 + 4*kernels.TableRounds) * n
	}
	return 12*n + 4*arcs, (20 + 4*kernels.TableRounds) * n
}
