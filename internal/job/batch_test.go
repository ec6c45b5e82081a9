package job

import (
	"context"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

func TestLargeRunsGoSideBySide(t *testing.T) {
	testkit.Procs(t, 3)
	synctest.Test(t, func(t *testing.T) {
		began := time.Now()
		b := NewBatch(0, slices.Repeat([]Size{{Weight: 200_000, Bytes: 1e8}}, 3))
		require.NoError(t, b.Run(t.Context(), func(context.Context, int) error {
			time.Sleep(time.Hour)
			return nil
		}))
		assert.Equal(t, time.Hour, time.Since(began))
	})
}

func TestCoresAreShared(t *testing.T) {
	testkit.Procs(t, 8)
	large, small := Size{10_000, 4e6}, Size{3, 1e5}
	many := slices.Repeat([]Size{large}, 20)
	assert.Equal(t, 1, NewBatch(0, many).Cores(0))
	assert.Equal(t, 4, NewBatch(0, many[:2]).Cores(0))
	assert.Equal(t, 3, NewBatch(3, many[:1]).Cores(0))
	mixed := NewBatch(0, []Size{small, large, small})
	assert.Equal(t, []int{1, 8}, []int{mixed.Cores(0), mixed.Cores(1)})

	short := NewBatch(0, many)
	for fit, want := range map[float64]int{2: 4, 1.5: 8} { // the runs for which there is memory
		short.memory = fit * large.Bytes
		assert.Equal(t, want, short.Cores(0))
	}
}
