package batch

import (
	"context"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

func TestRunsOnALargeGraphGoSideBySide(t *testing.T) {
	testkit.Procs(t, 3)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var begun sync.WaitGroup
	begun.Add(3)
	together := make(chan struct{})
	go func() { begun.Wait(); close(together) }()
	b := New(slices.Repeat([]*graph.Graph{testkit.Graph(t, 200_000)}, 3), 0, true)
	require.NoError(t, b.Run(ctx, &Tally{}, func(ctx context.Context, _ int, _ Seat) error {
		begun.Done()
		select {
		case <-together:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}))
}

func TestWorkersAreShared(t *testing.T) {
	testkit.Procs(t, 8)
	large, small := testkit.Graph(t, 10_000), testkit.Graph(t, 3)
	many := slices.Repeat([]*graph.Graph{large}, 20)
	assert.Equal(t, 1, New(many, 0, true).Workers(0))
	assert.Equal(t, 4, New(many[:2], 0, true).Workers(0))
	assert.Equal(t, 3, New(many[:1], 3, true).Workers(0))
	mixed := New([]*graph.Graph{small, large, small}, 0, true)
	assert.Equal(t, []int{1, 8}, []int{mixed.Workers(0), mixed.Workers(1)})

	short := New(many, 0, true)
	for fit, want := range map[float64]int{2: 4, 1.5: 8} { // the runs for which there is memory
		short.memory = fit * short.Bytes(0)
		assert.Equal(t, want, short.Workers(0))
	}
}
