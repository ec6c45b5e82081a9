package topology

import (
	"fmt"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/limits"
)

// A Size is what is known of a graph before it is generated.
type Size struct {
	Nodes int
	// Edges counts those that are stored, which in an implicit graph are none. For a
	// random graph it is at least their expected number.
	Edges int
	// Bytes is the memory that the graph takes, and PeakBytes the most while it is generated.
	Bytes, PeakBytes float64
}

// SizeOf returns at once the size of the graph that [New] would generate.
func SizeOf(name string, n int, o Options) (Size, error) {
	p, err := planFor(name, n, o)
	return p.size(o), err
}

func (p plan) size(o Options) Size {
	perNode, perArc := 8.0, 4.0
	if o.WeightDecades > 0 {
		perNode += 8
		perArc += 8
	}
	if p.placed {
		perNode += 16
	}
	n := float64(p.nodes)
	bytes := perNode*n + perArc*2*p.edges
	// Weighing, shuffling and dropping small components each make a copy.
	return Size{Nodes: p.nodes, Edges: int(p.edges), Bytes: bytes, PeakBytes: 2*bytes + 32*n}
}

func (p plan) checkEdges() error {
	if p.edges > graph.MaxEdges {
		return fmt.Errorf("it would have about %.3g edges, and a graph has at most %d", p.edges, graph.MaxEdges)
	}
	return nil
}

func (p plan) fits(o Options) error { return limits.Check("generating it", p.size(o).PeakBytes) }
