package queues

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/testkit/law"
	"github.com/drw/drw/queues/internal/packets"
	"github.com/drw/drw/shard"
)

// RequireLaw holds a rule to the law of the plain loop, as every built-in way is held.
func RequireLaw(t *testing.T, c law.Case, rule Rule) {
	s := &Study{part: part{whole: c.Graph, graph: c.Graph}}
	for u := range int32(c.Graph.Nodes()) {
		s.members = append(s.members, u)
	}
	layout, err := shard.New(c.Graph)
	require.NoError(t, err)
	c.Require(t, func(p law.Process) law.Simulation {
		process := engine.Process{Sink: p.Sink, Capacity: p.Capacity, Seed: p.Seed}
		for _, source := range p.Sources {
			process.Sources = append(process.Sources, engine.Source(source))
		}
		n, err := packets.New(c.Graph, layout, process, packets.Options{Rule: s.adapt(rule)})
		require.NoError(t, err)
		return c.On(t, n)
	})
}
