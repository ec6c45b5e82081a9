package estimate

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/testkit"
)

func TestWindowGrowsFromTheBurnIn(t *testing.T) {
	const burnIn = 500
	e, err := engine.New(testkit.Topology(t, "path", 3, 0).Graph, engine.Options{})
	require.NoError(t, err)
	require.NoError(t, e.Start(engine.Process{Sources: []engine.Source{{Node: 0, Rate: 0.125}}, Sink: 2}))
	growing, sliding, sent := NewWindow(3), NewWindow(3), map[int64]int64{}
	for _, mark := range between(FirstMark, 1<<16) {
		require.NoError(t, e.Run(t.Context(), mark-e.Totals().Rounds))
		growing.Record(e, burnIn)
		sliding.Record(e, math.Inf(1))
		sent[mark] = e.Sent(0)
	}
	assert.EqualValues(t, 1<<15, sliding[0].Totals.Rounds)
	assert.EqualValues(t, 512, growing[0].Totals.Rounds)
	for i := range batches {
		assert.Equal(t, sent[growing[i].Totals.Rounds], growing[i].Sent[0])
		assert.InDelta(t, 0, math.Log2(growing.rounds(i, i+1)*batches/growing.Length()), 1, "batch %d is not within twice the mean", i)
	}
}
