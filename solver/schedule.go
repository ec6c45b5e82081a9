package solver

import (
	"math"
	"slices"
)

// A schedule lists the rounds at which a level records its counts. They are a
// factor 2^⅛ apart, so the last eight gaps always cover the last half of the run.
// The level is assessed at the last mark and at every second one before it.
type schedule []int64

const (
	firstMark = 16
	longest   = 1 << 62 // rounds
)

// openEnded is the schedule of the rules that decide as they go.
var openEnded = between(firstMark, longest)

// between returns the schedule that ends at the given round and reaches back to
// about the first, or at least to half of the end.
func between(first, end int64) schedule {
	marks := schedule{end}
	for k := 1; k <= batches || marks[k-1] > first; k++ {
		mark := int64(math.Round(float64(end) * math.Exp2(-float64(k)/batches)))
		if mark > 128 {
			mark &^= 3 // evenly spaced injections at β = 1/2 or 1/4 then fill each batch alike
		}
		marks = append(marks, mark)
	}
	if end == 1 {
		marks[batches] = 0 // half of one round is no window
	}
	slices.Reverse(marks)
	return marks
}

// schedule returns the marks of a level. A mark costs a pass over the nodes, so
// there is none before the fourth packet, and a run of fixed length has early ones
// only for a trace.
func (s *system) schedule(beta float64) schedule {
	first := int64(longest)
	if s.opts.Trace {
		first = firstMark
	}
	switch {
	case s.opts.raw():
		return between(first, s.opts.Rounds)
	case s.opts.Stop != StopTheorem:
		i, _ := slices.BinarySearch(openEnded, int64(min(4/beta, longest/4)))
		return openEnded[i:]
	}
	burnIn, window := s.theoremRounds()
	start, length := int64(min(burnIn, longest/2)), int64(min(window, longest/16))
	marks := between(first, start)
	for i := range int64(batches) {
		marks = append(marks, start+length*(i+1)/batches)
	}
	return marks
}

// theoremRounds returns the two periods that the paper's theorem gives every level.
func (s *system) theoremRounds() (burnIn, window float64) {
	precision := s.opts.Kappa * 0.75 * s.opts.Eps // κ·ε₂
	n := float64(s.part.graph.Nodes())
	return math.Ceil(64 * s.slowest * math.Log(4/s.opts.Eps)), math.Ceil(4 * math.Log(n) / (precision * precision))
}
