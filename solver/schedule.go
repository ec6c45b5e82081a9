package solver

import (
	"math"
	"slices"
)

// A schedule lists the rounds at which a level records its counts. They are a
// factor 2^⅛ apart, so the last eight gaps always cover the last half of the run.
type schedule []int64

const (
	firstMark = 16
	longest   = 1 << 62 // rounds
)

// openEnded is the schedule of the rules that decide as they go.
var openEnded = leadingTo(longest)

// leadingTo returns the schedule that ends at the given round.
func leadingTo(end int64) schedule {
	marks := schedule{end}
	for k := 1; k <= batches || marks[k-1] > firstMark; k++ {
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

// judged reports whether the run is assessed at its i-th mark. Those marks are 2^¼ apart.
func (s schedule) judged(i int) bool { return i >= batches && (len(s)-1-i)%2 == 0 }

func (s *system) schedule(beta float64) schedule {
	switch {
	case s.opts.raw():
		return leadingTo(s.opts.Rounds)
	case s.opts.Stop != StopTheorem:
		// A mark costs a pass over the nodes, so there is none before the fourth packet.
		first, _ := slices.BinarySearch(openEnded, int64(min(4/beta, longest/4)))
		return openEnded[first:]
	}
	burnIn, window := s.theoremRounds()
	start, length := int64(min(burnIn, longest/2)), int64(min(window, longest/16))
	marks := leadingTo(start)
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
