package queues

import (
	"maps"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSmallValuesAreExactAndLargeOnesClose(t *testing.T) {
	for value, kept := range map[int64]int64{0: 0, 1023: 1023, 2047: 2047, 2048: 2048, 2049: 2048, 4099: 4096, 1e6: 999_936, math.MaxInt64: 2047 << 52} {
		var h histogram
		h.add(value, 3)
		assert.Equal(t, map[int64]int64{kept: 3}, maps.Collect(h.all()))
		assert.LessOrEqual(t, len(h), 54*1024)
	}
}

func TestQuantilesOfMergedHistograms(t *testing.T) {
	var low, high histogram
	assert.True(t, math.IsNaN(low.quantile(0.5)))
	for value := range int64(50) {
		low.add(1+value, 1)
		high.add(51+value, 1)
	}
	low.merge(high)
	assert.Equal(t, []float64{50, 90, 99, 100}, []float64{low.quantile(0.5), low.quantile(0.9), low.quantile(0.99), low.quantile(1)})
}
