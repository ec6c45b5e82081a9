package need

import "github.com/drw/drw/internal/job"

// Trees is a drawing of spanning trees.
type Trees struct {
	Wilson, Paper bool // the method, if it is one of these
	Exact         bool // whether the exits are not simulated
	Workers       int
	Samples       int64
	Frequencies   bool
	Limited       bool // whether a time limit may end it first
	Plot          bool

	// The largest cluster to solve, and how many are solved at once, are 0 until the clusters are known.
	ClusterNodes, ClusterEdges, AtOnce int
}

// Bytes returns what the drawing holds beside g.
func (t Trees) Bytes(g Graph) float64 {
	samples := float64(t.Samples)
	workers := min(samples, float64(job.Cores(t.Workers)))
	terrain, subgraph := g.bytes(50, 0), g.bytes(40, 26)
	if g.weighted {
		terrain += g.bytes(24, 8)
	}
	total := terrain + min(samples, workers+3)*g.bytes(29, 0) // the first tree is kept, and one is being written
	switch {
	case g.long && !t.Wilson:
		total += subgraph + g.bytes(80, 0) // with a cluster for each node that it leaves alone
	case g.bridged && t.Wilson:
		total += subgraph
	}
	if t.Paper {
		total += workers * (subgraph + terrain + g.bytes(30, 0))
	}
	if t.Frequencies {
		total += 110 * min(samples*g.nodes, t.edges(g))
	}
	if t.Plot {
		total += plot + g.bytes(80, 0)
	}
	return total + t.solving(g)
}

// edges returns how many different edges can be drawn.
func (t Trees) edges(g Graph) float64 {
	switch {
	case g.arcs > 0:
		return g.arcs / 2
	case t.Limited: // a complete graph has too many to plan for, unless they are all sure to come
		return g.nodes
	}
	return g.nodes * g.nodes / 2
}

func (t Trees) solving(g Graph) float64 {
	network := stored(t.ClusterNodes, t.ClusterEdges, true)
	network.thin = g.thin
	each := Solve{Exact: t.Exact}.Bytes(network)
	return network.held + float64(t.AtOnce)*each
}
