// Package system divides Lx = b into the systems that one run of the engine can
// solve, and holds what the referee knows about each: its time scales, its
// solution and its likely cost.
package system

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/lazy"
	"github.com/drw/drw/solver/exact"
)

// A Network is a graph, each component of which is prepared only once. It is safe for concurrent use.
type Network struct {
	*graph.Graph
	Components *graph.Components
	Busiest    float64 // the largest degree

	referee exact.Options
	quiet   exact.Options // likewise, without progress
	hushed  atomic.Int32
	mu      sync.Mutex
	parts   map[int]*Part
}

// quietEdges is the size up to which a referee is too quick to need a progress bar.
const quietEdges = 1e6

// tinyNodes is the size up to which a referee is made afresh for each question. It takes
// microseconds, and to keep one would take many times the memory of the component.
const tinyNodes = 16

// NewNetwork returns the network of g. Only a large component's referee reports progress.
func NewNetwork(g *graph.Graph, referee exact.Options) *Network {
	n := &Network{Graph: g, Components: g.Components(), Busiest: g.MaxDegree(), referee: referee, parts: map[int]*Part{}}
	n.quiet = referee
	n.quiet.Progress = nil
	n.referee.Progress = func(p exact.Progress) {
		if n.hushed.Load() == 0 {
			referee.Progress(p)
		}
	}
	return n
}

// Hush stops the referees' progress, if asked to, until the returned function is called.
// That of many solves at once would only hide the count of them.
func (n *Network) Hush(asked bool) (undo func()) {
	if !asked {
		return func() {}
	}
	n.hushed.Add(1)
	return func() { n.hushed.Add(-1) }
}

// A Part is a connected component with what has been prepared for it.
type Part struct {
	Graph                *graph.Graph
	Nodes                []int32 // the whole graph's number for each of its nodes
	MinDegree, MaxDegree float64

	referee    func() *exact.Solver
	blank      func() (*engine.Engine, error) // an engine to fork, unless the part is small
	relaxation lazy.Value[float64]

	mu        sync.Mutex
	hitting   []float64 // to the sink that was last asked for
	hittingTo int
}

func (n *Network) part(ctx context.Context, component int) (*Part, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if p := n.parts[component]; p != nil {
		return p, nil
	}
	g, options := n.Component(n.Components, component), n.referee
	if g.Edges() <= quietEdges {
		options = n.quiet
	}
	referee, err := exact.New(ctx, g, options)
	if err != nil {
		return nil, err
	}
	minDegree := math.Inf(1)
	for u := range g.Nodes() {
		minDegree = min(minDegree, g.Degree(u))
	}
	p := &Part{Graph: g, Nodes: n.Components.Members(component), MinDegree: minDegree, MaxDegree: g.MaxDegree()}
	if p.referee = func() *exact.Solver { return referee }; g.Nodes() <= tinyNodes {
		p.referee = func() *exact.Solver {
			fresh, _ := exact.New(context.Background(), g, n.quiet) // which has just succeeded
			return fresh
		}
	}
	if !p.Small() {
		p.blank = sync.OnceValues(func() (*engine.Engine, error) { return engine.New(g, engine.Options{Workers: 1}) })
	}
	n.parts[component] = p
	return p, nil
}

// Small reports whether the part is quicker to prepare again than it is worth keeping
// anything for. An engine takes some 80 kB however few its nodes, and a graph may have very many such parts.
func (p *Part) Small() bool { return p.Graph.Nodes()+p.Graph.Edges() < 2000 }

// NewEngine returns an empty engine on the part's graph.
func (p *Part) NewEngine(opts engine.Options) (*engine.Engine, error) {
	if p.Small() {
		return engine.New(p.Graph, opts)
	}
	blank, err := p.blank()
	if err != nil {
		return nil, err
	}
	return blank.Fork(opts)
}

func (p *Part) relaxationTime(ctx context.Context) (float64, error) {
	return p.relaxation.Get(ctx, func() (float64, error) { return p.referee().RelaxationTime(ctx) })
}

func (p *Part) hittingTimes(ctx context.Context, sink int) ([]float64, error) {
	p.mu.Lock()
	times, to := p.hitting, p.hittingTo
	p.mu.Unlock()
	if times != nil && to == sink {
		return times, nil
	}
	times, err := p.referee().HittingTimes(ctx, sink) // unlocked, so that pairs plan in parallel
	if err != nil {
		return nil, err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.hitting, p.hittingTo = times, sink
	return times, nil
}
