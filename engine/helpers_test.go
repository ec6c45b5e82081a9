package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/engine/internal/lattice"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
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

// spread returns sources on every step-th node from 1. Signed ones alternate.
func spread(g *graph.Graph, step int, rate float64, signed bool) (sources []Source) {
	for u := 1; u < g.Nodes(); u += step {
		sources = append(sources, Source{u, rate})
		if signed {
			rate = -rate
		}
	}
	return sources
}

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

// mesh returns a grid in its natural order, with its sides joined if it wraps, and
// without the given share of its edges.
func mesh(t testing.TB, width, height int, wraps bool, missing float64) *graph.Graph {
	var rows [][3]float64
	random := rand.New(rand.NewPCG(1, 2))
	for u := range width * height {
		x, y := u%width, u/width
		if (wraps || x+1 < width) && random.Float64() >= missing {
			rows = append(rows, [3]float64{float64(u), float64(y*width + (x+1)%width), 1})
		}
		if (wraps || y+1 < height) && random.Float64() >= missing {
			rows = append(rows, [3]float64{float64(u), float64((y+1)%height*width + x), 1})
		}
	}
	return testkit.Graph(t, width*height, rows...)
}

// hubs returns a graph whose first nodes have the given degrees. They share the
// other nodes as neighbours, and the last degree must be the largest.
func hubs(t testing.TB, degrees ...int) *graph.Graph {
	var rows [][3]float64
	others := degrees[len(degrees)-1]
	for u, degree := range degrees {
		for i := range degree {
			rows = append(rows, [3]float64{float64(u), float64(len(degrees) + (17*u+i)%others), 1})
		}
	}
	return testkit.Graph(t, len(degrees)+others, rows...)
}
