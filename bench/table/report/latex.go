package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	// specials are the characters that LaTeX reads as commands, or would set as others.
	specials = []string{
		"%", `\%`, "&", `\&`, "#", `\#`, "$", `\$`, "_", `\_`, "{", `\{`, "}", `\}`, `"`, `\texttt{"}`,
		`\`, `\textbackslash{}`, "~", `\textasciitilde{}`, "^", `\textasciicircum{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	}
	latexEscaper = strings.NewReplacer(slices.Concat(specials, []string{
		"ε", `$\varepsilon$`, "β", `$\beta$`, "×", `$\times$`, "÷", `$\div$`, "≤", `$\le$`, "ln² n", `$\ln^2 n$`, "–", "--", "*", `$^*$`,
		" " + computedMark, `$^\dagger$`, computedMark + " ", `$^\dagger$`, " " + oursMark, `$^\ddagger$`, oursMark + " ", `$^\ddagger$`,
	})...)
	// A name may begin a row, where the line break before it would take a bracket or a star for its own.
	nameEscaper = strings.NewReplacer(slices.Concat(specials, []string{
		"[", "{[}", "*", "{*}", "  ", `\ \ `, "ő", `\H{o}`, "é", `\'e`, "–", `\textendash{}`,
	})...)

	scientific = regexp.MustCompile(`(^|[ $(])(\d[.\d]*)e(-?\d+)\b`)
	ligature   = regexp.MustCompile("[-'`,!?]{2,}") // marks that would join into dashes and others
)

// latexName sets a name letter for letter.
func latexName(name string) string {
	return ligature.ReplaceAllStringFunc(nameEscaper.Replace(name), func(marks string) string {
		return strings.Join(strings.Split(marks, ""), "{}")
	})
}

// latex sets our own words and numbers.
func latex(text string) string {
	return scientific.ReplaceAllString(latexEscaper.Replace(text), `${1}${2}$${\times}10^{${3}}$$`)
}

func latexBold(text string) string { return `\textbf{\boldmath ` + text + `}` }

const latexPreamble = "% Needs \\usepackage{graphicx}. Some letters in names also need \\usepackage[T1]{fontenc}.\n"

// LaTeX returns the whole report as floats for \input.
func (r *Report) LaTeX() string {
	var parts []section
	for _, s := range r.sections() {
		parts = append(parts, s.inPages()...)
	}
	return latexPreamble + render(parts, func(b *strings.Builder, s section) {
		var header []string
		for _, text := range s.header {
			header = append(header, latexBold(latex(text)))
		}
		blocks := []block{{header, s.styled(latex, latexName, latexBold)}}
		float{section: s, alignment: strings.Repeat("l", len(header)), blocks: blocks}.write(b)
	})
}

// inPages cuts a section into parts that each fit on a page.
func (s section) inPages() (parts []section) {
	const mostRows = 36
	if len(s.rows) <= mostRows || s.bold != nil {
		return []section{s}
	}
	for rows := range slices.Chunk(s.rows, mostRows) {
		part := s
		part.rows = rows
		if parts != nil {
			part.title += ", continued"
		}
		parts = append(parts, part)
	}
	return parts
}

// A block is a header and its rows, in LaTeX.
type block struct {
	header []string
	rows   [][]string
}

// A float is a section whose table is some blocks, one under the other.
type float struct {
	section
	alignment string
	blocks    []block
	label     string // for \ref, if it has one
}

// write scales the table down if the page is too narrow. Each note is a line of its own.
func (f float) write(b *strings.Builder) {
	line := func(row []string) { fmt.Fprintf(b, "%s \\\\\n", strings.Join(row, " & ")) }
	fmt.Fprintf(b, "\\begin{table*}\n\\caption{%s.}\n", latex(f.title))
	if f.label != "" {
		fmt.Fprintf(b, "\\label{%s}\n", f.label)
	}
	b.WriteString("\\centering\\footnotesize\\setlength{\\tabcolsep}{4pt}\\medskip\n\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n")
	fmt.Fprintf(b, "\\begin{tabular}{%s}\n\\hline\n", f.alignment)
	for _, block := range f.blocks {
		line(block.header)
		b.WriteString("\\hline\n")
		for _, row := range block.rows {
			line(row)
		}
		b.WriteString("\\hline\n")
	}
	b.WriteString("\\end{tabular}}\n\\par\\smallskip\\raggedright\n")
	for _, note := range f.notes {
		fmt.Fprintf(b, "%s\\par\n", latex(note))
	}
	b.WriteString("\\end{table*}\n")
}
