package estimate

import (
	"math"
	"slices"

	"github.com/drw/drw/internal/theorem"
)

// A Schedule lists the rounds at which a level records its counts. They are a
// factor 2^⅛ apart, so the last eight gaps always cover the last half of the run.
// The level is assessed at the last mark and at every second one before it.
type Schedule []int64

const (
	firstMark = 16
	aligned   = 128     // later marks are multiples of 4
	Longest   = 1 << 62 // the rounds of a schedule that has no end
)

// openEnded is the schedule of the rules that decide as they go.
var openEnded = between(firstMark, Longest)

// between returns the schedule that ends at the given round and reaches back to
// about the first, or at least to half of the end.
func between(first, end int64) Schedule {
	marks := Schedule{end}
	for k := 1; k <= batches || marks[k-1] > first; k++ {
		mark := int64(math.Round(float64(end) * math.Exp2(-float64(k)/batches)))
		if mark > aligned {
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

// Schedule returns the marks of a level. A mark costs a pass over the nodes, so
// there is none before the fourth packet, and a run of fixed length has early ones
// only for a trace.
func (t *Terms) Schedule(beta float64) Schedule {
	first := int64(Longest)
	if t.Trace {
		first = firstMark
	}
	switch {
	case t.Rule == Raw:
		return between(first, t.RawRounds)
	case t.Rule != Theorem:
		i, _ := slices.BinarySearch(openEnded, int64(min(4/beta, Longest/4)))
		return openEnded[i:]
	}
	burnIn, window := t.TheoremRounds()
	start, length := int64(min(burnIn, Longest/2)), int64(min(window, Longest/16))
	marks := between(first, start)
	for i := range int64(batches) {
		marks = append(marks, start+length*(i+1)/batches)
	}
	return marks
}

// TheoremRounds returns the two periods that the paper's theorem gives every level.
func (t *Terms) TheoremRounds() (burnIn, window float64) {
	burnIn, window = theorem.Rounds(t.Graph.Nodes(), t.Slowest, t.Eps, t.Kappa)
	return math.Ceil(burnIn), math.Ceil(window)
}
