package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
)

const (
	fromWords = `source|src|from|start|origin`
	toWords   = `target|tgt|dst|destination|dest|sink|end|to`
)

// endNames lists the plain names of an edge's two ends. Two columns pair up if the rest of
// their names, which the patterns capture, is the same. Sure names make a header by
// themselves; the others are also plausible names of nodes.
var endNames = []struct {
	from, to *regexp.Regexp
	sure     bool
}{
	{load.Whole(`(?:source|src|from)(node|vertex)?(id|name)?`), load.Whole(`(?:target|tgt|dst|destination|dest|to)(node|vertex)?(id|name)?`), true},
	{load.Whole(`(?:` + fromWords + `)(.*)`), load.Whole(`(?:` + toWords + `)(.*)`), false},
	{load.Whole(`(.+)(?:from|source)`), load.Whole(`(.+)(?:to|target)`), false},
	{load.Whole(`u`), load.Whole(`v`), false},
	{load.Whole(`i`), load.Whole(`j`), false},
	{load.Whole(`row`), load.Whole(`col|column`), false},
	{load.Whole(`head`), load.Whole(`tail`), false},
	{load.Whole(`parent(.*)`), load.Whole(`child(.*)`), false},
	{load.Whole(`(node|vertex|id|bus)(id)?[1a](id)?`), load.Whole(`(node|vertex|id|bus)(id)?[2b](id)?`), false},
	{load.Whole(`(node|vertex|id|bus)0`), load.Whole(`(node|vertex|id|bus)1`), false},
}

var (
	// measure matches the rest of names such as from_kv, which describe an end and do not name it.
	measure = load.Whole(`k?v|voltage|[xyz]|lat(itude)?|lng|lon(g|gitude)?|elev(ation)?|km|year|ts|date|(date)?time(stamp)?`)
	// fromWord and toWord match names as they are written, such as origin and dest_airport.
	fromWord = regexp.MustCompile(`(?i)^(?:` + fromWords + `)(?:$|[\W_](.*))`)
	toWord   = regexp.MustCompile(`(?i)^(?:` + toWords + `)(?:$|[\W_](.*))`)
)

// An endPair is two columns that could be the ends.
type endPair struct {
	from, to int
	sure     bool
}

// namedEnds returns the pairs of columns that a header names as ends.
func namedEnds(header []string) (pairs []endPair) {
	header = header[:min(len(header), 1<<10)] // pairing takes quadratic time
	plain := make([]string, len(header))
	for c, name := range header {
		plain[c] = load.PlainName(name)
	}
	for _, names := range endNames {
		froms, fromRests := rests(plain, names.from)
		tos, toRests := rests(plain, names.to)
		for i, from := range froms {
			for j, to := range tos {
				known := func(p endPair) bool { return p.from == from && p.to == to }
				if fromRests[i] == toRests[j] && len(pairs) < maxAnswers && !slices.ContainsFunc(pairs, known) {
					pairs = append(pairs, endPair{from, to, names.sure})
				}
			}
		}
	}
	froms, _ := rests(header, fromWord)
	tos, _ := rests(header, toWord)
	if pairs == nil && len(froms) == 1 && len(tos) == 1 {
		return []endPair{{from: froms[0], to: tos[0]}}
	}
	return pairs
}

// rests returns the columns that match pattern and are no measures, and what it captures of each.
func rests(header []string, pattern *regexp.Regexp) (columns []int, captured []string) {
	for c, name := range header {
		match := pattern.FindStringSubmatch(name)
		if match == nil {
			continue
		}
		if rest := strings.Join(match[1:], ""); !measure.MatchString(load.PlainName(rest)) {
			columns, captured = append(columns, c), append(captured, rest)
		}
	}
	return columns, captured
}
