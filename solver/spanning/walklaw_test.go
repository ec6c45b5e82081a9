package spanning

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// A position is all that the rest of a shortcut walk depends on.
type position struct {
	seen    uint // a bit for each node
	at      int
	jumping bool
}

type move struct{ from, to int }

// A walkModel is a sampler's shortcut walk as a Markov chain.
type walkModel struct {
	*testing.T
	*Sampler
}

// walkLaw returns the probability that s gives each tree of a small, connected
// graph, worked out from its exit distributions without drawing anything.
func walkLaw(t *testing.T, s *Sampler) law {
	m, root := walkModel{t, s}, int(s.walkGraph.roots[0])
	partial := map[position]law{{seen: 1 << root, at: root}: {0: 1}}
	for range s.graph.Nodes() - 1 {
		grown := map[position]law{}
		for p, trees := range partial {
			for first, chance := range m.firstVisits(p) {
				next := m.after(p, first)
				if grown[next] == nil {
					grown[next] = law{}
				}
				for tree, mass := range trees {
					grown[next][tree|pair(first.from, first.to)] += mass * chance
				}
			}
		}
		partial = grown
	}
	whole := law{}
	for _, trees := range partial {
		for tree, mass := range trees {
			whole[tree] += mass
		}
	}
	return whole
}

// firstVisits returns the chance of each move being the next to reach a new node.
func (m walkModel) firstVisits(start position) map[move]float64 {
	firsts, waiting := map[move]float64{}, make([]float64, 2*m.graph.Nodes())
	index := func(p position) int {
		if p.jumping {
			return 2*p.at + 1
		}
		return 2 * p.at
	}
	waiting[index(start)] = 1
	for moved := 1.0; moved > 1e-9; {
		moved = 0
		for i, mass := range waiting {
			if mass == 0 {
				continue
			}
			waiting[i], moved = 0, moved+mass
			p := position{start.seen, i / 2, i%2 == 1}
			m.eachMove(p, func(step move, chance float64) {
				if next := m.after(p, step); next.seen == p.seen {
					waiting[index(next)] += mass * chance
				} else {
					firsts[step] += mass * chance
				}
			})
		}
	}
	return firsts
}

func (m walkModel) after(p position, step move) position {
	of := m.shortcuts.of
	c := &m.shortcuts.clusters[of[step.to]]
	next := position{p.seen | 1<<step.to, step.to, of[step.from] != of[step.to] && c.needsSolver()}
	for _, u := range c.nodes {
		next.jumping = next.jumping && next.seen>>u&1 == 1
	}
	return next
}

func (m walkModel) eachMove(p position, visit func(move, float64)) {
	if !p.jumping {
		for v, w := range m.graph.Arcs(p.at) {
			visit(move{p.at, v}, w/m.graph.Degree(p.at))
		}
		return
	}
	cuts := m.shortcuts
	c := &cuts.clusters[cuts.of[p.at]]
	exits, err := cuts.exits[cuts.of[p.at]].Get(m.Context(), func() ([]cdf, error) { return cuts.solve(m.Context(), c) })
	if err != nil {
		require.NoError(m.T, err)
	}
	below := 0.0
	for i, upTo := range exits[cuts.gateOf[p.at]] {
		exit := c.gates[i]
		for _, v := range exit.outside {
			visit(move{int(exit.node), int(v)}, (upTo-below)*m.graph.Weight(int(exit.node), int(v))/exit.weight)
		}
		below = upTo
	}
}
