package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/output"
)

// A section is one table of the report, in words that every format shares.
type section struct {
	title  string
	header []string
	rows   [][]string
	notes  []string
	bold   map[[2]int]bool // by row and column
	names  []int           // the columns that hold names, besides the first
}

func (s *section) add(row ...string) { s.rows = append(s.rows, row) }

// extend adds to the last row.
func (s *section) extend(texts ...string) {
	last := &s.rows[len(s.rows)-1]
	*last = append(*last, texts...)
}

// embolden sets the last text of the last row in bold.
func (s *section) embolden() {
	if s.bold == nil {
		s.bold = map[[2]int]bool{}
	}
	row := len(s.rows) - 1
	s.bold[[2]int{row, len(s.rows[row]) - 1}] = true
}

// sections returns those that have something to show.
func (r *Report) sections() []section {
	return slices.DeleteFunc([]section{
		r.mainTable(), r.commonTable(), r.againstThePaper(), r.entrySources(), r.oneGraphs(),
		r.ownExponents(), r.commonExponents(),
		r.contest("model time by each solver's own guarantee", true, func(c Comparison) *Contest { return c.OwnModelTime }),
		r.contest("model time by the common yardstick", true, func(c Comparison) *Contest { return &c.ModelTime }),
		r.contest("rounds by the common yardstick", false, func(c Comparison) *Contest { return &c.Rounds }),
		r.contest("messages by the common yardstick", false, func(c Comparison) *Contest { return &c.Messages }),
		r.searches(), r.excluded(),
	}, func(s section) bool { return len(s.rows) == 0 })
}

const (
	none      = "-"
	earlyNote = "≤ marks an upper bound: a run was already within ε when first judged."
)

var tiesNote = fmt.Sprintf("A cost within a factor %g of the best is too close to tell from it, and wins too.", tooClose)

func (r *Report) oneGraphs() section {
	s := section{title: "Graphs of your own", header: []string{"topology", "n", "edges", "largest degree", "source", "sink"}, names: []int{4, 5}}
	for _, rows := range r.byTopology() {
		if c := rows[0].cells()[0]; c.Topology.IsOneGraph() {
			s.add(string(c.Topology), strconv.Itoa(c.Nodes), strconv.FormatInt(c.Edges, 10), short(c.MaxDegree), output.ShowName(c.Source), output.ShowName(c.Sink))
		}
	}
	return s
}

// note adds a note unless it is there.
func (s *section) note(text string) {
	if !slices.Contains(s.notes, text) {
		s.notes = append(s.notes, text)
	}
}

// contest compares the solvers by one measure, and says whether the paper makes a claim about it.
func (r *Report) contest(measure string, claimed bool, of func(Comparison) *Contest) section {
	s := section{title: "Measured: who wins in " + measure + ", at the largest size that all reached", header: []string{"topology", "n"}}
	s.note(tiesNote)
	solvers := slices.DeleteFunc(slices.Clone(table.Solvers), func(solver table.Solver) bool {
		return !slices.ContainsFunc(r.Rows, func(row Row) bool { return row.Solver == solver })
	})
	for _, solver := range solvers {
		s.header = append(s.header, string(solver))
	}
	s.header = append(s.header, "winner", "of the paper's three")
	if claimed {
		s.header = append(s.header, "the paper says")
	}
	for _, c := range r.Comparisons {
		if of(c) == nil {
			continue
		}
		row := []string{string(c.Topology), strconv.Itoa(c.Nodes)}
		var spreads []*Spread
		for _, solver := range solvers {
			spreads = append(spreads, of(c).Spreads[solver])
			text := none
			if value, ok := of(c).Values[solver]; ok {
				text = short(value)
			}
			if of(c).bounded[solver] {
				text = "≤" + text
				s.note(earlyNote)
			}
			row = append(row, text)
		}
		row = append(row, names(of(c).Winners), names(of(c).PaperWinners))
		if claimed {
			row = append(row, names(c.Claimed))
		}
		s.add(row...)
		s.addSpreads(spreads)
	}
	return s
}

const spreadLabel = "range of the seeds"

// addSpreads adds a row for the values in the last one, which begin in its third column, if any has several seeds.
func (s *section) addSpreads(spreads []*Spread) {
	if !anySpread(spreads) {
		return
	}
	row := make([]string, len(s.header))
	row[0] = "  " + spreadLabel
	for i, spread := range spreads {
		if spread != nil {
			row[2+i] = "(" + between(spread.Least, spread.Most) + ")"
		}
	}
	s.add(row...)
	s.note(meansNote)
}

const meansNote = "A value with several seeds is their geometric mean."

func anySpread(spreads []*Spread) bool {
	return slices.ContainsFunc(spreads, func(s *Spread) bool { return s != nil })
}

func (r *Report) searches() section {
	s := section{
		title:  "Measured: the paper's process at its largest sizes",
		header: []string{"topology", "n", "β", "halvings", "hitting time", "rounds", "guaranteed", "all levels", "theorem"},
		notes: []string{
			"Rounds are at the accepted rate β: until the 2-norm was within ε, and until every guaranteed node was.",
			"All levels adds the rest of the search. The theorem's budget for as many levels is computed, not run.",
		},
	}
	for _, row := range r.Rows {
		for _, seeds := range []group{row.largest(), row.Million} {
			if seeds == nil || row.Solver != table.DRW {
				continue
			}
			mean := func(of func(*table.Search) float64) float64 {
				return seeds.mean(func(c table.Cell) float64 { return of(c.Search) })
			}
			halvings := math.Log2(mean(func(s *table.Search) float64 { return math.Exp2(float64(s.Halvings)) }))
			s.add(string(row.Topology), whole(seeds.mean(nodes)),
				short(mean(func(s *table.Search) float64 { return s.Beta })), short(halvings),
				short(mean(func(s *table.Search) float64 { return s.HittingTime })), short(seeds.mean(rounds)),
				short(mean(func(s *table.Search) float64 { return float64(s.GuaranteedRounds) })),
				short(mean(func(s *table.Search) float64 { return float64(s.TotalRounds) })),
				short(mean(func(s *table.Search) float64 { return s.TheoremRounds })))
		}
	}
	return s
}

func (r *Report) excluded() section {
	s := section{title: "Left out of the fit: these sizes, with all their seeds", header: []string{"cell", "reason"}}
	for _, row := range r.Rows {
		for _, seeds := range runs(row.Excluded, sameSize) {
			before := len(s.rows)
			for _, c := range seeds {
				if c.Limited {
					s.add(c.ID.String(), fmt.Sprintf("met the work limit of %d rounds", c.MaxRounds))
				}
			}
			if len(s.rows) == before {
				s.add(seeds[0].ID.String(), "has the same graph as a smaller size")
			}
		}
	}
	return s
}

func names(solvers []table.Solver) string { return cmp.Or(table.Join(solvers, ", "), none) }

func whole(x float64) string { return strconv.FormatFloat(x, 'f', 0, 64) }

// decimal writes two places, and no sign on a zero.
func decimal(x *float64) string {
	if x == nil {
		return none
	}
	return strings.Replace(strconv.FormatFloat(*x, 'f', 2, 64), "-0.00", "0.00", 1)
}

var exponentTrimmer = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

// short writes three digits, as in 0.25, 512 and 1.23e6.
func short(x float64) string { return exponentTrimmer.Replace(strconv.FormatFloat(x, 'g', 3, 64)) }
