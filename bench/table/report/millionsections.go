package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/bench/table"
)

const computedMark = "†"

// The paper's names for its columns and rows.
var (
	paperHeader = []string{"Graph", "DRW-LSolve", "Zouzias et al.", "Tutunov et al."}
	paperNames  = map[table.Topology]string{
		table.Complete: "Complete", table.Star: "Star", table.BinaryTree: "Binary tree", table.Grid: "Grid",
		table.ErdosRenyi: "Erdős–Rényi", table.RGG: "RGG-Disc", table.RGGKNN: "RGG-cNN", table.Ramanujan: "Ramanujan", table.Path: "Path",
	}
)

func (r *Report) millionRows() [][]Entry {
	return runs(r.Million, func(a, b Entry) bool { return a.Topology == b.Topology })
}

// paperTable is the paper's Table 1, with numbers in place of its bounds.
func (r *Report) paperTable() section {
	s := section{
		title:  fmt.Sprintf("Table 1 at a million nodes: model time to meet each solver's own guarantee at ε = %g, with the winners in bold", r.Eps),
		header: paperHeader,
		notes: []string{
			"Model time is rounds × largest degree.",
			"The guarantee of DRW-LSolve is the 2-norm and every guaranteed node within ε. That of the others is the 2-norm with both vectors centred.",
			fmt.Sprintf("An entry within a factor %g of the best is too close to tell from it, and wins too.", tooClose),
		},
	}
	for _, row := range r.millionRows() {
		name, ok := paperNames[row[0].Topology]
		if !ok {
			name = string(row[0].Topology)
		}
		if n := float64(row[0].Nodes); math.Abs(n/table.Million-1) > 0.01 {
			name += " (n = " + whole(n) + ")"
		}
		s.addEntries(name, row, func(e Entry) Cost { return e.Cost })
	}
	return s
}

// commonTable gives the other yardstick, and the winners by each.
func (r *Report) commonTable() section {
	s := section{
		title:  "The same by the common yardstick, which is the 2-norm with the sink at 0",
		header: []string{"topology", "drw", "zouzias", "tutunov", "winner", "by own guarantee", "in the paper"},
	}
	var differ, open []table.Topology
	for _, row := range r.millionRows() {
		t := row[0].Topology
		s.addEntries(string(t), row, func(e Entry) Cost { return e.Common })
		own, common := solversOf(row, func(e Entry) bool { return e.Winner }), solversOf(row, func(e Entry) bool { return e.Common.Winner })
		winners := names(common)
		if undecided := solversOf(row, func(e Entry) bool { return e.Common.Undecided }); undecided != nil {
			winners = winners + "; perhaps " + names(undecided)
			open = append(open, t)
		}
		if !slices.Equal(own, common) {
			differ = append(differ, t)
		}
		s.extend(winners, names(own), names(paperWinners(t)))
	}
	if differ != nil {
		s.note("The two yardsticks name different winners on " + table.Join(differ, ", ") + ".")
	} else if slices.ContainsFunc(r.Million, func(e Entry) bool { return e.Winner }) {
		s.note("Among the entries that are known, the two yardsticks name the same winners.")
	}
	if open != nil {
		s.note("They may differ on " + table.Join(open, ", ") + ", where an entry is only bounded and could win.")
	}
	return s
}

func solversOf(row []Entry, chosen func(Entry) bool) (solvers []table.Solver) {
	for _, e := range row {
		if chosen(e) {
			solvers = append(solvers, e.Solver)
		}
	}
	return solvers
}

// addEntries adds a row with the model time of each of the paper's solvers.
func (s *section) addEntries(name string, row []Entry, costOf func(Entry) Cost) {
	s.add(name)
	for _, solver := range paperSolvers {
		i := slices.IndexFunc(row, func(e Entry) bool { return e.Solver == solver })
		if i < 0 {
			s.extend(none)
			continue
		}
		c := costOf(row[i])
		text := between(c.leastModelTime(), c.ModelTime)
		if row[i].Method == computed {
			text += " " + computedMark
			s.note(computedMark + " Computed from the solver's dynamics on the real graph, not simulated. A range or ≤ gives all that is known.")
		}
		s.extend(text)
		if c.Winner {
			s.embolden()
		}
	}
}

// between writes a value, a range or an upper bound.
func between(low, high float64) string {
	switch {
	case low == 0:
		return "≤" + short(high)
	case short(low) == short(high):
		return short(high)
	}
	return short(low) + " to " + short(high)
}

// entrySources says where each entry comes from, and how far a computed one can be trusted.
func (r *Report) entrySources() section {
	s := section{
		title:  "How each entry was found, and simulated ÷ computed rounds at the largest sizes that have both",
		header: []string{"topology", "solver", "n", "rounds", "method", "checked at n", "own guarantee", "common yardstick"},
	}
	for _, e := range r.Million {
		method := "simulated, 1 seed"
		switch {
		case e.Method == computed:
			method = "computed: " + e.Computation
			s.note("A ratio divides by the upper end of a range. Simulated gossip and packets are read at marks 1.19 apart, which raises theirs.")
		case e.Seeds > 1:
			method = fmt.Sprintf("simulated, mean of %d seeds", e.Seeds)
		}
		s.add(string(e.Topology), string(e.Solver), strconv.Itoa(e.Nodes), between(e.LeastRounds, e.Rounds), method)
		const shown = 4
		var sizes, own, common []string
		for _, c := range e.Checks[max(len(e.Checks)-shown, 0):] {
			sizes = append(sizes, strconv.Itoa(c.Nodes))
			own = append(own, decimal(&c.Own))
			if c.Common != nil {
				common = append(common, decimal(c.Common))
			}
		}
		for _, list := range [][]string{sizes, own, common} {
			if list == nil {
				list = []string{none}
			}
			s.extend(strings.Join(list, ", "))
		}
	}
	return s
}
