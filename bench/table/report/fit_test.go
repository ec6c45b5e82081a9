package report

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
)

// samplesOf returns seeds of a law at the sizes 2¹⁰, 2¹¹ and so on.
func samplesOf(sizes, seeds int, logY func(logN float64) float64) []sample {
	samples := make([]sample, sizes)
	for i := range samples {
		for range seeds {
			x := float64(10+i) * math.Ln2
			samples[i] = sample{append(samples[i].logN, x), append(samples[i].logY, logY(x))}
		}
	}
	return samples
}

func TestFitOfAWorkedExample(t *testing.T) {
	// The residuals are 0.1·(1, -3, 3, -1), so s² = 0.1; Sxx = 5, and t with 2 degrees is 4.3027.
	var samples []sample
	for i, y := range []float64{1.1, 2.7, 5.3, 6.9} {
		samples = append(samples, sample{[]float64{float64(i)}, []float64{y}})
	}
	f := newFit(samples, 0)
	assert.InDelta(t, 2, f.slope, 1e-12)
	assert.InDelta(t, 4.3027*math.Sqrt(0.1/5), f.slopeMargin(), 1e-4)
	assert.InDelta(t, 1+2*6.5, math.Log(f.at(math.Exp(6.5))), 1e-12)
}

// The noise has a part that the seeds of one size share, as a graph's own quirks are.
func TestIntervalCoversTheExponent(t *testing.T) {
	const trials = 4000
	random := rand.New(rand.NewPCG(1, 2))
	covered := 0
	for range trials {
		samples := samplesOf(5, 3, func(x float64) float64 { return 1.5*x + 0.1*random.NormFloat64() })
		for _, s := range samples {
			quirk := 0.3 * random.NormFloat64()
			for i := range s.logY {
				s.logY[i] += quirk
			}
		}
		if f := newFit(samples, 0); math.Abs(f.slope-1.5) <= f.slopeMargin() {
			covered++
		}
	}
	assert.InDelta(t, 0.95, float64(covered)/trials, 0.015)
}

func TestIntervalIsNotNarrowedByLuckOrRepetition(t *testing.T) {
	bent := func(x float64) float64 { return x + math.Log(x) }
	assert.InEpsilon(t, newFit(samplesOf(5, 1, bent), 0).slopeMargin(), newFit(samplesOf(5, 9, bent), 0).slopeMargin(), 1e-6)

	straight := func(x float64) float64 { return x }
	assert.Greater(t, newFit(samplesOf(5, 3, straight), markVariance).slopeMargin(), 0.05)
	scatter := 0.5
	assert.Greater(t, newFit(samplesOf(5, 2, func(x float64) float64 { scatter = -scatter; return x + scatter }), 0).slopeMargin(), 0.5)
	assert.True(t, math.IsNaN(newFit(samplesOf(2, 3, bent), markVariance).slopeMargin()))
}

func TestVerdict(t *testing.T) {
	for _, c := range []struct {
		exponent, logs, floor float64
		want                  Verdict
	}{
		{1, 0, markVariance, Holds}, {1, 1.8, 0, Holds}, {1, 2.2, 0, Exceeded}, {1.5, 0, markVariance, Exceeded},
		{1, 2, markVariance, Undecided}, {1, 0, 1, Undecided}, {0.5, 0, markVariance, Loose},
	} {
		f := newFit(samplesOf(7, 1, func(x float64) float64 { return c.exponent*x + c.logs*math.Log(x) }), c.floor)
		assert.Equal(t, c.want, f.verdict(1), "%+v", c)
	}
	assert.Empty(t, newFit(samplesOf(2, 1, math.Abs), 0).verdict(1))
}
