// Package sweep chooses the cells of the table and measures them.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/kernels"
)

// A Sweep measures cells into a folder.
type Sweep struct {
	Folder table.Folder
	table.Params
	MaxRounds int64 // the work limit of a cell
	// OneGraph is the graph of the cells whose topology is not a generator, if there are any.
	OneGraph *OneGraph

	// These change no measurement.
	Workers int // the default and the limit is GOMAXPROCS
	Kernel  kernels.Kind
	Program string // the version to record
	// CheckpointEvery is the time between saves of a long cell; the default is a minute.
	CheckpointEvery time.Duration
	// Progress, if not nil, is told how much of the work seems to be done,
	// from one goroutine at a time. It is first told once a cell has advanced.
	Progress job.Reporter
	// Warn, if not nil, is told of a checkpoint that could not be saved. Calls may be concurrent.
	Warn func(message string)
}

// Missing returns those of the cells that the folder lacks or has not finished, in the order given.
// A folder that is damaged or was made with other parameters is an error.
func (s *Sweep) Missing(ids []table.ID) ([]table.ID, error) {
	cells, err := s.Folder.Load()
	if err != nil {
		return nil, err
	}
	have := make(map[table.ID]bool, len(cells))
	for _, c := range cells {
		if err := s.Folder.Require(c, s.Params); err != nil {
			return nil, err
		}
		if c.Limited && c.MaxRounds < s.MaxRounds && slices.Contains(ids, c.ID) {
			return nil, fmt.Errorf("cell %s stopped at -max-rounds %d: give that limit, or remove the file to try %d",
				s.Folder.Path(c.ID), c.MaxRounds, s.MaxRounds)
		}
		have[c.ID] = c.Finished(s.MaxRounds)
	}
	return slices.DeleteFunc(slices.Clone(ids), func(id table.ID) bool { return have[id] }), nil
}

// Run measures the cells and saves each as it ends. They start in the order
// given, as soon as there are cores and memory for them. When ctx ends or a cell
// fails, those under way save their checkpoints.
func (s *Sweep) Run(ctx context.Context, ids []table.ID) error {
	if len(ids) == 0 {
		return nil
	}
	if err := s.Folder.Create(); err != nil {
		return err
	}
	if err := output.CheckFile(s.Folder.Path(ids[0])); err != nil {
		return err
	}
	sizes := make([]job.Size, len(ids))
	for i, id := range ids {
		if id.Topology.IsOneGraph() && (s.OneGraph == nil || s.OneGraph.Topology != id.Topology || s.OneGraph.size() != id.Size) {
			return fmt.Errorf("cell %v needs its graph: give the -graph, -source and -sink that it was named for", id)
		}
		sizes[i] = job.Size{Weight: 1, Bytes: s.bytes(id)}
		if err := limits.Check("cell "+id.String(), sizes[i].Bytes); err != nil {
			return err
		}
	}
	batch := job.NewBatch(s.Workers, sizes)
	counter, units := s.newCounter(ids)
	return job.Run(ctx, s.Workers, len(ids), func(i int) job.Task {
		id := ids[i]
		r := cellRun{Sweep: s, id: id, workers: batch.Cores(i), advanced: countShares(counter, units(id))}
		if id.Size == table.Million && id.Solver == table.DRW {
			r.workers = job.Cores(s.Workers)
		}
		return job.Task{Name: "cell " + id.String(), Cores: r.workers, Bytes: sizes[i].Bytes, Do: r.run}
	})
}

func (r cellRun) run(ctx context.Context) error {
	unlock, ok := output.LockFile(r.Folder.Path(r.id))
	if !ok {
		return errors.New("it is in use by another run; wait for that to end")
	}
	defer unlock()
	c, err := r.measure(ctx)
	if err != nil {
		return err
	}
	if err := r.Folder.Save(c); err != nil {
		return err
	}
	r.advanced(1)
	return nil
}
