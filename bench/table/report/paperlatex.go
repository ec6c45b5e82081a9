package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/drw/drw/internal/output"
)

// PaperLaTeX returns the main table alone, for a paper. Each solver takes two of its columns, so
// that the numbers align at their powers of ten.
func (r *Report) PaperLaTeX() string {
	f := float{section: r.mainTable(), alignment: "lr" + strings.Repeat("r@{}l", len(r.solvers())), label: "tab:drw-model-time"}
	for i, name := range f.section.header {
		if i < 2 {
			f.header = append(f.header, name)
		} else {
			f.header = append(f.header, `\multicolumn{2}{c}{`+latex(name)+`}`)
		}
	}
	for _, entries := range byTopology(r.Table) {
		f.rows = append(f.rows, r.paperRows(entries)...)
	}
	var b strings.Builder
	f.write(&b)
	return latexPreamble + b.String()
}

// paperRows returns the row of one topology, and that of its seeds' spreads if it has any.
func (r *Report) paperRows(entries []Entry) [][]string {
	means := []string{`\rule{0pt}{2.6ex}` + latex(topologyName(entries[0].Topology)), output.Grouped(entries[0].Nodes)}
	spreads := []string{small(`\quad ` + spreadLabel), ""}
	several := false
	for _, solver := range r.solvers() {
		e := entryOf(entries, solver)
		if e == nil {
			means = append(means, `\multicolumn{2}{c}{--}`)
			spreads = append(spreads, "", "")
			continue
		}
		power := powerOf(e.ModelTime)
		digits, rest := power.digits(e.leastModelTime(), e.ModelTime), power.String()
		if e.Method == computed {
			rest += `\,$^\dagger$`
		}
		if e.Winner {
			digits, rest = latexBold(digits), latexBold(rest)
		}
		means = append(means, digits, rest)
		if e.Spread == nil {
			spreads = append(spreads, "", "")
			continue
		}
		several = true
		spreads = append(spreads, small("("+power.digits(e.Spread.Least, e.Spread.Most)+")"), small(power.String()))
	}
	if !several {
		return [][]string{means}
	}
	return [][]string{means, spreads}
}

func small(text string) string { return `{\scriptsize ` + text + `}` }

// A power is the exponent of a power of ten.
type power int

// powerOf returns that of a number which is rounded to three digits.
func powerOf(x float64) power {
	_, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', 2, 64), "e")
	p, _ := strconv.Atoi(exponent) // which has just been written
	return power(p)
}

func (p power) String() string { return fmt.Sprintf(`${}\times10^{%d}$`, int(p)) }

// digits writes a value, a range or an upper bound, as multiples of the power.
func (p power) digits(low, high float64) string {
	of := func(x float64) string { return strconv.FormatFloat(x/math.Pow10(int(p)), 'f', 2, 64) }
	switch {
	case low == 0:
		return `$\le$` + of(high)
	case of(low) == of(high):
		return of(high)
	}
	return of(low) + "--" + of(high)
}
