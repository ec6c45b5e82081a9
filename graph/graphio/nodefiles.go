package graphio

import (
	"context"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/nodefile"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// ReadVectorFile reads a finite number for each node of g from the named file,
// or from standard input if path is "-". The file holds "node value" rows, where
// a node left out is 0; or one value on each line, in node order; or a Matrix
// Market matrix of one column or row.
func ReadVectorFile(ctx context.Context, path string, g *graph.Graph, opts Options) ([]float64, error) {
	return scanFile(ctx, path, opts, func(s *text.Scanner) ([]float64, error) { return nodefile.ReadVector(s, g) })
}

// ReadPairsFile reads pairs of g's nodes, two names to a row, from the named
// file or from standard input if path is "-". The pairs keep the file's order,
// repeats included.
func ReadPairsFile(ctx context.Context, path string, g *graph.Graph, opts Options) ([][2]int, error) {
	return scanFile(ctx, path, opts, func(s *text.Scanner) ([][2]int, error) {
		return nodefile.ReadPairs(s, g, load.Header(opts.PairsHeader))
	})
}
