package load

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/output"
)

// twins returns two names that may be one node, or nil.
func (l *sorted) twins() []string {
	numbers := map[string]string{}
	for u := range l.Len() {
		if twin, ok := l.twin(u, numbers); ok {
			return []string{l.Name(u), twin}
		}
	}
	if !mixesForms(l.text.String()) {
		return nil
	}
	var folded NameSet // until a name comes again, its index is its node
	var name []byte
	for u, caser := 0, cases.Fold(); u < l.Len(); u++ {
		name = appendLower(name[:0], l.Name(u))
		if name == nil {
			name = norm.NFKC.Bytes(caser.Bytes([]byte(norm.NFKC.String(l.Name(u)))))
		}
		if earlier := folded.Index(name); earlier < u {
			return []string{l.Name(earlier), l.Name(u)}
		}
	}
	return nil
}

// mixesForms reports whether s goes beyond ASCII, or has some letter in both cases.
func mixesForms(s string) bool {
	var seen [256]bool
	for i := range len(s) {
		seen[s[i]] = true
	}
	for c := 'a'; c <= 'z'; c++ {
		if seen[c] && seen[c-'a'+'A'] {
			return true
		}
	}
	return slices.Contains(seen[utf8.RuneSelf:], true)
}

// appendLower appends s in lower case, or returns nil if it is not ASCII.
func appendLower(b []byte, s string) []byte {
	for i := range len(s) {
		c := s[i]
		switch {
		case c >= utf8.RuneSelf:
			return nil
		case 'A' <= c && c <= 'Z':
			c += 'a' - 'A'
		}
		b = append(b, c)
	}
	return b
}

// twin returns another name that is the same number as node u's, or differs from it
// only in the space around it or the encoding of its accents. It keeps in numbers
// the names so far that are not the plain form of their number.
func (l *sorted) twin(u int, numbers map[string]string) (string, bool) {
	name := l.Name(u)
	if u > 0 && compareValues(l.Name(u-1), name) == 0 {
		return l.Name(u - 1), true
	}
	other := norm.NFC.String(strings.TrimFunc(name, output.IsPadding))
	if plain, ok := plainNumber(other); ok && plain != other && !output.AllDigits(other) {
		if earlier, ok := numbers[plain]; ok {
			return earlier, true
		}
		numbers[plain], other = name, plain
	}
	if other == name {
		return "", false
	}
	_, ok := l.find(other, compare)
	return other, ok
}

// plainNumber returns the one form of a number however it is written.
func plainNumber(name string) (string, bool) {
	if plain, ok := Integer(name); ok || !strings.ContainsAny(name, ".eE") {
		return plain, ok
	}
	x, ok := text.Float([]byte(name))
	if !ok || math.IsInf(x, 0) {
		return "", false
	}
	return strconv.FormatFloat(x, 'g', -1, 64), true
}
