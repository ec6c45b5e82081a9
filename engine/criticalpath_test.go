package engine

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/engine/internal/crew"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/kernels"
)

// BenchmarkCriticalPath models the speed-up of a round on more cores than the machine has.
//
// It runs the engine's own lanes one after another, on a million nodes of which 30% are
// busy. A round then costs its slowest lane, plus all that the caller does before and
// after the lanes. A seed repeats the work exactly, so each part takes its least time
// over some repeats, which removes the noise. The model leaves out the barrier, the
// bandwidth of memory and the traffic between caches, so it is a ceiling.
func BenchmarkCriticalPath(b *testing.B) {
	for _, name := range []string{"rgg", "erdos-renyi", "grid", "binary-tree"} {
		b.Run("topology="+name, func(b *testing.B) {
			base := started(b, testkit.Topology(b, name, 1e6, 0).Graph, Options{}, Process{Sink: NoSink})
			scatter(b, base, 0.365)
			require.NoError(b, base.Run(b.Context(), 200))
			state, err := base.MarshalBinary()
			require.NoError(b, err)
			for _, workers := range []int{1, 4, 16, 64} {
				b.Run(fmt.Sprint("workers=", workers), func(b *testing.B) {
					const repeats, patience = 15, 12 * time.Second // at least, so that some fall in a quiet spell
					one, many := newStopwatch(base, 1), newStopwatch(base, workers)
					for i := 0; i < repeats*b.N || b.Elapsed() < patience; i++ {
						one.repeat(b, state)
						many.repeat(b, state)
					}
					path, work := many.totals()
					alone, _ := one.totals()
					b.ReportMetric(alone/path, "speed-up")
					b.ReportMetric(work/alone, "work")
					b.ReportMetric(path/timedRounds, "ns/op")
				})
			}
		})
	}
}

// timedRounds hold whole periods of drawing tables, dividing the work and folding the tallies.
const timedRounds = 4 * kernels.TableRounds

// A stopwatch stands in for an engine's crew. It runs the lanes in turn, and times each.
type stopwatch struct {
	engine *Engine
	size   int

	lapped time.Time
	laps   []time.Duration   // of this round: the caller's, and then each lane's
	least  [][]time.Duration // by round
}

func newStopwatch(base *Engine, workers int) *stopwatch {
	w := &stopwatch{size: workers, laps: make([]time.Duration, 0, 1+workers)}
	w.engine = base.fork(base.kernels, w, nil)
	return w
}

func (w *stopwatch) Size() int { return w.size }
func (w *stopwatch) Stop()     {}

func (w *stopwatch) Run(job crew.Job, lanes int) (sum int) {
	w.laps = append(w.laps[:0], w.lap())
	for lane := range lanes {
		sum += job.RunLane(lane)
		w.laps = append(w.laps, w.lap())
	}
	return sum
}

func (w *stopwatch) lap() time.Duration {
	lap := time.Since(w.lapped)
	w.lapped = w.lapped.Add(lap)
	return lap
}

// repeat times the same rounds once more.
func (w *stopwatch) repeat(b *testing.B, state []byte) {
	e := w.engine
	require.NoError(b, e.UnmarshalBinary(state))
	e.sweep.count = 0 // so that every repeat divides the work at the same rounds
	require.NoError(b, e.Run(b.Context(), kernels.TableRounds))
	for round := range timedRounds {
		w.lapped = time.Now()
		e.round(nil)
		w.laps[0] += w.lap()
		if round == len(w.least) {
			w.least = append(w.least, slices.Clone(w.laps))
		}
		for i, lap := range w.laps {
			w.least[round][i] = min(w.least[round][i], lap)
		}
	}
}

// totals returns the nanoseconds of the critical path, and of all the work.
func (w *stopwatch) totals() (path, work float64) {
	for _, laps := range w.least {
		path += float64(laps[0] + slices.Max(laps[1:]))
		for _, lap := range laps {
			work += float64(lap)
		}
	}
	return path, work
}
