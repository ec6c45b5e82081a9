package need

import (
	"cmp"
	"math"
	"runtime"

	"github.com/drw/drw/solver"
	"github.com/drw/drw/solver/spanning"
)

// Trees is a drawing of spanning trees.
type Trees struct {
	spanning.Options
	Samples     int64
	Frequencies bool
	Limited     bool // whether a time limit may end it first
	Plot        bool

	// What the solver needs depends on the clusters, which are known once there is a sampler.
	Sampler *spanning.Sampler
}

// Bytes returns what the drawing holds beside g.
func (t Trees) Bytes(g Graph) float64 {
	samples := float64(t.Samples)
	workers := min(samples, float64(min(cmp.Or(t.Workers, math.MaxInt), runtime.GOMAXPROCS(0))))
	terrain, subgraph := g.bytes(50, 0), g.bytes(40, 26)
	if g.weighted {
		terrain += g.bytes(24, 8)
	}
	total := terrain + min(samples, workers+3)*g.bytes(29, 0) // the first tree is kept, and one is being written
	switch {
	case g.long && t.Method != spanning.Wilson:
		total += subgraph + g.bytes(80, 0) // with a cluster for each node that it leaves alone
	case g.bridged && t.Method == spanning.Wilson:
		total += subgraph
	}
	if t.Method == spanning.Paper {
		total += workers * (subgraph + terrain + g.bytes(30, 0))
	}
	if t.Frequencies {
		total += 110 * min(samples*g.nodes, t.edges(g))
	}
	if t.Plot {
		total += 40e6 + g.bytes(80, 0)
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
	if t.Sampler == nil {
		return 0
	}
	nodes, edges, atOnce := t.Sampler.LargestSolve()
	network := stored(nodes, edges, true)
	network.thin = g.thin
	each := Solve{Options: solver.Options{Process: t.Process}}.Bytes(network)
	return network.held + float64(atOnce)*each
}
