package sweep

import (
	"cmp"
	"slices"

	"github.com/drw/drw/bench/table"
)

// slowGossip lists where gossip at a million nodes takes far over an hour, with the
// largest size at which it is simulated instead.
var slowGossip = map[table.Topology]int{
	table.BinaryTree: 1 << 16, table.Grid: 1 << 16, table.RGG: 1 << 16, table.RGGKNN: 1 << 16, table.Path: 1 << 11,
}

// On an expander the common yardstick comes to test one number only, and Chebyshev
// iteration suddenly meets it in a few rounds. These rungs take Erdős–Rényi graphs past that
// size. On Ramanujan graphs it lies beyond any that can be simulated in hours.
var moreChebyshevRungs = map[table.Topology]int{table.ErdosRenyi: 2, table.Ramanujan: 1}

const (
	// morePathRungs take the paper's process on the path to 16,384 nodes, where its noise is small.
	morePathRungs = 3
	// cheapSeeds run where a million nodes take seconds, and one seed can take three times as long as another.
	cheapSeeds = 10
)

// wholeCells returns the cells of the whole table, but for those of [Plan.Million].
func (p Plan) wholeCells() (ids []table.ID) {
	simulated := func(t table.Topology, s table.Solver, seeds int) {
		ids = p.appendSeeds(ids, table.ID{Topology: t, Solver: s, Size: table.Million}, cmp.Or(p.Seeds, seeds))
	}
	// computed adds an entry at a million nodes, and both kinds of cell at the smaller
	// sizes. One seed is enough at the size given, if any.
	computed := func(t table.Topology, s table.Solver, sizes []int, costliest int) {
		ids = p.appendSeeds(ids, table.ID{Topology: t, Solver: s.Computed(), Size: table.Million}, 1)
		for _, size := range sizes {
			seeds := cmp.Or(p.Seeds, standardSeeds)
			if size == costliest {
				seeds = 1
			}
			ids = p.appendSeeds(ids, table.ID{Topology: t, Solver: s, Size: size}, seeds)
			ids = p.appendSeeds(ids, table.ID{Topology: t, Solver: s.Computed(), Size: size}, seeds)
		}
	}
	extended := func(t table.Topology, s table.Solver, rungs int) []int {
		return Plan{MaxSize: p.MaxSize, Extend: rungs}.sizes(t, s)
	}
	computed(table.Path, table.DRW, extended(table.Path, table.DRW, morePathRungs), 0)
	for _, t := range table.Topologies {
		computed(t, table.Tutunov, extended(t, table.Tutunov, moreChebyshevRungs[t]), 0)
		top, slow := slowGossip[t]
		if !slow {
			simulated(t, table.Zouzias, cheapSeeds)
			simulated(t, table.Rotor, cheapSeeds)
			continue
		}
		if t != table.Path { // where rotors would take 10¹⁷ moves
			simulated(t, table.Rotor, 1)
		}
		sizes := extended(t, table.Zouzias, 0)
		for slices.Max(sizes) < top {
			sizes = append(sizes, 2*slices.Max(sizes))
		}
		computed(t, table.Zouzias, sizes, top)
	}
	return ids
}
