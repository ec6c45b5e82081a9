// Package need estimates the most memory that some work will hold, from the size of
// its graph and before any of it is allocated.
//
// Each term counts the arrays that are alive together, in bytes for each node and
// each arc. An estimate is meant to lie between the peak and twice the peak.
package need

import (
	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/topology"
)

const (
	program = 20e6 // the code, the runtime and the buffers
	plot    = 40e6 // the fonts and the canvas
)

// A Graph is what the estimates know of a graph.
type Graph struct {
	nodes, arcs    float64 // stored
	weighted       bool
	held, building float64 // the bytes of the graph, and the most while it is made
	traits
	components float64 // of a file; 0 for a topology
}

// traits are the features of a graph that decide which copies of it are made.
type traits struct {
	thin    bool // the referee eliminates its many nodes of one or two edges
	bridged bool // Wilson's walk takes out its bridges
	long    bool // and so do the other walks
}

var topologyTraits = map[string]traits{
	"barbell":     {thin: true, bridged: true, long: true},
	"binary-tree": {thin: true, bridged: true},
	"cycle":       {thin: true},
	"path":        {thin: true, bridged: true, long: true},
	"star":        {bridged: true},
}

// Topology describes a graph that is yet to be generated.
func Topology(name string, n int, o topology.Options) (Graph, error) {
	size, err := topology.SizeOf(name, n, o)
	return Graph{float64(size.Nodes), 2 * float64(size.Edges), o.WeightDecades > 0, size.Bytes, size.PeakBytes, topologyTraits[name], 0}, err
}

// Loaded describes a graph that has been read, when the heap holds the given bytes.
func Loaded(g *graph.Graph, heap float64) Graph {
	loaded := Of(g)
	loaded.components = float64(g.Components().Count())
	if loaded.components == 1 {
		loaded.held = 0 // or each component that is worked on is copied
	}
	thin := 0
	for u := range g.Nodes() {
		if len(g.Neighbors(u)) <= 2 {
			thin++
		}
	}
	loaded.held += heap
	loaded.traits = traits{thin: float64(thin) > (loaded.arcs+4*loaded.nodes)/100, bridged: true, long: thin > g.Nodes()/2}
	return loaded
}

// Of describes a graph by its size alone, which is enough for the estimate of one run.
func Of(g *graph.Graph) Graph {
	if g.Implicit() {
		return stored(g.Nodes(), 0, false)
	}
	return stored(g.Nodes(), g.Edges(), g.Weighted())
}

func stored(nodes, edges int, weighted bool) Graph {
	g := Graph{nodes: float64(nodes), arcs: 2 * float64(edges), weighted: weighted}
	g.held = g.bytes(8, 4)
	if weighted {
		g.held += g.bytes(8, 8)
	}
	return g
}

func (g Graph) bytes(perNode, perArc float64) float64 { return perNode*g.nodes + perArc*g.arcs }

// GCPercent returns the garbage that the estimates allow for, as GOGC. The heap is mostly a few large
// arrays without pointers, so collecting it often costs next to nothing. That of many components is not.
func (g Graph) GCPercent() int {
	if g.components > 1000 && g.components > g.nodes/100 && g.components < g.arcs {
		return 100
	}
	return 15
}

// Peak returns the memory of a process that makes g and then holds so much more.
func (g Graph) Peak(work float64) float64 {
	return program + g.With(work)
}

// With returns the most that is held while g is made, and then while so much more is held beside it.
func (g Graph) With(work float64) float64 {
	return max(g.building, (1+float64(g.GCPercent())/100)*(g.held+work))
}

// referee returns the most that the referee's set-up takes, and what it keeps.
func (g Graph) referee() (building, kept float64) {
	building = g.bytes(30, 1)
	if g.weighted {
		elimination := min(100e6, 500*g.arcs)
		building = g.bytes(120, 8) + elimination
		kept = g.bytes(100, 6)
	}
	if g.thin {
		building = max(building, g.bytes(150, 26))
		kept = max(kept, g.bytes(40, 12))
	}
	return building, kept
}

func (g Graph) engine() (layout, fork float64) {
	return engine.Footprint(int(g.nodes), int(g.arcs/2), g.weighted)
}

// Speed returns the least that measuring throughput holds beside g: one engine and the plain loop.
func Speed(g Graph) float64 {
	layout, fork := g.engine()
	return layout + fork + g.bytes(40, 0)
}
