package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/output"
)

// PaperLaTeX returns the main table alone, for a paper. Each solver takes two of its columns, so
// that the numbers align at their powers of ten. Solvers that would crowd the page go under the others.
func (r *Report) PaperLaTeX() string {
	const mostAbreast = 4
	solvers := r.solvers()
	abreast := max(len(solvers), 1)
	if abreast > mostAbreast {
		abreast = (abreast + 1) / 2
	}
	f := float{section: r.mainTable(), alignment: "lr" + strings.Repeat("r@{}l", abreast), label: "tab:drw-model-time"}
	for some := range slices.Chunk(solvers, abreast) {
		b := block{header: []string{"Graph", "Nodes"}}
		for _, solver := range some {
			b.header = append(b.header, `\multicolumn{2}{c}{`+latex(columnName(solver))+`}`)
		}
		for _, entries := range byTopology(r.Table) {
			b.rows = append(b.rows, r.paperRows(entries, some)...)
		}
		f.blocks = append(f.blocks, b)
	}
	var b strings.Builder
	f.write(&b)
	return latexPreamble + b.String()
}

// paperRows returns the row of one topology, and that of its seeds' spreads if it has any.
func (r *Report) paperRows(entries []Entry, solvers []table.Solver) [][]string {
	means := []string{`\rule{0pt}{2.6ex}` + latexName(r.rowNames[entries[0].Topology]), output.Grouped(entries[0].Nodes)}
	spreads := []string{small(`\quad ` + spreadLabel), ""}
	several := false
	for _, solver := range solvers {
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
