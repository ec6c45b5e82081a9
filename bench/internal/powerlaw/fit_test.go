package powerlaw

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
)

// samplesOf returns seeds of a law at the sizes 2¹⁰, 2¹¹ and so on.
func samplesOf(sizes, seeds int, logY func(logN float64) float64) []Sample {
	samples := make([]Sample, sizes)
	for i := range samples {
		for range seeds {
			x := float64(10+i) * math.Ln2
			samples[i] = Sample{append(samples[i].LogN, x), append(samples[i].LogY, logY(x))}
		}
	}
	return samples
}

func TestFitOfAWorkedExample(t *testing.T) {
	// The residuals are 0.1·(1, -3, 3, -1), so s² = 0.1; Sxx = 5, and t with 2 degrees is 4.3027.
	var samples []Sample
	for i, y := range []float64{1.1, 2.7, 5.3, 6.9} {
		samples = append(samples, Sample{[]float64{float64(i)}, []float64{y}})
	}
	f := New(samples, 0)
	assert.InDelta(t, 2, f.Slope, 1e-12)
	assert.InDelta(t, 4.3027*math.Sqrt(0.1/5), f.Margin(), 1e-4)
	assert.InDelta(t, 1+2*6.5, math.Log(f.At(math.Exp(6.5))), 1e-12)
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
			for i := range s.LogY {
				s.LogY[i] += quirk
			}
		}
		if f := New(samples, 0); math.Abs(f.Slope-1.5) <= f.Margin() {
			covered++
		}
	}
	assert.InDelta(t, 0.95, float64(covered)/trials, 0.015)
}

func TestIntervalIsNotNarrowedByLuckOrRepetition(t *testing.T) {
	bent := func(x float64) float64 { return x + math.Log(x) }
	assert.InEpsilon(t, New(samplesOf(5, 1, bent), 0).Margin(), New(samplesOf(5, 9, bent), 0).Margin(), 1e-6)

	straight := func(x float64) float64 { return x }
	assert.Greater(t, New(samplesOf(5, 3, straight), MarkVariance).Margin(), 0.05)
	scatter := 0.5
	assert.Greater(t, New(samplesOf(5, 2, func(x float64) float64 { scatter = -scatter; return x + scatter }), 0).Margin(), 0.5)
	assert.True(t, math.IsNaN(New(samplesOf(2, 3, bent), MarkVariance).Margin()))
}

func TestVerdict(t *testing.T) {
	for _, c := range []struct {
		exponent, logs, floor float64
		want                  Verdict
	}{
		{1, 0, MarkVariance, Holds}, {1, 1.8, 0, Holds}, {1, 2.2, 0, Exceeded}, {1.5, 0, MarkVariance, Exceeded},
		{1, 2, MarkVariance, Undecided}, {1, 0, 1, Undecided}, {0.5, 0, MarkVariance, Loose},
	} {
		f := New(samplesOf(7, 1, func(x float64) float64 { return c.exponent*x + c.logs*math.Log(x) }), c.floor)
		assert.Equal(t, c.want, f.Verdict(1), "%+v", c)
	}
	assert.Empty(t, New(samplesOf(2, 1, math.Abs), 0).Verdict(1))
}
