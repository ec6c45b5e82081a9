package report

import (
	"fmt"
	"regexp"
	"strings"
)

var (
	latexEscaper = strings.NewReplacer(
		"ε", `$\varepsilon$`, "β", `$\beta$`, "×", `$\times$`, "÷", `$\div$`, "≤", `$\le$`, "ln² n", `$\ln^2 n$`, "–", "--",
		"*", `$^*$`, " "+computedMark, `$^\dagger$`, computedMark, `$^\dagger$`, "ő", `\H{o}`, "é", `\'e`,
		"%", `\%`, "&", `\&`, "#", `\#`, "$", `\$`, "_", `\_`, "{", `\{`, "}", `\}`, `"`, `\texttt{"}`,
		`\`, `\textbackslash{}`, "~", `\textasciitilde{}`, "^", `\textasciicircum{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`)
	scientific = regexp.MustCompile(`(^|[ $])(\d[.\d]*)e(-?\d+)\b`)
)

func latex(text string) string {
	if quoted := strings.HasPrefix(text, `"`); quoted { // a user's name, in which 1e3 is no number
		return latexEscaper.Replace(text)
	}
	return scientific.ReplaceAllString(latexEscaper.Replace(text), `${1}${2}$${\times}10^{${3}}$$`)
}

// LaTeX returns the report as floats for \input, each scaled down if the page is too narrow.
func (r *Report) LaTeX() string { return asLaTeX("l", r.sections()...) }

// PaperLaTeX returns the entries at a million nodes alone, laid out as the paper's Table 1.
func (r *Report) PaperLaTeX() string { return asLaTeX("c", r.paperTable()) }

// asLaTeX aligns the columns after the first as given.
func asLaTeX(alignment string, sections ...section) string {
	return "% Needs \\usepackage{graphicx}.\n" + render(sections, func(b *strings.Builder, s section) {
		bold := func(text string) string { return `\textbf{\boldmath ` + text + `}` }
		line := func(row []string) { fmt.Fprintf(b, "%s \\\\\n", strings.Join(row, " & ")) }
		fmt.Fprintf(b, "\\begin{table*}\n\\caption{%s}\n\\centering\\footnotesize\n", latex(s.title))
		b.WriteString("\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n")
		fmt.Fprintf(b, "\\begin{tabular}{l%s}\n\\hline\n", strings.Repeat(alignment, len(s.header)-1))
		var header []string
		for _, text := range s.header {
			header = append(header, bold(latex(text)))
		}
		line(header)
		b.WriteString("\\hline\n")
		for _, row := range s.styled(latex, bold) {
			line(row)
		}
		b.WriteString("\\hline\n\\end{tabular}}\n")
		writeNotes(b, s.notes, latex)
		b.WriteString("\\end{table*}\n")
	})
}
