package columns

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A PointLayout says where the positions of a table are.
type PointLayout struct {
	Frame
	NameColumn int   // -1 if the rows have no names
	Axes       []int // x, y and perhaps z, or longitude and latitude
	Geographic bool
	Filter     Filter

	known *graph.Graph // whose nodes the rows are about, or nil
}

// FindPoints samples the rows ahead, and finds a name and the coordinates in them. If
// known is not nil, the names are those of its nodes.
func FindPoints(s *text.Scanner, opts load.Options, known *graph.Graph) (p *PointLayout, err error) {
	t, err := text.NewTable(s, opts.Separator, hasCoordinates)
	if err != nil {
		return nil, err
	}
	p = &PointLayout{Frame: Frame{Table: t, Body: t.Sample}, NameColumn: -1, known: known}
	if opts.Header != load.NoHeader && len(t.Sample) > 0 {
		p.findHeader(opts)
	}
	if len(p.Body) == 0 {
		return nil, s.ErrorAt(0, "the file holds no positions")
	}
	p.warnSkipped()
	if p.Filter, err = p.NewFilter(opts.Where); err != nil {
		return nil, err
	}
	switch {
	case opts.PointColumns != nil:
		return p, p.choose(opts.PointColumns)
	case p.Header != nil && namesAxes(*p.Header):
		return p, p.findByName()
	case p.Header != nil:
		if found := findAxes(p.Header.Fields); found[Longitude] != nil || found[Latitude] != nil {
			return nil, s.ErrorAt(p.Header.Line, "the header %s names only one of a longitude and a latitude; choose both as in -point-columns NAME,lon=2,lat=3", text.Quote(p.Header.Text))
		}
	}
	return p, p.findByPlace()
}

// hasCoordinates reports whether two fields side by side are numbers.
func hasCoordinates(fields [][]byte) bool {
	for i := 1; i < len(fields); i++ {
		if text.IsNumber(string(fields[i-1])) && text.IsNumber(string(fields[i])) {
			return true
		}
	}
	return false
}

// IsMissing reports whether a field is one of the ways to leave a number out.
var IsMissing = whole(`(?i)|nan?|n/a|null|none|\?`).MatchString

func (p *PointLayout) findHeader(opts load.Options) {
	choices := testedColumns(opts)
	for _, choice := range opts.PointColumns {
		if _, column := cutAxis(choice); !strings.EqualFold(column, "none") {
			choices = append(choices, column)
		}
	}
	top, width, chosen := p.Sample[:min(len(p.Sample), maxPreamble)], p.Width(), p.hasNames(choices)
	isHeader := func(row text.Row) bool {
		fits := p.Sep != text.Spaces || len(row.Fields) == width || len(row.Fields) == width-1
		return fits && (chosen(row) || namesAxes(row) && !slices.ContainsFunc(row.Fields, text.IsNumber))
	}
	at := slices.IndexFunc(top, isHeader)
	if at < 0 {
		first := max(0, slices.IndexFunc(top, p.isPoint))
		p.titles, p.Body = p.Sample[:first], p.Sample[first:]
		switch {
		case first > 0 && headsColumns(&p.Sample[first-1], p.Body):
			at = first - 1
		case first == 0 && (opts.Header == load.WithHeader || p.isNumbered()):
			at = 0
		default:
			p.Header = commentedHeader(p.Table, isHeader)
			return
		}
	}
	p.titles, p.Header, p.Body = p.Sample[:at], &p.Sample[at], p.Sample[at+1:]
	if len(p.Body) > 1 && p.isUnits(p.Body[0]) {
		p.units, p.Body = &p.Body[0], p.Body[1:]
	}
	allowRowNames(p.Header, p.Body)
}

// isPoint reports whether a row has numbers where the later ones do.
func (p *PointLayout) isPoint(row text.Row) bool {
	later, numbers := laterHalf(p.Sample), 0
	for c, field := range row.Fields {
		if text.IsNumber(field) && mostlyNumbers(later, c) {
			numbers++
		}
	}
	return !isNumberedHeader(row, later) && (numbers > 1 || numbers == 1 && p.Sep != text.Spaces && len(row.Fields) == usualWidth(later))
}

// isUnits reports whether the row below the header has only words where the others have numbers.
func (p *PointLayout) isUnits(row text.Row) bool {
	last := len(row.Fields) - 1
	return last > 0 && !slices.ContainsFunc(row.Fields, text.IsNumber) && !IsMissing(row.Fields[last]) && numbersBelowWords(row, p.Body[1:])
}

// isNumbered judges a first row such as "0,1", which pandas writes above columns that
// have no names. It writes a decimal point in every float, too.
func (p *PointLayout) isNumbered() bool {
	if !numbersColumns(p.Table) {
		return false
	}
	first := p.Sample[0]
	if every(p.Sample[1:], len(first.Fields)-1, func(field string) bool { return strings.Contains(field, ".") }) {
		p.WarnAt(first.Line, "%s is read as a header that numbers the columns; use -header no if it is a position", text.Quote(first.Text))
		return true
	}
	p.WarnAt(first.Line, "%s is read as a position, but could number the columns; use -header yes if it is a header, or -header no if not", text.Quote(first.Text))
	return false
}

