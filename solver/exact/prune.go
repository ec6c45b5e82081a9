package exact

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/vec"
)

// A pruning takes off the trees that hang from a graph, and leaves its core. The current on an edge of
// such a tree is the sum of b beyond it, so its weight costs no digits, however light or heavy it is.
type pruning struct {
	*system
	twigs []twig  // each before the one that it hangs from
	place []int32 // of each node in the core, or -1
	cores int     // the nodes of the core
}

// A twig is a node of a hanging tree, with its edge toward the core.
type twig struct {
	node, parent int32
	weight       float64
}

func newPruning(s *system) *pruning {
	p := &pruning{system: s, place: make([]int32, s.nodes())}
	left := make([]int, s.nodes()) // edges
	for u := range left {
		left[u] = s.offsets[u+1] - s.offsets[u]
	}
	for first := range int32(s.nodes()) {
		for u := first; left[u] == 1; u = p.twigs[len(p.twigs)-1].parent {
			arc := s.offsets[u] + slices.IndexFunc(s.targets[s.offsets[u]:s.offsets[u+1]], func(v int32) bool { return p.place[v] >= 0 })
			p.twigs = append(p.twigs, twig{u, s.targets[arc], s.weight(arc)})
			p.place[u], left[u] = -1, 0
			left[s.targets[arc]]--
		}
	}
	for u, place := range p.place {
		if place >= 0 {
			p.place[u] = int32(p.cores)
			p.cores++
		}
	}
	return p
}

// edges visits those of the whole graph, in the order of [graph.Graph.All].
func (p *pruning) edges(visit func(u, v int32, w float64)) {
	for u := range int32(p.nodes()) {
		for arc := p.upper(int(u)); arc < p.offsets[u+1]; arc++ {
			visit(u, p.targets[arc], p.weight(arc))
		}
	}
}

// circuit solves the core on its own, and works outward from there.
func (p *pruning) circuit(ctx context.Context, b []float64, ground int, options Options) (Circuit, error) {
	loads, gross := slices.Clone(b), make([]float64, len(b)) // of each node and all that hangs from it
	for u := range b {
		gross[u] = math.Abs(b[u])
	}
	for _, t := range p.twigs {
		loads[t.parent] += loads[t.node]
		gross[t.parent] += gross[t.node]
	}
	core, err := p.solveCore(ctx, loads, options)
	if err != nil {
		return Circuit{}, err
	}

	c := Circuit{X: make([]float64, len(b)), Doubt: core.Doubt, iterations: core.iterations}
	for u, place := range p.place {
		if place >= 0 {
			c.X[u] = core.X[place]
		}
	}
	unsure := 0.0 // the most that the rounding of b adds to a potential
	for _, t := range slices.Backward(p.twigs) {
		c.X[t.node] = c.X[t.parent] + loads[t.node]/t.weight
		unsure += rounding * gross[t.node] / t.weight
	}
	floats.AddConst(-c.X[ground], c.X)
	if outOfRange(c.X) {
		return Circuit{}, errRange
	}
	if !(unsure <= digits*floats.Norm(c.X, math.Inf(1))) {
		c.Doubt = cmp.Or(c.Doubt, doubtOfCancelling)
	}
	c.Currents = func() []float64 { return p.currents(core, loads) }
	return c, nil
}

func (p *pruning) solveCore(ctx context.Context, loads []float64, options Options) (Circuit, error) {
	b := make([]float64, p.cores)
	for u, place := range p.place {
		if place >= 0 {
			b[place] = loads[u]
		}
	}
	ground := floats.MinIdx(b)
	b[ground] -= vec.Sum(b)
	if vec.Norm(b) == 0 {
		return Circuit{X: b}, nil
	}
	var edges []graph.Edge
	p.edges(func(u, v int32, w float64) {
		if p.place[u] >= 0 && p.place[v] >= 0 {
			edges = append(edges, graph.Edge{U: int(p.place[u]), V: int(p.place[v]), W: w})
		}
	})
	g, err := graph.FromEdges(p.cores, edges)
	if err != nil {
		return Circuit{}, err
	}
	s, err := New(ctx, g, options)
	if err != nil {
		return Circuit{}, err
	}
	return s.circuit(ctx, 0, b, ground)
}

func (p *pruning) currents(core Circuit, loads []float64) (currents []float64) {
	parents := slices.Repeat([]int32{-1}, p.nodes())
	for _, t := range p.twigs {
		parents[t.node] = t.parent
	}
	var known []float64
	if core.Currents != nil {
		known = core.Currents()
	}
	p.edges(func(u, v int32, w float64) {
		switch {
		case parents[u] == v:
			currents = append(currents, loads[u])
		case parents[v] == u:
			currents = append(currents, 0-loads[v]) // which unlike -loads[v] has no negative zero
		case known != nil:
			currents, known = append(currents, known[0]), known[1:]
		default:
			currents = append(currents, w*(core.X[p.place[u]]-core.X[p.place[v]]))
		}
	})
	return currents
}
