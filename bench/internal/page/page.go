// Package page writes the tables of the manual.
package page

import (
	"fmt"
	"io"
	"strings"
)

// Section opens a part of a page, at a level from 1, with a paragraph under its title.
func Section(w io.Writer, level int, title, text string) {
	if level > 1 {
		fmt.Fprintln(w)
	}
	fmt.Fprintf(w, "%s %s\n\n%s\n", strings.Repeat("#", level), title, text)
}

// Heading opens a table whose columns, but for the first, are numbers.
func Heading(w io.Writer, titles ...string) {
	fmt.Fprintf(w, "\n| %s |\n|---|%s\n", strings.Join(titles, " | "), strings.Repeat("--:|", len(titles)-1))
}

// Scientific writes a large number with two digits, such as 1.2×10⁶.
func Scientific(x float64) string {
	digits, power, _ := strings.Cut(fmt.Sprintf("%.1e", x), "e+")
	raised := strings.Map(func(r rune) rune { return []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")[r-'0'] }, strings.TrimPrefix(power, "0"))
	return digits + "×10" + raised
}
