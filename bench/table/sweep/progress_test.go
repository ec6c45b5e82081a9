package sweep

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestShareRisesThroughDroppedRates(t *testing.T) {
	var shares []float64
	r := cellRun{Sweep: newSweep(t), id: parse(t, "grid.drw.64.1")[0], workers: 1}
	r.advanced = func(share float64) { shares = append(shares, share) }
	require.NoError(t, r.Folder.Create())
	c, err := r.measure(t.Context())
	require.NoError(t, err)
	require.Positive(t, c.Search.Halvings)
	assert.IsIncreasing(t, shares)
}

func TestShareRisesPastTheForecast(t *testing.T) {
	assert.IsIncreasing(t, []float64{shareOf(0, 100), shareOf(80, 100), shareOf(81, 100), shareOf(100, 100), shareOf(900, 100), 1})
}
