package report

import (
	"math"
	"slices"

	"github.com/drw/drw/bench/table"
)

// An Entry is one of the paper's three solvers on one topology, at a million nodes.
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
	// Winner reports that the entry is the row's best, or too close to tell from it. A
	// row has no winner until it has all three entries.
	Winner bool `json:"winner"`
	// Undecided reports that it is no winner at its upper end, but would be at its lower.
	Undecided bool `json:"undecided"`
}

// tooClose is the factor within which two entries both win. A simulated entry is read at
// marks 1.19 apart and may rest on one seed, and a computed one may be off by up to 1.4.
const tooClose = 1.5

// A Check is simulated ÷ computed rounds at one size, as the geometric mean over the
// graphs and seeds. It divides by the upper end of a range.
type Check struct {
	Nodes int     `json:"n"`
	Own   float64 `json:"ratio"`
	// Common is nil where the computation gives only a range or a bound.
	Common *float64 `json:"common_ratio"`
}

// paperSolvers are the columns of the paper's table.
var paperSolvers = []table.Solver{table.DRW, table.Zouzias, table.Tutunov}

// paperWinners returns the entries that the paper prints in bold. They have the least
// exponent, except that on Ramanujan graphs it gives gossip the smaller constant.
func paperWinners(t table.Topology) []table.Solver {
	if t == table.Ramanujan {
		return []table.Solver{table.Zouzias}
	}
	return least(claims(t))
}

// millionEntries returns the entries that the cells can give, a topology at a time.
func millionEntries(cells group) []Entry {
	entries := []Entry{}
	for _, cells := range runs(cells, func(a, b table.Cell) bool { return a.Topology == b.Topology }) {
		var row []Entry
		for _, s := range paperSolvers {
			if e, ok := newEntry(cells, s); ok && !e.Topology.IsOneGraph() {
				row = append(row, e)
			}
		}
		if len(row) == len(paperSolvers) {
			nameWinners(row, func(e *Entry) *Cost { return &e.Cost })
			nameWinners(row, func(e *Entry) *Cost { return &e.Common })
		}
		entries = append(entries, row...)
	}
	return entries
}

// newEntry takes simulated cells if there are any, and else computed ones.
func newEntry(cells group, s table.Solver) (Entry, bool) {
	at := func(s table.Solver) group {
		return cells.where(func(c table.Cell) bool { return c.Solver == s && c.Size == table.Million })
	}
	e := Entry{Topology: cells[0].Topology, Solver: s, Method: simulated}
	seeds := at(s)
	computations := at(s.Computed())
	if len(seeds) > 0 && seeds.hasOwn() {
		e.Cost, e.Common = costOf(seeds, ownRounds, ownRounds), costOf(seeds, rounds, rounds)
	} else if len(computations) > 0 {
		seeds = computations
		e.Method = computed
		e.Computation = seeds[0].Computed.Method
		e.Checks = checks(cells, s)
		e.Cost = costOf(seeds, func(c table.Cell) float64 { return c.Computed.Own.Low }, func(c table.Cell) float64 { return c.Computed.Own.High })
		e.Common = costOf(seeds, func(c table.Cell) float64 { return c.Computed.Common.Low }, func(c table.Cell) float64 { return c.Computed.Common.High })
	} else {
		return e, false
	}
	e.Nodes = int(math.Round(seeds.mean(nodes)))
	e.Seeds = len(seeds)
	return e, true
}

func costOf(seeds group, low, high quantity) Cost {
	c := Cost{Rounds: seeds.mean(high), ModelTime: seeds.mean(func(c table.Cell) float64 { return high(c) * c.MaxDegree })}
	if !slices.ContainsFunc(seeds, func(c table.Cell) bool { return low(c) == 0 }) {
		c.LeastRounds = seeds.mean(low)
	}
	return c
}

func (c Cost) leastModelTime() float64 { return c.ModelTime * c.LeastRounds / c.Rounds }

func nameWinners(row []Entry, costOf func(*Entry) *Cost) {
	best := math.Inf(1)
	for i := range row {
		best = min(best, costOf(&row[i]).ModelTime)
	}
	for i := range row {
		c := costOf(&row[i])
		c.Winner = c.ModelTime <= tooClose*best
		c.Undecided = !c.Winner && c.leastModelTime() <= tooClose*best
	}
}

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
