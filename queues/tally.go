package queues

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/queues/internal/histogram"
	"github.com/drw/drw/queues/internal/packets"
)

// A tally holds the counts of one run or of several. They are whole numbers, so the order in
// which runs end changes nothing. It is a stored format, as are the other types of this file.
type tally struct {
	Rounds int64   // that were measured
	Sends  []int64 // by node, in those rounds

	Samples         int64
	Queued, Longest []int64             // by node: the sum and the most, over the samples
	Laps            []int64             // by node, or nil: the whole laps that have been taken out of Queued
	Lengths         histogram.Histogram // of the queues that were not empty

	Delays  histogram.Histogram
	History []sum // of the packets queued, by moment
	Frames  []Frame
}

// A sum is the total of so many runs.
type sum struct{ Total, Runs int64 }

func (t *tally) sample(queues []int64) {
	t.Samples++
	t.Queued, t.Longest = atLeast(t.Queued, len(queues)), atLeast(t.Longest, len(queues))
	for u, q := range queues {
		if q > 0 {
			t.addQueued(u, q)
			t.Longest[u] = max(t.Longest[u], q)
			t.Lengths.Add(q, 1)
		}
	}
}

// The samples of a queue that grows add up as the square of the rounds, which can pass
// an int64 within a second. So a sum is kept as whole laps and a remainder.
const lap = 1 << 62

func (t *tally) addQueued(u int, packets int64) {
	if t.Queued[u] += packets; t.Queued[u] >= lap {
		t.Laps = atLeast(t.Laps, len(t.Queued))
		t.Queued[u], t.Laps[u] = t.Queued[u]-lap, t.Laps[u]+1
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
	t.Rounds, t.Samples = t.Rounds+other.Rounds, t.Samples+other.Samples
	t.Sends = combine(t.Sends, other.Sends, func(a, b int64) int64 { return a + b })
	t.Queued, t.Laps = atLeast(t.Queued, len(other.Queued)), combine(t.Laps, other.Laps, func(a, b int64) int64 { return a + b })
	for u, packets := range other.Queued {
		t.addQueued(u, packets)
	}
	t.Longest = combine(t.Longest, other.Longest, func(a, b int64) int64 { return max(a, b) })
	t.History = combine(t.History, other.History, func(a, b sum) sum { return sum{a.Total + b.Total, a.Runs + b.Runs} })
	t.Lengths.Merge(other.Lengths)
	t.Delays.Merge(other.Delays)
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

// An outcome is how one run ended.
type outcome struct {
	Ended    bool // for good: at its last round, or full
	Full     bool // whether it met ErrMemory
	Totals   packets.Totals
	Measures *measures // nil if it has none
}

// measures are one run's values for the intervals of a [Rate]. NaN means that there is none.
type measures struct {
	Throughput, Queued, Delay, Growth, PotentialError float64
	Delivered, Lost, Dropped                          float64
	Hops, DelayP50, DelayP90, DelayP99                float64
}

// measure completes the run's tally, given the totals at its end.
func (r *run) measure(end packets.Totals) *measures {
	t := &r.Tally
	t.Rounds, t.Sends = end.Rounds-r.Start.Rounds, combine(r.sent(), r.SentAtStart, func(now, then int64) int64 { return now - then })
	rounds, queued := float64(t.Rounds), 0.0
	for _, q := range t.queued() {
		queued += q
	}
	delivered, lost, dropped := float64(end.Delivered-r.Start.Delivered), float64(end.Lost-r.Start.Lost), float64(end.Dropped-r.Start.Dropped)
	left := delivered + lost + dropped
	m := &measures{
		Throughput: delivered / rounds, Queued: queued / float64(t.Samples), Growth: float64(end.Held()-r.Start.Held()) / rounds,
		Delivered: delivered / left, Lost: lost / left, Dropped: dropped / left, PotentialError: r.potentialError(),
	}
	followed := float64(t.Delays.Total())
	m.Delay, m.Hops = float64(r.Delays)/followed, float64(r.Hops)/followed
	m.DelayP50, m.DelayP90, m.DelayP99 = t.Delays.Quantile(0.5), t.Delays.Quantile(0.9), t.Delays.Quantile(0.99)
	if !r.opts.follows() && delivered > 0 {
		m.Delay = m.Queued / m.Throughput // Little's law
	}
	if none := math.NaN(); !r.Stable {
		m.Delay, m.Hops, m.DelayP50, m.DelayP90, m.DelayP99 = none, none, none, none, none
	}
	return m
}

// potentialError compares the paper's estimate, sends/(β·d) a round, with the solution that has no fault.
func (r *run) potentialError() float64 {
	estimate := make([]float64, len(r.potential))
	for u, sends := range r.Tally.Sends {
		estimate[u] = float64(sends) / float64(r.Tally.Rounds) / r.Beta / r.graph.Degree(u)
	}
	return floats.Distance(estimate, r.potential, 2) / floats.Norm(r.potential, 2)
}
