package estimate

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

// injections is a model that knows only the variance of a count.
type injections struct {
	Model
	variance func(mean float64) float64
}

func (m injections) Injections(rate, rounds float64) float64 { return m.variance(rate * rounds) }

func TestOverstatedIsTheMeanOverAllPhases(t *testing.T) {
	const rate, phases = 0.0371, 20_000
	w := NewWindow(1)
	for i, rounds := range []int64{100, 130, 171, 200, 290, 333, 410, 600, 777} {
		w[i].Totals.Rounds = rounds
	}
	want := 0.0
	for phase := range phases {
		for i := range w {
			w[i].Sent[0] = int64((float64(phase)+0.5)/phases + rate*float64(w[i].Totals.Rounds))
		}
		wholeError := float64(w[batches].Sent[0]-w[0].Sent[0])/w.Length() - rate
		for _, c := range w.contrasts(math.Inf(1)) {
			want += (c.at(0)*c.at(0) - wholeError*wholeError) / phases
		}
	}
	rounded := injections{variance: func(mean float64) float64 { return (mean - math.Floor(mean)) * (math.Ceil(mean) - mean) }}
	assert.InEpsilon(t, want, overstated(rounded, rate, w.contrasts(math.Inf(1)), w.Length()), 1e-3)

	poisson := injections{variance: func(mean float64) float64 { return mean }}
	assert.InDelta(t, 0, overstated(poisson, rate, w.contrasts(math.Inf(1)), w.Length()), 1e-9*want)
}
