package sweep

import (
	"cmp"
	"slices"

	"github.com/drw/drw/bench/table"
)

// A Plan chooses cells. Its zero value is the standard sweep.
//
// The sizes of a row are the rungs of a ladder, which are the powers of two: the
// highest that the row can afford, and those just under it.
type Plan struct {
	Topologies []table.Topology // the default is the paper's
	Solvers    []table.Solver   // the default is all
	Seeds      int              // the default is 3, or 1 with Million
	MaxSize    int              // if not 0, move each row down its ladder to this size
	Extend     int              // rungs to add at the top of each row

	Quick   bool // fewer and lower rungs
	Million bool // the million-node cells of the paper's process, and no others

	// Capacities runs the paper's process with each capacity instead, at one size: MaxSize, or 1,024.
	Capacities bool

	// Whole asks for all 27 entries of the paper's table at a million nodes, simulated or
	// computed, for the smaller cells that each computation is checked against, and for rotors at that size.
	Whole bool

	// OneGraph, if not nil, takes the place of the topologies and their sizes.
	OneGraph *OneGraph
}

const (
	// MinSize is the lowest rung.
	MinSize = 16
	// MaxExtend takes the highest rows to 2²⁶ nodes.
	MaxExtend = 10

	standardRungs, quickRungs = 7, 5
	standardSeeds             = 3
)

// These give the highest rung of each row as a power of two, in the order of
// [table.Solvers]. The rows of a topology overlap, so that they can be compared.
var (
	standardTops = map[table.Topology][]int{
		table.Complete:   {16, 16, 16, 16, 11, 16},
		table.Star:       {16, 16, 16, 16, 11, 16},
		table.BinaryTree: {15, 13, 13, 12, 12, 16},
		table.Grid:       {16, 15, 15, 13, 12, 16},
		table.ErdosRenyi: {16, 16, 16, 16, 11, 16},
		table.RGG:        {16, 16, 16, 13, 11, 16},
		table.RGGKNN:     {16, 15, 15, 13, 11, 16},
		table.Ramanujan:  {16, 16, 16, 16, 13, 16},
		table.Path:       {11, 9, 9, 9, 11, 12},
	}
	quickTops = map[table.Topology][]int{
		table.Complete:   {13, 13, 13, 13, 9, 13},
		table.Star:       {11, 13, 13, 13, 9, 13},
		table.BinaryTree: {11, 10, 10, 10, 9, 13},
		table.Grid:       {12, 12, 12, 10, 9, 13},
		table.ErdosRenyi: {13, 13, 13, 13, 9, 13},
		table.RGG:        {13, 12, 12, 11, 9, 13},
		table.RGGKNN:     {13, 12, 12, 11, 9, 13},
		table.Ramanujan:  {13, 13, 13, 13, 11, 13},
		table.Path:       {9, 8, 8, 8, 9, 10},
	}
)

// A topology that the paper lacks takes the rungs of one that costs about as much, or
// else those that even the barbell can afford.
var (
	alike       = map[table.Topology]table.Topology{"cycle": table.Path, "hypercube": table.ErdosRenyi, "power-law": table.ErdosRenyi, "regular": table.ErdosRenyi}
	slowestTops = []int{8, 8, 8, 8, 8, 10}
)

// Ramanujan graphs exist in few sizes. These stand in for the rungs from 2⁹.
var ramanujanSizes = []int{336, 660, 2184, 3420, 4896, 14880, 34440, 79464, 113460, 246480, 515100, 1123980}

const firstRamanujanRung = 9

var capacityTopologies = []table.Topology{table.Star, table.BinaryTree, table.Grid, table.ErdosRenyi, table.RGG}

// millionOrder is from the cheapest. The path would take 10¹⁸ node-rounds.
var millionOrder = []table.Topology{
	table.Star, table.Complete, table.ErdosRenyi, table.Ramanujan, table.RGG, table.RGGKNN, table.Grid, table.BinaryTree,
}

