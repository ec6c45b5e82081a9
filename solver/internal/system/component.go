package system

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/lazy"
	"github.com/drw/drw/internal/parallel"
	"github.com/drw/drw/solver/exact"
)

// A Component is a connected part of a network, with its referee and its layout for the engine.
// It is safe for concurrent use.
type Component struct {
	Graph                *graph.Graph
	Nodes                []int32 // the whole graph's number for each of its nodes
	MinDegree, MaxDegree float64
	Pass                 parallel.Pass // over its nodes
	volume               float64       // the sum of the degrees, over the largest

	referee func() *exact.Solver
	laidOut func() (*engine.Engine, error) // an engine to fork; nil if the component is small
	mode    lazy.Value[exact.Mode]

	mu        sync.Mutex
	hitting   []float64 // to the sink that was last asked for
	hittingTo int
}

// tinyNodes is the size up to which a referee is made afresh for each question. It takes
// microseconds, and to keep one would take many times the memory of the component.
const tinyNodes = 16

func newComponent(ctx context.Context, g *graph.Graph, nodes []int32, options exact.Options) (*Component, error) {
	referee, err := exact.New(ctx, g, options)
	if err != nil {
		return nil, err
	}
	c := &Component{Graph: g, Nodes: nodes, MinDegree: math.Inf(1), MaxDegree: g.MaxDegree(), Pass: parallel.Over(g.Nodes(), options.Workers)}
	for u := range g.Nodes() {
		c.MinDegree = min(c.MinDegree, g.Degree(u))
		c.volume += g.Degree(u) / c.MaxDegree
	}
	if g.Nodes() > tinyNodes {
		c.referee = func() *exact.Solver { return referee }
	} else {
		c.referee = func() *exact.Solver {
			fresh, _ := exact.New(context.Background(), g, options) // which has just succeeded
			return fresh
		}
	}
	if !c.Small() {
		c.laidOut = sync.OnceValues(func() (*engine.Engine, error) { return engine.New(g, engine.Options{Workers: 1}) })
	}
	return c, nil
}

// Small reports whether the component is quicker to prepare again than it is worth keeping
// anything for. An engine takes some 80 kB however few its nodes, and a graph may have very many such components.
func (c *Component) Small() bool { return c.Graph.Nodes()+c.Graph.Edges() < 2000 }

// Local returns the component's own number for one of its nodes.
func (c *Component) Local(u int) int {
	i, _ := slices.BinarySearch(c.Nodes, int32(u))
	return i
}

// LayOut does ahead of time the part of [Component.NewEngine] that all its engines share.
func (c *Component) LayOut() error {
	if c.Small() {
		return nil
	}
	_, err := c.laidOut()
	return err
}

// NewEngine returns an empty engine on the component's graph.
func (c *Component) NewEngine(opts engine.Options) (*engine.Engine, error) {
	if c.Small() {
		return engine.New(c.Graph, opts)
	}
	first, err := c.laidOut()
	if err != nil {
		return nil, err
	}
	return first.Fork(opts)
}

// SlowestMode returns that of a free walk, whose time is the relaxation time.
func (c *Component) SlowestMode(ctx context.Context) (exact.Mode, error) {
	return c.mode.Get(ctx, func() (exact.Mode, error) {
		mode, err := c.referee().SlowestMode(ctx)
		floats.Scale(math.Sqrt(c.MaxDegree), mode.Shape) // to the units of a [System]
		return mode, err
	})
}

func (c *Component) hittingTimes(ctx context.Context, sink int) ([]float64, error) {
	c.mu.Lock()
	times, to := c.hitting, c.hittingTo
	c.mu.Unlock()
	if times != nil && to == sink {
		return times, nil
	}
	times, err := c.referee().HittingTimes(ctx, sink) // unlocked, so that pairs plan in parallel
	if err != nil {
		return nil, err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.hitting, c.hittingTo = times, sink
	return times, nil
}

// explore searches breadth first, around a wall if that is a node. It returns the
// nodes that it reaches, and the most hops to one.
func (c *Component) explore(from []engine.Source, wall int) (queue []int32, depth int) {
	open := c.Graph.Nodes()
	seen := make([]bool, open)
	queue = make([]int32, 0, open)
	if wall >= 0 {
		seen[wall] = true
		open--
	}
	for _, start := range from {
		seen[start.Node] = true
		queue = append(queue, int32(start.Node))
	}
	for head := 0; head < len(queue) && len(queue) < open; {
		end := len(queue)
		for ; head < end && len(queue) < open; head++ {
			for _, v := range c.Graph.Neighbors(int(queue[head])) {
				if !seen[v] {
					seen[v] = true
					queue = append(queue, v)
				}
			}
		}
		if len(queue) > end {
			depth++
		}
	}
	return queue, depth
}
