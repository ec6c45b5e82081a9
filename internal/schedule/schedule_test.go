package schedule

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Twelve jobs of an hour each, on a clock that is not real, show how many ran at once.
func TestAsManyRunAtOnceAsFit(t *testing.T) {
	for name, c := range map[string]struct {
		Job
		hours time.Duration
	}{
		"by cores":          {Job{}, 3},
		"two cores each":    {Job{Cores: 2}, 6},
		"by memory":         {Job{Bytes: 30}, 4},
		"too large to pair": {Job{Cores: 9, Bytes: 1000}, 12},
	} {
		synctest.Test(t, func(t *testing.T) {
			began := time.Now()
			c.Run = func(context.Context) error { time.Sleep(time.Hour); return nil }
			require.NoError(t, runWithin(t.Context(), 4, 100, 12, func(int) Job { return c.Job }))
			assert.Equal(t, c.hours*time.Hour, time.Since(began), name)
		})
	}
}

func TestAFailureStopsTheRestAndIsNotHidden(t *testing.T) {
	broken := errors.New("broken")
	jobs := []Job{
		{Name: "patient", Run: func(ctx context.Context) error { <-ctx.Done(); return ctx.Err() }},
		{Name: "second", Run: func(context.Context) error { return broken }},
		{Run: func(context.Context) error { t.Error("it started after a failure"); return nil }},
	}
	err := runWithin(t.Context(), 2, 100, len(jobs), func(i int) Job { return jobs[i] })
	assert.ErrorIs(t, err, broken)
	assert.EqualError(t, err, "second: broken")
}

func TestAnInterruptionIsTheContextsOwnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	stop := Job{Run: func(ctx context.Context) error { cancel(); return ctx.Err() }}
	assert.Equal(t, context.Canceled, Run(ctx, 1, 3, func(int) Job { return stop }))
}
