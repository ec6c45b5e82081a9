package network

import (
	"cmp"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/columns"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A weigher finds the weight among the named attributes of each edge.
type weigher struct {
	b              *load.Builder
	candidates     []string // the names of the weight, best first; just one once an edge has had it
	found          string   // its name as the file spells it
	WeightOptional bool     // the format says that an edge without it has weight 1
	fallback       *float64 // the file's own default
	exact, inexact bool     // the chosen name is declared as it was given; in another case
	spellings      []string // two of the weight that have met on an edge, or nil
	defaultName    string
	missing        load.Tally
	seen           map[string]bool // attributes that have held a number
	unused         []string        // those of them that could be weights
	unusedLine     int
}

func newWeigher(b *load.Builder, candidates []string) weigher {
	switch {
	case b.Opts.Weights == load.IgnoreWeights:
		candidates = nil
	case b.Opts.WeightColumn != "":
		candidates = []string{b.Opts.WeightColumn}
	}
	return weigher{b: b, candidates: candidates, seen: map[string]bool{}}
}

// Rank returns the place of an attribute among the candidates, or -1.
func (w *weigher) Rank(attribute string) int {
	return slices.IndexFunc(w.candidates, func(name string) bool { return name == attribute || !w.strict() && strings.EqualFold(name, attribute) })
}

// DeclareEdgeAttribute notes an attribute that the file declares before its edges.
func (w *weigher) DeclareEdgeAttribute(attribute string) {
	chosen := w.b.Opts.WeightColumn
	if chosen == "" || !strings.EqualFold(attribute, chosen) {
		return
	}
	w.exact, w.inexact = w.exact || attribute == chosen, w.inexact || attribute != chosen
	if !w.strict() {
		return
	}
	if w.spellings = nil; w.defaultName != chosen {
		w.fallback, w.found = nil, ""
	}
}

// strict reports whether the user has chosen one of several spellings, so that no other counts.
func (w *weigher) strict() bool { return w.exact && w.inexact }

// DescribeEdge gives an attribute on the current line to an edge. Of two spellings of the
// weight it keeps the one in the case of the candidate, or else the first.
func (w *weigher) DescribeEdge(e *Edge, attribute string, value []byte) (err error) {
	rank := w.Rank(attribute)
	switch {
	case rank < 0 || rank > 0 && !text.IsNumber(string(value)), e.Weighed && rank > w.Rank(e.attribute):
		w.NoteUnused(attribute, value)
		return nil
	case e.Weighed && attribute == e.attribute:
		return w.b.Errorf("this edge has a second %s; keep one, or use -weight-column to choose another attribute or none", text.Quote(attribute))
	case e.Weighed && rank < w.Rank(e.attribute):
		w.NoteUnused(e.attribute, value)
	}
	if e.Weighed && rank == w.Rank(e.attribute) {
		if w.spellings = []string{e.attribute, attribute}; attribute != w.candidates[rank] {
			return nil
		}
	}
	w.found, e.attribute, e.Weighed = attribute, attribute, true
	e.Weight, err = w.b.ParseWeight(value)
	return err
}

// SetDefault gives an attribute on the current line to every edge without its own.
func (w *weigher) SetDefault(attribute string, value []byte) error {
	var e Edge
	if w.fallback != nil && attribute != w.defaultName {
		e = Edge{Weighed: true, Weight: *w.fallback, attribute: w.defaultName}
	}
	if err := w.DescribeEdge(&e, attribute, value); err != nil || !e.Weighed {
		return err
	}
	if w.fallback != nil && e.attribute == w.defaultName && e.Weight != *w.fallback {
		w.b.WarnAt(w.b.Line(), "%s has the defaults %g and %g, of which the last is taken; keep one", text.Quote(attribute), *w.fallback, e.Weight)
	}
	w.fallback, w.defaultName = &e.Weight, e.attribute
	return nil
}

// NoteUnused notes an attribute that is not the weight, in case it holds a number.
func (w *weigher) NoteUnused(attribute string, value []byte) {
	if w.seen[attribute] || len(w.seen) > 100*text.MaxListed {
		return
	}
	if _, ok := text.Float(text.Trim(value)); ok {
		if w.seen[attribute] = true; !columns.IsIdentifier(attribute) {
			w.unused, w.unusedLine = append(w.unused, text.Quote(attribute)), cmp.Or(w.unusedLine, w.b.Line())
		}
	}
}

// weightOf returns the weight of an edge that has had all its attributes.
func (w *weigher) weightOf(e *Edge, loop bool) (float64, error) {
	switch {
	case e.Weighed && len(w.candidates) > 1:
		at := w.Rank(w.found)
		w.candidates = w.candidates[at : at+1]
	case e.Weighed:
	case w.fallback != nil:
		e.Weight = *w.fallback
	default:
		w.missing.Add(e.Line)
		e.Weight = 1
	}
	if e.Weight == 0 && !loop && w.b.Opts.Weights == load.Resistance {
		return 0, w.b.ErrorAt(e.Line, load.ShortCircuit)
	}
	return e.Weight, nil
}

// reviewWeights reports the edges that had no weight, and the numbers that were not used.
func (w *weigher) reviewWeights() error {
	b, chosen := w.b, w.b.Opts.WeightColumn
	b.Reading.Weight = w.found
	switch {
	case w.missing.Count == 0 || b.Opts.Weights == load.IgnoreWeights:
	case w.found == "" && chosen != "" && len(w.unused) == 0:
		return b.ErrorAt(0, "-weight-column names %s, but no edge has that attribute, or another that holds a number", text.Quote(chosen))
	case w.found == "" && chosen != "":
		return b.ErrorAt(0, "-weight-column names %s, but no edge has that attribute; numbers are in %s", text.Quote(chosen), text.ListSome(w.unused))
	case chosen != "" && !strings.EqualFold(chosen, "weight"):
		return b.ErrorAt(w.missing.Line, "%s is missing from %s, starting with this one; fill it in, or give -weight-column another attribute or none", text.Quote(w.found), text.Count(w.missing.Count, "edge"))
	case w.found != "" && !w.WeightOptional:
		b.WarnAt(w.missing.Line, "%s is missing from %s, starting with this one, and is taken to be 1", text.Quote(w.found), text.Count(w.missing.Count, "edge"))
	}
	if w.spellings != nil {
		taken := "the first"
		if exact := w.candidates[w.Rank(w.found)]; slices.Contains(w.spellings, exact) {
			taken = text.Quote(exact)
		}
		b.WarnAt(0, "both %s and %s are read as the weight, and where there are both, %s is taken; -weight-column chooses by the exact spelling",
			text.Quote(w.spellings[0]), text.Quote(w.spellings[1]), taken)
	}
	b.WarnUnused(w.unusedLine, text.Quote(w.found), w.unused)
	return nil
}
