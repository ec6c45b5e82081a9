package graphio

import (
	"regexp"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// NetworkX writes the attributes of an edge as a Python dictionary, in one column.

const dictionaryValue = `['"]\s*:\s*(?:np\.\w+\()?`

var (
	weightEntry = entryNamed("weight")
	numberEntry = regexp.MustCompile(`['"]([^'"]+)` + dictionaryValue + `-?\d`)
)

// entryNamed returns a pattern that captures the value of an attribute.
func entryNamed(name string) *regexp.Regexp {
	return regexp.MustCompile(`['"](?i:` + regexp.QuoteMeta(strings.ToValidUTF8(name, "?")) + `)` + dictionaryValue + `['"]?([^,})\s'"]*)`)
}

func isDictionary(field []byte) bool {
	return len(field) >= 2 && field[0] == '{' && field[len(field)-1] == '}'
}

// weightIn returns the weight in a field that may be a dictionary. One without
// "weight" has weight 1, as in NetworkX, but one without a chosen attribute has none.
func (l *layout) weightIn(field []byte) []byte {
	if !isDictionary(field) {
		return field
	}
	if match := l.entry.FindSubmatch(field); match != nil {
		l.entryFound = true
		return match[1]
	}
	if l.entry == weightEntry {
		return []byte("1")
	}
	return nil
}

// dictionaryColumn returns the column of dictionaries, or -1.
func (l *layout) dictionaryColumn() int {
	return slices.IndexFunc(l.body[0].Fields, func(field string) bool { return isDictionary([]byte(field)) })
}

// unusedEntries returns the other attributes that hold numbers in the sample.
func (l *layout) unusedEntries() (unused []string) {
	for _, row := range l.body {
		for _, match := range numberEntry.FindAllStringSubmatch(row.Field(l.weight), -1) {
			name := text.Quote(match[1])
			if !strings.EqualFold(match[1], "weight") && !isIdentifier(match[1]) && len(unused) <= maxUnused && !slices.Contains(unused, name) {
				unused = append(unused, name)
			}
		}
	}
	return unused
}
