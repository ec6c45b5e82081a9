package job

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Twelve tasks of an hour each, on a clock that is not real, show how many ran at once.
func TestAsManyRunAtOnceAsFit(t *testing.T) {
	for name, c := range map[string]struct {
		Task
		hours time.Duration
	}{
		"by cores":          {Task{}, 3},
		"two cores each":    {Task{Cores: 2}, 6},
		"by memory":         {Task{Bytes: 30}, 4},
		"too large to pair": {Task{Cores: 9, Bytes: 1000}, 12},
	} {
		synctest.Test(t, func(t *testing.T) {
			began := time.Now()
			c.Do = func(context.Context) error { time.Sleep(time.Hour); return nil }
			require.NoError(t, runWithin(t.Context(), 4, 100, 12, func(int) Task { return c.Task }))
			assert.Equal(t, c.hours*time.Hour, time.Since(began), name)
		})
	}
}

func TestAFailureStopsTheRestAndIsNotHidden(t *testing.T) {
	broken := errors.New("broken")
	tasks := []Task{
		{Name: "patient", Do: func(ctx context.Context) error { <-ctx.Done(); return ctx.Err() }},
		{Name: "second", Do: func(context.Context) error { return broken }},
		{Do: func(context.Context) error { t.Error("it started after a failure"); return nil }},
	}
	err := runWithin(t.Context(), 2, 100, len(tasks), func(i int) Task { return tasks[i] })
	assert.ErrorIs(t, err, broken)
	assert.EqualError(t, err, "second: broken")
}

func TestAnInterruptionIsTheContextsOwnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	stop := Task{Do: func(ctx context.Context) error { cancel(); return ctx.Err() }}
	assert.Equal(t, context.Canceled, Run(ctx, 1, 3, func(int) Task { return stop }))
}
