package picture

import (
	"fmt"

	"gonum.org/v1/plot"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver"
)

// Solution draws a result on g. Side by side are whichever apply of the errors
// against rounds, with a line at eps; the estimate against the exact solution; and
// a map of the potential. A graph without positions is laid out for the map, up to
// 20,000 nodes and 200,000 edges. If none applies it draws the sorted potentials. Values
// that an axis cannot show, such as NaN, are left out. The last title says so if
// the result is of a run that has not converged.
func Solution(path string, g *graph.Graph, r *solver.Result, eps float64) error {
	n := g.Nodes()
	if len(r.Potential) != n || r.Check != nil && (len(r.Check.Exact) != n || len(r.Guaranteed) != n) {
		return cannotDraw(path, fmt.Errorf("the result is not for a graph of %d nodes", n))
	}
	if err := checkPoints(g); err != nil {
		return cannotDraw(path, err)
	}
	var panels []*plot.Plot
	if p := convergence(r.History, eps); p != nil {
		panels = append(panels, p)
	}
	if r.Check != nil {
		panels = append(panels, agreement(r))
	}
	if at, err := place(g); err == nil {
		panels = append(panels, potentialMap(g, at, r.Potential))
	}
	if len(panels) == 0 {
		panels = append(panels, ranking(r.Potential))
	}
	if r.Process != "" && !r.Converged {
		panels[len(panels)-1].Title.Text += " (not converged)"
	}
	return Save(path, [][]*plot.Plot{panels})
}
