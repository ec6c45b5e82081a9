package engine

import (
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/engine/internal/lattice"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit/law"
)

func started(t testing.TB, g *graph.Graph, opts Options, p Process) *Engine {
	t.Helper()
	e, err := New(g, opts)
	require.NoError(t, err)
	require.NoError(t, e.Start(p))
	return e
}

func pretendCores(t *testing.T, n int) {
	actual := cores
	cores = func() int { return n }
	t.Cleanup(func() { cores = actual })
}

// state is everything that a caller can read from an engine.
type state struct {
	Totals       Totals
	MostSent     int64
	Queues, Sent []int64
}

func stateOf(e *Engine) state {
	s := state{Totals: e.Totals(), MostSent: e.MostSent()}
	for u := range e.graph.Nodes() {
		s.Queues, s.Sent = append(s.Queues, e.Queue(u)), append(s.Sent, e.Sent(u))
	}
	return s
}

// The graphs and processes that the tests of the law use serve the other tests too.
var spread, mesh, hubs = law.Spread[Source], law.Mesh, law.Hubs

// A pinnedEngine runs every round in one way, whether that pays or not.
type pinnedEngine struct {
	*Engine
	only Way
}

// pinned returns an engine that keeps to the given way, or if that is empty chooses as usual.
func pinned(t testing.TB, g *graph.Graph, opts Options, way Way) pinnedEngine {
	e := started(t, g, opts, Process{Sink: NoSink})
	if way != "" {
		e.lattice, e.planes = func() *lattice.Lattice { return nil }, nil
	}
	if way == Planes {
		e.lattice = sync.OnceValue(func() *lattice.Lattice { return lattice.Find(g, 1) })
	}
	return pinnedEngine{e, way}
}

func (e pinnedEngine) Start(p Process) error {
	if err := e.Engine.Start(p); err != nil || e.only == "" {
		return err
	}
	e.climb(slices.IndexFunc(e.rungs, func(r rung) bool { return r.name() == e.only }))
	for i := range e.rungs {
		e.rungs[i].above, e.rungs[i].below = math.MaxInt, 0
	}
	return nil
}
