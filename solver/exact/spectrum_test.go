package exact_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSpectrumClosedForms(t *testing.T) {
	for _, n := range []int{4, 64, 4096} {
		size := float64(n)
		wave := func(angle float64) float64 { return 2 - 2*math.Cos(angle) }
		side := wave(math.Pi / math.Sqrt(size))
		for name, want := range map[string][]float64{
			"path":      {wave(math.Pi / size), 4 - wave(math.Pi/size)},
			"cycle":     {wave(2 * math.Pi / size), 4},
			"grid":      {side, 8 - 2*side},
			"star":      {1, size},
			"complete":  {size, size},
			"hypercube": {2, 2 * math.Log2(size)},
		} {
			lambda2, lambdaMax, err := newSolver(t, generate(t, name, n, 0).Graph).Spectrum(t.Context())
			require.NoError(t, err, name)
			assert.InEpsilonSlice(t, want, []float64{lambda2, lambdaMax}, 1e-4, "%s of %d", name, n)
		}
	}
}

func TestRelaxationTimeClosedForms(t *testing.T) {
	for _, n := range []int{4, 64, 16384} {
		size := float64(n)
		for name, gap := range map[string]float64{
			"path":      1 - math.Cos(math.Pi/(size-1)),
			"cycle":     1 - math.Cos(2*math.Pi/size),
			"star":      1,
			"complete":  size / (size - 1),
			"hypercube": 2 / math.Log2(size),
		} {
			relaxation, err := newSolver(t, generate(t, name, n, 0).Graph).RelaxationTime(t.Context())
			require.NoError(t, err, name)
			assert.InEpsilon(t, 1/gap, relaxation, 0.05, "%s of %d", name, n)
		}
	}
}

// A walk leaves a clique of volume 20 through a link of weight w about once in
// 20/w steps, and seldom comes straight back from an expander.
func TestRelaxationTimeFindsADeadEnd(t *testing.T) {
	for _, name := range []string{"regular", "erdos-renyi"} {
		expander := generate(t, name, 20_000, 0).Graph
		for _, link := range []float64{0.05, 1e-6} {
			relaxation, err := newSolver(t, withDeadEnd(t, expander, link)).RelaxationTime(t.Context())
			require.NoError(t, err)
			assert.InEpsilon(t, 20/link, relaxation, 0.1, name)
		}
	}
}
