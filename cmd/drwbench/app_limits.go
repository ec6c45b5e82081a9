package main

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/internal/need"
	"github.com/drw/drw/internal/output"
)

// An outlook is how long some work is forecast to take, and what a user can do if that is too long.
// The zero outlook is of work that is never refused.
type outlook struct {
	subject          string // such as "this run"
	seconds, longest float64
	instead          string // what would be quicker
	insistWith       string // the flags that start it anyway
	insisted         bool   // whether any of them is given
}

func (o outlook) refused() bool { return !(o.seconds <= o.longest) && !o.insisted }

// refusal returns the error of work that is too long to start, and otherwise nil.
func (o outlook) refusal() error {
	if !o.refused() {
		return nil
	}
	return fmt.Errorf("%s is forecast to take %s, so it was not started: %s, or start it anyway with %s",
		o.subject, output.Span(o.seconds), o.instead, o.insistWith)
}

// insist reports whether the flags show that the user means the work, however long it is.
func (f *flags) insist() bool { return f.maxTime > 0 || f.checkpoint != "" }

// loadFor is load for work that will hold so many bytes beside the graph. If they
// cannot fit, it refuses: before a topology is generated, or once a file is read.
func (a *app) loadFor(ctx context.Context, f *graphFlags, bytes func(need.Graph) float64) (*input, error) {
	size, unknown := need.Topology(f.topology, f.nodes(), f.shape) // load explains an unknown one
	if unknown == nil && f.path == "" && f.points == "" {
		if err := admit(size, bytes); err != nil {
			return nil, err
		}
	}
	in, err := a.load(ctx, f)
	if err != nil {
		return nil, err
	}
	releaseGarbage()
	a.phases.Loading = a.phases.lap()
	if f.topology != "" {
		in.size = size
		return in, nil
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	in.size = need.Loaded(in.Graph, float64(stats.HeapAlloc))
	return in, admit(in.size, bytes)
}

// releaseGarbage gives back what a phase has left, which seldom fits the large arrays of the next.
func releaseGarbage() { debug.FreeOSMemory() }

// admit refuses work on a graph if it would not fit in memory. A command calls it again
// when it learns more. For large work it also holds the garbage to what the estimate allows.
func admit(g need.Graph, bytes func(need.Graph) float64) error {
	const large = 64e6
	peak := g.Peak(bytes(g))
	if peak > large && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(g.GCPercent())
	}
	return limits.Check("this run", peak)
}
