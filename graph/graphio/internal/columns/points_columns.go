package columns

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

const pointAdvice = "choose with -point-columns NAME,X,Y[,Z]"

// cutAxis splits an entry of -point-columns such as lat=3 into its axis and its column.
func cutAxis(choice string) (Axis, string) {
	if name, column, ok := strings.Cut(choice, "="); ok {
		if axis, others := AxisOf(name); axis != NoAxis && others == 0 {
			return axis, column
		}
	}
	return NoAxis, choice
}

// choose takes the columns from -point-columns. Two of them are X and Y alone.
func (p *PointLayout) choose(choices []string) (err error) {
	if len(choices) > 2 {
		if name := choices[0]; name != "" && !strings.EqualFold(name, "none") {
			if p.NameColumn, err = p.chosenColumn("-point-columns", name); err != nil {
				return err
			}
		}
		choices = choices[1:]
	}
	var axes []Axis
	for _, choice := range choices {
		axis, choice := cutAxis(choice)
		column, err := p.chosenColumn("-point-columns", choice)
		switch {
		case err != nil:
			return err
		case column == p.NameColumn || slices.Contains(p.Axes, column):
			return p.ErrorAt(0, "-point-columns gives %s twice", p.QuoteColumn(column))
		case axis == NoAxis && p.Header != nil:
			axis, _ = AxisOf(p.Header.Field(column))
		}
		p.Axes, axes = append(p.Axes, column), append(axes, axis)
	}
	if axes[0] == Latitude {
		p.Axes[0], p.Axes[1], axes[0], axes[1] = p.Axes[1], p.Axes[0], axes[1], axes[0]
	}
	if p.Geographic = slices.Max(axes) >= Longitude; p.Geographic && !slices.Equal(axes, []Axis{Longitude, Latitude}) {
		return p.ErrorAt(0, "-point-columns must give a longitude and a latitude together, and no height with them; say which is which as in NAME,lon=2,lat=3, or NAME,x=2,y=3 for a plane")
	}
	return nil
}

// findByName takes the coordinates that the header names, and looks for names among the rest.
func (p *PointLayout) findByName() error {
	found := findAxes(p.Header.Fields)
	axes := [][]int{found[X], found[Y], found[Z]}
	if p.Geographic = found.geographic(); p.Geographic {
		axes = [][]int{found[Longitude], found[Latitude]}
	}
	for _, columns := range axes {
		if len(columns) > 1 {
			return p.ErrorAt(p.Header.Line, "%s and %s could both be the same coordinate; %s", p.QuoteColumn(columns[0]), p.QuoteColumn(columns[1]), pointAdvice)
		}
		p.Axes = append(p.Axes, columns...)
	}
	var unused []string
	for c, name := range p.Header.Fields {
		other := found.planar() && (c == found[X][0] || c == found[Y][0]) || slices.Contains(found[Z], c) || heightName.MatchString(PlainName(name))
		if other && !slices.Contains(p.Axes, c) {
			unused = append(unused, p.QuoteColumn(c))
		}
	}
	if unused != nil {
		p.WarnAt(p.Header.Line, "the positions are read from %s, and not from %s; %s", p.quoteAxes(), text.ListSome(unused), pointAdvice)
	}
	p.findNames()
	return nil
}

// These patterns match plain names.
var (
	heightName    = whole(`(alt(itude)?|elev(ation)?|height|depth)(m|ft)?`)
	rowNumberName = whole(`|unnamed\d*|index|idx|row(id|no|nr)?|fid|objectid`)
	pointName     = whole(`.*(id|name|label)|node|vertex|sensor|station|mote|site|bus|code|no|nr`)
)

// findNames takes the likeliest column of names: one that is called so, then one that
// has a word or an id for each row, then the row numbers.
func (p *PointLayout) findNames() {
	best, repeating := 0, -1
	for _, c := range liveColumns(p.Body) {
		if slices.Contains(p.Axes, c) || p.Filter.Tests(c) {
			continue
		}
		name, rank, words := PlainName(p.Header.Field(c)), 0, !mostlyNumbers(p.Body, c)
		own := len(distinct(p.Body, c)) == len(p.Body)
		switch {
		case rowNumberName.MatchString(name):
			rank = 1
		case pointName.MatchString(name) && own:
			rank = 4
		case own && c < slices.Min(p.Axes) && (words || every(p.Body, c, load.IsWhole)), own && words && p.holdsNodes(c):
			rank = 3
		case pointName.MatchString(name):
			rank = 2
		case words && repeating < 0:
			repeating = c
		}
		if rank > 0 && p.holdsNodes(c) {
			rank += 4
		}
		if rank > best {
			best, p.NameColumn = rank, c
		}
	}
	if p.NameColumn < 0 && repeating >= 0 {
		p.WarnAt(p.Header.Line, "%s is not read as the names, so the nodes count from 0; %s", p.QuoteColumn(repeating), pointAdvice)
	}
}

// holdsNodes reports whether most values in a column are nodes of the known graph.
func (p *PointLayout) holdsNodes(column int) bool {
	if p.known == nil {
		return false
	}
	nodes := 0
	for value := range distinct(p.Body, column) {
		if _, ok := Lookup(p.known, string(p.Name([]byte(value)))); ok {
			nodes++
		}
	}
	return 2*nodes > len(p.Body)
}

// findByPlace takes the columns in their order: a name if there is one, then x, y and perhaps z.
func (p *PointLayout) findByPlace() error {
	live := slices.DeleteFunc(liveColumns(p.Body), p.Filter.Tests)
	numeric := func(c int) bool { return mostlyNumbers(p.Body, c) }
	ids := func(c int) bool {
		return !numeric(c) || p.holdsNodes(c) || every(p.Body, c, load.IsWhole) && len(distinct(p.Body, c)) == len(p.Body) && !strings.ContainsAny(p.Body[0].Field(c), ".,")
	}
	called := func(c int, pattern *regexp.Regexp) bool {
		return p.Header != nil && pattern.MatchString(PlainName(p.Header.Field(c)))
	}
	if len(live) > 3 && climbs(p.Body, live[0], 1, 1) && (!numeric(live[1]) || called(live[0], rowNumberName) && called(live[1], pointName)) {
		live = live[1:]
	}
	if len(live) > 2 && (ids(live[0]) || called(live[0], pointName)) {
		p.NameColumn, live = live[0], live[1:]
	}
	numbers := slices.DeleteFunc(slices.Clone(live), func(c int) bool { return !numeric(c) })
	first := p.Body[0]
	if len(numbers) < 2 {
		return p.ErrorAt(first.Line, "found %s with %s between its columns, but a position needs two numbers; choose another -separator, or %s", text.Quote(first.Text), p.SepName(), pointAdvice)
	}
	p.Axes = numbers[:min(len(numbers), 3)]
	if named := p.NameColumn >= 0; len(numbers) > 2 || named && numeric(p.NameColumn) || p.Header != nil {
		names := "the nodes count from 0"
		if named {
			names = "the names from " + p.QuoteColumn(p.NameColumn)
		}
		p.WarnAt(cmp.Or(p.Header, &first).Line, "no header names the coordinates, so they are read from %s, and %s; %s", p.quoteAxes(), names, pointAdvice)
	}
	return nil
}

func (p *PointLayout) quoteAxes() string {
	var axes []string
	for _, c := range p.Axes {
		axes = append(axes, p.QuoteColumn(c))
	}
	return text.List(axes)
}
