package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/output"
)

const computedMark, oursMark = "†", "‡"

func byTopology(entries []Entry) [][]Entry {
	return runs(entries, func(a, b Entry) bool { return a.Topology == b.Topology })
}

// solvers returns the columns of the table that have any entry.
func (r *Report) solvers() []table.Solver {
	return slices.DeleteFunc(slices.Clone(columns), func(s table.Solver) bool { return entryOf(r.Table, s) == nil })
}

func entryOf(entries []Entry, s table.Solver) *Entry {
	if i := slices.IndexFunc(entries, func(e Entry) bool { return e.Solver == s }); i >= 0 {
		return &entries[i]
	}
	return nil
}

// mainTable is the paper's Table 1, with numbers in place of its bounds.
func (r *Report) mainTable() section {
	s := r.entryTable(func(e Entry) Cost { return e.Cost })
	s.title = fmt.Sprintf("Model time to meet each solver's own guarantee at ε = %g", r.Eps)
	if r.hasWinners() {
		s.title += ", with the winners in bold"
		s.notes = slices.Insert(s.notes, 0, tiesNote)
	}
	s.notes = slices.Insert(s.notes, 0,
		"Model time is rounds × largest degree.",
		"The guarantee of packets is the 2-norm and every guaranteed node within ε. That of the others is the 2-norm with both vectors centred.")
	return s
}

func (r *Report) hasWinners() bool {
	return slices.ContainsFunc(r.Table, func(e Entry) bool { return e.Winner })
}

// commonTable gives the other yardstick, and says where its winners differ.
func (r *Report) commonTable() section {
	s := r.entryTable(func(e Entry) Cost { return e.Common })
	s.title = "The same by the common yardstick, which is the 2-norm with the sink at 0"
	var differ, open []table.Topology
	for _, row := range byTopology(r.Table) {
		if slices.ContainsFunc(row, func(e Entry) bool { return e.Winner != e.Common.Winner }) {
			differ = append(differ, row[0].Topology)
		}
		if slices.ContainsFunc(row, func(e Entry) bool { return e.Common.Undecided }) {
			open = append(open, row[0].Topology)
		}
	}
	if differ != nil {
		s.note("The two yardsticks name different winners on " + table.Join(differ, ", ") + ".")
	} else if r.hasWinners() {
		s.note("Among the entries that are known, the two yardsticks name the same winners.")
	}
	if open != nil {
		s.note("They may differ on " + table.Join(open, ", ") + ", where an entry is only bounded and could win.")
	}
	return s
}

// entryTable has a row for each topology, with the model time of each solver by one yardstick.
func (r *Report) entryTable(costOf func(Entry) Cost) section {
	s := section{header: []string{"Graph", "Nodes"}}
	for _, solver := range r.solvers() {
		s.header = append(s.header, columnName(solver))
	}
	for _, row := range byTopology(r.Table) {
		s.add(r.rowNames[row[0].Topology], output.Grouped(row[0].Nodes))
		spreads := make([]*Spread, len(r.solvers()))
		for i, solver := range r.solvers() {
			if e := entryOf(row, solver); e != nil {
				s.addCost(costOf(*e), e.Method)
				spreads[i] = costOf(*e).Spread
			} else {
				s.extend(none)
			}
		}
		s.addSpreads(spreads)
	}
	if ours := slices.DeleteFunc(r.solvers(), inPaper); len(ours) > 0 {
		s.note(oursNote(ours))
	}
	return s
}

func columnName(s table.Solver) string {
	if inPaper(s) {
		return solverNames[s]
	}
	return solverNames[s] + " " + oursMark
}

// addCost adds a cost to the last row.
func (s *section) addCost(c Cost, method string) {
	text := between(c.leastModelTime(), c.ModelTime)
	if method == computed {
		text += " " + computedMark
		s.note(computedMark + " Computed from the solver's dynamics on the real graph, not simulated. A range or ≤ gives all that is known.")
	} else if c.LeastRounds == 0 {
		s.note(earlyNote)
	}
	s.extend(text)
	if c.Winner {
		s.embolden()
	}
}

var ourSolvers = map[table.Solver]string{
	table.Rotor:           " Rotors are signed packets that serve a node's neighbours in turn.",
	table.TutunovSpectrum: " True spectrum is Chebyshev iteration that is told the least and the greatest eigenvalue.",
}

func oursNote(ours []table.Solver) string {
	note := oursMark + " Added by the drw project, and outside the choice of winners."
	for _, s := range ours {
		note += ourSolvers[s]
	}
	return note
}

// againstThePaper sets the winners beside those that the paper names.
func (r *Report) againstThePaper() section {
	s := section{title: "The winners, beside the paper's", header: []string{"topology", "own guarantee", "common yardstick", "in the paper"}}
	for _, row := range byTopology(r.Table) {
		own := solversOf(row, func(e Entry) bool { return e.Winner })
		common := names(solversOf(row, func(e Entry) bool { return e.Common.Winner }))
		if undecided := solversOf(row, func(e Entry) bool { return e.Common.Undecided }); undecided != nil {
			common += "; perhaps " + names(undecided)
		}
		if claimed := claimedWinners(row[0].Topology); own != nil && len(claimed) > 0 {
			s.add(string(row[0].Topology), names(own), common, names(claimed))
		}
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

// entries returns those of the table, and then any others at a million nodes.
func (r *Report) entries() []Entry {
	inTable := func(e Entry) bool {
		return slices.ContainsFunc(r.Table, func(other Entry) bool {
			return other.Topology == e.Topology && other.Solver == e.Solver && other.Nodes == e.Nodes
		})
	}
	return slices.Concat(r.Table, slices.DeleteFunc(slices.Clone(r.Million), inTable))
}

// entrySources says where each entry comes from, and how far a computed one can be trusted.
func (r *Report) entrySources() section {
	s := section{
		title:  "How each entry was found, and simulated ÷ computed rounds at the largest sizes that have both",
		header: []string{"topology", "solver", "n", "rounds", "method", "checked at n", "own guarantee", "common yardstick"},
	}
	for _, e := range r.entries() {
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
