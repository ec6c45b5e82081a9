package columns

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// weightByPlace takes the first column after the ends for the weight, in a table
// without a header. It returns the numeric columns that it leaves.
func (l *Layout) weightByPlace(others []int, konect bool) (unused []int, err error) {
	first, live := l.Body[0], liveColumns(l.Body)
	at := slices.IndexFunc(others, func(c int) bool { return c > max(l.From, l.To) && slices.Contains(live, c) })
	switch {
	case at < 0 || len(first.Fields) <= others[at]: // if later rows are wider, that is reported when they come
		others = slices.DeleteFunc(others, func(c int) bool { return c >= len(first.Fields) })
	case l.holdsWeights(others[at]):
		if l.Weight = others[at]; konect {
			return nil, nil // the fourth column is a time
		}
		l.doubtWeight()
	case l.Sep == text.Spaces && !l.chosen && !(text.IsNumber(first.Field(l.From)) && text.IsNumber(first.Field(l.To))):
		return nil, l.ErrorAt(first.Line, "the third column of %s is not a weight; %s, or use -weight-column none to read two columns", text.Quote(first.Text), spacesAdvice)
	default:
		l.WarnAt(first.Line, "%s is not a weight, so every edge has weight 1; -weight-column can choose a column, or none", text.Quote(first.Field(others[at])))
	}
	return slices.DeleteFunc(others, func(c int) bool { return c == l.Weight || !l.holdsNumbers(c) }), nil
}

const spacesAdvice = "names with spaces need quotes or another separator"

// doubtWeight warns if rows without a header may not be two nodes and a weight.
func (l *Layout) doubtWeight() {
	const reading = "with no header, %s is read as two nodes and the weight %s, but %s; choose with -end-columns A,B and -weight-column W"
	line, row, weight := l.Body[0].Line, text.Quote(l.Body[0].Text), text.Quote(l.Body[0].Field(l.Weight))
	switch {
	case l.holdsTimes():
		l.WarnAt(line, "%s is read as a weight, but looks like a time; use -weight-column none if it is one", weight)
	case !l.chosen && l.startsWithIndex():
		l.WarnAt(line, reading, row, weight, "the first column may be a row number or a time")
	case commentedHeader(l.Table, l.contradicts) != nil:
		l.WarnAt(line, reading, row, weight, "a comment above it suggests otherwise")
	}
}

// A pattern in fewer rows than this is put down to chance.
const patternRows = 5

// holdsTimes recognises Unix times, and counts of seconds in the order of events.
func (l *Layout) holdsTimes() bool {
	return every(l.Body, l.Weight, unixTime.MatchString) ||
		climbs(l.Body, l.Weight, 0, math.MaxInt) && len(distinct(l.Body, l.Weight)) >= 2*patternRows
}

// startsWithIndex reports whether the ends could be the second and third columns,
// after a row number or a time. A path numbers its rows too.
func (l *Layout) startsWithIndex() bool {
	if len(l.Body) < patternRows || len(distinct(l.Body, l.Weight)) < 3 || !every(l.Body, l.Weight, load.IsWhole) {
		return false
	}
	return climbs(l.Body, l.From, 1, 1) && (!climbs(l.Body, l.To, 1, 1) || climbs(l.Body, l.Weight, 1, 1)) && overlap(l.Body, l.To, l.Weight) > 0 ||
		climbs(l.Body, l.From, 0, math.MaxInt) && overlap(l.Body, l.To, l.Weight) >= 0.5 && overlap(l.Body, l.To, l.From) < 0.25
}

// contradicts reports whether a comment, taken as a header, has the ends or the weight elsewhere.
func (l *Layout) contradicts(comment text.Row) bool {
	if from, to, _, ok := namedEnds(comment.Fields); ok && !l.chosen && (from != l.From || to != l.To) {
		return true
	}
	named, asHeader := matching(comment.Fields, weightName), &Layout{Frame: Frame{Header: &comment}}
	return len(named) > 0 && named[0] != l.Weight || !asHeader.isQuantity(l.Weight)
}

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
