package report

import (
	"cmp"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/output"
)

// These are the names of the table's rows and columns, for a reader of a paper.
var (
	topologyNames = map[table.Topology]string{
		table.Complete: "Complete", table.Star: "Star", table.BinaryTree: "Binary tree", table.Grid: "Grid",
		table.ErdosRenyi: "Erdős–Rényi", table.RGG: "RGG-Disc", table.RGGKNN: "RGG-cNN", table.Ramanujan: "Ramanujan", table.Path: "Path",
	}
	solverNames = map[table.Solver]string{
		table.DRW: "DRW-LSolve", table.Zouzias: "Gossip", table.Tutunov: "Chebyshev",
		table.Signed: "Signed packets", table.Rotor: "Rotors", table.TutunovSpectrum: "True spectrum",
	}
)

// nameRows names the topologies of some cells. A user's graph has the name of its file. Rows that
// would be named alike keep the names of their cells, which end in a digest.
func nameRows(cells []table.Cell) map[table.Topology]string {
	names := map[table.Topology]string{}
	for _, c := range cells {
		if c.Graph != "" && c.Graph != "-" { // which is standard input
			names[c.Topology] = output.ShowName(c.Graph)
		}
		names[c.Topology] = cmp.Or(names[c.Topology], topologyNames[c.Topology], string(c.Topology))
	}
	uses := map[string]int{}
	for _, name := range names {
		uses[name]++
	}
	for t, name := range names {
		if uses[name] > 1 {
			names[t] = string(t)
		}
	}
	return names
}
