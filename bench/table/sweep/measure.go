package sweep

import (
	"context"
	"encoding/gob"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/bench/table/internal/compute"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/solver"
	"github.com/drw/drw/solver/exact"
)

// A cellRun is the making of one cell.
type cellRun struct {
	*Sweep
	id      table.ID
	workers int
	// advanced is told what share of the cell seems to be done.
	advanced func(share float64)

	topology.Instance
	b []float64
}

// measure runs the cell, from its checkpoint if it has one. If ctx ends it saves
// the checkpoint and returns the context's error.
func (r cellRun) measure(ctx context.Context) (c table.Cell, err error) {
	if r.id.Topology.IsOneGraph() {
		r.Instance = r.OneGraph.instance
	} else if r.Instance, err = topology.New(ctx, string(r.id.Topology), r.id.Size, topology.Options{Seed: r.id.Seed}); err != nil {
		return c, err
	}
	if r.b, err = solver.UnitCurrent(r.Graph, r.Source, r.Sink); err != nil {
		return c, err
	}
	c = table.Cell{
		ID: r.id, Params: r.Params, MaxRounds: r.MaxRounds, Program: r.Program,
		Nodes: r.Graph.Nodes(), Edges: int64(r.Graph.Edges()), MaxDegree: r.Graph.MaxDegree(),
	}
	if r.id.Topology.IsOneGraph() {
		c.Graph = r.OneGraph.name
		c.Source, c.Sink = r.Graph.Name(r.Source), r.Graph.Name(r.Sink)
	}
	switch {
	case r.id.Solver.IsComputed():
		err = r.compute(ctx, &c)
	case r.id.Solver.Capacity() > 0:
		err = r.measurePackets(ctx, &c)
	default:
		err = r.measureRival(ctx, &c)
	}
	c.ModelTime = float64(c.Rounds) * c.MaxDegree
	return c, err
}

// solveExactly returns the referee and its solution.
func (r cellRun) solveExactly(ctx context.Context) (*exact.Solver, *compute.Truth, error) {
	referee, err := exact.New(ctx, r.Graph, exact.Options{Workers: r.workers})
	if err != nil {
		return nil, nil, err
	}
	solution, err := referee.Solve(ctx, r.b)
	if err != nil {
		return nil, nil, err
	}
	return referee, compute.NewTruth(solution.X, r.Sink), nil
}

// withSlot opens the checkpoint of a cell that package solver does not run, and calls measure with
// its one slot. A file of version 1 is read by readV1, which returns nil if its state is of no use.
func withSlot[State any](r cellRun, facts []job.Fact, readV1 func(*gob.Decoder) (*State, error), measure func(*job.Slot[State]) error) error {
	checkpoint := job.Checkpoint{Path: r.Folder.Checkpoint(r.id), Every: r.CheckpointEvery, Warn: r.Warn, Facts: func() []job.Fact {
		return append([]job.Fact{{Name: "cell", Value: r.id.String()}, job.GraphFact(r.Graph), job.NumberFact("eps", r.Eps)}, facts...)
	}}
	type nothing struct{} // is left by a cell that ends, since it has a file of its own
	migration := job.Migration[nothing, State]{Read: func(old *gob.Decoder) (nothing, map[int]*State, error) {
		state, err := readV1(old)
		if state == nil {
			return nothing{}, nil, err
		}
		return nothing{}, map[int]*State{0: state}, err
	}}
	store, err := job.Open(checkpoint, nothing{}, migration)
	if err != nil {
		return err
	}
	err = measure(store.Slot(0))
	unsaved := store.Close()
	if err == nil { // a cell that has ended needs no checkpoint
		return nil
	}
	return job.Join(err, unsaved)
}
