package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

const (
	// maxAnswers bounds the pairs of columns that a question offers.
	maxAnswers = 4
	// matrixWidth is the least number of columns that a list of edges never has without a header.
	matrixWidth = 5
)

// findEnds sets From and To: from the flag, from the header, or to the first two columns.
func (p *Pairs) findEnds() error {
	if p.flags.ends[0] != "" {
		return p.chooseEnds()
	}
	live := liveColumns(p.Body)
	p.From, p.To = firstTwo(live)
	var named []endPair
	if p.Header != nil {
		named = namedEnds(p.Header.Fields)
	}
	if named != nil {
		p.From, p.To = named[0].from, named[0].to
	} else if p.short {
		p.From, p.To = 1, 2
	}
	switch {
	case p.short:
		p.askShortHeader()
	case len(named) == 1:
	case len(named) > 1:
		p.askEnds("the header names several pairs of columns", named)
	case p.Header != nil && (len(live) > 2 || namesAxes(*p.Header)):
		p.askEnds("the header names no two columns as the ends", p.likelyEnds(live))
	default:
		if doubt := p.doubtFirstTwo(live); doubt != "" {
			p.askEnds(doubt, p.likelyEnds(live))
		}
	}
	return nil
}

func (p *Pairs) chooseEnds() error {
	flag := p.flags.endsFlag
	from, errFrom := p.chosenColumn(flag, p.flags.ends[0])
	to, errTo := p.chosenColumn(flag, p.flags.ends[1])
	if err := cmp.Or(errFrom, errTo); err != nil {
		return err
	}
	if from == to {
		return p.ErrorAt(0, "%s gives column %d for both ends; positions count from 1", flag, from+1)
	}
	p.From, p.To = from, to
	if p.short && !load.IsWhole(p.flags.ends[0]) {
		p.askShortHeader()
	}
	return nil
}

// doubtFirstTwo returns what speaks against the first two columns as the ends, or "".
func (p *Pairs) doubtFirstTwo(live []int) string {
	isFraction := func(field string) bool {
		x, ok := text.Float([]byte(field))
		return ok && x != math.Trunc(x) && !math.IsNaN(x)
	}
	for _, c := range []int{p.From, p.To} {
		if p.known == nil && mostlyNumbers(p.Body, c) && slices.ContainsFunc(p.Body, func(row Row) bool { return isFraction(row.Field(c)) }) {
			return p.QuoteColumn(c) + " holds fractions, as weights and coordinates do"
		}
	}
	if len(live) < 3 {
		return ""
	}
	third := live[2]
	_, isSwitch := p.asSwitch(third)
	words := !isSwitch && !slices.ContainsFunc(p.Body, func(row Row) bool { return isNumberLike(row.Field(third)) || isValue(row.Field(third)) })
	switch {
	case len(live) >= matrixWidth && every(p.Body, live[len(live)-1], text.IsNumber) && p.endsAreNumbers(p.Body):
		return "there are " + text.Count(len(live), "column") + " and no header"
	case p.startsWithRowNumbers(third, words):
		return "the first column counts the rows"
	case every(p.Body, p.To, arrow.MatchString):
		return "the second column holds only signs"
	case words && shared(p.Body, third, p.From)+shared(p.Body, third, p.To) > 0:
		return "the third column holds nodes too"
	case words && p.Sep == Spaces && !p.endsAreNumbers(p.Body):
		return "the third column is no weight, so it may be a node or part of a name, which then needs quotes"
	}
	return ""
}

var arrow = load.Whole(`<?[-=]+>?`)

// startsWithRowNumbers reports whether the first column counts the rows, and the next two could be
// the ends. A path counts its rows too, but there each row starts where the last one ended.
func (p *Pairs) startsWithRowNumbers(third int, words bool) bool {
	rows := p.Body
	if len(rows) < 2 || !countsRows(rows, p.From) {
		return false
	}
	if p.known != nil {
		return every(rows, third, func(name string) bool { return p.names(p.known, name) })
	}
	if words {
		return !mostlyNumbers(rows, p.To)
	}
	isID := func(field string) bool { return load.IsWhole(field) && !unixTime.MatchString(field) }
	isOne := func(field string) bool { return field == "1" }
	walks := isPath(rows, p.From, p.To) && climbs(rows[:2], p.To, 1, 1) && !isPath(rows, p.To, third)
	return every(rows, third, isID) && !every(rows, third, isOne) && !walks
}

func isPath(rows []Row, from, to int) bool {
	for i, row := range rows[1:] {
		if row.Field(from) != rows[i].Field(to) {
			return false
		}
	}
	return true
}

// likelyEnds returns some pairs of columns, of which those that share the most values come first.
func (p *Pairs) likelyEnds(live []int) (pairs []endPair) {
	live = slices.Clone(live[:min(len(live), 16)])
	if len(live) > 2 {
		live = slices.DeleteFunc(live, func(c int) bool {
			name := load.PlainName(p.heading(c))
			return namesWeight(name) || p.Header != nil && rowNumberName.MatchString(name) && c < 2 || every(p.Body, c, arrow.MatchString)
		})
	}
	for i := 1; i < len(live); i++ {
		pairs = append(pairs, endPair{from: live[i-1], to: live[i]})
	}
	if len(live) > 2 && p.Header == nil {
		pairs = append(pairs, endPair{from: live[0], to: live[2]})
	}
	if pairs == nil {
		return []endPair{{from: p.From, to: p.To}}
	}
	slices.SortStableFunc(pairs, func(a, b endPair) int { return shared(p.Body, b.from, b.to) - shared(p.Body, a.from, a.to) })
	return pairs[:min(len(pairs), maxAnswers)]
}

// askEnds asks which columns are the ends, and goes on with the first of some pairs.
func (p *Pairs) askEnds(found string, pairs []endPair) {
	var answers []text.Answer
	first := p.Body[0]
	for _, pair := range pairs {
		answers = append(answers, text.If(text.Flag(p.flags.endsFlag, p.listed(pair.from)+","+p.listed(pair.to)),
			"the sample row joins "+text.Quote(first.Field(pair.from))+" and "+text.Quote(first.Field(pair.to))))
	}
	if p.known == nil && p.couldBePositions() {
		answers = append(answers, text.If("", "if the rows are positions, give the file with -points, and add -range R or -nearest K"))
	}
	p.Ask(p.top().Line, found+"; which two hold the nodes?", answers...)
	p.From, p.To = pairs[0].from, pairs[0].to
}

func (p *Pairs) askShortHeader() {
	p.askEnds("the header "+text.Quote(p.Header.Text)+" has no name for one column, which is the first if R wrote the file",
		[]endPair{{from: p.From, to: p.To}, {from: max(p.From-1, 0), to: max(p.To-1, 1)}})
}

func (p *Pairs) couldBePositions() bool {
	if p.Header != nil {
		return namesAxes(*p.Header)
	}
	return p.width <= 4 && mostlyNumbers(p.Body, 1) && !every(p.Body, 1, load.IsWhole)
}
