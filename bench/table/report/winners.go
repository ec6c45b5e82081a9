package report

import (
	"maps"
	"slices"

	"github.com/drw/drw/bench/table"
)

// paperSolvers are the columns of the paper's table.
var paperSolvers = []table.Solver{table.DRW, table.Zouzias, table.Tutunov}

func inPaper(s table.Solver) bool { return slices.Contains(paperSolvers, s) }

// tooClose is the factor within which two costs both win. A simulated cost is read at
// marks 1.19 apart and rests on few seeds, and a computed one may be off by up to 1.4.
const tooClose = 1.5

// winners returns the solvers whose cost is the least, or too close to tell from it.
func winners(costs map[table.Solver]float64) []table.Solver { return within(tooClose, costs) }

// within returns the solvers whose value is at most a factor times the least.
func within(factor float64, values map[table.Solver]float64) []table.Solver {
	all := slices.Collect(maps.Values(values))
	return slices.DeleteFunc(slices.Clone(table.Solvers), func(s table.Solver) bool {
		value, ok := values[s]
		return !ok || !(value <= factor*slices.Min(all))
	})
}

// claimedWinners returns the entries that the paper prints in bold. They have the least
// exponent, except that on Ramanujan graphs it gives gossip the smaller constant.
func claimedWinners(t table.Topology) []table.Solver {
	if t == table.Ramanujan {
		return []table.Solver{table.Zouzias}
	}
	exponents := map[table.Solver]float64{}
	for _, s := range paperSolvers {
		if claim, ok := table.Claim(t, s); ok {
			exponents[s] = claim
		}
	}
	return within(1, exponents)
}

// nameWinners marks them among the paper's solvers, if the row has all three.
func nameWinners(row []Entry, costOf func(*Entry) *Cost) {
	costs := map[table.Solver]float64{}
	for i, e := range row {
		if inPaper(e.Solver) {
			costs[e.Solver] = costOf(&row[i]).ModelTime
		}
	}
	if len(costs) < len(paperSolvers) {
		return
	}
	for i, e := range row {
		if c := costOf(&row[i]); inPaper(e.Solver) {
			atBest := maps.Clone(costs)
			atBest[e.Solver] = c.leastModelTime()
			c.Winner = slices.Contains(winners(costs), e.Solver)
			c.Undecided = !c.Winner && slices.Contains(winners(atBest), e.Solver)
		}
	}
}
