package control

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// The guards of the default rule cover for one another, so each has a test of its own.

func TestRuleOutlastsADeadEndThatTheCountsDoNotShow(t *testing.T) {
	s := &setup{System: &system.System{Goal: system.Goal{Eps: 0.1}, Graph: testkit.Graph(t, 2)}, scales: &system.Scales{Slowest: 1e6}, process: Paper, rule: Auto{}}
	settledAt := func(rounds int64) bool {
		return settled(s, estimate.Sample{Beta: 0.25, Rounds: rounds, EstimatedError: 0.01}, 2)
	}
	assert.False(t, settledAt(6e6))
	assert.True(t, settledAt(7e6)) // ln(3/ε) hitting times, doubled by the queues
	s.scales.Slowest = 1
	assert.False(t, settledAt(400), "too few packets")
}
