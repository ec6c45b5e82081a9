package main

import (
	"context"
	"math"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/drw/drw/cmd/drwbench/internal/need"
	"github.com/drw/drw/internal/limits"
)

// loadFor is load for a command that will hold so many bytes beside the graph. If
// they cannot fit, it refuses: before a topology is generated, or once a file is read.
func (a *app) loadFor(ctx context.Context, f *graphFlags, work func(need.Graph) float64) (*input, error) {
	var unknown error // which load will explain
	if a.size, unknown = need.Topology(f.topology, int(min(f.n, math.MaxInt)), f.shape); unknown == nil && f.path == "" && f.points == "" {
		if err := a.admit(work); err != nil {
			return nil, err
		}
	}
	in, err := a.load(ctx, f)
	if err != nil || f.topology != "" {
		return in, err
	}
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	a.size = need.Loaded(in.Graph, float64(stats.HeapAlloc))
	return in, a.admit(work)
}

// admit refuses work on the command's graph that would not fit in memory. A command
// calls it again when it learns more. For large work it also holds the garbage to
// what the estimate allows.
func (a *app) admit(work func(need.Graph) float64) error {
	const large = 64e6
	peak := a.size.Peak(work(a.size))
	if peak > large && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(a.size.GCPercent())
	}
	return limits.Check("this run", peak)
}
