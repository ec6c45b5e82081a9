package table

import (
	"slices"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A pointReading is one way to read a table of positions.
type pointReading struct {
	name       int // the column, or -1
	axes       []int
	geographic bool
}

// These patterns match plain names.
var (
	heightName    = load.Whole(`(alt(itude)?|elev(ation)?|height|depth)(m|ft)?`)
	rowNumberName = load.Whole(`|unnamed\d*|index|idx|row(id|no|nr)?|fid|objectid`)
	pointName     = load.Whole(`.*(id|name|label)|node|vertex|sensor|station|mote|site|bus|code|no|nr`)
)

// findByName takes the coordinates that the header names, and looks for names among the rest.
func (p *Points) findByName() {
	found := findAxes(p.Header.Fields)
	var readings []pointReading
	add := func(geographic bool, axes ...int) {
		readings = append(readings, pointReading{axes: axes, geographic: geographic})
	}
	for i := range min(len(found[load.Longitude]), len(found[load.Latitude])) {
		add(true, found[load.Longitude][i], found[load.Latitude][i])
	}
	for i := range min(len(found[load.X]), len(found[load.Y])) {
		x, y := found[load.X][i], found[load.Y][i]
		heights := found[load.Z]
		if heights == nil {
			add(false, x, y)
			heights = matching(p.Header.Fields, heightName)
		}
		for _, z := range heights {
			add(false, x, y, z)
		}
	}
	doubt := "the header names more than one set of coordinates"
	name := p.findNames(slices.Concat(found[:]...))
	for i := range readings {
		readings[i].name = name
	}
	switch axes := readings[0].axes; {
	case p.short:
		doubt = "the header " + text.Quote(p.Header.Text) + " has no name for one column, which is the first if R wrote the file"
		unshifted := pointReading{name: max(name-1, -1), geographic: readings[0].geographic}
		for _, c := range axes {
			unshifted.axes = append(unshifted.axes, c-1)
		}
		readings = append(readings, unshifted)
	case len(found[load.X]) != len(found[load.Y]) && !readings[0].geographic, len(found[load.Longitude]) != len(found[load.Latitude]) && readings[0].geographic:
		p.askColumns("the header names one coordinate twice", readings)
	}
	p.settle(doubt, readings)
}

// findNames returns the first column that has a name or a word of its own for each row, or else one that is
// called so, or else the row numbers, or else -1. Beside a graph, those that hold its nodes come first.
func (p *Points) findNames(axes []int) int {
	columns := slices.DeleteFunc(liveColumns(p.Body), func(c int) bool { return slices.Contains(axes, c) || p.Filter.isOn(c) })
	numbersRows := func(c int) bool { return rowNumberName.MatchString(load.PlainName(p.heading(c))) }
	called := func(c int) bool { return !numbersRows(c) && pointName.MatchString(load.PlainName(p.heading(c))) }
	own := func(c int) bool { return !numbersRows(c) && len(distinct(p.Body, c)) == len(p.Body) }
	tests := []func(int) bool{
		func(c int) bool { return called(c) && own(c) },
		func(c int) bool {
			words, first := !mostlyNumbers(p.Body, c), c < slices.Min(axes)
			return own(c) && (words && p.holdsNodes(c) || first && (words || every(p.Body, c, load.IsWhole)))
		},
		called,
		numbersRows,
	}
	for _, among := range [][]int{slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return !p.holdsNodes(c) }), columns} {
		for _, test := range tests {
			if i := slices.IndexFunc(among, test); i >= 0 {
				return among[i]
			}
		}
	}
	return -1
}

// holdsNodes reports whether most values in a column are nodes of the known graph.
func (p *Points) holdsNodes(column int) bool {
	if p.known == nil {
		return false
	}
	nodes := 0
	for value := range distinct(p.Body, column) {
		if p.names(p.known, value) {
			nodes++
		}
	}
	return 2*nodes > len(p.Body)
}

