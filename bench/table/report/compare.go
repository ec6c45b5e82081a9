package report

import (
	"math"
	"slices"

	"github.com/drw/drw/bench/table"
)

// A Comparison sets the solvers of a topology side by side, at the largest size that all reached.
type Comparison struct {
	Topology table.Topology `json:"topology"`
	Nodes    int            `json:"n"`
	// Claimed lists the solvers that the paper's table prints in bold.
	Claimed []table.Solver `json:"claimed_winners"`

	Rounds    Contest `json:"rounds"`
	ModelTime Contest `json:"model_time"`
	Messages  Contest `json:"messages"`
	// OwnModelTime is by each solver's own guarantee, where the others are by the common
	// yardstick. It is nil if a cell lacks that measure.
	OwnModelTime *Contest `json:"own_model_time"`
}

// A Contest is a comparison by one measure. Solvers that are too close to tell from the best win too.
type Contest struct {
	Values  map[table.Solver]float64 `json:"values"` // geometric means over the seeds
	Spreads map[table.Solver]*Spread `json:"spreads"`
	Winners []table.Solver           `json:"winners"`
	// PaperWinners are the best of the solvers in the paper's table.
	PaperWinners []table.Solver `json:"winners_among_papers"`

	bounded map[table.Solver]bool // whose value is only an upper bound
}

// compare reports false unless two solvers or more have a size in common.
func compare(rows []Row) (Comparison, bool) {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return len(r.sizes) == 0 })
	if len(rows) < 2 {
		return Comparison{}, false
	}
	for _, candidate := range slices.Backward(rows[0].sizes) {
		entrants := map[table.Solver]group{}
		for _, row := range rows {
			if i := slices.IndexFunc(row.sizes, func(g group) bool { return g[0].Size == candidate[0].Size }); i >= 0 {
				entrants[row.Solver] = row.sizes[i]
			}
		}
		if len(entrants) == len(rows) {
			return newComparison(rows[0].Topology, candidate.mean(nodes), entrants), true
		}
	}
	return Comparison{}, false
}

func newComparison(t table.Topology, n float64, entrants map[table.Solver]group) Comparison {
	contest := func(q, itsRounds quantity) Contest {
		c := Contest{Values: map[table.Solver]float64{}, Spreads: map[table.Solver]*Spread{}, bounded: map[table.Solver]bool{}}
		papers := map[table.Solver]float64{}
		for s, seeds := range entrants {
			c.Values[s] = seeds.mean(q)
			c.Spreads[s] = seeds.spread(q)
			c.bounded[s] = seeds.hasZero(unlessEarly(itsRounds))
			if inPaper(s) {
				papers[s] = c.Values[s]
			}
		}
		c.Winners, c.PaperWinners = winners(c.Values), winners(papers)
		return c
	}
	c := Comparison{
		Topology: t, Nodes: int(math.Round(n)), Claimed: claimedWinners(t),
		Rounds: contest(rounds, rounds), ModelTime: contest(modelTime, rounds), Messages: contest(messages, rounds),
	}
	hasOwn := true
	for _, seeds := range entrants {
		hasOwn = hasOwn && seeds.hasOwn()
	}
	if hasOwn {
		c.OwnModelTime = new(contest(ownModelTime, ownRounds))
	}
	return c
}
