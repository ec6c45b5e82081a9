package load

import (
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// A Weigher finds the weight among the named attributes of each edge. Only the end of the
// file shows which attributes every edge has. So each edge takes the likeliest of its own,
// and [Weigher.Review] asks unless all took the one that the rules choose.
type Weigher struct {
	b *Builder
	// WeightOptional says that the format gives the weight 1 to an edge without the attribute "weight".
	WeightOptional bool

	byName     map[string]*attribute
	attributes []*attribute // in the order of the file
	fallback   *attribute   // the likeliest that has a default
	edges      int
	firstLine  int
	missing    Tally  // edges that took no attribute
	off        Tally  // edges that a switch turns off
	offBy      string // the last such switch
}

type attribute struct {
	Candidate
	rank     int    // lower is likelier
	edges    int    // that have a weight or a number in it
	sample   string // its first value
	fallback []byte // its default, or nil
	taken    bool   // by some edge
	isSwitch bool   // by its name
}

const (
	unranked      = int(Identifiers) // the rank of an attribute that no edge takes
	maxAttributes = 1 << 16
	maxNameBytes  = 200 // that tell two attributes apart
)

// A Weighing is the likeliest weight of one edge so far. The zero value has none.
type Weighing struct {
	attribute *attribute
	value     []byte
}

// NewWeigher returns a Weigher that has seen no edge.
func NewWeigher(b *Builder) *Weigher { return &Weigher{b: b, byName: map[string]*attribute{}} }

// find returns the attribute that has a name, or nil if there are too many.
func (w *Weigher) find(name string) *attribute {
	name = name[:min(len(name), maxNameBytes)]
	if a := w.byName[name]; a != nil || len(w.byName) == maxAttributes {
		return a
	}
	a := &attribute{Candidate: Candidate{Name: strings.Clone(name), Role: RoleOf(name)}, rank: unranked, isSwitch: NamesSwitch(name)}
	switch chosen := w.b.Opts.WeightColumn; {
	case w.b.WeightIsOpen() && w.b.canWeigh(a.Role):
		a.rank = int(a.Role)
	case chosen == "":
	case name == chosen:
		a.rank = 0
	case strings.EqualFold(name, chosen):
		a.rank = 1
	}
	w.byName[a.Name] = a
	w.attributes = append(w.attributes, a)
	return a
}

// counts reports whether a value is a number, or must be one.
func (w *Weigher) counts(a *attribute, value []byte) bool {
	if a.rank != unranked && (a.Role.IsWeight() || !w.b.WeightIsOpen()) {
		return true
	}
	_, ok := text.Float(text.Trim(value))
	return ok
}

// CouldWeigh reports whether an edge would take an attribute that holds a number.
func (w *Weigher) CouldWeigh(name string) bool {
	a := w.find(name)
	return a != nil && a.rank != unranked
}

// DescribeEdge gives an attribute on the current line to an edge.
func (w *Weigher) DescribeEdge(e *Weighing, name string, value []byte) error {
	a := w.find(name)
	if a != nil && a.isSwitch && switchedOff.Match(value) {
		w.off.Add(w.b.Line())
		w.offBy = a.Name
	}
	switch {
	case a == nil:
		return w.b.Errorf("the edges have more than %d attributes, which is the limit", maxAttributes)
	case !w.counts(a, value):
		return nil
	case a == e.attribute:
		return w.b.Errorf("this edge has a second %s; keep one, or use -weight-column to choose another attribute or none", text.Quote(name))
	}
	a.edges++
	if a.edges == 1 {
		a.sample = string(value[:min(len(value), maxNameBytes)])
	}
	if a.rank != unranked && (e.attribute == nil || a.rank < e.attribute.rank) {
		e.attribute = a
		e.value = append(e.value[:0], value...)
	}
	return nil
}

// SetDefault gives an attribute on the current line to every edge without its own.
func (w *Weigher) SetDefault(name string, value []byte) error {
	a := w.find(name)
	switch {
	case a == nil || !w.counts(a, value):
		return nil
	case a.rank != unranked && a.fallback != nil && a.sample != string(value):
		return w.b.Errorf("%s has the defaults %s and %s; keep one", text.Quote(name), text.Quote(a.fallback), text.Quote(value))
	}
	a.fallback = slices.Clone(value)
	a.sample = string(value)
	if a.rank != unranked && (w.fallback == nil || a.rank < w.fallback.rank) {
		w.fallback = a
	}
	return nil
}

// Weigh returns the weight of an edge on a line, which has had all its attributes, and clears it.
func (w *Weigher) Weigh(e *Weighing, line int) (float64, error) {
	a, value := e.attribute, e.value
	e.attribute = nil
	if w.fallback != nil && (a == nil || w.fallback.rank < a.rank) {
		a, value = w.fallback, w.fallback.fallback
	}
	w.edges++
	if w.edges == 1 {
		w.firstLine = line
	}
	if a == nil {
		w.missing.Add(line)
		return 1, nil
	}
	a.taken = true
	w.b.UseWeight(a.Candidate)
	return w.b.parseWeight(value)
}

// Review comes after the last edge.
func (w *Weigher) Review() error {
	var candidates, taken []Candidate
	var names, sample []string
	for _, a := range w.attributes {
		if a.edges == 0 && a.fallback == nil {
			continue
		}
		a.Partial = a.edges < w.edges && a.fallback == nil && !(w.WeightOptional && isOneByDefault(a.Name))
		if a.taken {
			taken = append(taken, a.Candidate)
		}
		if (a.taken || a.Role <= Values || !a.Partial) && (w.off.Count == 0 || a.Name != w.offBy) {
			candidates = append(candidates, a.Candidate)
		}
		names, sample = append(names, a.Name), append(sample, a.sample)
	}
	if w.edges == 0 || w.b.Opts.Weights == IgnoreWeights {
		return nil
	}
	if chosen := w.b.Opts.WeightColumn; chosen != "" {
		return w.reviewChoice(chosen, taken, names)
	}
	w.b.Show(names, sample)
	w.askSwitch(taken)
	line := w.firstLine
	if taken != nil && w.missing.Count > 0 {
		line = w.missing.Line
	}
	if len(taken) > 1 {
		w.b.askWeight(line, candidates)
	} else {
		w.b.ChooseWeight(line, candidates)
	}
	return nil
}

// askSwitch asks about the edges that an attribute turns off. No flag can drop them, as -where does in a table.
func (w *Weigher) askSwitch(taken []Candidate) {
	if w.off.Count == 0 {
		return
	}
	weight := "none"
	if len(taken) > 0 && taken[0].Name != w.offBy {
		weight = taken[0].Name
	}
	w.b.Ask(w.off.Line, text.Quote(w.offBy)+" is a switch, and is off on "+text.Count(w.off.Count, "edge")+"; do those count?",
		text.If(text.Flag("-weight-column", weight), "they are edges like the others"),
		text.If("", "if they are none, remove them"))
}

// reviewChoice checks that the edges have the attribute that -weight-column names.
func (w *Weigher) reviewChoice(chosen string, taken []Candidate, numbers []string) error {
	for i, name := range numbers {
		numbers[i] = text.Quote(name)
	}
	switch {
	case taken == nil && numbers == nil:
		return w.b.ErrorAt(0, "-weight-column names %s, but no edge has that attribute, or another that holds a number", text.Quote(chosen))
	case taken == nil:
		return w.b.ErrorAt(0, "-weight-column names %s, but no edge has that attribute; numbers are in %s", text.Quote(chosen), text.ListSome(numbers))
	case len(taken) > 1:
		return w.b.ErrorAt(0, "some edges have %s and others %s; spell them alike", text.Quote(taken[0].Name), text.Quote(taken[1].Name))
	case w.missing.Count > 0 && !isOneByDefault(chosen):
		return w.b.ErrorAt(w.missing.Line, "%s is missing from %s, starting with this one; fill it in, or give -weight-column another attribute or none",
			text.Quote(taken[0].Name), text.Count(w.missing.Count, "edge"))
	}
	return nil
}
