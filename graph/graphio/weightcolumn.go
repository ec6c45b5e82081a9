package graphio

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/text"
)

var (
	// numberLike matches what was meant as a number, such as "$3" or "1.5 kg".
	numberLike = regexp.MustCompile(`^[^\pL\d]*\d`)
	dateLike   = regexp.MustCompile(`^\d+([-/.]\w+[-/.]|:)\d`)
	// unixTime matches seconds or milliseconds from 1995 to 2033.
	unixTime = regexp.MustCompile(`^([89]|1\d)\d{8}(\d{3}|\.\d+)?$`)
)

// findWeight chooses the column of weights, and says so if it is in doubt.
func (l *layout) findWeight(meaning Weights, konect bool) error {
	if meaning == IgnoreWeights {
		return nil
	}
	others := slices.DeleteFunc(liveColumns(l.body), func(c int) bool { return c == l.from || c == l.to })
	if l.header != nil {
		return l.weightByName(others, meaning)
	}
	if len(others) == 0 || len(l.body[0].Fields) <= others[0] {
		return nil // if later rows are wider, that is reported when they come
	}
	first, column := l.body[0], others[0]
	if !l.holdsWeights(column) {
		if l.Sep == text.Spaces && !(text.IsNumber(first.Field(l.from)) && text.IsNumber(first.Field(l.to))) {
			return l.ErrorAt(first.Line, "the third column of %s is not a weight; put names that hold spaces in quotes, or use -weights ignore to read two columns", text.Quote(first.Text))
		}
		l.WarnAt(first.Line, "%s is not a weight, so every edge has weight 1; a header such as source,target,weight can name another column", text.Quote(first.Field(column)))
		return nil
	}
	l.weight = column
	if !konect {
		l.doubtWeight(len(others) > 1)
	}
	return nil
}

// doubtWeight warns if rows without a header may not be two nodes and a weight.
func (l *layout) doubtWeight(moreColumns bool) {
	const reading = "with no header, %s is read as two nodes and the weight %s, but %s; a header such as source,target,weight can name the columns"
	line, row, weight := l.body[0].Line, text.Quote(l.body[0].Text), text.Quote(l.body[0].Field(l.weight))
	switch {
	case l.holdsTimes():
		l.WarnAt(line, "%s is read as a weight, but looks like a time; use -weights ignore if it is one", weight)
	case l.startsWithIndex():
		l.WarnAt(line, reading, row, weight, "the first column may be a row number or a time")
	case commentedHeader(l.Table, l.contradicts) != nil:
		l.WarnAt(line, reading, row, weight, "a comment above it suggests otherwise")
	case moreColumns:
		l.WarnAt(line, reading, row, weight, "there are more columns to ignore")
	case isAttributes([]byte(l.body[0].Field(l.weight))):
		l.doubtAttributes()
	}
}

// A pattern in fewer rows than this is put down to chance.
const patternRows = 5

// holdsTimes recognises Unix times, and counts of seconds in the order of events.
func (l *layout) holdsTimes() bool {
	return every(l.body, l.weight, unixTime.MatchString) ||
		climbs(l.body, l.weight, 0, math.MaxInt) && len(distinct(l.body, l.weight)) >= 2*patternRows
}

// startsWithIndex reports whether the ends could be the second and third columns,
// after a row number or a time. A path numbers its rows too.
func (l *layout) startsWithIndex() bool {
	if len(l.body) < patternRows || len(distinct(l.body, l.weight)) < 3 || !every(l.body, l.weight, isWhole) {
		return false
	}
	return climbs(l.body, l.from, 1, 1) && (!climbs(l.body, l.to, 1, 1) || climbs(l.body, l.weight, 1, 1)) && overlap(l.body, l.to, l.weight) > 0 ||
		climbs(l.body, l.from, 0, math.MaxInt) && overlap(l.body, l.to, l.weight) >= 0.5 && overlap(l.body, l.to, l.from) < 0.25
}

