package main

import (
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver"
)

// unfinishedColumn returns the column that the tables of an unfinished run gain at their end, or no column.
func unfinishedColumn[Row any](unfinished bool) output.Table[Row] {
	if !unfinished {
		return nil
	}
	return output.Table[Row]{output.Bool("converged", func(Row) bool { return false })}
}

// potentialColumns have a row for each node.
func (w *solveWork) potentialColumns() output.Table[int] {
	r := w.result
	return append(output.Table[int]{
		output.Name("node", w.in.Name),
		output.Float("potential", func(u int) float64 { return r.Potential[u] }),
		output.Float("stderr", func(u int) float64 { return r.StdErr[u] }),
		output.Bool("guaranteed", func(u int) bool { return r.Guaranteed[u] }),
	}, unfinishedColumn[int](w.unfinished)...)
}

// An edgeCurrent is the current on an edge, from U to V.
type edgeCurrent struct {
	graph.Edge
	current, stderr float64
}

// edgeCurrents yields that of every edge.
func (w *solveWork) edgeCurrents(yield func(edgeCurrent) bool) {
	for e, current := range w.result.Currents(w.in.Graph) {
		if !yield(edgeCurrent{Edge: e, current: current, stderr: e.W * w.result.DropStdErr(e.U, e.V)}) {
			return
		}
	}
}

func (w *solveWork) currentColumns() output.Table[edgeCurrent] {
	return append(output.Table[edgeCurrent]{
		output.Name("u", func(e edgeCurrent) string { return w.in.Name(e.U) }),
		output.Name("v", func(e edgeCurrent) string { return w.in.Name(e.V) }),
		output.Float("current", func(e edgeCurrent) float64 { return e.current }),
		output.Float("stderr", func(e edgeCurrent) float64 { return e.stderr }),
	}, unfinishedColumn[edgeCurrent](w.unfinished)...)
}

var traceColumns = output.Table[solver.Sample]{
	output.Int("system", func(s solver.Sample) int { return s.System + 1 }),
	output.Int("level", func(s solver.Sample) int { return s.Level + 1 }),
	output.Float("beta", func(s solver.Sample) float64 { return s.Beta }),
	output.Int("round", func(s solver.Sample) int64 { return s.Rounds }),
	output.Int("messages", func(s solver.Sample) int64 { return s.Messages }),
	output.Int("queued", func(s solver.Sample) int64 { return s.Queued }),
	output.Float("max_eta", func(s solver.Sample) float64 { return s.MaxEta }),
	output.Float("estimated_error", func(s solver.Sample) float64 { return s.EstimatedError }),
	output.Float("true_error", func(s solver.Sample) float64 { return s.TrueError.L2 }),
	output.Float("true_max_guaranteed", func(s solver.Sample) float64 { return s.TrueError.MaxGuaranteed }),
}
