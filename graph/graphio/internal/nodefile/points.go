package nodefile

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/columns"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/nearby"
)

// A pointReader reads a table with a row for each node: its name, if it has one, and its position.
type pointReader struct {
	*columns.PointLayout
	coordinates *text.Column
	gaps        bool // a row may have no position
}

func newPointReader(b *load.Builder, known *graph.Graph) (*pointReader, error) {
	layout, err := columns.FindPoints(b.Scanner, b.Opts, known)
	if err != nil {
		return nil, err
	}
	if b.Reading.Format = layout.FormatName(); layout.NameColumn >= 0 {
		b.Reading.Names = layout.ColumnName(layout.NameColumn)
	}
	for i, column := range layout.Axes {
		b.Reading.Axes[i] = layout.ColumnName(column)
	}
	return &pointReader{layout, layout.NewColumn("coordinate", "correct it, or choose other columns with -point-columns"), known != nil}, nil
}

// each calls visit with the name and the position on each row that -where keeps.
func (r *pointReader) each(visit func(name []byte, at nearby.Point) error) error {
	model := cmp.Or(r.Header, &r.Body[0])
	width := max(len(model.Fields), r.Width())
	for first := r.Body[0].Line; r.Next(); {
		if r.Line() < first {
			continue
		}
		fields, err := r.Fields()
		switch {
		case err != nil:
			return err
		case len(fields) > width || len(fields) < width && r.Sep == text.Spaces:
			return r.Errorf("found %s in %s, where the table has %d; complete the row, or quote a value that holds %s",
				text.Count(len(fields), "column"), text.Quote(r.Bytes()), width, r.SepName())
		case r.Header != nil && slices.EqualFunc(fields, r.Header.Fields, func(a []byte, b string) bool { return string(a) == b }):
			r.Skip() // where files were joined
		case r.Filter.Keeps(fields):
			if err := r.row(fields, visit); err != nil {
				return err
			}
		}
	}
	return cmp.Or(r.Err(), r.Filter.Close(), r.coordinates.Close())
}

// footers are the names of the rows that a spreadsheet adds below a table.
var footers = bytes.Fields([]byte("total sum mean average"))

func (r *pointReader) row(fields [][]byte, visit func(name []byte, at nearby.Point) error) (err error) {
	var name []byte
	if r.NameColumn >= 0 {
		if name = r.Name(columns.Field(fields, r.NameColumn)); len(name) == 0 {
			return r.Errorf("found %s, with no name in %s; fill it in, or choose other columns with -point-columns", text.Quote(r.Bytes()), r.QuoteColumn(r.NameColumn))
		}
	}
	if slices.ContainsFunc(footers, func(word []byte) bool { return len(word) == len(name) && bytes.EqualFold(word, name) }) {
		r.WarnAt(r.Line(), "%s is read as a node; start its line with # if it sums up the others", text.Quote(name))
	}
	var at nearby.Point
	for i, column := range r.Axes {
		field := columns.Field(fields, column)
		switch at[i], err = r.coordinates.Parse(field); {
		case err != nil && r.gaps && columns.IsMissing(string(field)):
			return visit(name, nearby.Point{math.NaN(), math.NaN()})
		case err != nil:
			return err
		case math.Abs(at[i]) > nearby.MaxCoordinate:
			return r.Errorf("the coordinate %s is beyond the limit of %g; use a larger unit", text.Quote(field), nearby.MaxCoordinate)
		}
	}
	if r.Geographic && !load.OnGlobe(graph.Point{X: at[0], Y: at[1]}) {
		return r.Errorf("the longitude %g and the latitude %g are not a place in degrees; if they are swapped or lie in a plane, say so as in -point-columns NAME,lon=2,lat=3 or NAME,x=2,y=3", at[0], at[1])
	}
	return visit(name, at)
}

// ReadPositions returns g with the positions in a table. Rows without names are in node order.
func ReadPositions(b *load.Builder, g *graph.Graph) (*graph.Graph, error) {
	r, err := newPointReader(b, g)
	if err != nil {
		return nil, err
	}
	points, lines := load.Nowhere(g.Nodes()), make([]int, g.Nodes())
	var strangers load.Tally
	rows, stranger := 0, ""
	err = r.each(func(name []byte, at nearby.Point) error {
		u, ok := rows, rows < g.Nodes()
		if rows++; name != nil {
			u, ok = columns.Lookup(g, string(name))
		}
		switch {
		case !ok && name == nil:
			return r.Errorf("found more positions than the graph's %s; give each row the name of its node", text.Count(g.Nodes(), "node"))
		case !ok:
			if strangers.Add(r.Line()); stranger == "" {
				stranger = text.Quote(name)
			}
		case lines[u] > 0:
			return repeatedName(r.Scanner, r.Line(), g.Name(u), lines[u])
		default:
			points[u], lines[u] = graph.Point{X: at[0], Y: at[1]}, r.Line()
		}
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case r.NameColumn < 0 && rows < g.Nodes():
		return nil, r.ErrorAt(0, "found %s for the graph's %d nodes; give each row the name of its node", text.Count(rows, "position"), g.Nodes())
	case r.NameColumn < 0:
		warnOrder(r.Scanner, g)
	case strangers.Count == rows:
		return nil, r.ErrorAt(strangers.Line, "neither %s nor any other name in %s is a node of the graph; choose the names with -point-columns NAME,X,Y", stranger, r.QuoteColumn(r.NameColumn))
	case strangers.Count > 0:
		r.WarnAt(strangers.Line, "the graph has no node %s; %s skipped", stranger, text.Were(strangers.Count, "such row"))
	}
	warnUnplaced(r.Scanner, g, points)
	return load.Place(g, points, r.Geographic)
}

func repeatedName(s *text.Scanner, line int, name string, earlier int) error {
	return s.ErrorAt(line, "the node %s already has a position on line %d; give each node once, keep some rows with -where, or choose other names with -point-columns", text.Quote(name), earlier)
}

func warnUnplaced(s *text.Scanner, g *graph.Graph, points []graph.Point) {
	var unplaced []string
	count := 0
	for u, p := range points {
		if math.IsNaN(p.X) {
			if count++; len(unplaced) <= text.MaxListed {
				unplaced = append(unplaced, text.Quote(g.Name(u)))
			}
		}
	}
	if count > 0 {
		s.WarnAt(0, "there is no position for %s: %s", text.Count(count, "node"), text.ListSome(unplaced))
	}
}
