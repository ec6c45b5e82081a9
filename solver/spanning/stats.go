package spanning

import "sync"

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
}

// A ledger adds up Stats from many goroutines.
type ledger struct {
	mu    sync.Mutex
	total Stats
}

func (l *ledger) add(s Stats) {
	l.mu.Lock()
	defer l.mu.Unlock()
	t := &l.total
	t.Samples += s.Samples
	t.WalkSteps += s.WalkSteps
	t.Jumps += s.Jumps
	t.Bridges += s.Bridges
	t.Solves += s.Solves
	t.Rounds += s.Rounds
	t.Messages += s.Messages
	t.Decompositions += s.Decompositions
	t.DecompositionRounds += s.DecompositionRounds
	t.Clusters += s.Clusters
	t.CutEdges += s.CutEdges
	t.Radius += s.Radius
}

// Stats returns the work so far, with that on unfinished trees. It may be called
// from any goroutine, while trees are being drawn.
func (s *Sampler) Stats() Stats {
	s.ledger.mu.Lock()
	defer s.ledger.mu.Unlock()
	return s.ledger.total
}
