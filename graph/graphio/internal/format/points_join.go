package format

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/internal/nearby"
)

// pointBytes bounds the memory for each row beside its name: its code, line and position
// as read and in node order, and its share of the tree.
const pointBytes = 100 + nearby.BytesPerPoint

// A pointRow is a row of a table of positions.
type pointRow struct {
	at   nearby.Point
	line int
	code uint32 // of the name
}

// A Radio is that of package graphio.
type Radio struct {
	Range       float64
	Nearest     int
	EdgeQuality float64
	LeastRange  func(float64)
}

// JoinPoints reads a table of positions, and joins the nodes as the radio says.
func JoinPoints(ctx context.Context, b *load.Builder, radio Radio) (*graph.Graph, error) {
	r, err := newPointReader(b, nil)
	if err != nil {
		return nil, err
	}
	labels, rows, err := r.readAll(b)
	if err != nil {
		return nil, err
	}
	points := make([]graph.Point, len(rows))
	largest := 0.0
	for u := range rows {
		at := &rows[u].at
		points[u] = (graph.Point{X: at[0], Y: at[1]})
		if r.Geographic {
			*at = onSphere(at[0], at[1])
		}
		largest = max(largest, math.Abs(at[0]), math.Abs(at[1]), math.Abs(at[2]))
	}
	if radio.Nearest == 0 && !r.Geographic && len(r.Axes) == 2 && b.Opts.PointColumns == nil {
		r.doubtPlane(points, radio.Range)
	}
	if err := r.Questions(); err != nil {
		return nil, err // before the search, which may be long
	}
	g, err := space{rows, r.Geographic, largest}.join(ctx, radio)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil && radio.Nearest > 0:
		return nil, r.ErrorAt(0, "%w; lower -nearest", err)
	case err != nil:
		return nil, r.ErrorAt(0, "%w; lower -range", err)
	}
	if g, err = g.WithLabels(labels); err != nil {
		return nil, err
	}
	return load.Place(g, points, r.Geographic)
}

// doubtPlane asks about a range that is wider than all the points, as one in metres is among degrees.
func (r *pointReader) doubtPlane(points []graph.Point, reach float64) {
	low, high := points[0], points[0]
	for _, p := range points {
		low = graph.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
		high = graph.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	if across := math.Hypot(high.X-low.X, high.Y-low.Y); across > 0 && reach > across*(1+1e-6) {
		r.AskDegrees(fmt.Sprintf("the range of %g would join every two points, which lie within %.3g of each other", reach, across),
			graph.Point{X: max(-low.X, high.X), Y: max(-low.Y, high.Y)})
	}
}

// readAll returns the names, and the rows in node order.
func (r *pointReader) readAll(b *load.Builder) (graph.Labels, []pointRow, error) {
	const chunkRows = 1 << 14 // rows are kept in chunks, so that growing never copies them
	var chunks [][]pointRow
	n := 0
	b.NameBytes = func() float64 { return b.Names.PeakBytes() + pointBytes*float64(n) }
	err := r.each(func(name []byte, at nearby.Point) error {
		row := pointRow{at, r.Line(), uint32(n)}
		if name != nil {
			row.code = b.Names.Code(name)
		}
		if n%chunkRows == 0 {
			chunks = append(chunks, make([]pointRow, 0, min(n, chunkRows)))
		}
		chunks[n/chunkRows] = append(chunks[n/chunkRows], row)
		n = n + 1
		return b.WatchRoom(n)
	})
	if err != nil {
		return nil, nil, err
	}
	if r.NameColumn < 0 {
		return load.Range(0, n), slices.Concat(chunks...), nil
	}
	order, err := b.OrderNames()
	if err != nil {
		return nil, nil, err
	}
	rows := make([]pointRow, order.Labels.Len())
	for _, chunk := range chunks {
		for _, row := range chunk {
			u := order.Node(row.code)
			if earlier := rows[u].line; earlier > 0 {
				return nil, nil, repeatedName(r.Scanner, row.line, order.Labels.Name(int(u)), earlier)
			}
			rows[u] = row
		}
	}
	return order.Labels, rows, nil
}
