package sweep

import (
	"context"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/solver"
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
	if j.Instance, err = topology.New(ctx, string(j.id.Topology), j.id.Size, topology.Options{Seed: j.id.Seed}); err != nil {
		return c, err
	}
	if j.b, err = solver.UnitCurrent(j.Graph, j.Source, j.Sink); err != nil {
		return c, err
	}
	c = table.Cell{
		ID: j.id, Params: j.Params, MaxRounds: j.MaxRounds, Program: j.Program,
		Nodes: j.Graph.Nodes(), Edges: int64(j.Graph.Edges()), MaxDegree: j.Graph.MaxDegree(),
	}
	if j.id.Solver.Capacity() > 0 {
		err = j.measurePackets(ctx, &c)
	} else {
		err = j.measureRival(ctx, &c)
	}
	c.ModelTime = float64(c.Rounds) * c.MaxDegree
	return c, err
}
