package parallel

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEveryItemIsVisitedOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	for _, items := range []int{0, 1, grain, 9*grain + 1} {
		over := Over(items, 0)
		for _, pass := range []Pass{over, over.Costing(100 * items), over.ByWorker()} {
			visits := make([]int, items)
			pass.Each(func(from, to int) {
				for i := from; i < to; i++ {
					visits[i]++
				}
			})
			assert.False(t, slices.ContainsFunc(visits, func(n int) bool { return n != 1 }), "%+v", pass)
		}
	}
}

func TestSumsHaveTheSameBitsForAnyWorkers(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	random := rand.New(rand.NewPCG(1, 2))
	x := make([]float64, 9*grain+1)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	alone := Over(len(x), 1)
	assert.InEpsilon(t, math.Sqrt(float64(len(x))), alone.Norm(x), 0.01)
	for workers := 2; workers <= 5; workers++ {
		pass := Over(len(x), workers)
		assert.Equal(t, []float64{alone.Total(x), alone.Dot(x, x), alone.Norm(x)}, []float64{pass.Total(x), pass.Dot(x, x), pass.Norm(x)})
	}
}