// Cells returns the plan's cells in the order to run them. That is longest first,
// so that no core is left to finish alone. Million-node cells take all the cores
// in turn, so they go shortest first.
func (p Plan) Cells() []table.ID {
	var ids []table.ID
	switch {
	case p.Million:
		return p.millionCells()
	case p.Whole:
		return append(p.longestFirst(p.wholeCells()), p.millionCells()...)
	}
	for _, t := range p.topologies() {
		for _, s := range p.solvers() {
			for _, size := range p.sizes(t, s) {
				ids = p.appendSeeds(ids, table.ID{Topology: t, Solver: s, Size: size}, cmp.Or(p.Seeds, standardSeeds))
			}
		}
	}
	return p.longestFirst(ids)
}

func (p Plan) millionCells() (ids []table.ID) {
	for _, t := range millionOrder {
		ids = p.appendSeeds(ids, table.ID{Topology: t, Solver: table.DRW, Size: table.Million}, cmp.Or(p.Seeds, 1))
	}
	return ids
}

func (p Plan) longestFirst(ids []table.ID) []table.ID {
	s := Sweep{OneGraph: p.OneGraph}
	slices.SortStableFunc(ids, func(a, b table.ID) int { return cmp.Compare(s.Forecast(b).Seconds, s.Forecast(a).Seconds) })
	return ids
}

func (p Plan) topologies() []table.Topology {
	switch {
	case p.OneGraph != nil:
		return []table.Topology{p.OneGraph.Topology}
	case p.Topologies != nil:
		return slices.DeleteFunc(slices.Clone(table.Generators), func(t table.Topology) bool { return !slices.Contains(p.Topologies, t) })
	case p.Capacities:
		return capacityTopologies
	}
	return table.Topologies
}

func (p Plan) solvers() []table.Solver {
	if p.Capacities {
		return table.Capacities
	}
	return table.Solvers
}

func (p Plan) appendSeeds(ids []table.ID, id table.ID, seeds int) []table.ID {
	for id.Seed = 1; id.Seed <= uint64(seeds) && p.Admits(id); id.Seed++ {
		ids = append(ids, id)
		if !id.Random() {
			break
		}
	}
	return ids
}

// Admits reports whether a cell, planned or not, is within the plan's choice of
// topologies, solvers, seeds and largest size. No MaxSize shuts out the smallest
// Ramanujan graph, so that the table keeps that row.
func (p Plan) Admits(id table.ID) bool {
	smallest := id.Topology == table.Ramanujan && id.Size == ramanujanSizes[0]
	solver := id.Solver.Simulated()
	return (p.Topologies == nil || slices.Contains(p.Topologies, id.Topology)) && (p.OneGraph == nil || id.Topology == p.OneGraph.Topology) &&
		slices.Contains(p.solvers(), solver) && (p.Solvers == nil || slices.Contains(p.Solvers, solver)) &&
		(p.Seeds == 0 || id.Seed <= uint64(p.Seeds)) &&
		(p.MaxSize == 0 || id.Size <= p.MaxSize || smallest)
}

func (p Plan) sizes(t table.Topology, s table.Solver) []int {
	switch {
	case p.OneGraph != nil:
		return []int{p.OneGraph.size()}
	case p.Capacities:
		return []int{cmp.Or(p.MaxSize, 1024)}
	}
	tops, rungs := standardTops, standardRungs
	if p.Quick {
		tops, rungs = quickTops, quickRungs
	}
	row, ok := tops[cmp.Or(alike[t], t)]
	if !ok {
		row = slowestTops
	}
	top := row[slices.Index(table.Solvers, s)] + p.Extend
	var ladder []int
	if t == table.Ramanujan {
		ladder = slices.Clone(ramanujanSizes[:min(top-firstRamanujanRung+1, len(ramanujanSizes))])
	} else {
		for size := MinSize; size <= 1<<top; size *= 2 {
			ladder = append(ladder, size)
		}
	}
	ladder = slices.DeleteFunc(ladder, func(size int) bool { return !p.Admits(table.ID{Topology: t, Solver: s, Size: size}) })
	return ladder[max(len(ladder)-rungs-p.Extend, 0):]
}
