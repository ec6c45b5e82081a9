package load

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// A Role is what the name of a column or an attribute says of its numbers.
type Role uint8

// The roles, from the likeliest weight to the least likely.
const (
	Conductances Role = iota
	Resistances
	Values      // conductances, if the edges have no other number
	Quantities  // such as lengths, which only the user can make weights
	Moments     // which say when, and are not even the weights that -weights speaks of
	Identifiers // which only tell things apart
)

// Whole returns a pattern that must match all of a text.
func Whole(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) }

// PlainName returns a name in lower case, without spaces or punctuation.
func PlainName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name[:min(len(name), 100)])
}

// roleNames match plain names.
var roleNames = [...]*regexp.Regexp{
	Conductances: Whole(`w|(edge)?(weights?|conductances?)(in)?(m?s|siemens)?`),
	Resistances:  Whole(`(edge)?resistances?|((edge)?resistances?|r)?(in)?[km]?(ohms?|ω)`),
	Values:       Whole(`value|count|strength`),
	Moments:      Whole(`ts|date(time)?|year|.*(stamp|unix|epoch).*`),
	Identifiers:  Whole(`(edge|link|row|osm)?(id|key|index|idx)|unnamed\d*|sample|directed|oneway|reversed`),
}

// idSuffix matches the end of a name such as line_id or lineID, but not of grid.
var idSuffix = regexp.MustCompile(`[\W_](?i:id|key)$|\p{Ll}I[Dd]$`)

// RoleOf returns the role that a name gives.
func RoleOf(name string) Role {
	plain := PlainName(name)
	for role, pattern := range roleNames {
		if pattern != nil && pattern.MatchString(plain) {
			return Role(role)
		}
	}
	if idSuffix.MatchString(name) {
		return Identifiers
	}
	return Quantities
}

// IsWeight reports whether the name alone makes its numbers the weights.
func (r Role) IsWeight() bool { return r <= Resistances }

// A Candidate is a column or an attribute that holds numbers, or is named as a weight.
type Candidate struct {
	Name    string // as -weight-column takes it
	Role    Role
	Partial bool // some edges lack it
}

// WeightIsOpen reports whether no flag has chosen the weight, or dropped it.
func (b *Builder) WeightIsOpen() bool {
	return b.Opts.WeightColumn == "" && b.Opts.Weights != IgnoreWeights
}

// ChooseWeight returns the candidate that is known to be the weight. It returns -1 if there
// is none, and asks about the line if there could be.
func (b *Builder) ChooseWeight(line int, all []Candidate) int {
	rivals := slices.DeleteFunc(slices.Clone(all), func(c Candidate) bool { return !c.Role.IsWeight() })
	if len(rivals) == 0 {
		rivals = slices.DeleteFunc(slices.Clone(all), func(c Candidate) bool { return c.Role == Identifiers })
	}
	if len(rivals) == 0 {
		return -1
	}
	if only := rivals[0]; len(rivals) == 1 && !only.Partial && b.canWeigh(only.Role) {
		return slices.Index(all, only)
	}
	b.askWeight(line, rivals)
	return -1
}

// canWeigh reports whether numbers are the weights when the edges have no others.
func (b *Builder) canWeigh(role Role) bool {
	return role <= Values || role == Quantities && b.Opts.Weights != AutoWeights
}

// askWeight asks which of some candidates is the weight, if any.
func (b *Builder) askWeight(line int, rivals []Candidate) {
	var names []string
	var answers []text.Answer
	for _, c := range rivals[:min(len(rivals), text.MaxListed)] {
		name := QuoteColumn(c.Name)
		flag := text.Flag("-weight-column", c.Name)
		switch {
		case c.Partial && isOneByDefault(c.Name):
			answers = append(answers, text.If(flag, "an edge without it has weight 1"))
		case c.Partial:
			answers = append(answers, text.If("", "to use "+name+", give it to every edge"))
		case c.Role.IsWeight() || b.Opts.Weights != AutoWeights:
			answers = append(answers, text.If(flag, name+" is the weight"))
		default:
			answers = append(answers,
				text.If(flag+" -weights conductance", "a larger number joins two nodes more strongly"),
				text.If(flag+" -weights resistance", "a larger number keeps them further apart, as a length does"))
		}
		names = append(names, name)
	}
	found := fmt.Sprintf("%s could each be the weight; which is it?", text.List(names))
	switch {
	case len(rivals) > 1:
	case rivals[0].Partial:
		found = fmt.Sprintf("only some edges have %s; what do the others weigh?", names[0])
	default:
		found = fmt.Sprintf("%s holds numbers, but nothing says that they are weights; are they?", names[0])
	}
	b.Ask(line, found, append(answers, Unweighted)...)
}

// Unweighted is an answer to any question about the weight.
var Unweighted = text.If("-weight-column none", "every edge has weight 1")

// isOneByDefault reports whether an attribute is the one that NetworkX, GEXF and Pajek take to be 1 where it is left out.
func isOneByDefault(name string) bool { return strings.EqualFold(name, "weight") }

// UseWeight makes the weights that follow those of a candidate.
func (b *Builder) UseWeight(c Candidate) {
	b.Reading.Weight = c.Name
	b.Reading.Inverted = b.Opts.Weights == Resistance || b.Opts.Weights == AutoWeights && c.Role == Resistances
}

// QuoteColumn returns how a message speaks of a column that has a name or a position.
func QuoteColumn(name string) string {
	if IsWhole(name) {
		return "column " + name
	}
	return text.Quote(name)
}
