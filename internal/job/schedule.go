package job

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

	"github.com/drw/drw/internal/limits"
)

// A Task is a run, with what it asks of the machine.
type Task struct {
	Name  string  // if not empty, it opens the task's error
	Cores int     // that it keeps busy; 0 means 1
	Bytes float64 // that it holds while it runs, and drops when it ends
	Do    func(context.Context) error
}

// Cores returns how many cores a limit allows. A limit of 0 allows all.
func Cores(limit int) int { return min(cmp.Or(limit, math.MaxInt), runtime.GOMAXPROCS(0)) }

// freeMemory returns the bytes that tasks may hold at once: half of what the program has
// not used yet. The other half is for garbage.
func freeMemory() int64 {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	return max((limits.Memory()-int64(live[0].Value.Uint64()))/2, 1)
}

// Run does the tasks numbered 0 to count-1 on at most the given [Cores]. They start in
// that order, and each is asked for only when its turn comes. A task that needs more
// than there is runs alone.
//
// When ctx ends or a task fails, no more start and the contexts of those under way end.
// Run waits for them. It returns nil if every task succeeded, and otherwise ctx's error
// joined with the failures in the order of the tasks. To be interrupted is no failure,
// unless the task then lost its checkpoint.
func Run(ctx context.Context, cores, count int, task func(i int) Task) error {
	return runWithin(ctx, Cores(cores), freeMemory(), count, task)
}

func runWithin(ctx context.Context, cores int, memory int64, count int, task func(i int) Task) error {
	freeCores := semaphore.NewWeighted(int64(cores))
	freeBytes := semaphore.NewWeighted(memory)
	var finished atomic.Int64
	failures := make([]error, count)
	group, running := errgroup.WithContext(ctx)
	for i := range count {
		t := task(i)
		needCores := int64(min(max(t.Cores, 1), cores))
		needBytes := int64(min(t.Bytes, float64(memory)))
		if freeCores.Acquire(running, needCores) != nil || freeBytes.Acquire(running, needBytes) != nil {
			break
		}
		group.Go(func() error {
			if err := t.Do(running); err != nil {
				failures[i] = t.failure(running, err)
				return err // keeping its share, so that no other task starts in its place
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
	return Join(ctx.Err(), errors.Join(failures...))
}

// failure returns what is left of a task's error once an interruption is taken out.
func (t Task) failure(running context.Context, err error) error {
	if unsaved, ok := errors.AsType[*saveError](err); ok {
		err = unsaved
	} else if Interrupted(running, err) {
		return nil
	}
	if t.Name == "" {
		return err
	}
	return fmt.Errorf("%s: %w", t.Name, err)
}

// Interrupted reports whether err holds the end of ctx.
func Interrupted(ctx context.Context, err error) bool { return err != nil && errors.Is(err, ctx.Err()) }

// Join is errors.Join, except that an error that is alone stays comparable with ==.
func Join(first, second error) error {
	if first == nil || second == nil {
		return cmp.Or(first, second)
	}
	return errors.Join(first, second)
}
