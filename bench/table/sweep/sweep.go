// Package sweep chooses the cells of the table and measures them.
package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/atomicfile"
	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/kernels"
)

// A Sweep measures cells into a folder.
type Sweep struct {
	Folder table.Folder
	table.Params
	MaxRounds int64 // the work limit of a cell

	// These change no measurement.
	Workers int // the default and the limit is GOMAXPROCS
	Kernel  kernels.Kind
	Program string // the version to record
	// CheckpointEvery is the time between saves of a long cell; the default is a minute.
	CheckpointEvery time.Duration
	// Progress, if not nil, is told what share of the work seems to be done,
	// from one goroutine at a time. It is first told once a cell has advanced.
	Progress func(share float64)
	// Warn, if not nil, is told of a checkpoint that could not be saved. Calls may be concurrent.
	Warn func(message string)
}

// Missing returns those of the cells that the folder lacks, in the order given.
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
		have[c.ID] = true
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
	if err := atomicfile.Check(s.Folder.Path(ids[0])); err != nil {
		return err
	}
	for _, id := range ids {
		if err := limits.Check("cell "+id.String(), footprint(id)); err != nil {
			return err
		}
	}
	workers := min(cmp.Or(s.Workers, math.MaxInt), runtime.GOMAXPROCS(0))
	memory := limits.Memory() / 2 // the rest is for garbage
	cores, bytes := semaphore.NewWeighted(int64(workers)), semaphore.NewWeighted(memory)
	meter := newMeter(ids, s.Progress)
	var finished atomic.Int64
	failures := make([]error, len(ids))
	group, running := errgroup.WithContext(ctx)
	for i, id := range ids {
		j := job{Sweep: s, id: id, workers: max(workers/len(ids), 1), advanced: meter.follow(id)}
		if id.Size == table.Million {
			j.workers = workers
		}
		need := int64(min(footprint(id), float64(memory)))
		if cores.Acquire(running, int64(j.workers)) != nil || bytes.Acquire(running, need) != nil {
			break
		}
		group.Go(func() error {
			defer cores.Release(int64(j.workers))
			defer bytes.Release(need)
			err := j.run(running)
			if err == nil {
				j.advanced(1)
				finished.Add(1)
			} else if unsaved, ok := errors.AsType[*checkpoint.SaveError](err); ok {
				failures[i] = fmt.Errorf("cell %v: %w", id, unsaved)
			} else if !errors.Is(err, running.Err()) {
				failures[i] = fmt.Errorf("cell %v: %w", id, err)
			}
			return err
		})
	}
	_ = group.Wait() // its first error may be a mere interruption, which must not hide a failure
	failure := errors.Join(failures...)
	switch {
	case int(finished.Load()) == len(ids):
		return nil
	case failure != nil:
		return errors.Join(ctx.Err(), failure)
	}
	return ctx.Err()
}

func (j job) run(ctx context.Context) error {
	c, err := j.measure(ctx)
	if err != nil {
		return err
	}
	return j.Folder.Save(c)
}
