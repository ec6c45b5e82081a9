// Package schedule runs independent jobs, as many at once as the cores and the
// memory allow.
package schedule

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/metrics"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/internal/limits"
)

// A Job is a piece of work that depends on no other.
type Job struct {
	Name  string  // if not empty, it opens the job's error
	Cores int     // that it keeps busy; 0 means 1
	Bytes float64 // that it holds while it runs, and drops when it ends
	Run   func(context.Context) error
}

// Cores returns how many cores a limit allows. A limit of 0 allows all.
func Cores(limit int) int { return min(cmp.Or(limit, math.MaxInt), runtime.GOMAXPROCS(0)) }

// Memory returns the bytes that jobs may hold at once: half of what the program has
// not used yet. The other half is for garbage.
func Memory() int64 {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	return max((limits.Memory()-int64(live[0].Value.Uint64()))/2, 1)
}

// Run runs the jobs numbered 0 to count-1 on at most the given [Cores]. They start in
// that order, and each is asked for only when its turn comes. A job that needs more
// than there is runs alone.
//
// When ctx ends or a job fails, no more start and the contexts of those under way end.
// Run waits for them. It returns nil if every job succeeded, and otherwise ctx's error
// joined with the failures in the order of the jobs. To be interrupted is no failure,
// unless the job then lost its checkpoint.
func Run(ctx context.Context, cores, count int, job func(i int) Job) error {
	return runWithin(ctx, Cores(cores), Memory(), count, job)
}

func runWithin(ctx context.Context, cores int, memory int64, count int, job func(i int) Job) error {
	freeCores, freeBytes := semaphore.NewWeighted(int64(cores)), semaphore.NewWeighted(memory)
	var finished atomic.Int64
	failures := make([]error, count)
	group, running := errgroup.WithContext(ctx)
	for i := range count {
		j := job(i)
		needCores, needBytes := int64(min(max(j.Cores, 1), cores)), int64(min(j.Bytes, float64(memory)))
		if freeCores.Acquire(running, needCores) != nil || freeBytes.Acquire(running, needBytes) != nil {
			break
		}
		group.Go(func() error {
			if err := j.Run(running); err != nil {
				failures[i] = j.failure(running, err)
				return err // keeping its share, so that no other job starts in its place
			}
			finished.Add(1)
			freeCores.Release(needCores)
			freeBytes.Release(needBytes)
			return nil
		})
	}
	_ = group.Wait() // its first error may be a mere interruption, which must not hide a failure
	if int(finished.Load()) == count {
		return nil
	}
	if failure := errors.Join(failures...); failure != nil {
		return errors.Join(ctx.Err(), failure)
	}
	return ctx.Err()
}

// failure returns what is left of a job's error once an interruption is taken out.
func (j Job) failure(running context.Context, err error) error {
	if unsaved, ok := errors.AsType[*checkpoint.SaveError](err); ok {
		err = unsaved
	} else if errors.Is(err, running.Err()) {
		return nil
	}
	if j.Name == "" {
		return err
	}
	return fmt.Errorf("%s: %w", j.Name, err)
}
