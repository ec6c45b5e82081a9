package graphio

import (
	"context"
	"fmt"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/nearby"
)

// ReadVectorFile reads a finite number for each node of g from the named file,
// or from standard input if path is "-". The file holds "node value" rows, where
// a node left out is 0; or one value on each line, in node order; or a Matrix
// Market matrix of one column or row. Values without names need nodes that count from 0
// or from 1, or else [Options].NodeOrder.
func ReadVectorFile(ctx context.Context, path string, g *graph.Graph, opts Options) ([]float64, error) {
	return scanFile(ctx, path, opts, func(s *text.Scanner) ([]float64, error) { return format.ReadVector(s, g, opts.NodeOrder) })
}

// ReadNodesFile reads a list of g's nodes from the named file, or from standard input if path
// is "-". It holds names, or a table with a column headed "node", "id" or the like. The nodes
// keep the file's order, and a repeat is dropped with a warning.
func ReadNodesFile(ctx context.Context, path string, g *graph.Graph, opts Options) ([]int, error) {
	return scanFile(ctx, path, opts, func(s *text.Scanner) ([]int, error) { return format.ReadNodes(s, g) })
}

// ReadPairsFile reads pairs of g's nodes, two names to a row, from the named
// file or from standard input if path is "-". The pairs keep the file's order,
// repeats included.
func ReadPairsFile(ctx context.Context, path string, g *graph.Graph, opts Options) ([][2]int, error) {
	return scanFile(ctx, path, opts, func(s *text.Scanner) ([][2]int, error) {
		return format.ReadPairs(s, g, load.Header(opts.PairsHeader), opts.PairsColumns)
	})
}

// A Radio says which nodes of a table of positions are joined. Exactly one of Range and Nearest is set.
type Radio struct {
	// Range joins the nodes that are at most so far apart: in metres along a great circle
	// if they have longitudes and latitudes, and otherwise in the unit of the file.
	Range float64
	// Nearest joins two nodes if either is among so many nearest to the other. Of two
	// nodes at one distance, the earlier in node order is the nearer.
	Nearest int

	// EdgeQuality, if it is not 0, gives an edge of length r the weight 1 − (r/Range)²·(1 − EdgeQuality). That is
	// the chance that a packet is received, in the unit-disc model of the simulator Cooja. It is at most 1.
	EdgeQuality float64
	// LeastRange, if not nil, is told the least Range that would connect all the nodes.
	LeastRange func(float64)
}

// ReadPointsFile makes a graph from the positions in the named file, or on standard input
// if path is "-". The file is a table with a row for each node: a name if there is one, then
// x, y and perhaps z, or a longitude and a latitude. Nodes without names count from 0.
// Without an EdgeQuality every edge has weight 1. Isolated nodes stay. A z counts in distances and is not kept.
func ReadPointsFile(ctx context.Context, path string, radio Radio, opts Options) (*graph.Graph, error) {
	ranged := radio.Range >= 1/nearby.MaxCoordinate && radio.Range <= nearby.MaxCoordinate
	if !(ranged && radio.Nearest == 0 || radio.Range == 0 && radio.Nearest > 0) {
		return nil, fmt.Errorf("positions are joined by either a -range from %g to %g or a positive -nearest", 1/nearby.MaxCoordinate, nearby.MaxCoordinate)
	}
	if q := radio.EdgeQuality; q != 0 && !(0 < q && q <= 1 && ranged) {
		return nil, fmt.Errorf("the edge quality is %g: it must be above 0 and at most 1, and needs a range", q)
	}
	return buildFile(ctx, path, opts, func(b *load.Builder) (*graph.Graph, error) {
		return format.JoinPoints(ctx, b, format.Radio(radio))
	})
}

// ReadPositionsFile returns g with the positions in a table like that of [ReadPointsFile].
// Rows without names are in node order. The [Reading] names the nodes that get no position.
func ReadPositionsFile(ctx context.Context, path string, g *graph.Graph, opts Options) (*graph.Graph, error) {
	return buildFile(ctx, path, opts, func(b *load.Builder) (*graph.Graph, error) { return format.ReadPositions(b, g) })
}

func buildFile(ctx context.Context, path string, opts Options, parse func(*load.Builder) (*graph.Graph, error)) (*graph.Graph, error) {
	return withFile(ctx, path, func(src text.Source) (*graph.Graph, error) { return build(ctx, src, opts, parse) })
}
