package columns

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// endRules lists the plain names of an edge's two ends, best first. Two columns
// pair up if the rest of their names, which the patterns capture, is the same. Sure
// names make a header by themselves; the others are also plausible names of nodes.
var endRules = []struct {
	from, to *regexp.Regexp
	sure     bool
}{
	{whole(`(?:source|src|from)(node|vertex)?(id|name)?`), whole(`(?:target|tgt|dst|destination|dest|to)(node|vertex)?(id|name)?`), true},
	{whole(`(?:source|src|from|start|origin)(.*)`), whole(`(?:target|tgt|dst|destination|dest|sink|end|to)(.*)`), false},
	{whole(`u`), whole(`v`), false},
	{whole(`i`), whole(`j`), false},
	{whole(`row`), whole(`col|column`), false},
	{whole(`head`), whole(`tail`), false},
	{whole(`(node|vertex|id)(id)?[1a](id)?`), whole(`(node|vertex|id)(id)?[2b](id)?`), false},
}

// measure matches the rest of names such as from_kv, which describe an end.
var measure = whole(`k?v|voltage|[xyz]|lat(itude)?|lng|lon(g|gitude)?|elev(ation)?|km|year|ts|(date)?(time(stamp)?)?`)

// An endPair is two columns that could be the ends.
type endPair struct {
	from, to      int
	sure, measure bool
}

// endPairs returns the pairs that a header names, best first. Measures come last.
func endPairs(header []string) (pairs []endPair) {
	header = header[:min(len(header), 1<<10)] // pairing takes quadratic time
	add := func(p endPair) {
		if !slices.ContainsFunc(pairs, func(q endPair) bool { return q.from == p.from || q.to == p.to }) {
			pairs = append(pairs, p)
		}
	}
	for _, rule := range endRules {
		froms, fromRests := rests(header, rule.from)
		tos, toRests := rests(header, rule.to)
		if len(froms) > 0 && len(tos) > 0 && !slices.Contains(toRests, fromRests[0]) && !slices.Contains(fromRests, toRests[0]) {
			add(endPair{from: froms[0], to: tos[0], sure: rule.sure}) // such as origin and dest_airport
		}
		for i, rest := range fromRests {
			if j := slices.Index(toRests, rest); j >= 0 {
				add(endPair{froms[i], tos[j], rule.sure, rest != "" && measure.MatchString(rest)})
			}
		}
	}
	measures := slices.DeleteFunc(slices.Clone(pairs), func(p endPair) bool { return !p.measure })
	return append(slices.DeleteFunc(pairs, func(p endPair) bool { return p.measure }), measures...)
}

// rests returns the columns that match pattern, and what it captures of each.
func rests(header []string, pattern *regexp.Regexp) (columns []int, captured []string) {
	columns = matching(header, pattern)
	for _, c := range columns {
		captured = append(captured, strings.Join(pattern.FindStringSubmatch(PlainName(header[c]))[1:], ""))
	}
	return columns, captured
}

// namedEnds returns the columns that a header names as an edge's ends.
func namedEnds(header []string) (from, to int, sure, ok bool) {
	pairs := endPairs(header)
	if len(pairs) == 0 {
		return 0, 0, false, false
	}
	return pairs[0].from, pairs[0].to, pairs[0].sure, true
}

// unnamedEnds returns the first two columns that are neither weights nor row
// numbers, unless twins such as bus0 and bus1 fit better.
func unnamedEnds(header text.Row, body []text.Row) (from, to int) {
	live := liveColumns(body)
	if weights := matching(header.Fields, weightName); len(live) > 2 {
		live = slices.DeleteFunc(live, func(c int) bool { return slices.Contains(weights, c) })
	}
	for ; len(live) > 2; live = live[1:] {
		name := PlainName(header.Field(live[0]))
		if !unnamed.MatchString(name) && !(indexName.MatchString(name) && climbs(body, live[0], 1, math.MaxInt)) {
			break
		}
	}
	from, to = firstTwo(live)
	for i := 1; i < len(live); i++ {
		a, b := live[i-1], live[i]
		if !areTwins(PlainName(header.Field(a)), PlainName(header.Field(b))) {
			continue
		}
		// The first two would part the twins, or the first names each edge.
		if a == to || len(distinct(body, from)) == len(body) && overlap(body, from, to) == 0 && overlap(body, a, b) > 0 {
			return a, b
		}
		break
	}
	return from, to
}

func areTwins(a, b string) bool {
	last := len(a) - 1
	return last > 0 && len(b) == len(a) && a[:last] == b[:last] && slices.Contains([]string{"01", "12", "ab", "ij"}, a[last:]+b[last:])
}

// ChooseEnds takes the ends from -end-columns, or else warns if others were plausible.
func (l *Layout) ChooseEnds(choice [2]string) error {
	if choice[0] == "" {
		l.doubtEnds()
		return nil
	}
	from, errFrom := l.chosenColumn("-end-columns", choice[0])
	to, errTo := l.chosenColumn("-end-columns", choice[1])
	if l.From, l.To = from, to; errFrom == nil && errTo == nil && from == to {
		return l.ErrorAt(0, "-end-columns gives column %d for both ends; positions count from 1", from+1)
	}
	return cmp.Or(errFrom, errTo)
}

func (l *Layout) doubtEnds() {
	if !l.named {
		return
	}
	pairs := endPairs(l.Header.Fields)
	var others []string
	for _, p := range pairs[1:] {
		if !p.measure || !pairs[0].sure {
			others = append(others, l.QuoteColumn(p.from)+" with "+l.QuoteColumn(p.to))
		}
	}
	if others == nil && pairs[0].measure && l.Width() > 3 {
		others = []string{"other columns"}
	}
	if others != nil {
		l.WarnAt(l.Header.Line, "%s and %s are read as the ends, but %s could be; choose with -end-columns A,B", l.QuoteColumn(l.From), l.QuoteColumn(l.To), text.ListSome(others))
	}
}
