package report

import (
	"cmp"
	"fmt"
	"strconv"
)

func (r *Report) ownExponents() section {
	s := exponents(fmt.Sprintf("Measured: the exponent of model time (rounds × largest degree) to meet each solver's own guarantee at ε = %g", r.Eps))
	for _, row := range r.Rows {
		s.addExponent(row.withOwn(), ownModelTime)
	}
	return s
}

func (r *Report) commonExponents() section {
	s := exponents("Measured: the exponent of model time by the common yardstick, which is the 2-norm with the sink at 0")
	for _, row := range r.Rows {
		s.addExponent(row, modelTime)
	}
	return s
}

func exponents(title string) section {
	return section{
		title:  title,
		header: []string{"topology", "solver", "sizes", "n", "exponent", "95% interval", "paper", "allowance", "bound"},
		notes: []string{
			"The paper's bounds hide logarithms. The allowance is what a factor ln² n adds to an exponent over the row's sizes.",
			"A bound holds if the interval ends at or under paper + allowance, and is exceeded if it begins above that.",
			"It is loose if it holds with room to spare: the interval ends under paper - allowance.",
		},
	}
}

func (s *section) addExponent(row Row, q quantity) {
	if row.Topology.IsOneGraph() {
		return
	}
	span, exponent, interval := none, none, none
	if len(row.sizes) > 0 {
		span = whole(row.sizes[0].mean(nodes)) + "–" + whole(row.largest().mean(nodes))
	}
	e := row.exponent(q)
	switch {
	case row.collapses(q):
		e = &Exponent{}
		exponent = "none"
		s.note("A row has no exponent if its model time falls more than tenfold from one size to the next.")
	case e == nil:
		e = &Exponent{}
	case group(row.Points).early():
		exponent = decimal(&e.Value) + "*"
		s.note("* Some runs had the 2-norm within ε when first judged, so this may be the exponent of an upper bound.")
	default:
		exponent = decimal(&e.Value)
	}
	if e.Low != nil {
		interval = decimal(e.Low) + " to " + decimal(e.High)
	}
	s.add(string(row.Topology), string(row.Solver), strconv.Itoa(len(row.sizes)), span,
		exponent, interval, decimal(row.Claimed), decimal(e.allowance), cmp.Or(string(e.Verdict), none))
}
