package job

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

// made is runs of given lengths, in rounds of 90 moves, at a given number of rounds a second.
type made []struct{ rounds, speed float64 }

func (m made) Cost(_ context.Context, run, _ int) (Cost, error) {
	return Cost{Rounds: m[run].rounds, Moves: 90 * m[run].rounds}, nil
}

func (m made) Trial(_ context.Context, run, _ int, _ Cost) (float64, error) { return m[run].speed, nil }

func (m made) Rehearse(context.Context, int, int) error { return nil }

func (m made) survey(t *testing.T, cores int) *Survey {
	testkit.Procs(t, cores)
	s, items := NewSurvey(m, 0, 5e8), make([]Item, len(m))
	for i := range items {
		items[i] = Item{Run: i, Copies: 1, Nodes: 2, Cores: 1}
	}
	s.Add(items)
	for !s.Complete() {
		require.NoError(t, s.Step(t.Context()))
	}
	return s
}

func alike(count int, rounds, speed float64) made {
	m := make(made, count)
	for i := range m {
		m[i].rounds, m[i].speed = rounds, speed
	}
	return m
}

func TestSecondsAreThoseOfTheWall(t *testing.T) {
	for name, c := range map[string]struct {
		runs    made
		seconds float64
	}{
		"the cores share the runs":     {alike(8, 1e9, 1e6), 2000},
		"but not one run":              {append(alike(500, 1e6, 1e9), alike(1, 1e12, 1e6)...), 1e6},
		"each kind has its own speed":  {append(alike(400, 1e7, 1e6), alike(40, 1e8, 1e5)...), (4000 + 40_000) / 4},
		"a moment is not worth timing": {alike(8, 1e5, 1), 0},
	} {
		total, _, err := c.runs.survey(t, 4).Total(t.Context())
		require.NoError(t, err)
		assert.InDelta(t, c.seconds, total.Seconds, c.seconds/100, name)
	}
}

func TestSampleStandsForTheRestButForItsHeaviest(t *testing.T) {
	s := append(alike(1, 1e5, 1), alike(49, 100, 1)...).survey(t, 1)
	s.costed = 5
	total, _, err := s.Total(t.Context())
	require.NoError(t, err)
	assert.Equal(t, [3]float64{1e5 + 4900, 50, 5}, [3]float64{total.Rounds, float64(total.Runs), float64(total.Costed)})
}
