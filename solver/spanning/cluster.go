package spanning

import (
	"math/rand/v2"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/limits"
)

// A cluster is one part of a decomposition, with its ways out.
type cluster struct {
	nodes []int32 // in increasing order
	gates []gate  // likewise; none if the cluster is a whole component
	arcs  int     // that begin in the cluster
}

// A gate is a node with edges that leave its cluster.
type gate struct {
	node    int32
	local   int     // its index in the cluster's nodes
	weight  float64 // of those edges together
	outside []int32 // their other ends
	cdf     cdf     // among them, by weight
}

func (g *gate) leave(random *rand.PCG) int32 { return g.outside[g.cdf.pick(random)] }

// clusters lists the parts of d, and describes d in the terms of Stats.
func (d *decomposition) clusters(g *graph.Graph) ([]cluster, Stats) {
	clusters := make([]cluster, len(d.leaders))
	cutArcs := 0
	for u, id := range d.of {
		c := &clusters[id]
		exit := gate{node: int32(u), local: len(c.nodes)}
		var weights []float64
		for v, w := range g.Arcs(u) {
			c.arcs++
			if d.of[v] != id {
				exit.weight += w
				exit.outside = append(exit.outside, int32(v))
				weights = append(weights, w)
			}
		}
		c.nodes = append(c.nodes, int32(u))
		if len(weights) > 0 {
			exit.cdf = newCDF(weights)
			c.gates = append(c.gates, exit)
			cutArcs += len(weights)
		}
	}
	return clusters, Stats{
		Decompositions: 1, DecompositionRounds: int64(d.rounds),
		Clusters: int64(len(clusters)), CutEdges: int64(cutArcs / 2), Radius: int64(d.radius),
	}
}

// needsSolver reports whether there is any doubt by which gate a walk will leave.
func (c *cluster) needsSolver() bool { return len(c.gates) > 1 }

// bytesPerEdge is the least that a cluster's network takes, with its layout and the referee's copy.
const bytesPerEdge = 50

// network returns the cluster as a graph of its own, with everything outside it
// merged into one more node, the last.
func (c *cluster) network(g *graph.Graph) (*graph.Graph, error) {
	if err := limits.Check("solving a cluster", bytesPerEdge*float64(c.arcs/2)); err != nil {
		return nil, err
	}
	edges := make([]graph.Edge, 0, c.arcs/2+len(c.gates))
	for i, u := range c.nodes {
		for v, w := range g.Arcs(int(u)) {
			if j, inside := slices.BinarySearch(c.nodes, int32(v)); inside && i < j {
				edges = append(edges, graph.Edge{U: i, V: j, W: w})
			}
		}
	}
	for _, exit := range c.gates {
		edges = append(edges, graph.Edge{U: exit.local, V: len(c.nodes), W: exit.weight})
	}
	return graph.FromEdges(len(c.nodes)+1, edges)
}
