package queues

import "gonum.org/v1/gonum/floats"

// A tally holds the counts of one run or of several. They are whole numbers, so the order in
// which runs end changes nothing. It is a stored format.
type tally struct {
	Rounds int64   // that were measured
	Sends  []int64 // by node, in those rounds

	Delivered, Lost, Dropped int64        // in those rounds too
	Absorbed                 []int64      // by sink
	Sources                  []departures // by node, if packets are followed

	Samples         int64
	Queued, Longest []int64   // by node: the sum and the most, over the samples
	Laps            []int64   // by node, or nil: the whole laps that have been taken out of Queued
	Lengths         histogram // of the queues that were not empty

	Delays  histogram
	History []sum // of the packets queued, by moment
	Frames  []Frame
}

// departures count the packets of one source that have left the network, and sum the delays of those delivered.
type departures struct{ Delivered, Missed, Delays int64 }

// left returns the packets that have left the network.
func (t *tally) left() int64 { return t.Delivered + t.Lost + t.Dropped }

// sampled returns the packets that the samples saw.
func (t *tally) sampled() float64 { return floats.Sum(t.queued()) }

// A sum is the total of so many runs.
type sum struct{ Total, Runs int64 }

func (t *tally) sample(queues []int64) {
	t.Samples++
	t.Queued = atLeast(t.Queued, len(queues))
	t.Longest = atLeast(t.Longest, len(queues))
	for u, q := range queues {
		if q > 0 {
			t.addQueued(u, q)
			t.Longest[u] = max(t.Longest[u], q)
			t.Lengths.add(q, 1)
		}
	}
}

// The samples of a queue that grows add up as the square of the rounds, which can pass
// an int64 within a second. So a sum is kept as whole laps and a remainder.
const lap = 1 << 62

func (t *tally) addQueued(u int, packets int64) {
	t.Queued[u] += packets
	if t.Queued[u] >= lap {
		t.Laps = atLeast(t.Laps, len(t.Queued))
		t.Queued[u] -= lap
		t.Laps[u]++
	}
}

// queued returns each node's sum over the samples.
func (t *tally) queued() []float64 {
	sums := divided(t.Queued, 1)
	for u, laps := range t.Laps {
		sums[u] += lap * float64(laps)
	}
	return sums
}

func (t *tally) merge(other *tally) {
	t.Rounds += other.Rounds
	t.Delivered += other.Delivered
	t.Lost += other.Lost
	t.Dropped += other.Dropped
	t.Absorbed = combine(t.Absorbed, other.Absorbed, func(a, b int64) int64 { return a + b })
	t.Sources = combine(t.Sources, other.Sources, func(a, b departures) departures {
		return departures{a.Delivered + b.Delivered, a.Missed + b.Missed, a.Delays + b.Delays}
	})
	t.Samples += other.Samples
	t.Sends = combine(t.Sends, other.Sends, func(a, b int64) int64 { return a + b })
	t.Queued = atLeast(t.Queued, len(other.Queued))
	t.Laps = combine(t.Laps, other.Laps, func(a, b int64) int64 { return a + b })
	for u, packets := range other.Queued {
		t.addQueued(u, packets)
	}
	t.Longest = combine(t.Longest, other.Longest, func(a, b int64) int64 { return max(a, b) })
	t.History = combine(t.History, other.History, func(a, b sum) sum { return sum{a.Total + b.Total, a.Runs + b.Runs} })
	t.Lengths.merge(other.Lengths)
	t.Delays.merge(other.Delays)
	t.Frames = append(t.Frames, other.Frames...) // only one run has any
}

func combine[T any](into, from []T, f func(a, b T) T) []T {
	into = atLeast(into, len(from))
	for i := range from {
		into[i] = f(into[i], from[i])
	}
	return into
}

func atLeast[T any](list []T, length int) []T {
	return append(list, make([]T, max(length-len(list), 0))...)
}
