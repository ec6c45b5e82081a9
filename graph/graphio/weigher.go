package graphio

import (
	"cmp"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// maxUnused bounds the unused columns or attributes that a message lists.
const maxUnused = 8

// A weigher finds the weight among the named attributes of each edge.
type weigher struct {
	b          *builder
	candidates []string // the names of the weight, best first; just one once an edge has had it
	found      string   // its name as the file spells it
	optional   bool     // the format says that an edge without it has weight 1
	fallback   *float64 // the file's own default
	missing    tally
	seen       map[string]bool // attributes that have held a number
	unused     []string        // those of them that could be weights
	unusedLine int
}

func newWeigher(b *builder, candidates []string) weigher {
	switch {
	case b.opts.Weights == IgnoreWeights:
		candidates = nil
	case b.opts.WeightColumn != "":
		candidates = []string{b.opts.WeightColumn}
	}
	return weigher{b: b, candidates: candidates, seen: map[string]bool{}}
}

// rank returns the place of an attribute among the candidates, or -1.
func (w *weigher) rank(attribute string) int {
	return slices.IndexFunc(w.candidates, func(name string) bool { return strings.EqualFold(name, attribute) })
}

// describeEdge gives an attribute on the current line to an edge.
func (w *weigher) describeEdge(e *edge, attribute string, value []byte) (err error) {
	rank := w.rank(attribute)
	switch {
	case rank < 0 || rank > 0 && !text.IsNumber(string(value)), e.weighed && rank > w.rank(w.found):
		w.noteUnused(attribute, value)
		return nil
	case e.weighed && rank == w.rank(w.found):
		return w.b.Errorf("this edge has a second %s; keep one, or use -weight-column to choose another attribute or none", text.Quote(attribute))
	case e.weighed:
		w.noteUnused(w.found, value)
	}
	w.found, e.weighed = attribute, true
	e.weight, err = w.b.parseWeight(value)
	return err
}

// setDefault gives an attribute on the current line to every edge without its own.
func (w *weigher) setDefault(attribute string, value []byte) error {
	var e edge
	err := w.describeEdge(&e, attribute, value)
	if e.weighed {
		w.fallback = &e.weight
	}
	return err
}

func (w *weigher) noteUnused(attribute string, value []byte) {
	if w.seen[attribute] || len(w.seen) > 100*maxUnused {
		return
	}
	if _, ok := text.Float(text.Trim(value)); ok {
		if w.seen[attribute] = true; !isIdentifier(attribute) {
			w.unused, w.unusedLine = append(w.unused, text.Quote(attribute)), cmp.Or(w.unusedLine, w.b.Line())
		}
	}
}

// weightOf returns the weight of an edge that has had all its attributes.
func (w *weigher) weightOf(e *edge, loop bool) (float64, error) {
	switch {
	case e.weighed && len(w.candidates) > 1:
		w.candidates = []string{w.found}
	case e.weighed:
	case w.fallback != nil:
		e.weight = *w.fallback
	default:
		w.missing.add(e.line)
		e.weight = 1
	}
	if e.weight == 0 && !loop && w.b.opts.Weights == Resistance {
		return 0, w.b.ErrorAt(e.line, shortCircuit)
	}
	return e.weight, nil
}

// reviewWeights reports the edges that had no weight, and the numbers that were not used.
func (w *weigher) reviewWeights() error {
	b, chosen := w.b, w.b.opts.WeightColumn
	b.reading.Weight = w.found
	switch {
	case w.missing.count == 0 || b.opts.Weights == IgnoreWeights:
	case w.found == "" && chosen != "" && len(w.unused) == 0:
		return b.ErrorAt(0, "-weight-column names %s, but no edge has that attribute, or another that holds a number", text.Quote(chosen))
	case w.found == "" && chosen != "":
		return b.ErrorAt(0, "-weight-column names %s, but no edge has that attribute; numbers are in %s", text.Quote(chosen), listSome(w.unused))
	case chosen != "" && !strings.EqualFold(chosen, "weight"):
		return b.ErrorAt(w.missing.line, "%s is missing from %s, starting with this one; fill it in, or give -weight-column another attribute or none", text.Quote(w.found), text.Count(w.missing.count, "edge"))
	case w.found != "" && !w.optional:
		b.WarnAt(w.missing.line, "%s is missing from %s, starting with this one, and is taken to be 1", text.Quote(w.found), text.Count(w.missing.count, "edge"))
	}
	b.warnUnused(w.unusedLine, text.Quote(w.found), w.unused)
	return nil
}

// warnUnused names the numbers that a guess at the weight has left aside.
func (b *builder) warnUnused(line int, weight string, unused []string) {
	if len(unused) == 0 || b.opts.Weights == IgnoreWeights || b.opts.WeightColumn != "" {
		return
	}
	reading := weight + " is read as the weight"
	if b.reading.Weight == "" {
		reading = "every edge has weight 1"
	}
	b.WarnAt(line, "%s, and the numbers in %s are not used; choose with -weight-column W or -weight-column none", reading, listSome(unused))
}

func listSome(items []string) string {
	if len(items) > maxUnused {
		items = append(items[:maxUnused:maxUnused], "more")
	}
	return text.List(items)
}
