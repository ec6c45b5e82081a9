package main

import (
	"errors"
	"slices"

	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/solver"
)

// writeSolution writes every file that was asked for, even if one of them fails.
// The tables of an unfinished run have one more column, which says so in every row.
func (a *app) writeSolution(in *input, r *solver.Result, f *solveFlags, unfinished bool) error {
	var mark []string
	endRow := (*output.CSV).EndRow
	if unfinished {
		mark, endRow = []string{"converged"}, func(w *output.CSV) {
			w.Bool(false)
			w.EndRow()
		}
	}
	potentials := a.writeCSV(f.out, append([]string{"node", "potential", "stderr", "guaranteed"}, mark...), func(w *output.CSV) {
		for u, x := range r.Potential {
			w.Name(in.Name(u))
			w.Float(x)
			w.Float(r.StdErr[u])
			w.Bool(r.Guaranteed[u])
			endRow(w)
		}
	})
	currents := a.writeCSV(f.currents, slices.Concat([]string{"u", "v", "current"}, mark, []string{"stderr"}), func(w *output.CSV) {
		for e, current := range r.Currents(in.Graph) {
			w.Name(in.Name(e.U))
			w.Name(in.Name(e.V))
			if w.Float(current); unfinished {
				w.Bool(false)
			}
			w.Float(e.W * r.DropStdErr(e.U, e.V))
			if w.EndRow(); w.Err() != nil {
				return
			}
		}
	})
	trace := a.writeTrace(f.trace, r.History)
	var plot error
	if f.plot != "" {
		a.warnUnmapped(in)
		a.meter.Begin("drawing " + f.plot)
		plot = picture.Solution(f.plot, in.Graph, r, f.solver.Eps)
	}
	return errors.Join(potentials, currents, trace, plot)
}

func (a *app) writeTrace(path string, history []solver.Sample) error {
	columns := []string{"system", "level", "beta", "round", "messages", "queued", "max_eta", "estimated_error", "true_error", "true_max_guaranteed"}
	return a.writeCSV(path, columns, func(w *output.CSV) {
		for _, s := range history {
			w.Int(int64(s.System + 1))
			w.Int(int64(s.Level + 1))
			w.Float(s.Beta)
			w.Int(s.Rounds)
			w.Int(s.Messages)
			w.Int(s.Queued)
			for _, x := range []float64{s.MaxEta, s.EstimatedError, s.TrueError.L2, s.TrueError.MaxGuaranteed} {
				floatOrBlank(w, x)
			}
			w.EndRow()
		}
	})
}
