package spanning

import (
	"sync"

	"github.com/drw/drw/internal/job"
)

// Stats count the work of a [Sampler]. Once every tree asked for has been
// delivered, they are the same for any number of workers.
type Stats struct {
	Samples   int64 // trees delivered
	WalkSteps int64 // along single edges, or in Paper from cluster to cluster too
	Jumps     int64 // across a finished cluster and out of it
	Bridges   int   // edges put in every tree without a walk

	Solves   int64 // exit distributions found by package solver
	Rounds   int64 // of those solves, added up
	Messages int64

	// Shortcut makes one decomposition and Paper one for each tree. The other
	// four counts are sums over the decompositions.
	Decompositions      int64
	DecompositionRounds int64 // of breadth-first growth
	Clusters            int64
	CutEdges            int64 // that join two clusters
	Radius              int64 // the most hops from a node to its leader

	Distributed Distributed // only of Paper, with simulated exits
}

// A tally adds up Stats from many goroutines.
type tally struct {
	progress job.Reporter

	mu     sync.Mutex
	total  Stats
	wanted int64 // the trees that have been asked for
}

// report says how far the trees have come, or before the first is whole, the work on it.
func (t *tally) report() {
	t.mu.Lock()
	defer t.mu.Unlock()
	switch s := &t.total; {
	case s.Samples > 0:
		t.progress.Report(Progress{Phase: "drawing", Unit: "trees", Done: s.Samples, Total: t.wanted})
	case s.Solves > 0:
		t.progress.Report(Progress{Phase: "the first tree's exits", Unit: "solves", Done: s.Solves})
	default:
		t.progress.Report(Progress{Phase: "the first tree", Unit: "steps", Done: s.WalkSteps})
	}
}

// expect notes that so many more trees are wanted, and returns the number of the first.
func (t *tally) expect(count int64) (first int64) {
	defer t.report()
	t.mu.Lock()
	defer t.mu.Unlock()
	t.wanted = t.total.Samples + count
	return t.total.Samples
}

func (t *tally) add(s Stats) {
	t.mu.Lock()
	defer t.mu.Unlock()
	sum := &t.total
	sum.Samples += s.Samples
	sum.WalkSteps += s.WalkSteps
	sum.Jumps += s.Jumps
	sum.Bridges += s.Bridges
	sum.Solves += s.Solves
	sum.Rounds += s.Rounds
	sum.Messages += s.Messages
	sum.Decompositions += s.Decompositions
	sum.DecompositionRounds += s.DecompositionRounds
	sum.Clusters += s.Clusters
	sum.CutEdges += s.CutEdges
	sum.Radius += s.Radius
	sum.Distributed.add(s.Distributed)
}

// Stats returns the work so far, with that on unfinished trees. It may be called
// from any goroutine, while trees are being drawn.
func (s *Sampler) Stats() Stats {
	s.tally.mu.Lock()
	defer s.tally.mu.Unlock()
	return s.tally.total
}
