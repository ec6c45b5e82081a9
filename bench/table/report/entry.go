package report

import (
	"math"
	"slices"

	"github.com/drw/drw/bench/table"
)

// An Entry is one solver on one topology, at one size.
type Entry struct {
	Topology table.Topology `json:"topology"`
	Solver   table.Solver   `json:"solver"`
	Nodes    int            `json:"n"`
	// Method is "simulated" or "computed". Computation names the way of a computed entry.
	Method      string `json:"method"`
	Computation string `json:"computation,omitempty"`
	Seeds       int    `json:"seeds"`

	// The Cost is by the solver's own guarantee, and Common by the common yardstick.
	Cost
	Common Cost `json:"common"`

	// Checks hold the same computation to simulated cells, from the smallest size.
	Checks []Check `json:"checks,omitempty"`
}

// The values of [Entry.Method].
const simulated, computed = "simulated", "computed"

// A Cost is an entry by one yardstick, as the geometric mean over its seeds.
type Cost struct {
	// Rounds and ModelTime are the upper end of what is known, and LeastRounds is the
	// lower. That is 0 for a mere upper bound.
	Rounds      float64 `json:"rounds"`
	ModelTime   float64 `json:"model_time"`
	LeastRounds float64 `json:"least_rounds"`
	// Spread is that of the seeds' model times. It is nil if there is one seed.
	Spread *Spread `json:"spread"`
	// Winner reports that the entry is the best of the paper's three solvers, or too close to
	// tell from it. A row has no winner until it has all three.
	Winner bool `json:"winner"`
	// Undecided reports that it is no winner at its upper end, but would be at its lower.
	Undecided bool `json:"undecided"`
}

// A Check is simulated ÷ computed rounds at one size, as the geometric mean over the
// graphs and seeds. It divides by the upper end of a range.
type Check struct {
	Nodes int     `json:"n"`
	Own   float64 `json:"ratio"`
	// Common is nil where the computation gives only a range or a bound.
	Common *float64 `json:"common_ratio"`
}

// entriesAt returns the entries that the cells of one topology give at a size, with the paper's solvers first.
func entriesAt(cells group, size int) (row []Entry) {
	for _, s := range columns {
		if e, ok := newEntry(cells, s, size); ok {
			row = append(row, e)
		}
	}
	nameWinners(row, func(e *Entry) *Cost { return &e.Cost })
	nameWinners(row, func(e *Entry) *Cost { return &e.Common })
	return row
}

var columns = slices.Concat(paperSolvers, slices.DeleteFunc(slices.Clone(table.Solvers), inPaper))

// sharedEntries returns the entries of one topology at a million nodes, if the paper's three
// solvers all have one. Otherwise they are at the largest size that the most solvers share.
func sharedEntries(cells group) (best []Entry) {
	if row := entriesAt(cells, table.Million); slices.ContainsFunc(row, func(e Entry) bool { return e.Winner }) {
		return row
	}
	var sizes []int
	for _, c := range cells {
		sizes = append(sizes, c.Size)
	}
	slices.Sort(sizes)
	for _, size := range slices.Compact(sizes) {
		if row := entriesAt(cells, size); len(row) >= len(best) {
			best = row
		}
	}
	return best
}

// newEntry takes simulated cells if there are any, and else computed ones.
func newEntry(cells group, s table.Solver, size int) (Entry, bool) {
	at := func(s table.Solver) group {
		return cells.where(func(c table.Cell) bool { return c.Solver == s && c.Size == size })
	}
	e := Entry{Topology: cells[0].Topology, Solver: s}
	seeds := at(s)
	computations := at(s.Computed())
	switch {
	case len(seeds) > 0 && seeds.hasOwn():
		e.Method = simulated
		e.Cost = costOf(seeds, unlessEarly(ownRounds), ownRounds)
		e.Common = costOf(seeds, unlessEarly(rounds), rounds)
	case len(computations) > 0:
		seeds = computations
		e.Method = computed
		e.Computation = seeds[0].Computed.Method
		e.Checks = checks(cells, s)
		e.Cost = costOf(seeds, func(c table.Cell) float64 { return c.Computed.Own.Low }, func(c table.Cell) float64 { return c.Computed.Own.High })
		e.Common = costOf(seeds, func(c table.Cell) float64 { return c.Computed.Common.Low }, func(c table.Cell) float64 { return c.Computed.Common.High })
	default:
		return e, false
	}
	e.Nodes = int(math.Round(seeds.mean(nodes)))
	e.Seeds = len(seeds)
	return e, true
}

// unlessEarly returns the lower end of some rounds, which is 0 if they are those at which the run was first judged.
func unlessEarly(rounds quantity) quantity {
	return func(c table.Cell) float64 {
		if c.Search != nil && c.Search.Early && rounds(c) == float64(c.Rounds) {
			return 0
		}
		return rounds(c)
	}
}

func costOf(seeds group, low, high quantity) Cost {
	modelTime := func(c table.Cell) float64 { return high(c) * c.MaxDegree }
	c := Cost{Rounds: seeds.mean(high), ModelTime: seeds.mean(modelTime), Spread: seeds.spread(modelTime)}
	if !seeds.hasZero(low) {
		c.LeastRounds = seeds.mean(low)
	}
	return c
}

func (c Cost) leastModelTime() float64 { return c.ModelTime * (c.LeastRounds / c.Rounds) }

// checks compares each simulated cell with the computed cell of the same graph.
func checks(cells group, s table.Solver) (all []Check) {
	computations := map[table.ID]*table.Computation{}
	for _, c := range cells {
		computations[c.ID] = c.Computed
	}
	twin := func(c table.Cell) *table.Computation {
		id := c.ID
		id.Solver = s.Computed()
		if !id.Random() {
			id.Seed = 1
		}
		return computations[id]
	}
	paired := cells.where(func(c table.Cell) bool { return c.Solver == s && twin(c) != nil })
	for _, seeds := range runs(paired, sameSize) {
		if !seeds.hasOwn() {
			continue
		}
		check := Check{
			Nodes: int(math.Round(seeds.mean(nodes))),
			Own:   seeds.mean(func(c table.Cell) float64 { return ownRounds(c) / twin(c).Own.High }),
		}
		if common := twin(seeds[0]).Common; common.Low == common.High {
			check.Common = known(seeds.mean(func(c table.Cell) float64 { return rounds(c) / twin(c).Common.High }))
		}
		all = append(all, check)
	}
	return all
}
