package columns

import (
	"regexp"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// weightRules choose the weight among the columns of a header that are no ends.
// The first rule that a column meets decides. Except under the first, the column
// must hold numbers.
var weightRules = []struct {
	meets func(l *Layout, column int) bool
	guess bool // the name does not say that it is a weight
	lone  bool // if several columns meet the rule, none is used; otherwise that is an error
}{
	{meets: named(weightName)},
	{meets: named(whole(`w|wt|wgt|.*(weight|conductance).*`))},
	{meets: named(lengthName)},
	{meets: named(whole(`val(ue)?|count|strength|capacity`))},
	{meets: (*Layout).isQuantity, guess: true},
	{meets: (*Layout).isDuration, guess: true, lone: true},
}

// These patterns match plain names.
var (
	weightName = whole(`(edge)?weights?|conductances?`)
	lengthName = whole(`(resistance|length|dist|cost|ohm).*`)
	// tagName matches what sorts or numbers the edges, or describes one of their ends.
	tagName = whole(`(edge|link|row)?(no|nr|number|label|name|type)|layer|(source|target|src|dst).*`)
	// timeName matches whatever may have to do with time, and momentName those of
	// them that say when and not how long.
	timeName   = whole(`ts?|.*(time|date|year|unixts).*`)
	momentName = whole(`ts|date.*|year|.*(stamp|unix|epoch|utc).*|time(set|step|slot|slice|point|period|index|start|end|of.*)|` +
		`.*(start|begin|end|first|last|from|to|birth|creat(ed?|ion)|updated?|modified|arrival|departure|event|sent|pub\w*)(date|time|year).*`)
	calendarWord = regexp.MustCompile(`(^|[\W_])(?i:date|year)($|[\W_])|\p{Ll}(Date|Year)`) // this one matches a name as written
)

func named(pattern *regexp.Regexp) func(*Layout, int) bool {
	return func(l *Layout, column int) bool { return pattern.MatchString(PlainName(l.Header.Field(column))) }
}

// isQuantity reports whether nothing in a column's name speaks against a weight.
func (l *Layout) isQuantity(column int) bool {
	name := PlainName(l.Header.Field(column))
	return !l.isIndex(column) && !tagName.MatchString(name) && !timeName.MatchString(name)
}

// isDuration reports whether a column that sounds like a time or a serial number
// is neither, as travel_time is. A bare "time" is one only if it is to be a resistance.
func (l *Layout) isDuration(column int) bool {
	written := l.Header.Field(column)
	switch name := PlainName(written); {
	case name == "number":
		return !climbs(l.Body, column, 1, 1) || len(l.Body) == 1
	case l.isIndex(column), tagName.MatchString(name), momentName.MatchString(name), calendarWord.MatchString(written), l.isClock(column):
		return false
	case name == "time", name == "t" && written != "T":
		return l.meaning == load.Resistance
	}
	return true
}

func (l *Layout) isIndex(column int) bool {
	return IsIdentifier(l.Header.Field(column)) || column < l.From && PlainName(l.Header.Field(column)) == ""
}

func (l *Layout) isClock(column int) bool {
	return timeName.MatchString(PlainName(l.Header.Field(column))) && every(l.Body, column, unixTime.MatchString)
}

// isNamedAsWeight reports whether the name of a column is enough to make it the weight.
func (l *Layout) isNamedAsWeight(column int) bool {
	for _, rule := range weightRules {
		if !rule.guess && rule.meets(l, column) {
			return true
		}
	}
	return false
}

// namesWeight reports whether a row that may be a header has a weight's name beside two ends.
func namesWeight(row text.Row, from, to int) bool {
	l := &Layout{Frame: Frame{Header: &row}}
	for c := range row.Fields {
		if c != from && c != to && l.isNamedAsWeight(c) {
			return true
		}
	}
	return false
}

// weightByName applies the rules to the columns that are no ends, and returns
// the numeric ones that it leaves.
func (l *Layout) weightByName(others []int) (unused []int, err error) {
	unused = slices.DeleteFunc(slices.Clone(others), func(c int) bool { return !l.holdsNumbers(c) || l.isIndex(c) || l.isClock(c) })
	pairs := endPairs(l.Header.Fields)
	for i, rule := range weightRules {
		columns := slices.DeleteFunc(slices.Clone(others), func(c int) bool {
			return !rule.meets(l, c) || i > 0 && !l.holdsWeights(c) ||
				rule.guess && slices.ContainsFunc(pairs, func(p endPair) bool { return c == p.from || c == p.to })
		})
		switch {
		case len(columns) == 0, len(columns) > 1 && rule.lone:
			continue
		case len(columns) > 1:
			return nil, l.ErrorAt(l.Header.Line, "the columns %s and %s could both be the weight; choose with -weight-column W or -weight-column none",
				text.Quote(l.Header.Field(columns[0])), text.Quote(l.Header.Field(columns[1])))
		}
		l.Weight = columns[0]
		unused = slices.DeleteFunc(unused, func(c int) bool { return c == l.Weight })
		switch name := text.Quote(l.Header.Field(l.Weight)); {
		case rule.guess && len(unused) == 0:
			l.WarnAt(l.Header.Line, "the column %s is read as the weight; confirm it with -weight-column, or use -weight-column none", name)
		case l.meaning == load.Conductance && named(lengthName)(l, l.Weight):
			l.WarnAt(l.Header.Line, "the column %s is read as conductances; use -weights resistance to invert it", name)
		}
		break
	}
	return unused, nil
}

// chooseWeight takes the weight from -weight-column.
func (l *Layout) chooseWeight(choice string) (err error) {
	l.Weight, err = l.chosenColumn("-weight-column", choice)
	if column := l.DictionaryColumn(); err != nil && column >= 0 {
		if l.Weight, err = column, nil; !strings.EqualFold(choice, "weight") {
			l.Entry = entryNamed(choice)
		}
	}
	if err == nil && (l.Weight == l.From || l.Weight == l.To) {
		return l.ErrorAt(0, "-weight-column gives %s, which is read as an end; choose the ends with -end-columns A,B", l.QuoteColumn(l.Weight))
	}
	return err
}

// FindWeight finds the column of weights, and returns the numbers that it leaves unused.
func (l *Layout) FindWeight(opts load.Options, filter *Filter, konect bool) (unused []string, err error) {
	var others, columns []int
	for c := range max(l.Width(), len(l.Body[0].Fields)) {
		if c != l.From && c != l.To && (!filter.Tests(c) || l.Header != nil && l.isNamedAsWeight(c)) && (l.Header == nil || c < l.Width()) {
			others = append(others, c)
		}
	}
	switch l.Entry = WeightEntry; {
	case opts.Weights == load.IgnoreWeights:
		return nil, nil
	case opts.WeightColumn != "":
		return nil, l.chooseWeight(opts.WeightColumn)
	case l.Header != nil:
		columns, err = l.weightByName(others)
	default:
		columns, err = l.weightByPlace(others, konect)
	}
	for _, c := range columns {
		unused = append(unused, l.QuoteColumn(c))
	}
	if l.Weight >= 0 && l.Weight == l.DictionaryColumn() {
		unused = append(unused, l.unusedEntries()...)
	}
	return unused, err
}

var (
	// numberLike matches what was meant as a number, such as "$3" or "1.5 kg".
	NumberLike = regexp.MustCompile(`^[^\pL\d]*\d`)
	dateLike   = regexp.MustCompile(`^\d+([-/.]\w+[-/.]|:)\d`)
	// unixTime matches seconds or milliseconds from 1995 to 2033.
	unixTime = regexp.MustCompile(`^([89]|1\d)\d{8}(\d{3}|\.\d+)?$`)
)

// holdsWeights reports whether any sampled value in a column was meant as a
// number. The others are then errors, and not a reason to drop the column.
func (l *Layout) holdsWeights(column int) bool {
	return slices.ContainsFunc(l.Body, func(row text.Row) bool {
		field := row.Field(column)
		return text.IsNumber(field) || IsDictionary([]byte(field)) || NumberLike.MatchString(field) && !dateLike.MatchString(field)
	})
}

func (l *Layout) holdsNumbers(column int) bool {
	return !every(l.Body, column, func(field string) bool { return !text.IsNumber(field) })
}