// An Axis is what the name of a column or an attribute says of a coordinate.
type Axis int

// The axes.
const (
	NoAxis Axis = iota
	X
	Y
	Z
	Longitude
	Latitude
)

// axisWords match the word of a name that gives its axis.
var axisWords = [...]*regexp.Regexp{
	X: whole(`x|east(ing)?s?`), Y: whole(`y|north(ing)?s?`), Z: whole(`z`),
	Longitude: whole(`lo?ng?|longitudes?|longitud`), Latitude: whole(`lat|latitudes?|latitud`),
}

var (
	// placeWord matches the words that only say that a number is a coordinate, or give its unit.
	placeWord = regexp.MustCompile(`coord(inate)?s?|pos(ition)?|loc(ation)?|utm|wgs|decimal|deg(rees)?|point|centroid`)
	unitWord  = whole(`[kcm]?m|ft|met(re|er)s|dd|\d+`)
	word      = regexp.MustCompile(`\p{Lu}*\p{Ll}+|\p{Lu}+|\d+`)
)

// AxisOf returns the axis that a name such as x, x_location or stop_lat gives. It
// also counts the words that could make the column something else, as in x_error.
func AxisOf(name string) (axis Axis, otherWords int) {
	for _, written := range word.FindAllString(name[:min(len(name), 100)], -1) {
		for _, w := range strings.Fields(placeWord.ReplaceAllString(strings.ToLower(written), " ")) {
			switch i := slices.IndexFunc(axisWords[:], func(p *regexp.Regexp) bool { return p != nil && p.MatchString(w) }); {
			case i >= 0 && (axis == NoAxis || Axis(i) >= Longitude && axis < Longitude):
				axis = Axis(i)
			case !unitWord.MatchString(w):
				otherWords++
			}
		}
	}
	return axis, otherWords
}

// namedAxes holds, for each axis, the columns of a header that fit it best.
type namedAxes [Latitude + 1][]int

func findAxes(header []string) (found namedAxes) {
	var fewest [len(found)]int
	for c, name := range header[:min(len(header), 1<<10)] {
		switch axis, others := AxisOf(name); {
		case axis == NoAxis, others > 1, axis == Z && others > 0: // z_score is no height
		case found[axis] == nil || others < fewest[axis]:
			found[axis], fewest[axis] = []int{c}, others
		case others == fewest[axis]:
			found[axis] = append(found[axis], c)
		}
	}
	return found
}

func (a *namedAxes) geographic() bool { return a[Longitude] != nil && a[Latitude] != nil }
func (a *namedAxes) planar() bool     { return a[X] != nil && a[Y] != nil }

// namesAxes reports whether a row that may be a header names two coordinates.
func namesAxes(row text.Row) bool {
	found := findAxes(row.Fields)
	return found.geographic() || found.planar()
}

// holdsPositions reports whether a table that would be read as edges has a node and its
// coordinates on each row. It is only possible if x and y, with whole numbers, could as
// well be the ends. So could gene_x and gene_y, as pandas names them in a table joined to itself.
func (l *Layout) holdsPositions() (possible, sure bool) {
	header := cmp.Or(l.Header, commentedHeader(l.Table, namesAxes))
	if header == nil || l.named || l.chosen {
		return false, false
	}
	found := findAxes(header.Fields)
	axes := slices.Concat(found[X], found[Y])
	if found.geographic() {
		axes = slices.Concat(found[Longitude], found[Latitude])
	}
	if !namesAxes(*header) || !mostlyNumbers(l.Body, axes[0]) || !mostlyNumbers(l.Body, axes[1]) {
		return false, false
	}
	weighed := len(matching(header.Fields, weightName)) > 0
	if !slices.Contains(axes, l.From) && !slices.Contains(axes, l.To) {
		// The rows may be edges with a place of their own, and are if both ends repeat.
		own := max(len(distinct(l.Body, l.From)), len(distinct(l.Body, l.To))) == len(l.Body)
		return false, own && !weighed && !l.weightChosen && l.meaning != load.IgnoreWeights && overlap(l.Body, l.From, l.To) == 0
	}
	couldBeEnd := func(c int, suffix string) bool {
		name := PlainName(header.Field(c))
		_, otherWords := AxisOf(header.Field(c))
		return (name == suffix || otherWords > 0 && strings.HasSuffix(name, suffix)) && every(l.Body, c, load.IsWhole)
	}
	if couldBeEnd(l.From, "x") && couldBeEnd(l.To, "y") && (weighed || l.From == 0 || header.Field(0) == "") {
		return !weighed, false
	}
	return true, true
}
