package engine

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit/law"
)

func onEngine(t *testing.T, e pinnedEngine, p Process, initial []int64) law.Simulation {
	require.NoError(t, e.Start(p))
	for u, q := range initial {
		if q != 0 {
			require.NoError(t, e.Add(u, q))
		}
	}
	return func(rounds int64) (queues, sent []int64) {
		require.NoError(t, e.Run(t.Context(), rounds))
		s := stateOf(e.Engine)
		return s.Queues, s.Sent
	}
}

func TestEveryWayHasTheLawOfThePlainLoop(t *testing.T) {
	for name, c := range law.Cases(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			e := pinned(t, c.Graph, Options{}, Way(c.Way))
			requireWay := func() { require.Equal(t, Way(c.Way) != Frontier, e.Way() != Frontier) }
			c.Require(t, func(p law.Process) law.Simulation {
				if p.Seed > 0 {
					requireWay() // in which the last run ended
				}
				process := Process{Sink: p.Sink, Signed: p.Signed, Capacity: p.Capacity, Seed: p.Seed}
				for _, s := range p.Sources {
					process.Sources = append(process.Sources, Source(s))
				}
				return onEngine(t, e, process, c.Initial)
			})
			requireWay()
		})
	}
}
