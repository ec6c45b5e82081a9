package names

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/csvout"
)

// A graph of numbers with at most this many words probably got them from a
// header or a footer.
const strayWords = 4

// inspect looks for two names that may be one node, and for names that are
// probably something else: a stray header, a total or a column of weights.
func (o *Order) inspect(l *sorted) {
	for u := range l.Len() {
		if twin, ok := l.twin(u); ok {
			o.doubt("%+.60q and %+.60q are read as two nodes; spell them alike if they are one", l.Name(u), twin)
			break
		}
	}
	var words []string
	for u := range l.Len() {
		name := l.Name(u)
		switch _, integer := Integer(name); {
		case integer:
		case strings.Contains(name, ".") && text.IsNumber(name):
			o.doubt("%s is read as a node's name; if it is a weight, put the two nodes first or name the columns source, target and weight", text.Quote(name))
			return
		case len(words) <= strayWords:
			words = append(words, name)
		}
	}
	if len(words) > 0 && len(words) <= strayWords && 2*len(words) < l.Len() {
		o.doubt("%s is read as a node's name, though most nodes are numbers; start its line with # if it is no edge", text.Quote(words[0]))
	}
}

// twin returns another name that differs from node u's only in leading zeros, a
// plus sign, the space around it or the encoding of its accents.
func (l *sorted) twin(u int) (string, bool) {
	name := l.Name(u)
	if u > 0 && compareValues(l.Name(u-1), name) == 0 {
		return l.Name(u - 1), true
	}
	other := norm.NFC.String(strings.TrimFunc(name, csvout.IsPadding))
	if plain, ok := Integer(other); ok && other[0] == '+' {
		other = plain
	}
	if other == name {
		return "", false
	}
	_, ok := l.find(other, compare)
	return other, ok
}

func (o *Order) doubt(format string, args ...any) {
	o.Doubts = append(o.Doubts, fmt.Sprintf(format, args...))
}
