package picture

import (
	"fmt"

	"gonum.org/v1/plot"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver"
)

// SolutionPanels are the names of the panels of [Solution].
var SolutionPanels = []string{"convergence", "check", "map", "sorted"}

// Solution draws the result for a right-hand side b on g. Side by side are whichever apply of the errors
// against rounds, with a line at eps; the estimate against the exact solution; and
// a map of the potential. A graph without positions is laid out for the map, up to
// 20,000 nodes and 200,000 edges. If none applies it draws the sorted potentials. Values
// that an axis cannot show, such as NaN, are left out.
func Solution(t Target, g *graph.Graph, b []float64, r *solver.Result, eps float64) error {
	n := g.Nodes()
	if len(r.Potential) != n || r.Check != nil && (len(r.Check.Exact) != n || len(r.Guaranteed) != n) {
		return cannotDraw(t.Path, fmt.Errorf("the result is not for a graph of %d nodes", n))
	}
	if err := checkPoints(g); err != nil {
		return cannotDraw(t.Path, err)
	}
	var check, chart, sorted *plot.Plot
	errs := convergence(r.History, eps)
	if r.Check != nil {
		check = agreement(r)
	}
	if at, err := place(g); err == nil {
		chart = potentialMap(g, at, r.Potential, terminalMarks(b))
	}
	others := errs != nil || check != nil || chart != nil
	if !others || t.Panels != nil {
		sorted = ranking(r.Potential)
	}
	f := Figure{Panels: named(SolutionPanels, errs, check, chart, sorted)}
	f.Panels[3].Spare = others
	if r.Process != "" && !r.Converged {
		f.Remark = "not converged"
	}
	return f.Save(t)
}

// terminalMarks rings the sources and boxes the sinks.
func terminalMarks(b []float64) marks {
	m := marks{ringed: "source"}
	for u, current := range b {
		if current > 0 {
			m.rings = append(m.rings, u)
		} else if current < 0 {
			m.sinks = append(m.sinks, u)
		}
	}
	return m
}
