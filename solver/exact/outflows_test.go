package exact

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOutflowsHaveTheBitsOfTheGoLoop(t *testing.T) {
	const rows = 40 // of every length up to that
	random := rand.New(rand.NewPCG(1, 2))
	x, offsets, targets := make([]float64, rows), []int{0}, []int32{}
	for u := range x {
		x[u] = random.NormFloat64()
		for range u {
			targets = append(targets, random.Int32N(rows))
		}
		offsets = append(offsets, len(targets))
	}
	for _, first := range []int{0, 7, rows} {
		want, got := make([]float64, rows-first), make([]float64, rows-first)
		outflowsGo(want, x[first:], offsets[first:], targets, x)
		outflows(got, x[first:], offsets[first:], targets, x)
		assert.Equal(t, want, got)
	}
}
