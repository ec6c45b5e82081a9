package load

import (
	"sort"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/drw/drw/graph"
)

// Range returns labels that count n nodes from first, and look an id up however
// it is written.
func Range(first, n int) graph.Labels { return idRange{graph.Numbered(first, n)} }

type idRange struct{ graph.Labels }

func (r idRange) Lookup(name string) (int, bool) {
	plain, ok := Integer(name)
	if !ok {
		return 0, false
	}
	return r.Labels.Lookup(plain)
}

// A list holds many strings in one, with no pointer for the collector to follow.
type list struct {
	text strings.Builder
	ends []int
}

func (l *list) Len() int { return len(l.ends) }

func (l *list) Name(i int) string {
	start := 0
	if i > 0 {
		start = l.ends[i-1]
	}
	return l.text.String()[start:l.ends[i]]
}

func (l *list) add(name string) {
	l.text.WriteString(name)
	l.ends = append(l.ends, l.text.Len())
}

// sorted labels hold their names in node order, so they need no index.
type sorted struct {
	list
	integers bool // every name is one
}

// Lookup prefers the exact name. Failing that it takes the one node with the
// same value, if all names are integers, or with the same accented letters.
func (l *sorted) Lookup(name string) (int, bool) {
	if u, ok := l.find(name, compare); ok {
		return u, true
	}
	if plain, ok := Integer(name); ok && l.integers {
		if u, ok := l.find(plain, compare); ok {
			return u, true
		}
		u, ok := l.find(plain, compareValues)
		return u, ok && (u+1 == l.Len() || compareValues(plain, l.Name(u+1)) != 0)
	}
	if u, ok := l.find(norm.NFC.String(name), compare); ok {
		return u, true
	}
	return l.find(norm.NFD.String(name), compare)
}

func (l *sorted) find(name string, order func(a, b string) int) (int, bool) {
	return sort.Find(l.Len(), func(u int) int { return order(name, l.Name(u)) })
}
