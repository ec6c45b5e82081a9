package columns

import (
	"regexp"
	"strings"
	"unicode"
)

// What the name of a column or an attribute says about it.

func whole(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) }

// PlainName returns a name in lower case, without spaces or punctuation.
func PlainName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name[:min(len(name), 100)])
}

// matching returns the columns whose plain names match pattern.
func matching(header []string, pattern *regexp.Regexp) (columns []int) {
	for i, name := range header {
		if pattern.MatchString(PlainName(name)) {
			columns = append(columns, i)
		}
	}
	return columns
}

// These patterns match plain names.
var (
	indexName = whole(`(edge|link|row)?(id|index|idx|no|nr)|row`)
	// unnamed matches the names that pandas and R give to a column of row names.
	unnamed = whole(`|unnamed\d*`)
	idName  = whole(`(edge|link|row|osm)?(id|key|index|idx)|unnamed\d*|sample|directed`)
)

// idSuffix matches the end of a name such as line_id or lineID, but not of grid.
var idSuffix = regexp.MustCompile(`[\W_](?i:id|key)$|\p{Ll}I[Dd]$`)

// IsIdentifier reports whether the numbers under a name only tell things apart.
func IsIdentifier(name string) bool {
	return idName.MatchString(PlainName(name)) || idSuffix.MatchString(name)
}
