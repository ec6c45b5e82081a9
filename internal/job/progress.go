package job

import (
	"math"
	"sync"
)

// Progress says how far a phase of the work has come.
type Progress struct {
	Phase string // such as "referee" or "β=0.125"
	Unit  string // such as "rounds"
	Done  int64
	Total int64 // a forecast, which Done may pass; 0 if unknown

	// Preparing reports that the phase only loads or plans, so that a stop would save nothing of it.
	Preparing bool
	// Dropped counts the rounds that a system spent at higher rates. Done does not.
	Dropped int64
	// Corrected reports that the run has passed its forecast, and that Total now comes from its own errors.
	Corrected bool
}

// A Reporter is told of progress. A nil one ignores it.
type Reporter func(Progress)

// Report tells r, if there is one.
func (r Reporter) Report(p Progress) {
	if r != nil {
		r(p)
	}
}

// Serial returns a Reporter that tells r from one goroutine at a time.
func (r Reporter) Serial() Reporter {
	if r == nil {
		return nil
	}
	var mu sync.Mutex
	return func(p Progress) {
		mu.Lock()
		defer mu.Unlock()
		r(p)
	}
}

// A Counter adds up the progress of runs that go on at the same time. It is safe for concurrent use.
type Counter struct {
	reporter    Reporter
	phase, unit string

	mu          sync.Mutex
	done, total float64
}

// NewCounter returns a counter of a phase of which some may be done already. It reports nothing yet.
func NewCounter(r Reporter, phase, unit string, done, total float64) *Counter {
	return &Counter{reporter: r, phase: phase, unit: unit, done: done, total: total}
}

// Add counts so much more, and reports the count.
func (c *Counter) Add(more float64) {
	const largest = 1e18 // that is sure to fit an int64
	c.mu.Lock()
	defer c.mu.Unlock()
	c.done += more
	c.reporter.Report(Progress{Phase: c.phase, Unit: c.unit, Done: int64(min(math.Round(c.done), largest)), Total: int64(min(c.total, largest))})
}
