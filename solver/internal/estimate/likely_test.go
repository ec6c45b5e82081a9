package estimate

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/internal/system"
)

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
		vec.Center(means)
		estimated += vec.Norm(means) * vec.Norm(means) / (batches - 1) / batches
	}
	assert.InEpsilon(t, actual/estimated, deficit(batches*batch/memory), 0.1)

	w := NewWindow(0)
	w[batches].Totals.Rounds = 100
	likely := func(deficit float64) float64 {
		return new(NoiseRecord).LikelyError(&Estimate{System: &system.System{Goal: system.Goal{Eps: 0.1}}, routing: Random{}, errors: relativeErrors{noise: []Accuracy{{L2: 0.01, MaxGuaranteed: 0}, {L2: 0.02, MaxGuaranteed: 0}}, deficit: deficit}}, w)
	}
	assert.InEpsilon(t, 2*likely(1), likely(4), 1e-9)
}
