package estimate

import (
	"math"
	"slices"
)

// A Schedule lists the rounds at which a level records its counts. They are a
// factor 2^⅛ apart, so the last eight gaps always cover the last half of the run.
// The level is assessed at the last mark and at every second one before it.
type Schedule []int64

const (
	FirstMark = 16      // the earliest round worth a mark
	Aligned   = 128     // later marks are multiples of 4
	Longest   = 1 << 62 // the rounds of a schedule that has no end
)

// firstPackets is how many packets come before the first mark of an open-ended
// level. A mark costs a pass over the nodes, and with fewer it would show nothing.
const firstPackets = 4

var openEnded = between(FirstMark, Longest)

// OpenEnded returns the schedule of a rule that decides as it goes.
func OpenEnded(beta float64) Schedule {
	i, _ := slices.BinarySearch(openEnded, int64(min(firstPackets/beta, Longest/4)))
	return openEnded[i:]
}

// Until returns the schedule of a level of fixed length. It has early marks only for a trace.
func Until(end int64, trace bool) Schedule {
	if trace {
		return between(FirstMark, end)
	}
	return between(Longest, end)
}

// Then adds a window of the given length, in equal batches.
func (s Schedule) Then(length int64) Schedule {
	start := s[len(s)-1]
	for i := range int64(batches) {
		s = append(s, start+length*(i+1)/batches)
	}
	return s
}

// between returns the schedule that ends at the given round and reaches back to
// about the first, or at least to half of the end.
func between(first, end int64) Schedule {
	marks := Schedule{end}
	for k := 1; k <= batches || marks[k-1] > first; k++ {
		mark := int64(math.Round(float64(end) * math.Exp2(-float64(k)/batches)))
		if mark > Aligned {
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
