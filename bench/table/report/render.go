package report

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
)

// Text returns the main table, for a terminal.
func (r *Report) Text() string {
	if len(r.Table) == 0 {
		return ""
	}
	return asText(r.mainTable())
}

func asText(sections ...section) string {
	return render(sections, func(b *strings.Builder, s section) {
		fmt.Fprintf(b, "%s\n\n", s.title)
		columns := tabwriter.NewWriter(b, 0, 0, 2, ' ', 0)
		for _, row := range slices.Insert(s.styled(asItIs, asItIs, starred), 0, s.header) {
			fmt.Fprintln(columns, strings.Join(row, "\t"))
		}
		_ = columns.Flush() // a Builder cannot fail
		writeNotes(b, s.notes, asItIs)
	})
}

func asItIs(text string) string  { return text }
func starred(text string) string { return "**" + text + "**" }

// styled returns the rows with their words and their names escaped, and then some set in bold.
func (s section) styled(escape, escapeName, bold func(string) string) [][]string {
	rows := make([][]string, len(s.rows))
	for i, row := range s.rows {
		for j, text := range row {
			if j == 0 || slices.Contains(s.names, j) {
				text = escapeName(text)
			} else {
				text = escape(text)
			}
			if s.bold[[2]int{i, j}] {
				text = bold(text)
			}
			rows[i] = append(rows[i], text)
		}
	}
	return rows
}

var markdownEscaper = strings.NewReplacer(
	"*", `\*`, "_", `\_`, "|", `\|`, "`", "\\`", `\`, `\\`, "<", `\<`, "[", `\[`, "&", `\&`, "~", `\~`, "$", `\$`)

// Markdown returns the report as headings and pipe tables.
func (r *Report) Markdown() string { return asMarkdown(r.sections()...) }

func asMarkdown(sections ...section) string {
	return render(sections, func(b *strings.Builder, s section) {
		fmt.Fprintf(b, "## %s\n\n", s.title)
		for _, row := range slices.Insert(s.styled(markdownEscaper.Replace, markdownEscaper.Replace, starred), 0, s.header, slices.Repeat([]string{"---"}, len(s.header))) {
			fmt.Fprintf(b, "| %s |\n", strings.Join(row, " | "))
		}
		writeNotes(b, s.notes, markdownEscaper.Replace)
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
