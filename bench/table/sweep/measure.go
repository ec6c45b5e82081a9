package sweep

import (
	"context"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/bench/table/internal/compute"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/solver"
	"github.com/drw/drw/solver/exact"
)

// A job is the making of one cell.
type job struct {
	*Sweep
	id      table.ID
	workers int
	// advanced is told what share of the job seems to be done.
	advanced func(share float64)

	topology.Instance
	b []float64
}

// measure runs the job, from its checkpoint if it has one. If ctx ends it saves
// the checkpoint and returns the context's error.
func (j job) measure(ctx context.Context) (c table.Cell, err error) {
	if j.id.Topology.IsOneGraph() {
		j.Instance = j.OneGraph.instance
	} else if j.Instance, err = topology.New(ctx, string(j.id.Topology), j.id.Size, topology.Options{Seed: j.id.Seed}); err != nil {
		return c, err
	}
	if j.b, err = solver.UnitCurrent(j.Graph, j.Source, j.Sink); err != nil {
		return c, err
	}
	c = table.Cell{
		ID: j.id, Params: j.Params, MaxRounds: j.MaxRounds, Program: j.Program,
		Nodes: j.Graph.Nodes(), Edges: int64(j.Graph.Edges()), MaxDegree: j.Graph.MaxDegree(),
	}
	if j.id.Topology.IsOneGraph() {
		c.Source, c.Sink = j.Graph.Name(j.Source), j.Graph.Name(j.Sink)
	}
	switch {
	case j.id.Solver.IsComputed():
		err = j.compute(ctx, &c)
	case j.id.Solver.Capacity() > 0:
		err = j.measurePackets(ctx, &c)
	default:
		err = j.measureRival(ctx, &c)
	}
	c.ModelTime = float64(c.Rounds) * c.MaxDegree
	return c, err
}

// solveExactly returns the referee and its solution.
func (j job) solveExactly(ctx context.Context) (*exact.Solver, *compute.Truth, error) {
	referee, err := exact.New(ctx, j.Graph, exact.Options{Workers: j.workers})
	if err != nil {
		return nil, nil, err
	}
	solution, err := referee.Solve(ctx, j.b)
	if err != nil {
		return nil, nil, err
	}
	return referee, compute.NewTruth(solution.X, j.Sink), nil
}

// openCheckpoint opens the checkpoint of a cell that package solver does not run.
func openCheckpoint[State any](j job, more ...checkpoint.Fact) (*checkpoint.File[State], error) {
	facts := []checkpoint.Fact{{Name: "cell", Value: j.id.String()}, checkpoint.Graph(j.Graph), checkpoint.Number("eps", j.Eps)}
	return checkpoint.Open[State](j.Folder.Checkpoint(j.id), j.CheckpointEvery, append(facts, more...), j.Warn)
}