func isWhole(field string) bool {
	_, ok := count([]byte(field))
	return ok
}

// contradicts reports whether a comment, taken as a header, has the weight elsewhere.
func (l *layout) contradicts(comment text.Row) bool {
	named := matching(comment.Fields, weightNames[0])
	return len(named) > 0 && named[0] != l.weight || timeName.MatchString(plainName(comment.Field(l.weight)))
}

func (l *layout) weightByName(others []int, meaning Weights) error {
	header := l.header.Fields
	columns := namedWeights(header, l.from, l.to)
	// A column that is only perhaps a weight must hold numbers to count.
	if len(columns) > 0 && !weightNames[0].MatchString(plainName(header[columns[0]])) {
		columns = slices.DeleteFunc(columns, func(c int) bool { return !l.holdsWeights(c) })
	}
	byName := len(columns) > 0
	if !byName {
		columns = slices.DeleteFunc(others, func(c int) bool {
			name := plainName(l.header.Field(c))
			return c >= len(header) || name == "" && c < l.from || otherName.MatchString(name) || !l.holdsWeights(c) || describesEnd(name)
		})
	}
	if len(columns) == 0 {
		return nil
	}
	name := text.Quote(l.header.Field(columns[0]))
	switch l.weight = columns[0]; {
	case len(columns) > 1:
		return l.ErrorAt(l.header.Line, "the columns %s and %s could both be the weight; name just one of them weight, or use -weights ignore", name, text.Quote(l.header.Field(columns[1])))
	case !byName:
		l.WarnAt(l.header.Line, "the column %s is read as the weight; use -weights ignore if it is none", name)
	case meaning == Conductance && lengthName.MatchString(plainName(header[l.weight])):
		l.WarnAt(l.header.Line, "the column %s is read as conductances; use -weights resistance to invert it", name)
	}
	return nil
}

// describesEnd reports whether a column is about one end, as "source_lat" is.
func describesEnd(name string) bool {
	return slices.ContainsFunc([]string{"source", "target", "src", "dst"}, func(end string) bool { return strings.HasPrefix(name, end) })
}

// holdsWeights reports whether any sampled value in a column was meant as a
// number. The others are then errors, and not a reason to drop the column.
func (l *layout) holdsWeights(column int) bool {
	return slices.ContainsFunc(l.body, func(row text.Row) bool {
		field := row.Field(column)
		return text.IsNumber(field) || isAttributes([]byte(field)) || numberLike.MatchString(field) && !dateLike.MatchString(field)
	})
}

// NetworkX writes an edge's attributes as a Python dictionary.
var (
	weightAttribute = regexp.MustCompile(`['"](?i:weight)['"]\s*:\s*(?:np\.\w+\()?([^,})\s]*)`)
	numberAttribute = regexp.MustCompile(`['"](\w+)['"]\s*:\s*(?:np\.\w+\()?\d`)
)

// doubtAttributes warns if dictionaries hold numbers, but none named as a weight.
func (l *layout) doubtAttributes() {
	if slices.ContainsFunc(l.body, func(row text.Row) bool { return weightAttribute.MatchString(row.Field(l.weight)) }) {
		return
	}
	if match := numberAttribute.FindStringSubmatch(l.body[0].Field(l.weight)); match != nil {
		l.WarnAt(l.body[0].Line, "the attribute %s is ignored, so every edge has weight 1; name it weight to use it", text.Quote(match[1]))
	}
}

func isAttributes(field []byte) bool {
	return len(field) >= 2 && field[0] == '{' && field[len(field)-1] == '}'
}

// weightIn returns the weight in a field that may be a dictionary of attributes.
func weightIn(field []byte) []byte {
	if !isAttributes(field) {
		return field
	}
	if match := weightAttribute.FindSubmatch(field); match != nil {
		return match[1]
	}
	return []byte("1")
}