// findByPlace takes the columns in their order: a name if there is one, then x and y.
func (p *Points) findByPlace() error {
	live := slices.DeleteFunc(liveColumns(p.Body), p.Filter.isOn)
	numbers := slices.DeleteFunc(slices.Clone(live), func(c int) bool { return !mostlyNumbers(p.Body, c) })
	if len(numbers) < 2 {
		first := p.Body[0]
		return p.ErrorAt(first.Line, "found %s with %s between its columns, but a position needs two numbers; save each coordinate in a column of its own",
			text.Quote(first.Text), p.SepName())
	}
	if p.Header != nil {
		if found := findAxes(p.Header.Fields); found[load.Longitude] != nil || found[load.Latitude] != nil {
			return p.ErrorAt(p.Header.Line, "the header %s names only one of a longitude and a latitude; choose both as in -point-columns NAME,lon=2,lat=3", text.Quote(p.Header.Text))
		}
	}
	name := -1
	hasNoMark := func(field string) bool { return !strings.ContainsAny(field, ".,") }
	switch first := live[0]; {
	case first != numbers[0]:
		name = first
	case len(numbers) > 2 && (len(p.Body) > 1 && climbs(p.Body, first, 1, 1) && every(p.Body, first, hasNoMark) || p.holdsNodes(first) || pointName.MatchString(load.PlainName(p.heading(first)))):
		name = first
		numbers = numbers[1:]
	}
	readings := []pointReading{{name: name, axes: numbers[:2]}}
	if len(numbers) > 2 {
		readings = append(readings, pointReading{name: name, axes: numbers[:3]}, pointReading{name: name, axes: numbers[1:3]})
		if name < 0 {
			readings[2].name = numbers[0]
		}
	}
	p.settle("no header names the coordinates", readings)
	return nil
}

// settle takes the first of some readings, and asks if there are others.
func (p *Points) settle(doubt string, readings []pointReading) {
	if len(readings) > 1 {
		p.askColumns(doubt, readings)
	}
	p.NameColumn = readings[0].name
	p.Axes = readings[0].axes
	p.Geographic = readings[0].geographic
}

func (p *Points) askColumns(doubt string, readings []pointReading) {
	var answers []text.Answer
	for _, r := range readings[:min(len(readings), maxAnswers)] {
		answers = append(answers, p.answer(r))
	}
	p.Ask(p.top().Line, doubt+"; which columns are the name and the position?", answers...)
}

func (p *Points) answer(r pointReading) text.Answer {
	first := p.Body[0]
	columns := []string{"none"}
	node := "node 0"
	if r.name >= 0 {
		columns[0] = p.listed(r.name)
		node = text.Quote(first.Field(r.name))
	}
	axes := []string{"x", "y", "z"}
	if r.geographic {
		axes = []string{"lon", "lat"}
	}
	var values []string
	for i, c := range r.axes {
		columns = append(columns, axes[i]+"="+p.listed(c))
		values = append(values, axes[i]+" "+text.Quote(first.Field(c)))
	}
	return text.If(text.Flag("-point-columns", strings.Join(columns, ",")), "the sample row puts "+node+" at "+text.List(values))
}

// AskDegrees asks whether positions in a plane are degrees, if their box fits on the globe.
func (p *Points) AskDegrees(doubt string, largest graph.Point) {
	x, y := p.Axes[0], p.Axes[1]
	answers := []text.Answer{p.answer(pointReading{p.NameColumn, p.Axes, false})}
	if load.OnGlobe(largest) {
		answers = append(answers, p.answer(pointReading{p.NameColumn, []int{x, y}, true}))
	}
	if load.OnGlobe(graph.Point{X: largest.Y, Y: largest.X}) {
		answers = append(answers, p.answer(pointReading{p.NameColumn, []int{y, x}, true}))
	}
	if len(answers) > 1 {
		p.Ask(p.top().Line, doubt+"; are the coordinates degrees, and the range metres?", answers...)
	}
}
