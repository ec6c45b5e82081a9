package columns

import (
	"regexp"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// NetworkX writes the attributes of an edge as a Python dictionary, in one column.

const dictionaryValue = `['"]\s*:\s*(?:np\.\w+\()?`

var (
	WeightEntry = entryNamed("weight")
	numberEntry = regexp.MustCompile(`['"]([^'"]+)` + dictionaryValue + `-?\d`)
)

// entryNamed returns a pattern that captures the value of an attribute.
func entryNamed(name string) *regexp.Regexp {
	return regexp.MustCompile(`['"](?i:` + regexp.QuoteMeta(strings.ToValidUTF8(name, "?")) + `)` + dictionaryValue + `['"]?([^,})\s'"]*)`)
}

// IsDictionary reports whether a field is in braces.
func IsDictionary(field []byte) bool {
	return len(field) >= 2 && field[0] == '{' && field[len(field)-1] == '}'
}

// WeightIn returns the weight in a field that may be a dictionary. One without
// "weight" has weight 1, as in NetworkX, but one without a chosen attribute has none.
func (l *Layout) WeightIn(field []byte) []byte {
	if !IsDictionary(field) {
		return field
	}
	if match := l.Entry.FindSubmatch(field); match != nil {
		l.EntryFound = true
		return match[1]
	}
	if l.Entry == WeightEntry {
		return []byte("1")
	}
	return nil
}

// DictionaryColumn returns the column of dictionaries, or -1.
func (l *Layout) DictionaryColumn() int {
	return slices.IndexFunc(l.Body[0].Fields, func(field string) bool { return IsDictionary([]byte(field)) })
}

// unusedEntries returns the other attributes that hold numbers in the sample.
func (l *Layout) unusedEntries() (unused []string) {
	for _, row := range l.Body {
		for _, match := range numberEntry.FindAllStringSubmatch(row.Field(l.Weight), -1) {
			name := text.Quote(match[1])
			if !strings.EqualFold(match[1], "weight") && !IsIdentifier(match[1]) && len(unused) <= text.MaxListed && !slices.Contains(unused, name) {
				unused = append(unused, name)
			}
		}
	}
	return unused
}
