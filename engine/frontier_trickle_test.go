package engine

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

func TestMovingSinglyChangesNothing(t *testing.T) {
	t.Cleanup(func() { trickleLimit = trickleRoom })
	for _, c := range []struct {
		topology string
		decades  float64
		signed   bool
	}{{"star", 0, false}, {"complete", 0, true}, {"grid", 0, false}, {"grid", 2, true}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			in := testkit.Topology(t, c.topology, 16, c.decades)
			p := Process{Sources: []Source{{in.Source, 0.04}}, Sink: in.Sink, Signed: c.signed, Seed: 5}
			if c.signed {
				p.Sources = append(p.Sources, Source{in.Sink, -0.04})
			}
			run := func(limit int) (state, int) {
				trickleLimit = limit
				few := 0
				e := started(t, in.Graph, Options{Observer: func(e *Engine) {
					if watched := len(e.frontier.watch); 1 < watched && watched <= trickleRoom {
						few++
					}
				}}, p)
				require.NoError(t, e.Run(t.Context(), 20_000)) // long enough for tallies to wrap
				return stateOf(e), few
			}
			want, few := run(-1)
			got, _ := run(trickleRoom)
			require.Greater(t, few, 2000, "the test needs rounds with a few packets")
			require.Equal(t, want, got)
		})
	}
}
