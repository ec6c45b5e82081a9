package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A Points is a table with a row for each node: a name if there is one, and a position.
type Points struct {
	Frame
	NameColumn int   // -1 if the rows have no names
	Axes       []int // x, y and perhaps z, or longitude and latitude
	Geographic bool

	known *graph.Graph // whose nodes the rows are about, or nil
}

// FindPoints samples the rows ahead, and finds a name and the coordinates in them. If
// known is not nil, the names are those of its nodes.
func FindPoints(s *text.Scanner, opts load.Options, known *graph.Graph) (*Points, error) {
	t, err := New(s, opts.Separator, hasCoordinates)
	if err != nil {
		return nil, err
	}
	p := &Points{NameColumn: -1, known: known}
	chosen := testedColumns(opts)
	for _, choice := range opts.PointColumns {
		if _, column := cutAxis(choice); !strings.EqualFold(column, "none") {
			chosen = append(chosen, column)
		}
	}
	p.Frame = divide(t, rowKinds{mode: opts.Header, chosen: chosen, isHeader: t.isPointHeader, isHeaderComment: namesAxes, isData: t.isPoint, isDoubtful: t.numbersColumns})
	if len(p.Body) == 0 {
		return nil, s.ErrorAt(0, "the file holds no positions")
	}
	if err := cmp.Or(p.refuseOneColumn("two coordinates"), p.setFilter(opts.Where)); err != nil {
		return nil, err
	}
	p.show()
	if opts.Header == load.AutoHeader && p.Header == nil && t.numbersColumns(p.Body[0]) {
		p.askHeader("-header", p.Body[0], "a position", "a header that numbers the columns, as pandas writes one")
	}
	switch {
	case opts.PointColumns != nil:
		return p, p.choose(opts.PointColumns)
	case p.Header != nil && namesAxes(*p.Header):
		p.findByName()
		return p, nil
	}
	return p, p.findByPlace()
}

// hasCoordinates reports whether two fields side by side are numbers.
func hasCoordinates(fields [][]byte) bool {
	for i := 1; i < len(fields); i++ {
		if twoNumbers(fields[i-1:]) {
			return true
		}
	}
	return false
}

func (t *Table) isPointHeader(at int) bool {
	row := t.Sample[at]
	fits := t.Sep != Spaces || len(row.Fields) == t.width || len(row.Fields) == t.width-1
	return fits && namesAxes(row) && !slices.ContainsFunc(row.Fields, text.IsNumber)
}

// isPoint reports whether a row has numbers where the later ones do.
func (t *Table) isPoint(row Row) bool {
	later := laterHalf(t.Sample)
	numbers := 0
	for c, field := range row.Fields {
		if text.IsNumber(field) && mostlyNumbers(later, c) {
			numbers++
		}
	}
	corner := isNumberedHeader(row) && later[0].Field(0) != ""
	return !corner && (numbers > 1 || numbers == 1 && t.Sep != Spaces && len(row.Fields) == t.width)
}

// IsMissing reports whether a field is one of the ways to leave a number out.
func IsMissing(field []byte) bool { return isMissing(string(field)) }

// namedAxes holds, for each axis, the columns of a header that fit it best.
type namedAxes [load.Latitude + 1][]int

func findAxes(header []string) (found namedAxes) {
	var fewest [len(found)]int
	for c, name := range header[:min(len(header), 1<<10)] {
		switch axis, others := load.AxisOf(name); {
		case axis == load.NoAxis, others > 1, axis == load.Z && others > 0: // z_score is no height
		case found[axis] == nil || others < fewest[axis]:
			found[axis] = []int{c}
			fewest[axis] = others
		case others == fewest[axis]:
			found[axis] = append(found[axis], c)
		}
	}
	return found
}

// namesAxes reports whether a row that may be a header names two coordinates.
func namesAxes(row Row) bool {
	found := findAxes(row.Fields)
	return found[load.Longitude] != nil && found[load.Latitude] != nil || found[load.X] != nil && found[load.Y] != nil
}

// cutAxis splits an entry of -point-columns such as lat=3 into its axis and its column.
func cutAxis(choice string) (load.Axis, string) {
	if name, column, ok := strings.Cut(choice, "="); ok {
		if axis, others := load.AxisOf(name); axis != load.NoAxis && others == 0 {
			return axis, column
		}
	}
	return load.NoAxis, choice
}

// choose takes the columns from -point-columns. Two of them are X and Y alone.
func (p *Points) choose(choices []string) (err error) {
	if len(choices) > 2 {
		if name := choices[0]; name != "" && !strings.EqualFold(name, "none") {
			if p.NameColumn, err = p.chosenColumn("-point-columns", name); err != nil {
				return err
			}
		}
		choices = choices[1:]
	}
	var axes []load.Axis
	for _, choice := range choices {
		axis, choice := cutAxis(choice)
		column, err := p.chosenColumn("-point-columns", choice)
		switch {
		case err != nil:
			return err
		case p.short && !load.IsWhole(choice):
			return p.refuseShortHeader()
		case column == p.NameColumn || slices.Contains(p.Axes, column):
			return p.ErrorAt(0, "-point-columns gives %s twice", p.QuoteColumn(column))
		case axis == load.NoAxis:
			axis, _ = load.AxisOf(p.heading(column))
		}
		p.Axes, axes = append(p.Axes, column), append(axes, axis)
	}
	if axes[0] == load.Latitude {
		slices.Reverse(p.Axes[:2])
		slices.Reverse(axes[:2])
	}
	p.Geographic = slices.Max(axes) >= load.Longitude
	if p.Geographic && !slices.Equal(axes, []load.Axis{load.Longitude, load.Latitude}) {
		return p.ErrorAt(0, "-point-columns must give a longitude and a latitude together, and no height with them; say which is which as in NAME,lon=2,lat=3, or NAME,x=2,y=3 for a plane")
	}
	return nil
}
