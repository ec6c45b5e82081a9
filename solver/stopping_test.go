package solver

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/internal/vec"
)

// The guards of the default rule cover for one another, so each has a test of its own.

func TestRuleOutlastsADeadEndThatTheCountsDoNotShow(t *testing.T) {
	opts, _ := Options{}.withDefaults()
	s, w := &system{opts: opts, slowest: 1e6}, newWindow(1)
	verdictAt := func(rounds int64) verdict {
		w[batches].Totals.Rounds = rounds
		return s.judge(&estimate{peak: 0.5, crowding: 0.5}, w, Sample{Beta: 0.25, Rounds: rounds, EstimatedError: 0.01}, false)
	}
	assert.Equal(t, keepGoing, verdictAt(6e6))
	assert.Equal(t, accept, verdictAt(7e6)) // ln(3/ε) hitting times, doubled by the queues
	s.slowest = 1
	assert.Equal(t, keepGoing, verdictAt(700), "too few packets")
}

func TestErrorsIncludeTheTransient(t *testing.T) {
	g := testkit.Topology(t, "complete", 5000, 0).Graph
	r := solve(t, g, unit(t, g, 0, 1), Options{Beta: 0.25, Rounds: 15_000, Trace: true})
	assert.True(t, r.Check.L2 > 0.12, "after three hitting times the graph is still filling")
	assert.True(t, lastSample(r).EstimatedError > r.Check.L2)

	covered := 0
	for u, x := range r.Potential {
		if math.Abs(x-r.Check.Exact[u]) <= 2*r.StdErr[u] {
			covered++
		}
	}
	assert.Greater(t, covered, 4750)
}

func TestDeficitIsWhatBatchMeansMiss(t *testing.T) {
	const memory, batch, trials = 200, 100, 3000
	random, decay := rand.New(rand.NewPCG(1, 2)), math.Exp(-1.0/memory)
	var actual, estimated float64
	for range trials {
		x, means := random.NormFloat64(), make([]float64, batches)
		for i := range batches * batch {
			x = decay*x + math.Sqrt(1-decay*decay)*random.NormFloat64()
			means[i/batch] += x / batch
		}
		actual += vec.Mean(means) * vec.Mean(means)
		shift(means, centred)
		estimated += vec.Norm(means) * vec.Norm(means) / (batches - 1) / batches
	}
	assert.InEpsilon(t, actual/estimated, deficit(batches*batch/memory), 0.1)

	w := newWindow(0)
	w[batches].Totals.Rounds = 100
	likely := func(deficit float64) float64 {
		return new(noiseRecord).likelyError(&estimate{peak: 0.5, noise: []Accuracy{{0.01, 0}, {0.02, 0}}, deficit: deficit}, w)
	}
	assert.InEpsilon(t, 2*likely(1), likely(4), 1e-9)
}
