package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"text/tabwriter"
)

// Text returns the report for a terminal.
func (r *Report) Text() string { return asText(r.sections()...) }

func asText(sections ...section) string {
	return render(sections, func(b *strings.Builder, s section) {
		fmt.Fprintf(b, "%s\n\n", s.title)
		columns := tabwriter.NewWriter(b, 0, 0, 2, ' ', 0)
		for _, row := range slices.Insert(s.rows, 0, s.header) {
			fmt.Fprintln(columns, strings.Join(row, "\t"))
		}
		_ = columns.Flush() // a Builder cannot fail
		writeNotes(b, s.notes, func(note string) string { return note })
	})
}

var markdownEscaper = strings.NewReplacer("*", `\*`)

// Markdown returns the report as headings and pipe tables.
func (r *Report) Markdown() string { return asMarkdown(r.sections()...) }

func asMarkdown(sections ...section) string {
	return render(sections, func(b *strings.Builder, s section) {
		fmt.Fprintf(b, "## %s\n\n", s.title)
		for _, row := range slices.Insert(s.rows, 0, s.header, slices.Repeat([]string{"---"}, len(s.header))) {
			fmt.Fprintf(b, "| %s |\n", markdownEscaper.Replace(strings.Join(row, " | ")))
		}
		writeNotes(b, s.notes, markdownEscaper.Replace)
	})
}

var (
	latexEscaper = strings.NewReplacer(
		"%", `\%`, "ε", `$\varepsilon$`, "β", `$\beta$`, "×", `$\times$`, "≤", `$\le$`, "ln² n", `$\ln^2 n$`, "–", "--", "*", `$^*$`)
	scientific = regexp.MustCompile(`(\d)e(-?\d+)`)
)

func latex(text string) string {
	return scientific.ReplaceAllString(latexEscaper.Replace(text), `${1}$${\times}10^{${2}}$$`)
}

// LaTeX returns the report as floats for \input, each scaled down if the page is too narrow.
func (r *Report) LaTeX() string {
	return "% Needs \\usepackage{graphicx}.\n" + render(r.sections(), func(b *strings.Builder, s section) {
		line := func(row []string) { fmt.Fprintf(b, "%s \\\\\n", latex(strings.Join(row, " & "))) }
		fmt.Fprintf(b, "\\begin{table*}\n\\caption{%s}\n\\centering\\footnotesize\n", latex(s.title))
		b.WriteString("\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n")
		fmt.Fprintf(b, "\\begin{tabular}{%s}\n\\hline\n", strings.Repeat("l", len(s.header)))
		line(s.header)
		b.WriteString("\\hline\n")
		for _, row := range s.rows {
			line(row)
		}
		b.WriteString("\\hline\n\\end{tabular}}\n")
		writeNotes(b, s.notes, latex)
		b.WriteString("\\end{table*}\n")
	})
}

func render(sections []section, write func(*strings.Builder, section)) string {
	var b strings.Builder
	for i, s := range sections {
		if i > 0 {
			b.WriteByte('\n')
		}
		write(&b, s)
	}
	return b.String()
}

func writeNotes(b *strings.Builder, notes []string, escape func(string) string) {
	if len(notes) > 0 {
		fmt.Fprintf(b, "\n%s\n", escape(strings.Join(notes, "\n")))
	}
}
