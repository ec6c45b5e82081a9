package format

import (
	"bytes"
	"cmp"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/table"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/nearby"
)

// A pointReader reads a table with a row for each node: its name, if it has one, and its position.
type pointReader struct {
	*table.Points
	coordinates *text.Column
	gaps        bool // a row may have no position
	total       int  // the last line so far, if it is named as one of totals, or else 0
}

func newPointReader(b *load.Builder, known *graph.Graph) (*pointReader, error) {
	head := Head(b.Scanner)
	if err := RefuseForeign(b.Scanner, head); err != nil {
		return nil, err
	}
	layout, err := table.FindPoints(b.Scanner, b.Opts, known)
	if err != nil {
		return nil, cmp.Or(refuse(b.Scanner, head, wellKnownText), err)
	}
	b.Reading.Format = layout.FormatName()
	if layout.NameColumn >= 0 {
		b.Reading.Names = layout.ColumnName(layout.NameColumn)
	}
	for i, column := range layout.Axes {
		b.Reading.Axes[i] = layout.ColumnName(column)
	}
	coordinates := layout.NewColumn("coordinate", "correct it, or choose other columns with -point-columns")
	return &pointReader{Points: layout, coordinates: coordinates, gaps: known != nil}, nil
}

// each calls visit with the name and the position on each row that -where keeps.
func (r *pointReader) each(visit func(name []byte, at nearby.Point) error) error {
	if err := r.Each(func(fields [][]byte) error { return r.row(fields, visit) }); err != nil {
		return err
	}
	if r.total > 0 {
		return r.ErrorAt(r.total, "this row could sum up the others; remove it, or put its name in quotes if it is a node")
	}
	r.coordinates.Close()
	return nil
}

func (r *pointReader) row(fields [][]byte, visit func(name []byte, at nearby.Point) error) (err error) {
	var name []byte
	if r.NameColumn >= 0 {
		name = r.Name(table.Field(fields, r.NameColumn))
		if len(name) == 0 {
			return r.Errorf("found %s, with no name in %s; fill it in, or choose other columns with -point-columns", text.Quote(r.Bytes()), r.QuoteColumn(r.NameColumn))
		}
	}
	r.total = 0
	if table.IsTotal(name) && !bytes.Contains(r.Bytes(), []byte(`"`+string(name)+`"`)) {
		r.total = r.Line()
	}
	var at nearby.Point
	for i, column := range r.Axes {
		field := table.Field(fields, column)
		at[i], err = r.coordinates.Parse(field)
		switch {
		case err != nil && r.gaps && table.IsMissing(field):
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
	points := load.Nowhere(g.Nodes())
	lines := make([]int, g.Nodes())
	var strangers load.Tally
	rows, stranger := 0, ""
	err = r.each(func(name []byte, at nearby.Point) error {
		u := rows
		ok := rows < g.Nodes()
		rows++
		if name != nil {
			u, ok = table.Lookup(g, string(name))
		}
		switch {
		case !ok && name == nil:
			return r.Errorf("found more positions than the graph's %s; give each row the name of its node", text.Count(g.Nodes(), "node"))
		case !ok:
			strangers.Add(r.Line())
			if stranger == "" {
				stranger = text.Quote(name)
			}
		case lines[u] > 0:
			return repeatedName(r.Scanner, r.Line(), g.Name(u), lines[u])
		default:
			points[u] = graph.Point{X: at[0], Y: at[1]}
			lines[u] = r.Line()
		}
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case r.NameColumn < 0 && rows < g.Nodes():
		return nil, r.ErrorAt(0, "found %s for the graph's %d nodes; give each row the name of its node", text.Count(rows, "position"), g.Nodes())
	case r.NameColumn < 0:
		askOrder(r.Scanner, g, b.Opts.NodeOrder || b.Opts.PointColumns != nil)
	case strangers.Count == rows:
		return nil, r.ErrorAt(strangers.Line, "neither %s nor any other name in %s is a node of the graph; choose the names with -point-columns NAME,X,Y", stranger, r.QuoteColumn(r.NameColumn))
	case strangers.Count > 0:
		r.Note("skipped %s for no node of the graph (first %s on line %d)", text.Count(strangers.Count, "row"), stranger, strangers.Line)
	}
	noteUnplaced(r.Scanner, g, points)
	return load.Place(g, points, r.Geographic)
}

func repeatedName(s *text.Scanner, line int, name string, earlier int) error {
	return s.ErrorAt(line, "the node %s already has a position on line %d; give each node once, keep some rows with -where, or choose other names with -point-columns", text.Quote(name), earlier)
}

func noteUnplaced(s *text.Scanner, g *graph.Graph, points []graph.Point) {
	var unplaced []string
	for u, p := range points {
		if math.IsNaN(p.X) && len(unplaced) <= text.MaxListed {
			unplaced = append(unplaced, text.Quote(g.Name(u)))
		}
	}
	if unplaced != nil {
		s.Note("no position for %s", text.ListSome(unplaced))
	}
}
