package graphio

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// What the name of a column says about it. Names are compared in lower case,
// without spaces or punctuation.

// endNames lists the names of an edge's two ends. Sure ones make a header by
// themselves; the others are also plausible names of nodes.
var endNames = []struct {
	from, to *regexp.Regexp
	sure     bool
}{
	{whole(`(source|src|from)(node|vertex)?(id|name)?`), whole(`(target|tgt|dst|dest|destination|to)(node|vertex)?(id|name)?`), true},
	{whole(`(source|src|from|start|origin).*`), whole(`(target|tgt|dst|dest|sink|end|to).*`), false},
	{whole(`u`), whole(`v`), false},
	{whole(`i`), whole(`j`), false},
	{whole(`row`), whole(`col(umn)?`), false},
	{whole(`head`), whole(`tail`), false},
	{whole(`(node|vertex|id)(id)?[1a](id)?`), whole(`(node|vertex|id)(id)?[2b](id)?`), false},
}

const timePattern = `ts?|.*(time|date|year|unixts).*`

var (
	// weightNames lists the names of a weight, best first.
	weightNames = []*regexp.Regexp{
		whole(`(edge)?weights?|conductances?`),
		whole(`w|wt|wgt|.*(weight|conductance).*`),
		lengthName,
		whole(`val(ue)?|count|strength|capacity`),
	}
	lengthName = whole(`(resistance|length|dist|cost|ohm).*`)
	indexName  = whole(`(edge|link|row)?(id|index|idx|no|nr)|row`)
	// unnamed matches the names that pandas and R give to a column of row names.
	unnamed = whole(`|unnamed\d*`)
	// otherName matches columns that hold numbers but are never weights.
	otherName = whole(`(edge|link|row)?(id|key|index|idx|no|nr|number|label|name|type)|unnamed\d*|sample|layer|directed|` + timePattern)
	timeName  = whole(timePattern)
)

func whole(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) }

// plainName returns a column's name in the form that the patterns expect.
func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name[:min(len(name), 100)])
}

// matching returns the columns whose names match pattern.
func matching(header []string, pattern *regexp.Regexp) (columns []int) {
	for i, name := range header {
		if pattern.MatchString(plainName(name)) {
			columns = append(columns, i)
		}
	}
	return columns
}

// namedEnds returns the columns that a header names as an edge's ends.
func namedEnds(header []string) (from, to int, sure, ok bool) {
	for _, names := range endNames {
		froms, tos := matching(header, names.from), matching(header, names.to)
		if len(froms) > 0 && len(tos) > 0 {
			return froms[0], tos[0], names.sure, true
		}
	}
	return 0, 0, false, false
}

// namedWeights returns the columns, other than the ends, that have the best
// name for a weight.
func namedWeights(header []string, from, to int) []int {
	for _, pattern := range weightNames {
		columns := slices.DeleteFunc(matching(header, pattern), func(c int) bool { return c == from || c == to })
		if len(columns) > 0 {
			return columns
		}
	}
	return nil
}

func isIdentifier(name string) bool { return otherName.MatchString(plainName(name)) }
